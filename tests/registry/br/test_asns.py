"""draft-neves-epp-asn-00. The number, organizations, contacts and dates are those of its examples."""

import pytest

from tests.support.br_organizations import CNPJ, HANDLE, OTHER_HANDLE, Asn, fields, roles, roles_in, tag
from tests.support.domains import at
from tests.support.rig import Rig

FAN = roles("asn", routing="fan")
IMPORT, EXPORT = "from AS64501 100 accept ANY", "to AS64501 announce AS64500"
LINES = tag("asn:asIn", IMPORT) + tag("asn:asOut", EXPORT)
EXPIRY = at("2027-01-05")


def registry(**options):
    rig = Rig(registry="br", **options)
    return rig, Asn(rig.client()), Asn(rig.client("ClientY"))


def registered(**options):
    rig, mine, theirs = registry(**options)
    rig.add(asns=[{"number": 64500, "organization": HANDLE, "contacts": {"routing": "fan", "security": "hkk"}}])
    return rig, mine, theirs


def test_create_check_and_delete():
    _, asn, _ = registry(start="1999-04-03T22:00:00Z")
    assert asn.run("check").one("asn:number/@avail") == "1"
    assert fields(asn.create().expect(1000), "asn:creData") == {
        "number": "64500",
        "roid": "64500-REP",
        "crDate": "1999-04-03T22:00:00.0Z",
        "exDate": "2000-04-03T22:00:00.0Z",
    }
    taken = asn.run("check")
    assert (taken.one("asn:number/@avail"), taken.one("asn:reason")) == ("0", "In use")
    asn.create().expect(2302)
    assert not asn.run("delete").expect(1000).find("epp:resData")
    for reply in (asn.info(), asn.run("delete"), asn.update(add=FAN), asn.renew(EXPIRY), asn.transfer("request")):
        reply.expect(2303)


def test_info_tells_any_registrar_the_history():
    rig, first, second = registry(start="1999-04-03T22:00:00Z")
    first.create().expect(1000)
    assert not {"upID", "upDate", "trDate"} & set(fields(first.info(), "asn:infData"))
    rig.do("advance_clock", to="2004-04-08T09:00:00Z")
    second.transfer("request").expect(1000)
    first.transfer("approve").expect(1000)
    rig.do("advance_clock", to="2005-12-03T09:00:00Z")
    second.update(chg=FAN).expect(1000)
    assert sorted(roles_in(first.info(), "asn")) == [("routing", "fan"), ("security", "hkk")]
    assert fields(first.info(), "asn:infData") | {"contact": None} == {
        "number": "64500",
        "roid": "64500-REP",
        "organization": HANDLE,
        "contact": None,
        "clID": "ClientY",
        "crID": "ClientX",
        "crDate": "1999-04-03T22:00:00.0Z",
        "exDate": "2000-04-03T22:00:00.0Z",
        "upID": "ClientY",
        "upDate": "2005-12-03T09:00:00.0Z",
        "trDate": "2004-04-08T09:00:00.0Z",
    }


@pytest.mark.parametrize(
    ("number", "code"),
    [
        *((each, 1000) for each in (1, 64496, 64512, 65536, 4200000000, 4294967294)),
        *((each, 2306) for each in (23456, 65535, 4294967295)),
        *((each, 2001) for each in (0, -1, 4294967296, "1.10", "AS64500", "")),
    ],
)
def test_which_numbers_can_be_had(number, code):
    asn = Asn(Rig(registry="br").client(), number)
    check = asn.run("check")
    expected = {1000: (1000, "1", None), 2306: (1000, "0", "Reserved"), 2001: (2001, None, None)}[code]
    assert (check.code, check.one("asn:number/@avail"), check.one("asn:reason")) == expected
    asn.create().expect(code)


def test_policy_names_the_reserved_numbers():
    _, asn, _ = registry(policy={"reserved_asns": [64500]})
    asn.create().expect(2306)
    Asn(asn.session, 23456).create().expect(1000)


def test_leading_zeros_make_no_other_number():
    _, asn, _ = registered()
    padded = Asn(asn.session, "0064500")
    padded.create().expect(2302)
    assert padded.info().one("asn:number") == "64500"


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ({"organization": CNPJ}, 2303),
        ({"organization": f"{HANDLE}>"}, 2005),
        ({"contacts": roles("asn", routing="nobody")}, 2303),
        ({"contacts": tag("asn:contact", "fan")}, 2003),
        ({"contacts": roles("asn", admin="fan")}, 2001),
        ({"contacts": ""}, 2001),
        ({"contacts": FAN * 2}, 2306),
        ({"lines": tag("asn:asIn", " ")}, 2005),
        ({"lines": tag("asn:asOut", EXPORT) * 2}, 2306),
    ],
)
def test_a_bad_create_is_refused(content, code):
    registry()[1].create(**content).expect(code)


def test_update_adds_removes_and_changes():
    rig, asn, _ = registered()
    reply = asn.update(
        add=roles("asn", security="fan"), rem=roles("asn", security="hkk"), chg=tag("asn:organization", OTHER_HANDLE)
    )
    assert not reply.expect(1000).find("epp:resData")
    assert roles_in(asn.info(), "asn") == [("routing", "fan"), ("security", "fan")]
    assert asn.info().one("asn:organization") == OTHER_HANDLE
    assert [("linked" in rig.show("organizations", each)["statuses"]) for each in (HANDLE, OTHER_HANDLE)] == [
        False,
        True,
    ]


def test_a_contact_in_chg_takes_over_its_role():
    _, asn, _ = registered()
    asn.update(chg=roles("asn", routing="hkk")).expect(1000)
    assert sorted(roles_in(asn.info(), "asn")) == [("routing", "hkk"), ("security", "hkk")]


@pytest.mark.parametrize(
    ("parts", "code"),
    [
        ({}, 2003),
        ({"chg": ""}, 2003),
        ({"add": FAN}, 2306),
        ({"rem": roles("asn", security="fan")}, 2306),
        ({"rem": roles("asn", routing="fan", security="hkk")}, 2306),
        ({"rem": FAN + LINES}, 2306),
        ({"chg": tag("asn:organization", CNPJ)}, 2303),
        ({"more": tag("asn:creation_date", at("2026-01-06"))}, 2004),
    ],
)
def test_a_bad_update_is_refused_whole(parts, code):
    registered()[1].update(**parts).expect(code)


def test_routing_lines_come_and_go():
    _, asn, _ = registry()
    asn.create(contacts=FAN, lines=LINES).expect(1000)
    asn.update(add=FAN + tag("asn:asIn", "from AS64502  accept &lt;^AS64502$&gt;")).expect(1000)
    assert asn.info().all("asn:asIn") == [IMPORT, "from AS64502 accept <^AS64502$>"]
    assert asn.info().all("asn:asOut") == [EXPORT]
    asn.update(add=FAN + LINES).expect(2306)
    asn.update(add=FAN, rem=FAN + LINES).expect(1000)
    reply = asn.info()
    assert (len(reply.all("asn:asIn")), reply.all("asn:asOut"), reply.all("asn:contact")) == (1, [], ["fan"])


def test_the_creation_date_can_be_set_back():
    _, asn, _ = registered()
    asn.update(tag("asn:creation_date", "1999-04-03T22:00:00.0Z")).expect(1000)
    assert asn.info().one("asn:crDate") == "1999-04-03T22:00:00.0Z"


def test_only_the_sponsor_changes_it():
    _, _, other = registered()
    for reply in (other.update(chg=FAN), other.renew(EXPIRY), other.run("delete")):
        reply.expect(2201)


def test_renew_adds_the_period_once():
    _, asn, _ = registered(start="2007-04-03T00:00:00Z")
    reply = asn.renew("2008-04-03T00:00:00.0Z", 3).expect(1000)
    assert fields(reply, "asn:renData") == {"number": "64500", "exDate": "2011-04-03T00:00:00.0Z"}
    asn.renew("2008-04-03T00:00:00.0Z", 3).expect(2306)


@pytest.mark.parametrize(
    ("current", "years", "code"),
    [("2027-01-05T00:00:00Z", None, 1000), ("2027-01-05", 1, 2001), (EXPIRY, 9, 1000), (EXPIRY, 10, 2306)],
)
def test_renew_takes_any_time_of_the_expiry_day_and_a_bounded_period(current, years, code):
    registered()[1].renew(current, years).expect(code)


def test_expiry_does_nothing():
    rig, asn, _ = registered()
    before = rig.show("asns", "64500")
    rig.advance("2y")
    assert (rig.show("asns", "64500"), asn.session.messages()) == (before, [])
    assert asn.renew(EXPIRY, 2).one("asn:exDate") == at("2029-01-05")


def test_the_server_approves_a_transfer_after_five_days():
    rig, losing, gaining = registered(start="2000-06-08T22:00:00Z")
    expiry = losing.info().one("asn:exDate")
    pending = {
        "number": "64500",
        "trStatus": "pending",
        "reID": "ClientY",
        "reDate": "2000-06-08T22:00:00.0Z",
        "acID": "ClientX",
        "acDate": "2000-06-13T22:00:00.0Z",
    }
    assert fields(gaining.transfer("request").expect(1000), "asn:trnData") == pending
    (notice,) = losing.session.messages()
    assert (fields(notice, "asn:trnData"), notice.one("epp:msg/epp:code")) == (pending, "201")
    rig.advance("4d23h59m59s")
    assert fields(losing.transfer("query"), "asn:trnData") == pending
    rig.advance("1s")
    for side in (losing, gaining):
        (notice,) = side.session.messages()
        assert fields(notice, "asn:trnData") == pending | {"trStatus": "serverApproved"}
    info = fields(gaining.info(), "asn:infData")
    assert (info["clID"], info["trDate"], info["exDate"]) == ("ClientY", pending["acDate"], expiry)


@pytest.mark.parametrize(
    ("op", "status", "sponsor"),
    [
        ("approve", "clientApproved", "ClientY"),
        ("reject", "clientRejected", "ClientX"),
        ("cancel", "clientCancelled", "ClientX"),
    ],
)
def test_the_right_side_answers_a_transfer(op, status, sponsor):
    rig, losing, gaining = registered()
    right, wrong = (gaining, losing) if op == "cancel" else (losing, gaining)
    right.transfer(op).expect(2301)
    gaining.transfer("request").expect(1000)
    rig.advance("1d")
    wrong.transfer(op).expect(2201)
    reply = right.transfer(op).expect(1000)
    assert (reply.one("asn:trStatus"), reply.one("asn:acDate")) == (status, at("2026-01-06"))
    rig.advance("5d")
    assert (wrong.transfer("query").one("asn:trStatus"), wrong.info().one("asn:clID")) == (status, sponsor)


def test_what_a_transfer_forbids():
    rig, losing, gaining = registered()
    losing.transfer("query").expect(2301)
    losing.transfer("request").expect(2106)
    gaining.transfer("request").expect(1000)
    third = Asn(rig.client("ClientZ"))
    third.transfer("request").expect(2300)
    third.transfer("query").expect(2201)
    for reply in (losing.update(chg=FAN), losing.renew(EXPIRY), losing.run("delete")):
        reply.expect(2304)


@pytest.mark.parametrize(("approve", "result", "info"), [(True, "1", 1000), (False, "0", 2303)])
def test_a_reviewed_create_ends_in_pan_data(approve, result, info):
    rig, asn, other = registry(policy={"review": ["asn:create"]})
    reply = asn.create(trid="ASN-1").expect(1001)
    other.create().expect(2302)
    other.transfer("request").expect(2304)
    rig.advance("1d")
    rig.do("review", registry="br", kind="asn", id="AS64500", approve=approve)
    (message,) = asn.session.messages()
    assert (message.one("asn:number"), message.one("asn:number/@paResult")) == ("64500", result)
    assert fields(message, "asn:paTRID") == {"clTRID": "ASN-1", "svTRID": reply.one("epp:svTRID")}
    assert (message.one("asn:paDate"), message.one("epp:msg/epp:code")) == (at("2026-01-06"), "200")
    asn.info().expect(info)


@pytest.mark.parametrize(
    ("command", "path", "value"),
    [
        (lambda asn: asn.update(add=FAN + LINES), "asn:asIn", IMPORT),
        (lambda asn: asn.renew(EXPIRY, 2), "asn:exDate", at("2029-01-05")),
        (lambda asn: asn.run("delete"), "epp:result/@code", "2303"),
    ],
    ids=["update", "renew", "delete"],
)
def test_a_reviewed_change_waits_for_the_clock(command, path, value):
    rig, asn, _ = registered(policy={"review": ["asn:*"], "review_after": "2h"})
    command(asn).expect(1001)
    assert asn.info().one(path) != value
    command(asn).expect(2304)
    rig.advance("2h")
    assert asn.info().one(path) == value
    assert [each.one("asn:number/@paResult") for each in asn.session.messages()] == ["1"]


def test_a_number_that_is_too_large_is_told_the_bound():
    assert "4294967295" in Asn(Rig(registry="br").client(), 2**32).run("check").expect(2001).reason
