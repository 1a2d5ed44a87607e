"""The running simulation: its present world, and the sessions that are open on it."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple, Protocol

from msgspec.structs import replace

from simulator.documents.problems import InputError
from simulator.journal.entries import Entry
from simulator.registry.registry import Registry
from simulator.scenario.format import Script
from simulator.scenario.play import Play
from simulator.timespec import Moment
from simulator.world.settings import ClockSettings
from simulator.world.world import World

if TYPE_CHECKING:
    from simulator.scenario.channel import Channel


class ClientCertificate(NamedTuple):
    certificate_file: str
    key_file: str
    fingerprint: str


class Site(Protocol):
    """What the simulation needs of the machine. Its methods raise ValueError for what cannot be had."""

    @property
    def has_tls(self) -> bool: ...

    def wall(self) -> float: ...

    def open_ports(self, registries: Mapping[str, Registry]) -> None: ...

    def client_certificate(self, client: str) -> ClientCertificate: ...


class Simulation:
    def __init__(self, script: Script, site: Site, start: Moment | None = None) -> None:
        """`start` stops the clock there: for this scenario, and for any later one that sets no clock."""
        self.site = site
        self.channels: dict[int, Channel] = {}
        self.observers: list[Callable[[Entry], None]] = []
        self.loads = 0
        self._fixed_clock = ClockSettings(start=start)
        if start is not None and script.saved is not None:
            raise InputError(("--start",), "a snapshot brings its own clock")
        self.load(script if start is None else self._with_fixed_clock(script))

    @property
    def world(self) -> World:
        return self.play.world

    def load(self, script: Script) -> None:
        """Nothing changes unless the whole scenario can be built and served."""
        if script.saved is None and script.scenario.clock == ClockSettings():
            script = self._with_fixed_clock(script)
        with script.document.placing_errors():
            if script.saved is None:
                play = Play(script.scenario, self)
                play.world.populate(script.scenario)
            else:
                from simulator.scenario.snapshots import resumed

                play = resumed(script, self)
        self.site.open_ports(play.world.registries)
        if self.loads:
            self.disconnect()
            self.world.clock.retire()
        self.script: Script = script
        self.play: Play = play
        self.loads += 1

    def disconnect(self, registry: str | None = None, client: str | None = None) -> int:
        chosen = [
            channel
            for channel in self.channels.values()
            if registry in (None, channel.session.registry.name) and client in (None, channel.session.client)
        ]
        for channel in chosen:
            channel.hang_up()
        return len(chosen)

    def _with_fixed_clock(self, script: Script) -> Script:
        return script._replace(scenario=replace(script.scenario, clock=self._fixed_clock))
