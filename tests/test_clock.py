from datetime import UTC, datetime, timedelta

import pytest

from simulator.clock import FASTEST_RATE, Clock, Event
from simulator.timespec import LATEST

START = datetime(2026, 1, 5, 12, tzinfo=UTC)


def at(seconds):
    return START + timedelta(seconds=seconds)


def event(seconds, name="a.example"):
    return Event(at(seconds), "gtld", "domain", name, "expiry")


class Bench:
    """A clock, a wall clock to move by hand, and what ran at which time."""

    def __init__(self, rate=0, due=(), consequences=None):
        self.wall = 1000.0
        self.ran = []
        self.consequences = consequences or {}
        self.clock = Clock(START, rate, lambda: self.wall, self.run)
        for each in due:
            self.clock.schedule.add(each)

    def run(self, due):
        self.ran.append((due.id, self.clock.now))
        if due.id in self.consequences:
            self.clock.schedule.add(self.consequences[due.id])

    def wait(self, seconds):
        self.wall += seconds
        self.clock.catch_up()
        return self.clock.now


@pytest.mark.parametrize(("rate", "virtual_seconds"), [(0, 0), (0.5, 5), (1, 10), (3600, 36_000)])
def test_rate(rate, virtual_seconds):
    assert Bench(rate).wait(10) == at(virtual_seconds)


def test_time_stands_still_until_the_clock_is_asked():
    bench = Bench(1)
    bench.wall += 10
    assert bench.clock.now == START


def test_frequent_readings_lose_no_time():
    bench = Bench(1)
    for _ in range(64):
        bench.wait(1 / 32)
    assert bench.clock.now == at(2)


def test_a_new_rate_counts_from_the_change():
    bench = Bench(1)
    bench.wall += 10
    bench.clock.set_rate(60)
    assert bench.wait(1) == at(70)
    bench.clock.set_rate(0)
    assert bench.wait(500) == at(70)
    bench.clock.set_rate(1)
    assert bench.wait(1) == at(71)


def test_a_running_clock_goes_on_from_where_it_was_put():
    bench = Bench(1)
    bench.wait(5)
    bench.clock.advance_to(at(100))
    assert bench.wait(5) == at(105)


def test_a_wall_clock_set_back_does_not_turn_time_back():
    bench = Bench(1)
    bench.wait(10)
    assert bench.wait(-3600) == at(10)


def test_the_fastest_clock_stops_at_the_end_of_time():
    assert Bench(FASTEST_RATE).wait(10**9) == LATEST


def test_events_run_in_order_each_at_its_own_time():
    bench = Bench(due=[event(30, "c"), event(31, "later"), event(10, "b"), event(10, "a")])
    assert bench.clock.advance_to(at(30)) == 3
    assert bench.ran == [("a", at(10)), ("b", at(10)), ("c", at(30))]
    assert list(bench.clock.schedule) == [event(31, "later")]


def test_a_running_clock_runs_events_at_their_own_time_too():
    bench = Bench(60, due=[event(90, "a"), event(500, "later")])
    assert bench.wait(2) == at(120)
    assert bench.ran == [("a", at(90))]


def test_what_an_event_schedules_runs_in_the_same_step():
    bench = Bench(due=[event(10, "a"), event(30, "c")], consequences={"a": event(20, "b")})
    bench.clock.advance_to(at(60))
    assert bench.ran == [("a", at(10)), ("b", at(20)), ("c", at(30))]


def test_an_overdue_event_runs_now_even_on_a_stopped_clock():
    bench = Bench(due=[event(-60, "a")])
    bench.wait(0)
    assert bench.ran == [("a", START)]


def test_an_event_runs_once_however_often_it_was_added():
    bench = Bench(due=[event(10), event(10)])
    bench.clock.schedule.cancel(event(10))
    bench.clock.schedule.add(event(10))
    assert bench.clock.advance_to(at(10)) == 1


def test_cancelled_events_do_not_run():
    bench = Bench(due=[event(second, str(second)) for second in range(500, 0, -1)])
    for second in range(1, 501):
        if second % 100:
            bench.clock.schedule.cancel(event(second, str(second)))
    bench.clock.advance_to(at(1000))
    assert [name for name, _ in bench.ran] == ["100", "200", "300", "400", "500"]


@pytest.mark.parametrize(
    ("target", "complaint"), [(at(-1), "only moves forward"), (START.replace(year=2227), "at most 200 years")]
)
def test_a_refused_step_changes_nothing(target, complaint):
    bench = Bench(due=[event(10)])
    with pytest.raises(ValueError, match=complaint):
        bench.clock.advance_to(target)
    assert (bench.clock.now, bench.ran) == (START, [])


def test_a_retired_clock_runs_nothing_more_of_its_step():
    ran = []
    clock = Clock(START, 0, lambda: 0, lambda due: (ran.append(due.id), clock.retire()))
    for each in (event(10, "a"), event(10, "b"), event(20, "c")):
        clock.schedule.add(each)
    clock.advance_to(at(60))
    assert ran == ["a"]


def test_resuming_runs_nothing_and_counts_from_then():
    bench = Bench(due=[event(200, "a")])
    bench.wall += 500
    bench.clock.resume(at(100), 2)
    assert (bench.wait(10), bench.ran) == (at(120), [])


@pytest.mark.parametrize(("waiting", "years"), [(10_001, 200), (20_001, 100), (20_000, 101)])
def test_a_step_just_past_the_limit_is_refused_before_any_event(waiting, years):
    bench = Bench(due=[event(1, f"{number}.example") for number in range(waiting)])
    with pytest.raises(ValueError, match=f"at most {years - 1}y"):
        bench.clock.advance_to(START.replace(year=START.year + years))
    assert not bench.ran
    assert bench.clock.advance_to(START.replace(year=START.year + years - 1)) == waiting
