"""A scenario's own actions: at a virtual time, or upon a command."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from msgspec import Struct, field

from simulator.clock import Clock, Event
from simulator.documents.decoding import decode, plain
from simulator.documents.problems import Errors, InputError, at
from simulator.journal.entries import Entry
from simulator.journal.matching import Answered, Count, Matcher, Times, Turnstile, described
from simulator.timespec import Duration, Moment
from simulator.world.details import Json, iso
from simulator.world.world import World

KIND = "timeline"
MOST_WAITING_STEPS = 100_000


class Upon(Answered, frozen=True, kw_only=True):
    skip: Count = 0
    times: Times | None = None


class Trigger(Struct, frozen=True, kw_only=True):
    """The keys of a step that are not its action's."""

    do: str
    at: Moment | None = None
    after: Duration | None = None
    upon: Upon | None = None

    def __post_init__(self) -> None:
        if (self.at is None) == (self.after is None and self.upon is None):
            raise ValueError("give at, after, upon, or upon with after")


class TimelineState(Struct):
    turnstiles: list[Turnstile]
    waiting: dict[str, datetime]  # by event id
    failures: dict[int, str]  # The first error of each step that failed, by its index.
    skipped: list[int] = field(default_factory=list)


@dataclass
class PlannedAction:
    """An action that has been read and checked. `Action`, in actions/base.py, explains these three."""

    run: Callable[[], Json]
    replaces_state: bool
    advances_to: Callable[[Clock, datetime], datetime]


@dataclass
class Step:
    trigger: Trigger
    action: PlannedAction
    matches: Matcher | None
    fields: dict[str, Any]  # of the action, as they were written


class Timeline:
    def __init__(
        self, written: tuple[dict[str, Any], ...], world: World, plan: Callable[[str, dict[str, Any]], PlannedAction]
    ) -> None:
        """`plan` is given the name and the fields of each step's action."""
        self._world, self._clock, self._plan = world, world.clock, plan
        self.is_running_a_step = False
        self.steps: list[Step] = []
        self.state = TimelineState([Turnstile() for _ in written], {}, {})
        errors, times = Errors(), {}
        for index, keys in enumerate(written):
            with errors.at(KIND, index):
                self.steps.append(step := self._step(keys))
                if step.matches is None:
                    times[index] = self._time_of(step.trigger)
        errors.raise_any()
        for index, time in times.items():
            self._wait(index, time)
        self._require_a_pause()

    def resume(self, state: TimelineState) -> None:
        indices = [*map(_index, state.waiting), *state.failures, *state.skipped]
        if len(state.turnstiles) != len(self.steps) or not all(0 <= index < len(self.steps) for index in indices):
            raise ValueError("does not fit the scenario's timeline")
        for event_id, time in self.state.waiting.items():
            self._clock.schedule.cancel(self._event(event_id, time))
        self.state = state
        for event_id, time in state.waiting.items():
            self._clock.schedule.add(self._event(event_id, time))

    def observe(self, entry: Entry) -> None:
        for index, step in enumerate(self.steps):
            upon, turnstile = step.trigger.upon, self.state.turnstiles[index]
            if index in self.state.skipped:
                continue
            if upon and step.matches and step.matches(entry) and turnstile.is_open(upon.skip, upon.times):
                turnstile.hits += 1
                with suppress(ValueError):  # A step that would be due after the clock's last year never runs.
                    self._wait(index, (step.trigger.after or Duration()).after(self._clock.now))
        self._clock.catch_up()

    def run(self, event: Event) -> str | None:
        """Run the step that has come due, and return its error if it fails, or else its warnings."""
        del self.state.waiting[event.id]
        self.is_running_a_step = True
        try:
            with at():
                outcome = self.steps[_index(event.id)].action.run()
        except InputError as error:
            self.state.failures.setdefault(_index(event.id), str(error))
            return str(error)
        finally:
            self.is_running_a_step = False
        return "; ".join(outcome.get("warnings", ())) or None

    def skip(self, indices: Iterable[int]) -> None:
        """From now on these steps do not run, even if they are waiting already."""
        skipped = {*self.state.skipped, *indices}
        if strays := skipped.difference(range(len(self.steps))):
            known = f"the steps are 0 to {len(self.steps) - 1}" if self.steps else "the scenario has no timeline"
            raise ValueError(f"there is no step {min(strays)}: {known}")
        self.state.skipped = sorted(skipped)
        for event_id in [each for each in self.state.waiting if _index(each) in skipped]:
            self._clock.schedule.cancel(self._event(event_id, self.state.waiting.pop(event_id)))

    def shown(self) -> list[Json]:
        """Each step, with what it does and whether it still will."""
        due: dict[int, datetime] = {}
        for event_id, time in self.state.waiting.items():
            due[_index(event_id)] = min(time, due.get(_index(event_id), time))
        return [
            {
                "step": index,
                "do": step.trigger.do,
                "fields": plain(step.fields),
                "upon": step.trigger.upon and described(step.trigger.upon),
                "after": plain(step.trigger.after),
                "due": iso(due.get(index)),
                "state": self._progress(index, index in due),
                "error": self.state.failures.get(index),
            }
            for index, step in enumerate(self.steps)
        ]

    def _progress(self, index: int, is_due: bool) -> str:
        if index in self.state.skipped:
            return "skipped"
        upon = self.steps[index].trigger.upon
        may_match = upon and (upon.times is None or self.state.turnstiles[index].hits < upon.times)
        return "waiting" if is_due or may_match else "done"

    def _wait(self, index: int, time: datetime) -> None:
        if len(self.state.waiting) >= MOST_WAITING_STEPS:
            self.state.failures.setdefault(index, f"more than {MOST_WAITING_STEPS:,} steps were waiting")
            return
        # The index is padded because events that are due at the same time run in the order of their ids.
        event_id = f"{index:05}.{self.state.turnstiles[index].hits}"
        self.state.waiting[event_id] = time
        self._clock.schedule.add(self._event(event_id, time))

    def _event(self, event_id: str, time: datetime) -> Event:
        return Event(time, "", KIND, event_id, self.steps[_index(event_id)].trigger.do)

    def _time_of(self, trigger: Trigger) -> datetime:
        start = self._clock.start
        with at("at" if trigger.at else "after"):
            return trigger.at.resolve(start) if trigger.at else (trigger.after or Duration()).after(start)

    def _require_a_pause(self) -> None:
        """Refuse a timeline that restarts the scenario before any time has passed, since it would never stop."""
        start = reached = self._clock.start
        for time, index in sorted((time, _index(event_id)) for event_id, time in self.state.waiting.items()):
            if time > reached:
                return
            trigger, action = self.steps[index].trigger, self.steps[index].action
            if action.replaces_state:
                when = "at the very start" if time <= start else "at a time that the timeline itself advances to"
                raise InputError(
                    (KIND, index, "at" if trigger.at else "after"),
                    f"{trigger.do} {when} would feed itself for ever: give a later time",
                )
            with at(KIND, index):
                reached = max(reached, action.advances_to(self._clock, max(time, start)))

    def _step(self, keys: dict[str, Any]) -> Step:
        own = Trigger.__struct_fields__
        trigger = decode({key: value for key, value in keys.items() if key in own}, Trigger)
        fields = {key: value for key, value in keys.items() if key not in own}
        action = self._plan(trigger.do, fields)
        with at("upon"):
            return Step(trigger, action, Matcher(trigger.upon, self._world) if trigger.upon else None, fields)


def _index(event_id: str) -> int:
    return int(event_id.partition(".")[0])
