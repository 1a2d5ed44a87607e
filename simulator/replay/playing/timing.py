"""Moves our clock with the log, and takes in on the way what the poll messages ahead say has happened."""

import heapq
from collections import deque
from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import count

from simulator.clock import Event
from simulator.registry.objects.base import Reference
from simulator.replay.evidence.knowledge import EXISTENCE, Doubt
from simulator.replay.evidence.news import News, news_in, take_in
from simulator.replay.evidence.queues import LATEST_JOB, is_queued_here_too
from simulator.replay.evidence.state import State
from simulator.replay.playing.frames import Heard
from simulator.replay.playing.guesses import guess
from simulator.timespec import wire_precision

READ_AHEAD = 1000  # exchanges
LATE = "the registry's job ran late"


class Timing:
    def __init__(self, state: State) -> None:
        self._state, self._known, self._clock = state, state.known, state.registry.clock
        self._ahead: list[tuple[datetime, int, News]] = []
        self._numbers = count()
        self._held: dict[Reference, datetime] = {}  # objects that wait for a late job, and until when at most

    def reading_ahead(self, log: Iterable[Heard]) -> Iterator[Heard]:
        """A message is often read long after its event, and the commands in between have felt that event."""
        window: deque[Heard] = deque()
        for heard in log:
            if heard.code == 1301:
                self._known.coming.append(news := news_in(heard))
                if news.time and news.time >= self._clock.now:
                    heapq.heappush(self._ahead, (news.time, next(self._numbers), news))
            window.append(heard)
            if len(window) > READ_AHEAD:
                yield self._reached(window.popleft())
        while window:
            yield self._reached(window.popleft())

    def _reached(self, heard: Heard) -> Heard:
        if heard.code == 1301:
            self._known.coming.popleft()
        return heard

    def move_to(self, time: datetime) -> None:
        time = max(wire_precision(time), self._clock.now)
        while self._ahead and self._ahead[0][0] < time:
            queued, _, news = heapq.heappop(self._ahead)
            self._run_until(queued)
            self._take_in(news)
        self._run_until(time)
        # News of this very moment may be of something before the command, or after it.
        for _, _, news in self._of_now(0):
            if (ref := news.subject(self._state)) and self._is_new(news):
                self._known.news[ref] = time

    def _of_now(self, place: int) -> Iterator[tuple[datetime, int, News]]:
        if place < len(self._ahead) and self._ahead[place][0] <= self._clock.now:
            yield self._ahead[place]
            yield from self._of_now(2 * place + 1)
            yield from self._of_now(2 * place + 2)

    def _is_new(self, news: News) -> bool:
        state = self._state
        return not news.heard.is_taken_in and news.is_from_outside(state) and not is_queued_here_too(state, news)

    def _take_in(self, news: News) -> None:
        ref = news.subject(self._state)
        if ref is None:
            return
        self._known.news.pop(ref, None)
        if not self._is_new(news):
            return
        news.heard.is_taken_in = True
        self._known.line = news.heard.exchange.line
        with guess(self._state.registry):
            take_in(self._state, news)
        self._known.is_partial |= bool(self._known.strangers)

    def hold(self, ref: Reference) -> None:
        """The real registry has not yet done what was due for this object."""
        self._held[ref] = self._clock.now + LATEST_JOB

    def is_held(self, ref: Reference) -> bool:
        return ref in self._held

    def release(self, ref: Reference) -> None:
        """Do now what has been held back."""
        self._state.registry.ledger.on_failure(self._held.__setitem__, ref, self._held.pop(ref))
        self.catch_up(ref)

    def catch_up(self, ref: Reference) -> None:
        """Run what is overdue for one object. Unlike a step of the clock, this can be taken back."""
        store = self._state.registry.stores[ref[0]]
        while obj := self._state.get(ref):
            due = [(time, name) for name, time in store.deadlines(obj) if time <= self._clock.now]
            if not due:
                return
            store.run(Event(min(due)[0], store.registry.name, ref[0], ref[1], min(due)[1]))
            if self._state.get(ref) == obj:
                return

    def _run_until(self, time: datetime) -> None:
        clock, registry = self._clock, self._state.registry
        while (event := clock.schedule.first()) and event.time <= time:
            if event.registry == registry.name and event.kind in registry.stores:
                clock.schedule.cancel(event)
                clock.resume(max(clock.now, event.time), 0)
                self._run(event)
            else:  # a step of the timeline, a rule's action, or another registry's
                clock.advance_to(max(clock.now, event.time))
        clock.resume(max(clock.now, time), 0)
        for ref in [ref for ref, until in self._held.items() if until < time]:
            with guess(registry):
                self.release(ref)

    def _run(self, event: Event) -> None:
        state, ref = self._state, (event.kind, event.id)
        unknown, before = self._known.unknown.get(ref, ()), state.get(ref)
        if ref in self._held or (event.name == "expiry" and "expires" in unknown and ref not in self._known.confirmed):
            return  # An expiry that we made up brings no renewal.
        if event.name == "expiry" and self._known.confirmed.get(ref, event.time) > event.time + LATEST_JOB:
            return  # They have shown it long after its expiry, and that difference has been counted.
        with guess(state.registry):
            state.registry.run(event)
        if state.get(ref) is None and EXISTENCE not in unknown:
            self._known.note_absence(ref, before)
        self._known.doubt(ref, Doubt(state.get(ref), before, LATE, event.time + LATEST_JOB, "late_job"))
