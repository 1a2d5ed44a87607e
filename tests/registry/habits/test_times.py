"""Expiry at a local day's end, times with an offset, and the time after an expiry."""

import json

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.snapshots import snapshot
from tests.support.domains import NAME, Registrar, at, period, registered
from tests.support.rig import Rig

TALLINN = {
    "expiry_style": {"time": "next_day", "time_zone": "Europe/Tallinn"},
    "reply_style": {"times": "seconds", "time_zone": "Europe/Tallinn"},
    "min_period": "3mo",
    "checks": {"period_not_in_years": False},
}


@pytest.mark.parametrize(
    ("time", "zone", "start", "created", "renewed"),
    [
        ("day_end", "Europe/Brussels", "2026-01-05T12:00Z", "2027-01-05T22:59:59.999Z", "2028-01-05T22:59:59.999Z"),
        ("day_end", "Europe/Brussels", "2026-06-05T22:30Z", "2027-06-06T21:59:59.999Z", "2028-06-06T21:59:59.999Z"),
        ("day_start", "Asia/Tokyo", "2026-01-05T12:00Z", "2027-01-04T15:00:00.000Z", "2028-01-04T15:00:00.000Z"),
        ("next_day", "UTC", "2026-01-05T12:00Z", "2027-01-06T00:00:00.000Z", "2028-01-06T00:00:00.000Z"),
        # On 5 September 2027, Chile's day begins at 01:00.
        ("next_day", "America/Santiago", "2026-09-04T15:00Z", "2027-09-05T04:00:00.000Z", "2028-09-05T03:00:00.000Z"),
    ],
)
def test_a_name_expires_at_the_edge_of_a_local_day(time, zone, start, created, renewed):
    policy = {"expiry_style": {"time": time, "time_zone": zone}, "reply_style": {"times": "milliseconds"}}
    rig = Rig(policy=policy, start=start)
    x = Registrar(rig)
    assert x.create().one("domain:exDate") == created
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    x = Registrar(rig)
    assert x.expiry() == created
    rig.advance("1y2d")
    assert x.expiry() == renewed


def test_months_are_counted_in_local_time_and_a_renew_states_the_local_date():
    x = Registrar(Rig(policy=TALLINN))
    reply = x.create(period("3m"))
    assert reply.one("domain:crDate") == "2026-01-05T14:00:00+02:00"
    assert reply.one("domain:exDate") == "2026-04-06T00:00:00+03:00"
    x.renew("9m", current="2026-04-05").expect(2306)
    assert x.renew("9m", current="2026-04-06").one("domain:exDate") == "2027-01-06T00:00:00+02:00"


def test_the_longest_term_reaches_to_the_end_of_its_day():
    x = Registrar(Rig(policy=TALLINN))
    x.create()
    x.renew("10y").expect(2306)
    assert x.renew("9y").one("domain:exDate") == "2036-01-06T00:00:00+02:00"


def test_a_seeded_expiry_moves_to_the_edge_of_its_day():
    _, x, _ = registered(TALLINN)
    assert x.expiry() == "2027-01-06T00:00:00+02:00"


@pytest.mark.parametrize(("which", "shown"), [("all", "2026-01-05T09:00:00.0-03:00"), ("data", at("2026-01-05"))])
def test_the_envelope_may_stay_in_utc(which, shown):
    _, x, y = registered({"reply_style": {"time_zone": "America/Sao_Paulo", "local_times": which}})
    y.request_transfer()
    (message,) = x.messages()
    assert message.one("domain:reDate") == "2026-01-05T09:00:00.0-03:00"
    assert message.one("epp:qDate") == x.session.greeting.one("epp:svDate") == shown


@pytest.mark.parametrize("group", ["reply_style", "expiry_style"])
@pytest.mark.parametrize("zone", ["Europe/Talin", "Europe", "../x", ""])
def test_an_unknown_zone_is_named(group, zone):
    with pytest.raises(InputError, match="is not a time zone"):
        Rig({"version": 1, "registries": {"gtld": {"policy": {group: {"time_zone": zone}}}}})


def test_an_expired_name_stays_and_can_be_renewed():
    rig, x, _ = registered({"auto_renew": False, "expired_period": "30d"})
    rig.advance("1y29d")
    assert (x.statuses(), x.expiry(), x.available(), x.messages()) == ({"ok"}, at("2027-01-05"), False, [])
    assert x.renew("1y").expect(1000).one("domain:exDate") == at("2028-01-05")
    rig.advance("10d")
    assert x.statuses() == {"ok"}


def test_redemption_follows_the_expired_period_also_after_a_snapshot():
    rig, _, _ = registered({"auto_renew": False, "expired_period": "30d"}, expires="-29d")
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    x = Registrar(rig)
    assert x.graces() == set()
    rig.advance("1d")
    assert x.graces() == {"redemptionPeriod"}
    x.renew().expect(2304)


def test_an_expired_period_beside_auto_renew_gets_a_note():
    (note,) = Rig(policy={"expired_period": "30d"}).simulation.world.notices
    assert "expired_period" in str(note)


@pytest.mark.parametrize(("expires", "restored"), [("+1y", "2028-01-05"), ("+10y", "2036-01-05")])
def test_a_restore_adds_its_period_where_there_is_room(expires, restored):
    _, x, _ = registered({"restore_period": "1y", "restore_report_limit": "0s"}, expires=expires)
    x.delete()
    x.restore("request").expect(1000)
    assert x.expiry() == at(restored)


def test_a_check_tells_a_quarantine_from_a_name_in_use():
    reasons = {"domain": {"in_use": "registered", "being_deleted": "quarantine"}}
    rig, x, _ = registered({"check_reasons": reasons, "redemption_period": "40d", "pending_delete_period": "0s"})
    assert x.run("check").one("domain:reason") == "registered"
    x.delete()
    rig.advance("39d")
    assert x.run("check").all("domain:cd/*") == [NAME, "quarantine"]
    rig.advance("1d")
    assert x.available()
