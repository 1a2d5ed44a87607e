"""What is added while the clock has moved on: times that count from now, and accounts."""

import json

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.snapshots import snapshot
from tests.support.domains import NAME, Registrar, at
from tests.support.rig import Rig
from tests.support.watching import entries, report


@pytest.mark.parametrize(("expires", "day"), [("now+30d", "2026-04-05"), ("+90d", "2026-04-05")])
def test_now_counts_from_the_clocks_reading_and_a_sign_alone_from_its_start(rig, expires, day):
    rig.advance("60d")
    result = rig.add(domains=[{"name": NAME, "expires": expires, "created": "now-1d"}])
    info = Registrar(rig).info()
    assert (result, info.one("domain:exDate"), info.one("domain:crDate")) == (
        {"added": {"domains": 1}},
        at(day),
        at("2026-03-05"),
    )


def test_a_relative_expiry_in_the_past_is_warned_of():
    step = {"after": "61d", "do": "add_objects", "domains": {"name": "b.example", "expires": "+30d"}}
    rig = Rig({"version": 1, "timeline": step})
    rig.advance("60d")
    (warning,) = rig.add(domains=[{"name": NAME, "expires": "+30d"}, {"name": "c.example", "expires": "-1d"}])[
        "warnings"
    ]
    assert warning.startswith("domains[0].expires: +30d counts from the clock's start")
    assert warning.endswith("write now+30d")
    rig.advance("1d")
    assert [each["reason"] for each in entries(rig) if each["kind"] == "timeline"] == [warning]
    assert report(rig)["passed"]


def test_in_a_timeline_now_is_when_the_step_runs():
    step = {"after": "60d", "do": "add_objects", "domains": {"name": NAME, "expires": "now+30d"}}
    rig = Rig({"version": 1, "timeline": step})
    rig.advance("70d")
    assert Registrar(rig).expiry() == at("2026-04-05")
    assert rig.do("advance_clock", to="now+1d")["now"].startswith("2026-03-17T12:00:00")


def test_a_faults_window_from_now_stays_where_it_was_after_a_restore(rig):
    rig.advance("60d")
    rig.do("add_fault", effect="result", code=2400, when={"command": "domain:check", "until": "now+2d"})
    rig.advance("1d")
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    Registrar(rig).run("check").expect(2400)
    rig.advance("1d")
    Registrar(rig).run("check").expect(1000)


def test_a_trainer_hands_out_accounts(rig):
    student = {"id": "Student1", "password": "secret-1", "balance": "15"}
    result = rig.add(registrars=[student], domains=[{"name": NAME, "sponsor": "Student1"}])
    assert result["added"] == {"domains": 1, "registrars": 1}
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    registrar = Registrar(rig, "Student1", password="secret-1")
    assert [registrar.renew().code for _ in range(2)] == [1000, 2104]


@pytest.mark.parametrize(
    ("lists", "error"),
    [
        ({"registrars": ["Student1", "ClientX"]}, r"registrars\[1]: ClientX exists already"),
        ({"registrars": ["Student1"], "domains": ["a.invalid"]}, r"domains\[0]"),
    ],
)
def test_accounts_are_added_all_or_not_at_all(rig, lists, error):
    before = rig.state()
    with pytest.raises(InputError, match=error):
        rig.add(**lists)
    assert rig.state() == before


def test_later_steps_may_name_an_account_that_the_timeline_adds():
    steps = [
        {"after": "1d", "do": "add_objects", "registrars": "Student1"},
        {"after": "2d", "do": "queue_message", "client": "Student1", "text": "Welcome"},
    ]
    rig = Rig({"version": 1, "timeline": steps})
    rig.advance("2d")
    assert rig.client("Student1", password="foo-BAR2").poll().one("epp:msgQ/epp:msg") == "Welcome"
