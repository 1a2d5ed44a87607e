"""Actions on the clock."""

from msgspec import Struct

from simulator.documents.problems import at
from simulator.scenario.actions.base import action, exactly_one
from simulator.scenario.simulation import Simulation
from simulator.timespec import Duration, Moment
from simulator.world.details import Json
from simulator.world.listings import show_clock
from simulator.world.settings import Rate


@action("advance_clock")
class AdvanceClock(Struct, frozen=True, kw_only=True):
    """Move the clock forward, running each due event at its own time."""

    by: Duration | None = None
    to: Moment | None = None

    def __post_init__(self) -> None:
        exactly_one(by=self.by, to=self.to)

    def run(self, simulation: Simulation) -> Json:
        clock = simulation.world.clock
        with at("to" if self.to else "by"):
            target = self.to.resolve(clock.start) if self.to else (self.by or Duration()).after(clock.now)
            events = clock.advance_to(target)
        return {**show_clock(clock), "events": events}


@action("set_clock_rate")
class SetClockRate(Struct, frozen=True, kw_only=True):
    """Set the virtual seconds per real second: 0 stops the clock."""

    rate: Rate

    def run(self, simulation: Simulation) -> Json:
        simulation.world.clock.set_rate(self.rate)
        return show_clock(simulation.world.clock)
