"""Grace periods, auto-renew, redemption, restore and purge (RFC 3915)."""

import pytest

from tests.support.domains import NAME, Registrar, at, auth, host_info, host_objects, registered, restore, status
from tests.support.rig import Rig


def in_grace(grace, policy=None):
    """The grace period has just begun, and before it the expiry was 2027-01-05, unless the domain is new."""
    if grace == "addPeriod":
        rig = Rig(policy=policy)
        x = Registrar(rig)
        x.create().expect(1000)
        return rig, x
    rig, x, y = registered(policy)
    if grace == "renewPeriod":
        x.renew("2y").expect(1000)
    elif grace == "autoRenewPeriod":
        rig.advance("1y")
    else:
        y.request_transfer()
        x.transfer("approve").expect(1000)
        return rig, y
    return rig, x


@pytest.mark.parametrize("configured", [False, True])
@pytest.mark.parametrize(
    ("grace", "key", "days"),
    [
        ("addPeriod", "add_grace", 5),
        ("renewPeriod", "renew_grace", 5),
        ("transferPeriod", "transfer_grace", 5),
        ("autoRenewPeriod", "auto_renew_grace", 45),
    ],
)
def test_how_long_a_grace_period_lasts(grace, key, days, configured):
    rig, sponsor = in_grace(grace, {key: "2d"} if configured else None)
    rig.advance(f"{(2 if configured else days) * 86400 - 1}s")
    assert sponsor.graces() == {grace}
    rig.advance("1s")
    assert not sponsor.info().find("epp:extension")
    expiry = sponsor.expiry()
    sponsor.delete().expect(1001)
    assert sponsor.expiry() == expiry


@pytest.mark.parametrize("grace", ["renewPeriod", "transferPeriod", "autoRenewPeriod"])
def test_a_delete_in_grace_takes_the_period_back(grace):
    _, sponsor = in_grace(grace)
    sponsor.delete().expect(1001)
    assert sponsor.expiry() == at("2027-01-05")


def test_overlapping_graces_are_all_taken_back():
    _, x = in_grace("autoRenewPeriod")
    x.renew().expect(1000)
    x.renew().expect(1000)
    assert sorted(x.info().all("rgp:rgpStatus/@s")) == ["autoRenewPeriod", "renewPeriod"]
    x.delete().expect(1001)
    assert x.expiry() == at("2027-01-05")


def test_a_delete_in_add_grace_frees_the_name_even_after_a_renew():
    _, x = in_grace("addPeriod")
    x.renew().expect(1000)
    x.delete().expect(1000)
    assert x.available()
    assert not x.messages()


def test_a_transfer_ends_the_graces_of_the_losing_registrar():
    rig, x = in_grace("addPeriod")
    x.renew().expect(1000)
    y = Registrar(rig, "ClientY")
    y.request_transfer().expect(1001)
    x.transfer("approve")
    y.delete().expect(1001)
    assert y.expiry() == at("2028-01-05")


def test_a_session_without_rgp_sees_none_of_it():
    rig, _ = in_grace("addPeriod")
    assert not Registrar(rig, extensions=[]).info().expect(1000).find("epp:extension")


@pytest.mark.parametrize(
    ("policy", "phases"),
    [({}, (30, 5)), ({"redemption_period": "3d", "pending_delete_period": "1d"}, (3, 1))],
)
def test_from_delete_to_purge(policy, phases):
    rig, x, y = registered(policy, expires="+2d")
    deleted = x.delete().expect(1001)
    for phase, days in zip(("redemptionPeriod", "pendingDelete"), phases, strict=True):
        rig.advance(f"{days * 86400 - 1}s")
        assert (x.statuses(), x.graces()) == ({"pendingDelete"}, {phase})
        assert {x.renew().code, x.delete().code, x.update(chg=auth("new")).code, y.request_transfer().code} == {2304}
        assert x.expiry() == at("2026-01-07")
        y.create().expect(2302)
        rig.advance("1s")
    (message,) = x.messages()
    assert message.one("domain:panData/domain:name/@paResult") == "1"
    assert message.all("domain:paTRID/*") == deleted.all("epp:trID/*")
    y.create().expect(1000)


def test_without_redemption_a_delete_is_final():
    _, x, _ = registered({"redemption_period": "0s"})
    x.delete().expect(1000)
    assert x.available()


@pytest.mark.parametrize(("expires", "expiry"), [("+1y", "2027-01-05"), ("+2d", "2027-01-07")])
def test_restore_by_request_and_report(expires, expiry):
    rig, x, _ = registered(expires=expires, statuses=["clientUpdateProhibited"])
    x.delete().expect(1001)
    rig.advance("29d")
    assert x.restore("request").expect(1000).all("rgp:upData/rgp:rgpStatus/@s") == ["pendingRestore"]
    rig.advance("6d")
    assert (x.statuses(), x.graces()) == ({"pendingDelete", "clientUpdateProhibited"}, {"pendingRestore"})
    assert not x.restore("report").expect(1000).find("rgp:upData")
    rig.advance("60d")
    assert (x.statuses(), x.graces(), x.expiry()) == ({"clientUpdateProhibited"}, set(), at(expiry))
    assert [message.one("domain:name/@paResult") for message in x.messages()] == ["0"]


def test_policy_may_restore_on_the_request_alone():
    _, x, _ = registered({"restore_report_limit": "0s"})
    x.delete()
    x.restore("request").expect(1000)
    assert x.statuses() == {"ok"}


@pytest.mark.parametrize(
    ("policy", "wait", "limit", "phase"),
    [
        ({}, "0s", 7, "redemptionPeriod"),
        ({"restore_report_limit": "1d"}, "0s", 1, "redemptionPeriod"),
        ({}, "29d", 7, "pendingDelete"),
    ],
)
def test_a_restore_without_a_report_lapses(policy, wait, limit, phase):
    rig, x, _ = registered(policy)
    x.delete()
    rig.advance(wait)
    x.restore("request").expect(1000)
    rig.advance(f"{limit * 86400 - 1}s")
    assert x.graces() == {"pendingRestore"}
    rig.advance("1s")
    assert x.graces() == {phase}
    (message,) = x.messages()
    assert (message.one("changePoll:operation"), message.one("rgp:rgpStatus/@s")) == ("update", phase)
    x.restore("report").expect(2304)
    x.restore("request").expect(1000 if phase == "redemptionPeriod" else 2304)


def test_restores_that_are_refused():
    rig, x, y = registered()
    x.restore("request").expect(2304)
    x.delete()
    y.restore("request").expect(2201)
    x.restore("report").expect(2304)
    x.update(add=status("clientHold"), extension=restore("request")).expect(2306)
    x.update(chg="", extension=restore("request", report=True)).expect(2306)
    x.restore("request").expect(1000)
    x.restore("request").expect(2304)
    x.update(chg="", extension=restore("report", report=False)).expect(2003)
    rig.do("set_status", id=NAME, add=["serverUpdateProhibited"])
    x.restore("report").expect(2304)


@pytest.mark.parametrize(("policy", "expiry"), [({}, "2030-01-05"), ({"default_period": "2y"}, "2031-01-05")])
def test_auto_renew_goes_on_whatever_the_prohibitions(policy, expiry):
    rig, x, _ = registered(policy, statuses=["clientRenewProhibited", "serverRenewProhibited"])
    rig.advance("3y")
    assert x.expiry() == at(expiry)


def test_without_auto_renew_a_domain_lapses_and_can_be_restored():
    rig, x, _ = registered({"auto_renew": False}, statuses=["clientDeleteProhibited"])
    rig.advance("1y")
    assert (x.statuses(), x.graces()) == ({"pendingDelete"}, {"redemptionPeriod"})
    x.restore("request").expect(1000)
    x.restore("report").expect(1000)
    assert x.expiry() == at("2028-01-05")


@pytest.mark.parametrize(("policy", "wait"), [({}, "1y35d"), ({"redemption_period": "0s"}, "1y")])
def test_a_purge_takes_subordinate_hosts_out_of_every_delegation(policy, wait):
    host = f"ns.{NAME}"
    rig, x, _ = registered({"auto_renew": False, **policy}, hosts=[host], nameservers=[host], registrant="mak21")
    rig.add(domains=[{"name": "other.example", "sponsor": "ClientY", "expires": "+5y", "nameservers": [host]}])
    y = Registrar(rig, "ClientY", "other.example")
    rig.advance(wait)
    assert x.available()
    host_info(x, host).expect(2303)
    assert y.statuses() == {"inactive"}
    (message,) = y.messages()
    assert (message.one("changePoll:operation"), message.one("domain:hostObj")) == ("update", None)
    y.update(add=host_objects(host)).expect(2303)
    x.session.run("contact:delete", "<contact:id>mak21</contact:id>").expect(1000)


@pytest.mark.parametrize("auto_renew", [True, False])
def test_one_large_step_equals_many_small_ones(auto_renew):
    def story(steps):
        policy = {"auto_renew": auto_renew, "review": ["domain:renew"], "review_after": "9d"}
        rig, x, y = registered(policy, hosts=[f"ns.{NAME}"], expires="+3d")
        names = ["deleted.example", "restoring.example", "renewing.example", "idle.example"]
        rig.add(domains=[{"name": name, "expires": "+4d", "nameservers": [f"ns.{NAME}"]} for name in names])
        deleted, restoring, renewing, idle = (Registrar(rig, name=name) for name in names)
        y.request_transfer().expect(1001)
        deleted.delete().expect(1001)
        restoring.delete().expect(1001)
        restoring.restore("request").expect(1000)
        renewing.renew().expect(1001)
        for step in steps:
            rig.advance(step)
        replies = [*x.messages(), *y.messages(), *(each.info() for each in (y, deleted, restoring, renewing, idle))]
        return [reply.frame for reply in replies]

    at_once = story(["800d"])
    assert len(at_once) > 12
    assert at_once == story(["1d"] * 800) == story(["25h"] * 768)


def test_a_restore_report_can_be_corrected_until_it_was_due():
    """RFC 3915 §4.2.5."""
    rig, x, y = registered()
    x.delete().expect(1001)
    x.restore("request").expect(1000)
    x.restore("report").expect(1000)
    before = rig.state()
    x.restore("report").expect(1000)
    assert rig.state() == before
    y.restore("report").expect(2201)
    rig.advance("7d")
    x.restore("report").expect(2304)
