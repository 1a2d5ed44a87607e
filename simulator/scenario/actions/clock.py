"""Actions on the clock."""

from datetime import datetime

from simulator.clock import Clock
from simulator.documents.problems import at
from simulator.scenario.actions.base import Action, action, exactly_one
from simulator.scenario.controls import Controls
from simulator.timespec import Duration, Moment
from simulator.world.details import Json
from simulator.world.listings import show_clock
from simulator.world.settings import Rate


@action("advance_clock")
class AdvanceClock(Action, frozen=True, kw_only=True):
    """Move the clock forward `by` a duration or `to` a time, at most 200 years in one step.

    Each event that falls due on the way runs in order, at its own time.
    """

    by: Duration | None = None
    to: Moment | None = None

    def __post_init__(self) -> None:
        exactly_one(by=self.by, to=self.to)

    def run(self, simulation: Controls) -> Json:
        clock = simulation.world.clock
        target = self.advances_to(clock, clock.now)
        with at("to" if self.to else "by"):
            events = clock.advance_to(target)
        return {**show_clock(clock), "events": events}

    def advances_to(self, clock: Clock, time: datetime) -> datetime:
        with at("to" if self.to else "by"):
            return self.to.pinned(time).resolve(clock.start) if self.to else (self.by or Duration()).after(time)


@action("set_clock_rate")
class SetClockRate(Action, frozen=True, kw_only=True):
    """Set how many virtual seconds pass in a real second, from 0 (stopped) to 10,000,000."""

    rate: Rate

    def run(self, simulation: Controls) -> Json:
        simulation.world.clock.set_rate(self.rate)
        return show_clock(simulation.world.clock)
