"""Virtual time and the queue of what is due."""

import heapq
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from simulator.progress import counted
from simulator.timespec import LATEST, LONGEST_YEARS, add_months, format_time, wire_precision

FASTEST_RATE = 10_000_000
# The limit on one step, as years times waiting events. Each domain renews, and queues a message, every year.
MOST_EVENT_YEARS = 2_000_000
_YEAR = timedelta(days=365)


class Event(NamedTuple):
    """Something due. Events sort by these fields alone, so their order never depends on how they got here."""

    time: datetime
    registry: str
    kind: str
    id: str
    name: str


class Schedule:
    def __init__(self) -> None:
        self._heap: list[Event] = []
        self._live: set[Event] = set()

    def add(self, event: Event) -> None:
        if event not in self._live:
            self._live.add(event)
            heapq.heappush(self._heap, event)

    def cancel(self, event: Event) -> None:
        self._live.discard(event)
        if len(self._heap) > 2 * len(self._live) + 64:  # cancelled events stay in the heap until it is swept
            self._sweep()

    def first(self) -> Event | None:
        while self._heap and self._heap[0] not in self._live:
            heapq.heappop(self._heap)
        return self._heap[0] if self._heap else None

    def has_due(self, time: datetime) -> bool:
        """Whether an event may be due by then. This is a quick test, which also counts cancelled events."""
        return bool(self._heap) and self._heap[0].time <= time

    def packed(self) -> tuple[Event, ...]:
        """The events, in the order of a heap."""
        if len(self._heap) > len(self._live):
            self._sweep()
        return tuple(self._heap)

    def unpack(self, events: tuple[Event, ...]) -> None:
        """Replace all events with those that `packed` returned."""
        self._heap, self._live = list(events), set(events)

    def _sweep(self) -> None:
        self._heap = list(self._live)
        heapq.heapify(self._heap)

    def __iter__(self) -> Iterator[Event]:
        return iter(self._live)

    def __len__(self) -> int:
        return len(self._live)


class Clock:
    """`now` stands still between calls, so that one command sees one time.

    `wall` gives real seconds, and `run` carries out an event when its time comes.
    """

    def __init__(self, start: datetime, rate: float, wall: Callable[[], float], run: Callable[[Event], None]) -> None:
        self.start = self.now = wire_precision(start)
        self.rate = rate
        self.schedule = Schedule()
        self._wall = wall
        self._run = run
        self._anchor = (start, wall())
        self._goal: datetime | None = None  # while events run: the time that they run up to
        self._step_end = start
        self.before_events: Callable[[], None] = lambda: None  # It is called ahead of each run that has any.

    @property
    def is_running_events(self) -> bool:
        return self._goal is not None

    def real_time_of_now(self) -> float:
        """The real time at which the clock read `now`, for a clock that follows real time.

        That time is in the past until the clock has caught up.
        """
        virtual, real = self._anchor
        return real + (self.now - virtual).total_seconds()

    def catch_up(self) -> None:
        """Follow the wall clock, and run what has come due."""
        if self._goal is not None:
            return
        time = wire_precision(self._reading()) if self.rate else self.now
        if time > self.now or self.schedule.has_due(time):
            self._run_until(time)

    def advance_to(self, time: datetime) -> int:
        """Move forward, and return how many events ran."""
        if time < self.now:
            raise ValueError(f"the clock only moves forward, and it is already {format_time(self.now)}")
        if time > min(LATEST, add_months(self.now, 12 * LONGEST_YEARS)):
            raise ValueError(f"one step is at most {LONGEST_YEARS} years, and time ends with {LATEST.year - 1}")
        self._require_few_enough_events(time)
        self._step_end = max(self._step_end, time)
        try:
            if self._goal is None:
                return self._run_until(time)
            self._goal = max(
                self._goal, time
            )  # an event asks for this, and the run that it is part of goes on that far
            return 0
        finally:  # A step that runs out of memory ends early, and the clock goes on from there.
            self._anchor = (self._goal or self.now, self._wall())

    def set_rate(self, rate: float) -> None:
        self.catch_up()
        self.rate = rate
        # If an event is changing the rate, the target that came from the old rate no longer holds.
        if self._goal is not None:
            self._goal = max(self.now, self._step_end)
        self._anchor = (self._goal or self.now, self._wall())

    def resume(self, now: datetime, rate: float, seconds_ago: float = 0) -> None:
        """Set the clock to a saved time, without running any event.

        `seconds_ago` is how long ago that time was saved, and the next `catch_up` makes up for it.
        """
        self.now, self.rate = now, rate
        self._anchor = (now, self._wall() - seconds_ago)

    def retire(self) -> None:
        """Stop the clock for good. No more events run, even in the middle of a step."""
        self.schedule = Schedule()

    def _require_few_enough_events(self, time: datetime) -> None:
        """Whole years are those of the calendar, since that is how often a domain renews."""
        waiting = len(self.schedule)
        years, part = divmod(max(1, MOST_EVENT_YEARS / max(1, waiting)), 1)
        if years < LONGEST_YEARS and time > add_months(self.now, 12 * int(years)) + part * _YEAR:
            raise ValueError(f"with {waiting:,} events waiting, one step is at most {years:.0f}y")

    def _reading(self) -> datetime:
        virtual, real = self._anchor
        elapsed = max(0.0, self._wall() - real) * self.rate
        return virtual + timedelta(seconds=min(elapsed, (LATEST - virtual).total_seconds()))

    def _run_until(self, time: datetime) -> int:
        if not self.schedule.has_due(time):
            self.now = max(self.now, time)
            return 0
        self.before_events()
        count, self._goal = 0, time
        try:
            for event in counted(self._due(), "Running clock events"):
                self.schedule.cancel(event)
                self.now = max(self.now, event.time)  # an event that had to wait for another runs late, not in the past
                self._run(event)
                count += 1
            self.now = max(self.now, self._goal)
        finally:
            self._goal = None
        return count

    def _due(self) -> Iterator[Event]:
        while self._goal and (event := self.schedule.first()) and event.time <= self._goal:
            yield event
