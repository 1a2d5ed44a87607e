"""The running simulation. It lasts as long as the process, and plays one scenario at a time."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, cast

from msgspec.structs import replace

from simulator.collector import collector_paused
from simulator.documents.notes import taking_notes
from simulator.documents.problems import InputError
from simulator.documents.reading import Document
from simulator.journal.entries import Entry, Journal
from simulator.registry.registry import Registry
from simulator.scenario.actions import plan
from simulator.scenario.actions.base import undoable_actions
from simulator.scenario.format import Scenario, Script
from simulator.scenario.opening import Opening
from simulator.scenario.play import OpenChannel, Play
from simulator.scenario.site import ClientCertificate, Site
from simulator.timespec import Moment
from simulator.world.settings import ClockSettings
from simulator.world.world import World

__all__ = ["ClientCertificate", "Simulation", "Site"]


class _WithoutPorts:
    """The same site, for a world that nobody connects to."""

    def __init__(self, site: Site) -> None:
        self._site = site

    def open_ports(self, registries: Mapping[str, Registry]) -> None:
        """The ports stay with the world that is being served."""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._site, name)


class Simulation:
    def __init__(self, script: Script, site: Site, start: Moment | None = None) -> None:
        """With `start`, the clock stands still at that time, in this scenario and any later one that sets no clock."""
        self.site = site
        self.observers: list[Callable[[Entry], None]] = []
        self.before_events: Callable[[], None] = lambda: None  # It serves the clock of every play.
        self.loads = 0
        self.kept: dict[str, Script] = {}
        self.fix_clock(start)
        if start is not None and script.saved is not None:
            raise InputError(("--start",), "a snapshot brings its own clock")
        self.load(script if start is None else self._with_fixed_clock(script))

    @property
    def world(self) -> World:
        return self.play.world

    @property
    def channels(self) -> dict[int, OpenChannel]:
        return self.play.channels

    def fix_clock(self, start: Moment | None) -> None:
        """Set the start time for later scenarios that have no `clock` of their own."""
        self._fixed_clock = ClockSettings(start=start)

    def load(self, script: Script) -> None:
        """Nothing changes unless the whole scenario can be built and served."""
        if script.saved is None and script.scenario.clock == ClockSettings() and not script.keeps_its_clock:
            script = self._with_fixed_clock(script)
        with script.document.placing_errors(), collector_paused(), taking_notes() as notes:
            if script.saved is None:
                play = self._new_play(script.scenario)
                script = _populate(play.world, script)
                play.world.notices[:0] = [*script.scenario.notes, *script.document.worded(notes)]
            else:
                from simulator.scenario.snapshots import resumed

                play = resumed(script, self._new_play)
        self.site.open_ports(play.world.registries)
        if self.loads:
            self.play.disconnect()
            self.world.retire()
        self.script: Script = script
        self.play: Play = play
        play.world.clock.before_events = lambda: self.before_events()
        self.loads += 1

    def untouched_world(self) -> World:
        """A second world, as this one would be now if no client had come and the operator had done nothing.

        Of the timeline, it plays the steps that are set for a time and change nothing but a registry.
        """
        scenario, clock, timeline = self.script.scenario, self.world.clock, self.play.timeline
        harmless = {*undoable_actions(), "send_command"}
        steps = tuple(
            written
            for index, (written, step) in enumerate(zip(scenario.timeline, timeline.steps, strict=True))
            if step.trigger.do in harmless and not step.trigger.upon and index not in timeline.state.skipped
        )
        still = ClockSettings(start=Moment(clock.start.isoformat()), rate=0)
        quiet = replace(scenario, clock=still, timeline=steps, faults=(), expect=())
        world = Simulation(Script(quiet, Document("")), cast(Site, _WithoutPorts(self.site))).world
        world.clock.advance_to(clock.now)
        return world

    def _new_play(self, scenario: Scenario) -> Play:
        journal = Journal(self.play.journal if self.loads else None)
        play = Play(scenario, self.site, journal, self.observers, partial(plan, self))
        if any(each.rules for each in scenario.registries.values()):
            from simulator.scenario.rules.book import open_rulebooks

            open_rulebooks(self, play, scenario)
        return play

    def _with_fixed_clock(self, script: Script) -> Script:
        return script._replace(scenario=replace(script.scenario, clock=self._fixed_clock))


def _populate(world: World, script: Script) -> Script:
    """Put the scenario's objects into the world. Returns the script, with whatever its next load can reuse."""
    if script.opening and script.opening.fits(script.scenario, world):
        script.opening.fill(world)
        return script
    if script.scenario.clock.start is None:  # Each reset starts at another time, so there is nothing to keep.
        world.populate(script.scenario)
        return script._replace(opening=None)
    return script._replace(opening=Opening(script.scenario, world))
