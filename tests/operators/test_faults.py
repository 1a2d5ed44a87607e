"""Faults and advice under each likeness's reply style."""

import pytest
from lxml import etree

from simulator.faults.base import Fault
from simulator.scenario.format import shipped
from tests.support import frames, verisign
from tests.support.domains import element
from tests.support.rig import Rig
from tests.support.watching import entries

NAMES = {"verisign": "shop.com", "google": "shop.dev", "registrobr": "loja.com.br"}
on_each = pytest.mark.parametrize("like", NAMES)


def holding(like, **policy):
    """A rig in which ClientX has a domain, and the frame of an info for it."""
    rig = Rig(shipped(like), policy=policy)
    rig.add(domains=[NAMES[like]])
    routing = verisign.namestore() if like == "verisign" else ""
    return rig, frames.object_command("domain:info", element("name", NAMES[like]), routing)


@on_each
def test_each_effect_on_a_command_strikes_by_name_in_either_case(like):
    rig, info = holding(like)
    # The effect, its fields, and the code that a client can read in what comes back.
    effects = [
        *((each, {}, None) for each in ("disconnect", "reset", "hang", "lose_response")),
        *((each, {}, None) for each in ("truncate", "garbage", "bad_length")),
        *((each, {}, 1000) for each in ("split", "wrong_cltrid", "restyle")),
        ("delay", {"by": "1s"}, 1000),
        ("result", {"code": 2400}, 2400),
        ("patch", {"set": {"//epp:result/@code": "2303"}}, 2303),
    ]
    others = {"refuse", "bad_certificate", "duplicate_message"}  # The first two come before any EPP.
    assert {effect for effect, _, _ in effects} == Fault.variants.keys() - others
    for number, (effect, fields, code) in enumerate(effects):
        when = {"command": "domain:info", "name": NAMES[like].upper() if number % 2 else NAMES[like]}
        rig.do("add_fault", effect=effect, when=when, times=1, **fields)
        answer = rig.do("send_command", frame=info)
        assert (answer["fault"], answer["result"]) == (effect, code)


@pytest.mark.parametrize(
    ("like", "usual", "restyled"),
    [("verisign", "00Z", "00.000000Z"), ("google", "00.000Z", "00Z"), ("registrobr", "00.0Z", "00Z")],
)
def test_restyle_differs_from_the_registrys_own_style(like, usual, restyled):
    rig, info = holding(like)
    check, client = info.replace("info", "check"), rig.client()
    before = client.send(info), client.send(check)
    rig.do("add_fault", effect="restyle", when="domain:*")
    after = client.send(info), client.send(check)
    assert [each[0].one("domain:crDate")[17:] for each in (before, after)] == [usual, restyled]
    assert {each[1].one("domain:name/@avail") for each in (before, after)} == {"0", "false"}
    for old, new in zip(before, after, strict=True):
        assert [each.tag for each in old.root.iter()] == [each.tag for each in new.root.iter()]
        assert b"<domain:" not in new.frame


def test_patch_has_prefixes_for_verisigns_namespaces():
    rig, x = verisign.registered(registrars=[{"id": "ClientX", "balance": 100, "low_balance": 95}])
    texts = ("namestoreExt:subProduct", "whoisInf:registrar", "lowbalance-poll:registrarName", "rgp-poll:name")
    rig.do("add_fault", effect="patch", set={f"//{path}": "patched" for path in texts} | {"//balance:balance": "7.00"})
    rig.advance("6d")
    x.renew().expect(1000)
    x.run("delete").expect(1001)
    x.restore("request").expect(1000)
    rig.advance("4d")
    whois = "<whoisInf:whoisInf><whoisInf:flag>1</whoisInf:flag></whoisInf:whoisInf>"
    replies = [x.check(), x.info(extension=whois), *x.messages()[-2:]]
    assert [reply.one(path) for reply, path in zip(replies, texts, strict=True)] == ["patched"] * 4
    balance = rig.do("send_command", frame=frames.command("<info><balance:info/></info>"))["response"]
    assert etree.fromstring(balance.encode()).findtext(".//{*}balance") == "7.00"


@pytest.mark.parametrize(
    ("like", "last_ack"), [("verisign", (1000, None)), ("google", (1300, None)), ("registrobr", (1000, "0"))]
)
def test_a_duplicate_message_is_counted_until_its_second_ack(like, last_ack):
    rig = Rig(shipped(like))
    rig.do("queue_message", client="ClientX", text="Hello")
    rig.do("add_fault", effect="duplicate_message")
    client, ids, acks = rig.client(), set(), []
    for _ in range(2):
        ids.add(message := client.poll().expect(1301).one("epp:msgQ/@id"))
        ack = client.ack(message)
        acks.append((ack.code, ack.one("epp:msgQ/@count")))
    assert (len(ids), acks) == (1, [(1000, "1"), last_ack])
    client.poll().expect(1300)


@pytest.mark.parametrize(
    ("like", "policy", "shown"),
    [
        ("verisign", {}, ("Command failed", "Try later")),
        ("google", {}, ("Try later", None)),
        ("registrobr", {"reply_style": {"explanation": "none"}}, ("Command failed", None)),
    ],
)
def test_the_reason_of_a_result_goes_where_the_registry_explains(like, policy, shown):
    rig, info = holding(like, **policy)
    rig.do("add_fault", effect="result", when="domain:info", code=2400, reason="Try later")
    reply = rig.client().send(info).expect(2400)
    assert (reply.one("epp:msg"), reply.reason) == shown
    assert entries(rig)[-1]["reason"] == "Try later"


@pytest.mark.parametrize(("fields", "message"), [({}, "Objeto não existe"), ({"message": "Sumiu"}, "Sumiu")])
def test_a_result_has_the_registrys_own_message(fields, message):
    rig, info = holding("registrobr")
    rig.do("add_fault", effect="result", when="domain:info", code=2303, **fields)
    assert rig.client(language="pt").send(info).one("epp:msg") == message


def test_a_repeated_login_is_noticed_under_another_code():
    rig = Rig(policy={"refusals": {"wrong_password": {"code": 2202}}})
    for _ in range(2):
        rig.connect().login(password="wrong-PW1").expect(2202)
    assert "repeated_login" in [each["code"] for each in rig.simulation.play.advisor.report()]
