"""The policy keys that change how replies are worded."""

import re

import pytest

from simulator.documents.problems import InputError
from tests.support.domains import NAME, Registrar, registered
from tests.support.rig import Rig
from tests.support.watching import entries


def wrong_renew(login=None, **policy):
    rig, _, _ = registered(policy)
    return rig, Registrar(rig, **login or {}).renew(current="2020-01-01")


def styled(**style):
    return registered({"reply_style": style})


def test_a_refusal_takes_another_code_and_words_and_the_journal_keeps_ours():
    rig, reply = wrong_renew(refusals={"wrong_current_expiry": {"code": 2004, "message": "A < B", "reason": "No {id}"}})
    assert (reply.code, reply.one("epp:result/epp:msg"), reply.reason) == (2004, "A < B", f"No {NAME}")
    entry = entries(rig)[-1]
    assert (entry["result"], entry["refusal"]) == (2004, "wrong_current_expiry")
    assert entry["reason"] == wrong_renew()[1].reason


def test_another_code_brings_its_standard_message():
    _, reply = wrong_renew(refusals={"wrong_current_expiry": {"code": 2004}})
    assert reply.one("epp:result/epp:msg") == "Parameter value range error"


def test_a_code_that_closes_the_connection_does_so():
    _, owner, _ = registered({"refusals": {"wrong_current_expiry": {"code": 2500}}})
    owner.renew(current="2020-01-01").expect(2500)
    assert owner.session.closed


@pytest.mark.parametrize(("language", "reason"), [("en", "No"), ("pt", "Não")])
def test_a_portuguese_session_has_its_own_wording(language, reason):
    refusals = {"wrong_current_expiry": {"reason": "No", "portuguese": {"reason": "Não"}}}
    assert wrong_renew({"language": language}, refusals=refusals, languages=["en", "pt"])[1].reason == reason


def test_where_the_explanation_goes():
    ours = wrong_renew()[1].reason
    for explanation, message in (("message", ours), ("none", "Parameter value policy error")):
        _, reply = wrong_renew(reply_style={"explanation": explanation})
        assert (reply.one("epp:result/epp:msg"), reply.find("epp:extValue")) == (message, [])
    _, reply = wrong_renew(reply_style={"culprit": "undef"})
    assert (len(reply.find("epp:value/epp:undef")), reply.reason) == (1, ours)


@pytest.mark.parametrize(
    ("times", "ending"),
    [("tenths", ":00.4Z"), ("seconds", ":00Z"), ("zero_tenths", ":00.0Z"), ("milliseconds", ":00.400Z")],
)
def test_the_form_of_times(times, ending):
    rig = Rig(policy={"reply_style": {"times": times}}, start="2026-01-05T12:00:00.4Z")
    x = Registrar(rig)
    assert x.session.greeting.one("epp:svDate") == x.create().one("domain:crDate") == f"2026-01-05T12:00{ending}"


def test_check_reasons_are_reworded_for_one_kind_of_object():
    rig, owner, _ = registered({"check_reasons": {"domain": {"in_use": "A < {b}", "outside_zones": "Not ours"}}})
    more = "".join(f"<domain:name>{name}</domain:name>" for name in ("a.invalid", "-.example", "free.example"))
    assert owner.run("check", more).all("domain:reason") == ["A < {b}", "Not ours", "Invalid syntax"]
    assert rig.client().run("host:check", "<host:name>ns1.example.net</host:name>").one("host:reason") == "In use"


@pytest.mark.parametrize(("reasons", "problem"), [({"in_use": "x" * 33}, "32 characters"), ({"inuse": "x"}, "in_use")])
def test_a_check_reason_must_be_known_and_fit_the_schema(reasons, problem):
    with pytest.raises(InputError, match=problem):
        Rig(policy={"check_reasons": {"domain": reasons}})


def test_booleans_as_words():
    _, owner, _ = styled(booleans="words")
    assert owner.run("check", "<domain:name>free.example</domain:name>").all("domain:name/@avail") == ["false", "true"]


def test_names_are_in_upper_case_only_in_the_chosen_replies():
    _, owner, _ = styled(upper_case_domains=["renew"], upper_case_hosts=["info"])
    info = owner.info()
    assert (info.one("domain:name"), info.one("domain:hostObj")) == (NAME, "NS1.EXAMPLE.NET")
    assert owner.renew().one("domain:name") == NAME.upper()


def test_a_refusal_quotes_the_command_as_it_was_sent():
    _, owner, _ = styled(upper_case_domains=["renew"], times="seconds")
    assert (
        owner.run("renew", "<domain:curExpDate>2020-01-01T00:00:00.5Z</domain:curExpDate>").one(
            "epp:value/domain:curExpDate"
        )
        == "2020-01-01T00:00:00.5Z"
    )


@pytest.mark.parametrize(
    ("last_ack", "code", "counts"), [("bare", 1000, []), ("empty_queue", 1000, ["0"]), ("no_messages", 1300, [])]
)
def test_the_ack_of_the_last_message(last_ack, code, counts):
    rig, owner, _ = styled(last_ack=last_ack)
    rig.add(messages=[{"text": "one"}, {"text": "two"}])
    acks = [owner.session.ack(owner.session.poll().one("epp:msgQ/@id")) for _ in range(2)]
    assert [(ack.code, ack.all("epp:msgQ/@count")) for ack in acks] == [(1000, ["1"]), (code, counts)]


def test_the_restyle_fault_departs_from_the_registrys_own_style():
    rig, owner, _ = styled(booleans="words", times="seconds")
    rig.do("add_fault", effect="restyle", styles=["booleans", "dates"])
    assert owner.run("check").one("domain:name/@avail") == "0"
    assert owner.expiry() == "2027-01-05T12:00:00.000000Z"


def test_the_form_of_roids():
    rig = Rig(policy={"roid_form": "{hex}_{kind}_{zone}", "roid_suffix": "X"})
    x = Registrar(rig)
    x.create().expect(1000)
    assert re.fullmatch("[0-9A-F]+_DOMAIN_EXAMPLE-X", x.info().one("domain:roid"))
    with pytest.raises(InputError, match="is taken"):
        rig.add(domains=[{"name": "b.com", "roid": x.info().one("domain:roid")}])


@pytest.mark.parametrize(("operator", "form"), [("verisign", "{}_DOMAIN_COM-VRSN"), ("google", "{:X}-COM")])
def test_a_real_roid_is_taken_and_never_given_out_again(operator, form):
    named = {"b.com": form.format(1), "c.com": form.format(3), "d.com": form.format(2138514)}
    domains = ["a.com", *({"name": name, "roid": roid} for name, roid in named.items())]
    rig = Rig({"version": 1, "registries": {"gtld": {"like": operator, "zones": ["com"], "domains": domains}}})
    rig.do("reset")
    rig.add(domains=["e.com"])
    roids = {name: each.roid for name, each in rig.simulation.world.registries["gtld"].domains.objects.items()}
    assert roids == named | {"a.com": form.format(2), "e.com": form.format(4)}
    for twice in ([form.format(3)], [form.format(99)] * 2):
        with pytest.raises(InputError, match=f"{twice[0]} is taken"):
            rig.add(domains=[{"name": f"x{index}.com", "roid": roid} for index, roid in enumerate(twice)])
    rig.add(domains=[{"name": "x.com", "roid": form.format(99)}])


@pytest.mark.parametrize(
    ("lines", "error"),
    [
        ("refusals:\n  wrong_expiry: {code: 2004}", "6: .*unknown refusal 'wrong_expiry': did you mean"),
        ("refusals:\n  not_sponsor:\n    code: 1000", "7: .*code: 1000 means success"),
        ("refusals:\n  not_sponsor: {code: 2999}", "6: .*2999 is not a result code"),
        ("refusals:\n  not_sponsor: {reason: 'No {name}'}", "6: .*reason: unknown value in braces 'name'.* id"),
        ("roid_form: '{kind}'", r"5: .*roid_form: must be \{number} or \{hex}"),
        ("roid_form: '{number.real}'", "5: .*roid_form: must be"),
    ],
)
def test_bad_wording_is_explained_with_its_line(lines, error):
    policy = "".join(f"      {line}\n" for line in lines.splitlines())
    with pytest.raises(InputError, match=f"^scenario.yaml:{error}"):
        Rig(f"version: 1\nregistries:\n  gtld:\n    policy:\n{policy}")
