"""The part of a `Simulation` that actions and snapshots may use."""

from typing import Protocol

from simulator.scenario.format import Script
from simulator.scenario.play import Play
from simulator.world.world import World


class Controls(Protocol):
    script: Script  # A reset loads this.
    kept: dict[str, Script]  # By the key that `load_scenario` was given, with the latest last.
    play: Play

    @property
    def world(self) -> World: ...

    def load(self, script: Script) -> None: ...

    def untouched_world(self) -> World: ...
