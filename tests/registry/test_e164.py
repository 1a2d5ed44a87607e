"""Numbers through the 2001 draft's mapping."""

import pytest

from tests.support import frames
from tests.support.domains import at
from tests.support.numbers import DN, MAIL, NUMBER, SIP, Holder, e164, enum_registry, naptrs, records, secret, without
from tests.support.replies import EPP, EPP_2001

TRANSFORMS = {
    "Update": lambda x, y: x.update(add=naptrs(MAIL)),
    "Delete": lambda x, y: x.run("delete"),
    "Renew": lambda x, y: x.renew("2027-01-05"),
    "Transfer": lambda x, y: y.request_transfer(),
}


def created(policy=None, envelope=EPP):
    rig, x, y = enum_registry(policy, envelope)
    x.create().expect(1000)
    return rig, x, y


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("1." * 15 + "e164.arpa", 1000),
        ("1.2.E164.ARPA", 1000),
        ("1." * 16 + "e164.arpa", 2005),
        ("12.4.e164.arpa", 2005),
        ("1.44.e164.arpa", 2005),
        ("a.4.e164.arpa", 2005),
        ("١.4.e164.arpa", 2005),
        ("1.4.e164.arpa.", 2005),
        ("+442079460000", 2005),
        ("e164.arpa", 2306),
        ("1.4.e164.example", 2306),
    ],
)
@pytest.mark.parametrize("envelope", [EPP, EPP_2001])
def test_names(name, code, envelope):
    x = Holder(enum_registry()[0], name=name, envelope=envelope)
    assert not x.known()
    x.create().expect(code)
    assert x.known() == (code == 1000)


def test_a_second_create_is_refused():
    _, _, y = created()
    assert y.create().expect(2302).one("epp:value/e164:dn") == DN


@pytest.mark.parametrize("envelope", [EPP, EPP_2001])
def test_only_the_sponsor_sees_auth_info(envelope):
    _, x, y = created(envelope=envelope)
    assert x.info().one("e164:authInfo") == "2fooBAR"
    assert b"2fooBAR" not in y.info().frame
    assert records(y.info()) == [SIP]


def test_a_regular_expression_comes_back_untouched():
    _, x, _ = enum_registry()
    x.create(SIP | {"regex": r"!^\+44((a*)*)\\$!sip:\1@x.example?a&amp;b&lt;(!i"}).expect(1000)
    assert x.info().one("e164:regex") == r"!^\+44((a*)*)\\$!sip:\1@x.example?a&b<(!i"


@pytest.mark.parametrize(("flags", "code"), [("U", 1000), ("s", 2005), ("uu", 2005), ("", 2001)])
def test_flags(flags, code):
    _, x, _ = enum_registry()
    x.create(SIP | {"flags": flags}).expect(code)


def test_records_are_added_and_removed_but_one_always_stays():
    _, x, _ = created({"max_naptrs": 2})
    x.update(rem=naptrs(SIP)).expect(2306)
    x.update(rem=naptrs(MAIL)).expect(2306)
    x.update(add=naptrs(SIP | {"flags": "U"})).expect(2306)
    x.update(add=naptrs(MAIL, without(MAIL, "regex"))).expect(2306)
    x.update(add=naptrs(MAIL), rem=naptrs(SIP | {"flags": "U"})).expect(1000)
    assert records(x.info()) == [MAIL]


def test_an_update_changes_something_once():
    _, x, _ = created()
    x.update().expect(2003)
    x.run("update", e164("chg", secret("one-111")) + e164("chg", secret("two-222"))).expect(2001)


@pytest.mark.parametrize("operation", TRANSFORMS)
@pytest.mark.parametrize("side", ["client", "server"])
def test_prohibitions(side, operation):
    rig, x, y = created()
    status = f"{side}{operation}Prohibited"
    element = e164("status", s=status)
    if side == "client":
        x.update(add=element).expect(1000)
    else:
        x.update(add=element).expect(2306)
        rig.do("set_status", registry="enum", kind="number", id=NUMBER, add=[status])
    assert x.statuses() == {status}
    TRANSFORMS[operation](x, y).expect(2304)
    if side == "client":
        x.update(rem=element).expect(1000)
    else:
        rig.do("set_status", registry="enum", kind="number", id=NUMBER, remove=[status])
    assert x.statuses() == {"ok"}
    TRANSFORMS[operation](x, y).expect(1000)


@pytest.mark.parametrize("operation", ["Update", "Delete", "Renew"])
def test_transforms_are_the_sponsors_and_wait_for_a_transfer(operation):
    _, x, y = created()
    TRANSFORMS[operation](y, x).expect(2201)
    y.request_transfer().expect(1000)
    TRANSFORMS[operation](x, y).expect(2304)


def test_contacts_must_exist_and_are_linked():
    _, x, _ = enum_registry()
    x.create(more=e164("registrant", "nobody")).expect(2303)
    x.create(more=e164("contact", "mak21")).expect(2003)
    x.create(more=e164("registrant", "jd1234") + e164("contact", "mak21", type="tech")).expect(1000)
    for contact in ("jd1234", "mak21"):
        x.session.run("contact:delete", f"<contact:id>{contact}</contact:id>").expect(2305)
    x.run("delete").expect(1000)
    x.session.run("contact:delete", "<contact:id>mak21</contact:id>").expect(1000)


def test_a_transfer_is_approved_after_five_days():
    rig, x, y = created()
    y.run("transfer", op="request").expect(2003)
    y.run("transfer", secret("wrong-pw"), op="request").expect(2202)
    assert y.request_transfer().expect(1000).one("e164:trStatus") == "pending"
    rig.advance("4d23h")
    assert x.statuses() == {"pendingTransfer"}
    rig.advance("1h")
    info = y.info()
    assert [info.one(f"e164:{each}") for each in ("clID", "trDate", "exDate")] == [
        "ClientY",
        at("2026-01-10"),
        at("2028-01-05"),
    ]
    assert [each.one("e164:trStatus") for each in x.session.messages()] == ["pending", "serverApproved"]


@pytest.mark.parametrize(
    ("op", "status"), [("approve", "clientApproved"), ("reject", "clientRejected"), ("cancel", "clientCancelled")]
)
def test_auth_info_counts_only_in_a_request(op, status):
    rig, x, y = created()
    y.request_transfer().expect(1000)
    Holder(rig, "ClientZ").run("transfer", secret(), op="query").expect(2201)
    reply = (y if op == "cancel" else x).run("transfer", e164("period", 99, unit="y") + secret("wrong-pw"), op=op)
    assert reply.expect(1000).one("e164:trStatus") == status


def test_a_contacts_password_proves_a_transfer():
    rig, x, y = enum_registry()
    rig.add(contacts=[{"id": "ana1", "roid": "ANA-REP", "auth_info": "ana-secret"}])
    x.create(more=e164("registrant", "ana1")).expect(1000)
    y.run("transfer", secret("ana-secret", roid="ANA-REP"), op="request").expect(1000)


def test_renew_and_auto_renew():
    rig, x, _ = created()
    reply = x.renew("2027-01-05", e164("period", 24, unit="m")).expect(1000)
    assert reply.one("e164:creData/e164:exDate") == at("2029-01-05")
    x.renew("2027-01-05").expect(2306)
    rig.advance("3y")
    (message,) = x.session.messages()
    assert message.one("e164:exDate") == x.info().one("e164:exDate") == at("2030-01-05")


def test_without_auto_renew_a_number_goes_at_expiry():
    rig, x, _ = created({"auto_renew": False})
    rig.advance("364d")
    assert x.known()
    rig.advance("1d")
    assert not x.known()


def test_a_redemption_period_shows_as_pending_delete():
    rig, x, _ = created({"redemption_period": "30d"})
    x.run("delete").expect(1001)
    assert x.statuses() == {"pendingDelete"}
    rig.advance("35d")
    assert not x.known()


@pytest.mark.parametrize("command", ["e164:create", "number:create", "domain:create", "e164:*"])
@pytest.mark.parametrize("approve", [True, False])
def test_a_create_under_review(command, approve):
    rig, x, y = enum_registry({"review": [command]})
    x.create().expect(1001)
    assert x.statuses() == {"pendingVerification"}
    assert x.domain.statuses() == {"pendingCreate"}
    for transform in TRANSFORMS.values():
        transform(x, y).expect(2304)
    rig.do("review", registry="enum", kind="number", id=NUMBER, approve=approve)
    (message,) = x.session.messages()
    assert not message.find("epp:resData")
    assert DN in message.one("epp:msgQ/epp:msg")
    assert ("denied" not in message.one("epp:msgQ/epp:msg")) == x.known() == approve


def test_of_the_other_commands_only_delete_is_reviewed():
    rig, x, _ = created({"review": ["e164:delete"], "review_after": "1d"})
    x.update(add=naptrs(MAIL)).expect(1000)
    x.run("delete").expect(1001)
    assert x.statuses() == {"pendingDelete"}
    rig.advance("1d")
    assert not x.known()


def test_the_2001_envelope_is_for_e164_commands_on_enum_alone():
    rig, x, _ = enum_registry()
    domain = frames.object_command("domain:check", f"<domain:name>{DN}</domain:name>").replace(EPP, EPP_2001)
    assert x.session.send(domain).expect(2001).envelope == EPP
    number = frames.object_command("e164:check", e164("dn", DN)).replace(EPP, EPP_2001)
    assert rig.client(registry="gtld").send(number).expect(2001).envelope == EPP
    assert rig.connect().send(number).expect(2002).envelope == EPP_2001
    x.session.send(number.replace("<clTRID>", "<unspec>x</unspec><clTRID>")).expect(2001)
