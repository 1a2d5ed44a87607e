"""Allocation tokens (RFC 8495)."""

import json

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.snapshots import snapshot
from tests.support.domains import NAME, Registrar, auth, element, registered
from tests.support.frames import NAMESPACES
from tests.support.launch import about, apply
from tests.support.rig import START, Rig
from tests.support.watching import entries

SECRET, URI = "won-at-auction-7", NAMESPACES["allocationToken"]
ASK = "<allocationToken:info/>"


def token(value=SECRET):
    return f"<allocationToken:allocationToken>{value}</allocationToken:allocationToken>" if value else ""


def rig_with(policy=None, **settings):
    gtld = {"reserved": ["shop"], "tokens": [{"token": SECRET, "name": NAME}]} | settings
    return Rig({"version": 1, "registries": {"gtld": gtld}}, policy=policy)


def answer(registrar, extension=""):
    reply = registrar.run("check", extension=extension).expect(1000)
    return reply.one("domain:name/@avail"), reply.one("domain:reason")


@pytest.mark.parametrize("reserved", [[], ["shop"]])
@pytest.mark.parametrize(
    ("name", "shown", "expected", "code"),
    [
        (NAME, SECRET, ("1", None), 1000),
        ("SHOP.example", f"\n  {SECRET}\n", ("1", None), 1000),
        (NAME, None, ("0", "Needs an allocation token"), 2201),
        (NAME, SECRET.upper(), ("0", "Allocation Token mismatch"), 2201),
        ("other.example", SECRET, ("1", None), 2201),
    ],
)
def test_only_its_own_token_opens_a_name(reserved, name, shown, expected, code):
    x = Registrar(rig_with(reserved=reserved), name=name)
    assert answer(x, token(shown)) == expected
    x.create(extension=token(shown)).expect(code)


def test_a_token_may_be_a_long_encoded_document():
    signed = "PHNpZ25lZC8+" * 400
    Registrar(rig_with(tokens=[{"token": signed, "name": NAME}])).create(extension=token(signed)).expect(1000)


def test_a_reserved_label_stays_shut_in_the_other_zones():
    x = Registrar(rig_with(), name="shop.com")
    assert answer(x, token()) == ("0", "Reserved")
    x.create(extension=token()).expect(2201)


@pytest.mark.parametrize(("reserved", "afterwards"), [([], 1000), (["shop"], 2306)])
def test_a_token_works_once(reserved, afterwards):
    rig = rig_with(reserved=reserved)
    x = Registrar(rig)
    x.create(extension=token()).expect(1000)
    assert rig.show("tokens", NAME) == {"id": NAME, "name": NAME, "token": SECRET, "used": START, "client": "ClientX"}
    x.create(extension=token()).expect(2302)
    x.delete().expect(1000)
    assert "was used at" in x.create(extension=token()).expect(2201).reason
    x.create().expect(afterwards)


def test_a_denied_create_leaves_the_token_good():
    rig = rig_with({"review": ["domain:create"]})
    x = Registrar(rig)
    for approve in (False, True):
        x.create(extension=token()).expect(1001)
        rig.do("review", id=NAME, approve=approve)
        assert bool(rig.show("tokens", NAME)["used"]) == approve


def test_a_transfer_needs_the_token_and_the_auth_info():
    rig, x, y = registered()

    def request(shown, password="2fooBAR"):
        return y.run("transfer", auth(password), token(shown), op="request")

    request(SECRET).expect(2201)  # §3.2.4: it is not required yet
    rig.add(tokens=[{"token": SECRET, "name": NAME}])
    request(None).expect(2201)
    request("another").expect(2201)
    request(SECRET, "wrong").expect(2202)
    for op in ("reject", "approve"):
        request(SECRET).expect(1001)
        x.transfer(op).expect(1000)
    assert rig.show("tokens", NAME)["client"] == "ClientY"
    x.request_transfer().expect(1001)


def test_info_gives_the_token_to_the_sponsor_who_asks():
    rig = rig_with(reserved=[])
    x, y = Registrar(rig), Registrar(rig, "ClientY")
    x.create(extension=token()).expect(1000)
    assert x.run("info", extension=ASK).expect(1000).one("allocationToken:allocationToken") == SECRET
    assert SECRET not in str(x.info())
    y.run("info", auth(), ASK).expect(2201)
    x.delete().expect(1000)
    y.create().expect(1000)
    y.run("info", extension=ASK).expect(2303)  # The token was that of the earlier domain.
    Registrar(rig_with(domains=["a.example"]), name="a.example").run("info", extension=ASK).expect(2303)


def test_a_premium_name_needs_its_token_and_its_fee():
    rig = rig_with(prices={"premium": {NAME: {"create": "500.00"}}})
    x = Registrar(rig)
    check = x.run("check", extension=token() + '<fee:check><fee:command name="create"/></fee:check>')
    assert (check.one("domain:name/@avail"), check.one("fee:fee")) == ("1", "500.00")
    assert answer(x, token())[0] == "0"
    offer = "<fee:create><fee:fee>500.00</fee:fee></fee:create>"
    x.create(extension=token()).expect(2003)
    x.create(extension=offer).expect(2201)
    assert x.create(extension=offer + token()).expect(1000).one("fee:creData/fee:fee") == "500.00"


LANDRUSH = [{"phase": "landrush", "from": "+0s", "until": "+30d", "applications": True}]
IN_LANDRUSH = "<launch:phase>landrush</launch:phase>"
APPLY = f"<launch:create>{IN_LANDRUSH}</launch:create>"


def test_a_token_works_with_a_phase_and_a_fee_and_is_used_at_the_allocation():
    rig = rig_with(phases=LANDRUSH, prices={"premium": {NAME: {"create": "500.00"}}})
    x, offer = Registrar(rig), "<fee:create><fee:fee>500.00</fee:fee></fee:create>"
    asking = (
        f'<launch:check type="avail">{IN_LANDRUSH}</launch:check><fee:check><fee:command name="create"/></fee:check>'
    )
    assert (answer(x, asking)[0], answer(x, asking + token())[0]) == ("0", "1")
    x.create(extension=APPLY + offer).expect(2201)
    x.create(extension=token() + offer).expect(2003)
    assert x.create(extension=APPLY + token() + offer).expect(1001).one("fee:creData/fee:fee") == "500.00"
    assert rig.show("tokens", NAME)["used"] is None
    rig.advance("30d")
    assert rig.show("tokens", NAME)["client"] == rig.show("domains", NAME)["sponsor"] == "ClientX"


def test_an_application_tells_its_token_to_its_own_registrar_while_it_is_open():
    """RFC 8495 §3.1.2 and RFC 8334 §6."""
    rig = rig_with(phases=LANDRUSH)
    x, y = Registrar(rig), Registrar(rig, "ClientY")
    key = apply(x, more=token())
    asking = about("info", key) + ASK
    assert x.run("info", extension=asking).expect(1000).one("allocationToken:allocationToken") == SECRET
    y.run("info", extension=asking).expect(2201)
    rig.do("review", kind="application", id=key, approve=False)
    x.run("info", extension=asking).expect(2303)


def test_a_name_with_open_applications_takes_no_token():
    rig = rig_with(phases=LANDRUSH)
    Registrar(rig, name="a.example").create(extension=APPLY).expect(1001)
    with pytest.raises(InputError, match="has open applications"):
        rig.add(tokens=[{"token": SECRET, "name": "a.example"}])


def test_tokens_can_work_without_being_offered():
    rig = rig_with({"extensions": ["rgp-1.0"], "unlisted_services": [URI], "hold_to_selection": False})
    x = Registrar(rig)
    assert URI not in x.session.greeting.all("epp:extURI")
    x.create(extension=token()).expect(1000)
    assert rig.do("send_command", frame=entries(rig)[-1]["request"])["result"] == 2302


def test_a_session_that_did_not_select_them_cannot_use_them():
    Registrar(rig_with(), extensions=[]).create(extension=token()).expect(2103)


def test_a_token_is_masked_and_never_echoed():
    rig = rig_with()
    x = Registrar(rig)
    replies = [
        Registrar(rig, name="other.example").create(extension=token()).expect(2201),
        x.run("delete", extension=token()),
        x.create(extension=token() + token()),
        x.create(extension=token(SECRET + element("name"))).expect(2001),
    ]
    assert [reply for reply in replies if reply.code < 2000 or SECRET in str(reply)] == []
    x.create(extension=token()).expect(1000)
    x.run("info", extension=ASK).expect(1000)
    assert SECRET not in json.dumps(entries(rig))
    assert ASK in entries(rig)[-1]["request"]


def test_used_and_unused_tokens_survive_a_snapshot():
    rig = rig_with(tokens=[{"token": SECRET, "name": name} for name in (NAME, "shop.com")])
    Registrar(rig).create(extension=token()).expect(1000)
    other = Rig()
    other.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    assert other.show("tokens", NAME) == rig.show("tokens", NAME)
    Registrar(other, name="shop.com").create(extension=token()).expect(1000)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("shop.invalid", "not a name in the zones"),
        ("a..example", "a..example"),
        ("first.example", "has a token already"),
        (NAME, "is pendingTransfer"),
    ],
)
def test_a_bad_token_is_refused_with_its_place_and_none_is_added(name, cause):
    rig, _, y = registered()
    y.request_transfer().expect(1001)
    before = rig.state()
    with pytest.raises(InputError, match=rf"tokens\[1\].name: .*{cause}"):
        rig.add(tokens=[{"token": SECRET, "name": each} for each in ("first.example", name)])
    assert rig.state() == before


def test_a_registry_that_does_not_offer_them_loads_with_a_note_and_keeps_the_name_shut():
    rig = rig_with({"extensions": ["fee-0.6"]}, reserved=[])
    (note,) = rig.simulation.world.notices
    assert "allocationToken-1.0 is not offered" in note
    Registrar(rig).create().expect(2201)
    assert not rig_with().simulation.world.notices


def test_a_profile_without_them_takes_none():
    with pytest.raises(InputError, match="enum has no tokens"):
        Rig(registry="enum").add(tokens=[{"token": SECRET, "name": "1.e164.arpa"}])
