"""A scenario's own actions: at a virtual time, or upon a command."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any

from msgspec import Struct

from simulator.clock import Event
from simulator.documents.decoding import decode
from simulator.documents.problems import InputError, at, unknown
from simulator.documents.reading import Document
from simulator.faults import Fault
from simulator.journal.entries import Entry
from simulator.journal.matching import Answered, Count, Matcher, Times, Turnstile
from simulator.registry.br.registry import BrRegistry
from simulator.timespec import Duration, Moment
from simulator.world.seeding import checked_statuses

if TYPE_CHECKING:
    from simulator.scenario.play import Play

KIND = "timeline"
MOST_WAITING_STEPS = 100_000
_REPLACE_THE_STATE = ("reset", "load_scenario", "restore")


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
    failures: dict[int, str]  # by step: its first


@dataclass
class Step:
    trigger: Trigger
    action: Struct
    matches: Matcher | None


class Timeline:
    def __init__(self, written: tuple[dict[str, Any], ...], play: "Play") -> None:
        self._play, self._clock = play, play.world.clock
        self.steps: list[Step] = []
        self.state = TimelineState([Turnstile() for _ in written], {}, {})
        for index, keys in enumerate(written):
            with at(KIND, index):
                self.steps.append(step := self._step(keys))
                if step.matches is None:
                    self._wait(index, self._time_of(step.trigger))
        self._require_a_pause()

    def resume(self, state: TimelineState) -> None:
        indices = [*map(_index, state.waiting), *state.failures]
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
            if upon and step.matches and step.matches(entry) and turnstile.is_open(upon.skip, upon.times):
                turnstile.hits += 1
                with suppress(ValueError):  # what lies beyond the end of time never comes
                    self._wait(index, (step.trigger.after or Duration()).after(self._clock.now))
        self._clock.catch_up()

    def run(self, event: Event) -> str | None:
        """Returns what went wrong, if anything."""
        from simulator.scenario.actions.base import carry_out

        del self.state.waiting[event.id]
        try:
            with at():
                carry_out(self.steps[_index(event.id)].action, self._play.simulation)
        except InputError as error:
            self.state.failures.setdefault(_index(event.id), str(error))
            return str(error)
        return None

    def _wait(self, index: int, time: datetime) -> None:
        if len(self.state.waiting) >= MOST_WAITING_STEPS:
            self.state.failures.setdefault(index, f"more than {MOST_WAITING_STEPS:,} steps were waiting")
            return
        event_id = f"{index:05}.{self.state.turnstiles[index].hits}"  # padded, as events of one time run in id order
        self.state.waiting[event_id] = time
        self._clock.schedule.add(self._event(event_id, time))

    def _event(self, event_id: str, time: datetime) -> Event:
        return Event(time, "", KIND, event_id, self.steps[_index(event_id)].trigger.do)

    def _time_of(self, trigger: Trigger) -> datetime:
        start = self._clock.start
        with at("at" if trigger.at else "after"):
            return trigger.at.resolve(start) if trigger.at else (trigger.after or Duration()).after(start)

    def _require_a_pause(self) -> None:
        """A scenario that starts anew with no time passing would never serve a command."""
        from simulator.scenario.actions.clock import AdvanceClock

        start = reached = self._clock.start
        for time, index in sorted((time, _index(event_id)) for event_id, time in self.state.waiting.items()):
            if time > reached:
                return
            trigger, action = self.steps[index].trigger, self.steps[index].action
            if trigger.do in _REPLACE_THE_STATE:
                when = "at the very start" if time <= start else "at a time that the timeline itself advances to"
                raise InputError(
                    (KIND, index, "at" if trigger.at else "after"),
                    f"{trigger.do} {when} would feed itself for ever: give a later time",
                )
            if isinstance(action, AdvanceClock):
                with at(KIND, index, "to" if action.to else "by"):
                    by = action.by or Duration()
                    reached = max(reached, action.to.resolve(start) if action.to else by.after(max(time, start)))

    def _step(self, keys: dict[str, Any]) -> Step:
        from simulator.scenario.actions import ACTIONS  # they act on the simulation that this is part of

        own = Trigger.__struct_fields__
        trigger = decode({key: value for key, value in keys.items() if key in own}, Trigger)
        if trigger.do not in ACTIONS:
            raise InputError(("do",), unknown("action", trigger.do, ACTIONS))
        for key in ("skip", "times"):
            if key in keys and key not in ACTIONS[trigger.do].__struct_fields__:
                raise InputError((key,), "goes inside upon")
        action = decode({key: value for key, value in keys.items() if key not in own}, ACTIONS[trigger.do])
        self._check_references(action)
        with at("upon"):
            return Step(trigger, action, Matcher(trigger.upon, self._play.world) if trigger.upon else None)

    def _check_references(self, action: Struct) -> None:
        """Objects may yet be created, but all else that a step names is known now."""
        from simulator.scenario.actions import br, objects, state
        from simulator.scenario.format import parse_snapshot

        world = self._play.world
        world.require_client(getattr(action, "client", None), world.chosen(getattr(action, "registry", None)))
        if isinstance(action, Fault):
            self._play.faults.matcher(action)
        elif isinstance(action, state.LoadScenario):
            action.script()
        elif isinstance(action, state.Restore):
            with at("snapshot"):
                parse_snapshot(Document("", action.snapshot))
        elif isinstance(action, objects.AddObjects):
            action.seeder(world).check_references(action)
        elif isinstance(action, objects.SetStatus | objects.Review):
            store = world.store(action.registry, action.kind, action.id)
            for key in ("add", "remove"):
                checked_statuses(store, getattr(action, key, ()), key)
        elif isinstance(action, br.SetDocument | br.SetHold | br.OpenRelease | br.CloseRelease | br.AwardTicket):
            registries = world.chosen(action.registry)
            if not any(isinstance(each, BrRegistry) for each in registries):
                raise InputError(("do",), "this action needs a registry with the profile br")


def _index(event_id: str) -> int:
    return int(event_id.partition(".")[0])
