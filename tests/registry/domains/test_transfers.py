"""Transfers (RFC 4931 §3.1.3 and §3.2.4, RFC 5730 §2.9.3.4)."""

import pytest
from lxml import etree

from tests.support.domains import NAME, Registrar, at, auth, host_info, period, registered, restore, status

HOST = f"ns.{NAME}"
REQUESTED = {
    "name": NAME,
    "trStatus": "pending",
    "reID": "ClientY",
    "reDate": at("2026-01-05"),
    "acID": "ClientX",
    "acDate": at("2026-01-10"),
    "exDate": at("2028-01-05"),
}


def data(reply):
    return {etree.QName(child).localname: child.text for child in reply.find("domain:trnData/*")}


def news(registrar):
    return [data(message) for message in registrar.messages()]


def test_a_request_is_pending_and_the_sponsor_is_told():
    rig, x, y = registered(hosts=[HOST])
    assert data(y.request_transfer().expect(1001)) == REQUESTED
    assert (news(x), news(y)) == ([REQUESTED], [])
    assert x.statuses() == {"pendingTransfer"}
    assert host_info(x, HOST).all("host:status/@s") == ["pendingTransfer"]
    assert x.expiry() == at("2027-01-05")
    z = Registrar(rig, "ClientZ")
    z.transfer("query").expect(2201)
    for reply in (x.transfer("query"), y.transfer("query"), z.transfer("query", auth())):
        assert data(reply.expect(1000)) == REQUESTED


@pytest.mark.parametrize(
    ("answer", "outcome", "actor", "day"),
    [
        (lambda rig, x, y: x.transfer("approve").expect(1000), "clientApproved", "ClientX", "06"),
        (lambda rig, x, y: x.transfer("reject").expect(1000), "clientRejected", "ClientX", "06"),
        (lambda rig, x, y: y.transfer("cancel").expect(1000), "clientCancelled", "ClientY", "06"),
        (lambda rig, x, y: rig.advance("30d"), "serverApproved", "ClientX", "10"),
        (lambda rig, x, y: rig.do("review", id=NAME, approve=True), "serverApproved", "ClientX", "06"),
        (lambda rig, x, y: rig.do("review", id=NAME, approve=False), "serverCancelled", "ClientX", "06"),
    ],
)
def test_each_outcome(answer, outcome, actor, day):
    rig, x, y = registered(hosts=[HOST])
    y.request_transfer().expect(1001)
    rig.advance("1d")
    answer(rig, x, y)
    rig.advance("30d")
    approved, when = outcome.endswith("Approved"), at(f"2026-01-{day}")
    settled = REQUESTED | {"trStatus": outcome, "acID": actor, "acDate": when}
    if not approved:
        del settled["exDate"]
    assert (news(x), news(y)) == ([REQUESTED, settled], [settled])
    assert data(x.transfer("query")) == data(y.transfer("query")) == settled
    sponsor, other = (y, x) if approved else (x, y)
    for kind, info in (("domain", sponsor.info()), ("host", host_info(sponsor, HOST))):
        assert info.one(f"{kind}:clID") == ("ClientY" if approved else "ClientX")
        assert info.one(f"{kind}:crID") == "ClientX"
        assert info.one(f"{kind}:trDate") == (when if approved else None)
        assert info.all(f"{kind}:status/@s") == ["ok"]
    assert sponsor.expiry() == at("2028-01-05" if approved else "2027-01-05")
    other.update(add=status("clientHold")).expect(2201)
    other.request_transfer().expect(1001)


@pytest.mark.parametrize(("policy", "almost"), [({}, "4d23h59m59s"), ({"transfer_approval": "1h"}, "59m59s")])
def test_the_server_approves_on_the_second(policy, almost):
    rig, _, y = registered(policy)
    y.request_transfer()
    rig.advance(almost)
    assert data(y.transfer("query"))["trStatus"] == "pending"
    rig.advance("1s")
    assert data(y.transfer("query"))["trStatus"] == "serverApproved"


@pytest.mark.parametrize(
    ("client", "op", "code"),
    [
        ("ClientY", "approve", 2201),
        ("ClientY", "reject", 2201),
        ("ClientX", "cancel", 2201),
        ("ClientZ", "approve", 2201),
        ("ClientZ", "reject", 2201),
        ("ClientZ", "cancel", 2201),
        ("ClientY", "request", 2300),
        ("ClientZ", "request", 2300),
    ],
)
def test_auth_info_does_not_give_a_registrar_another_part(client, op, code):
    rig, _, y = registered()
    y.request_transfer().expect(1001)
    Registrar(rig, client).transfer(op, auth()).expect(code)


def test_without_a_pending_transfer():
    _, x, y = registered()
    assert {x.transfer(op).code for op in ("query", "approve", "reject")} | {y.transfer("cancel").code} == {2301}
    x.request_transfer().expect(2106)
    y.transfer("request").expect(2003)


def test_a_pending_transfer_stops_every_other_transform():
    _, x, y = registered()
    y.request_transfer()
    assert {x.renew().code, x.delete().code, x.update(add=status("clientTransferProhibited")).code} == {2304}


@pytest.mark.parametrize("op", ["query", "approve", "reject", "cancel"])
def test_a_period_is_ignored_outside_a_request(op):
    _, x, y = registered()
    y.request_transfer()
    reply = (y if op == "cancel" else x).transfer(op, period("99y")).expect(1000)
    assert data(reply).get("exDate") == (at("2028-01-05") if op in ("query", "approve") else None)


@pytest.mark.parametrize(
    ("policy", "expires", "length", "announced", "expiry"),
    [
        ({}, "+1y", "9y", True, "2036-01-05"),
        ({}, "+10y", None, False, "2036-01-05"),
        ({"transfer_period": "2y"}, "+1y", None, True, "2029-01-05"),
        ({"transfer_period": "0s"}, "+1y", None, False, "2027-01-05"),
        ({"transfer_period": "0s"}, "+1y", "1y", True, "2028-01-05"),
    ],
)
def test_what_a_transfer_adds(policy, expires, length, announced, expiry):
    _, x, y = registered(policy, expires=expires)
    assert data(y.request_transfer(length).expect(1001)).get("exDate") == (at(expiry) if announced else None)
    x.transfer("approve").expect(1000)
    assert y.expiry() == at(expiry)


@pytest.mark.parametrize("length", ["10y", "6m"])
def test_a_period_beyond_the_limits(length):
    _, _, y = registered()
    y.request_transfer(length).expect(2306)


def test_transfer_lock_follows_a_create_and_a_transfer():
    rig, x, y = registered({"transfer_lock": "60d"}, created="2026-01-05T12:00:00Z")
    for gaining, losing in ((y, x), (x, y)):
        rig.advance("59d")
        gaining.request_transfer().expect(2106)
        rig.advance("1d")
        gaining.request_transfer().expect(1001)
        losing.transfer("approve").expect(1000)


@pytest.mark.parametrize(("policy", "password"), [({}, "2fooBAR"), ({"clear_auth_info_on_transfer": True}, None)])
def test_auth_info_after_a_transfer(policy, password):
    _, x, y = registered(policy)
    y.request_transfer()
    x.transfer("approve")
    assert y.info().one("domain:pw") == password


def test_contacts_and_name_servers_of_other_domains_stay_behind():
    _, x, y = registered(registrant="jd1234")
    y.request_transfer()
    x.transfer("approve").expect(1000)
    assert host_info(x, "ns1.example.net").one("host:clID") == "ClientX"
    assert x.session.run("contact:info", "<contact:id>jd1234</contact:id>").one("contact:clID") == "ClientX"


@pytest.mark.parametrize(
    ("policy", "expiry"),
    [
        ({}, "2027-01-07"),
        ({"auto_renew": False}, "2027-01-07"),
        ({"auto_renew_grace": "0s"}, "2028-01-07"),
        ({"auto_renew_grace": "3d"}, "2028-01-07"),
        ({"auto_renew_grace": "4d"}, "2027-01-07"),
    ],
)
def test_an_auto_renew_during_a_transfer_is_taken_back_only_within_its_grace(policy, expiry):
    rig, _, y = registered(policy, expires="+2d")
    y.request_transfer().expect(1001)
    rig.advance("5d")
    assert y.statuses() == {"ok"}
    assert y.expiry() == data(y.transfer("query"))["exDate"] == at(expiry)


@pytest.mark.parametrize(
    ("requested_after", "answered_after", "announced", "expiry"),
    [
        ("10d", "5d", "2027-01-06", "2027-01-06"),
        ("44d", "5d", "2028-01-06", "2028-01-06"),
        ("44d", "1d", "2028-01-06", "2027-01-06"),
        ("46d", "1d", "2028-01-06", "2028-01-06"),
    ],
)
def test_the_time_of_completion_decides_the_refund_of_an_auto_renew(requested_after, answered_after, announced, expiry):
    rig, x, y = registered({"transfer_approval": "6d"}, expires="+1d")
    rig.advance(requested_after)
    assert data(y.request_transfer())["exDate"] == at(announced)
    rig.advance(answered_after)
    assert data(x.transfer("approve"))["exDate"] == y.expiry() == at(expiry)
    assert y.graces() == {"transferPeriod"}


def test_the_longest_term_counts_an_auto_renew_that_will_be_final_when_the_server_approves():
    rig, x, y = registered(expires="+1d")
    rig.advance("44d")
    y.request_transfer("10y").expect(2306)
    y.request_transfer("9y").expect(1001)
    assert data(x.transfer("approve"))["exDate"] == at("2035-01-06")


@pytest.mark.parametrize(("policy", "grace"), [({}, "autoRenewPeriod"), ({"auto_renew": False}, "redemptionPeriod")])
def test_a_rejected_transfer_leaves_the_expiry_to_take_its_course(policy, grace):
    rig, x, y = registered(policy, expires="+2d")
    y.request_transfer()
    rig.advance("3d")
    assert x.statuses() == {"pendingTransfer"}
    x.transfer("reject").expect(1000)
    assert x.graces() == {grace}


def test_a_stranger_is_refused_before_anything_else_is_judged():
    """RFC 5731 §3.2."""
    _, _, y = registered()
    y.update(add=status("clientHold"), extension=restore("request")).expect(2201)
    y.update(extension="<secDNS:update/>").expect(2201)


@pytest.mark.parametrize("length", [None, "1y", "12m"])
def test_a_registry_may_take_only_its_usual_period(length):
    _, _, y = registered(policy={"other_transfer_periods": False})
    assert y.request_transfer("2y").expect(2306).reason == "a transfer adds exactly 1y, not 2y"
    assert data(y.request_transfer(length).expect(1001)) == REQUESTED
