"""Periods of time, and what expiry and deletion do."""

from datetime import timedelta

import pytest

from simulator.learning.api import learn
from tests.learning.learnt import learnt
from tests.learning.terms.logs import Registry

UNTOLD = {"shows_grace": False}  # A receipt would state the period.


def test_a_grace_period_gets_a_round_value_and_its_range_is_written_down():
    theirs = Registry(add_grace="10d", fee_style=UNTOLD)
    theirs.create()
    theirs.watch(8, 4)
    learning = learn(theirs.log, strict=True)
    assert learning.keys["policy"]["add_grace"] == "10d"
    assert "The log allows 8d to 12d." in learning.text


def test_a_default_that_fits_is_left_alone():
    theirs = Registry(add_grace="6d", fee_style=UNTOLD)
    theirs.create()
    theirs.watch(4, 4)
    assert "add_grace" not in learnt(theirs.log).get("policy", {})


def test_a_stated_end_gives_a_grace_period_exactly():
    theirs = Registry(add_grace="4d", fee_style=UNTOLD, reply_style={"grace_ends": True})
    theirs.create()
    theirs.watch(1)
    assert theirs.taught("add_grace", "reply_style.grace_ends") == ["4d", True]


def test_redemption_and_pending_delete_are_told_apart():
    theirs = Registry(redemption_period="14d", pending_delete_period="3d")
    theirs.create()
    theirs.wait(10)
    theirs.do("delete")
    theirs.watch(13.5, 1, 1, 10)
    theirs.drain()
    assert theirs.taught("redemption_period", "pending_delete_period") == ["14d", "3d"]


def test_a_purge_by_a_late_job_still_gives_whole_days():
    theirs = Registry(redemption_period="30d", pending_delete_period="10d7h20m")
    theirs.create()
    theirs.wait(10)
    theirs.do("delete")
    theirs.watch(29, 2, 20)
    theirs.drain()
    assert theirs.taught("pending_delete_period") == ["10d"]


def test_a_final_delete_means_no_redemption():
    theirs = Registry(redemption_period="0s")
    theirs.create()
    theirs.wait(10)
    theirs.do("delete")
    theirs.watch(0)
    assert theirs.taught("redemption_period", "add_grace") == ["0s", "5d"]


def test_a_name_that_stays_after_its_expiry():
    theirs = Registry(auto_renew=False, expired_period="20d")
    theirs.create()
    theirs.watch(365 + 10, 8, 5)
    theirs.drain()
    assert theirs.taught("auto_renew", "expired_period") == [False, "20d"]


def test_a_restore_that_needs_no_report_and_adds_a_year():
    theirs = Registry(restore_report_limit="0s", restore_period="1y")
    theirs.create()
    theirs.wait(10)
    theirs.do("delete")
    theirs.restore()
    theirs.watch(1)
    assert theirs.taught("restore_report_limit", "restore_period") == ["0s", "1y"]


@pytest.mark.parametrize("time", ["day_start", "day_end", "next_day"])
def test_the_time_of_an_expiry_is_learnt_with_the_zone_of_the_registrys_country(time):
    style = {"time": time, "time_zone": "Europe/Lisbon"}
    theirs = Registry(zones=["pt"], default_period="2y", expiry_style=style, reply_style={"time_zone": "Europe/Lisbon"})
    for name in ("a.pt", "b.pt", "c.pt"):
        theirs.create(name)
        theirs.clock.advance_to(theirs.clock.now + timedelta(days=100, hours=1))
    keys = ("expiry_style.time", "expiry_style.time_zone", "reply_style.time_zone", "default_period")
    assert theirs.taught(*keys) == [time, "Europe/Lisbon", "Europe/Lisbon", "2y"]


def test_a_review_with_its_length_and_its_outcome():
    theirs = Registry(review=["domain:create"], review_after="2h", review_outcome="deny")
    theirs.create("a.shop", "b.shop")
    theirs.watch(1)
    theirs.drain()
    assert theirs.taught("review", "review_after", "review_outcome") == [("domain:create",), "2h", "deny"]


def test_a_delete_that_leaves_the_last_update_as_it_was():
    theirs = Registry(delete_is_an_update=False)
    theirs.create()
    theirs.wait(10)
    theirs.do("delete")
    assert "upDate" not in theirs.do("info")
    assert theirs.taught("delete_is_an_update") == [False]


def test_how_long_a_host_may_go_unused():
    theirs = Registry(unused_objects={"hosts": "7d"})
    theirs.create()
    theirs.run("create", "<d:name>ns1.example.net</d:name>", kind="host")
    theirs.wait(20)
    theirs.drain()
    assert theirs.taught("unused_objects.hosts", "unused_objects.contacts") == ["7d", "0s"]


def test_the_time_of_an_expiry_is_read_from_infos_where_a_create_lacks_it():
    theirs = Registry(rules=[{"when": "domain:create", "remove": "//domain:exDate"}], expiry_style={"time": "day_end"})
    for name in ("a.shop", "b.shop"):
        theirs.create(name)
        theirs.watch(0.3, name=name)
    assert theirs.taught("expiry_style.time") == ["day_end"]


def test_a_host_that_goes_with_its_domain_was_not_unused():
    theirs = Registry(unused_objects={"hosts": "60d"}, checks={"domain_has_hosts": False})
    theirs.create("a.shop", "b.shop")
    for name in ("ns.a.shop", "ns.b.shop"):
        theirs.run("create", f"<d:name>{name}</d:name><d:addr>192.0.2.1</d:addr>", kind="host")
    theirs.wait(6)
    theirs.do("delete")
    theirs.wait(70)
    theirs.drain()
    assert theirs.taught("unused_objects.hosts") == ["60d"]
