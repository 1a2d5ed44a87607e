"""What seeding has put into a world, kept so that a reset need not seed it again.

Objects never change, so they are shared. Only the collections that hold them are made anew.
"""

from typing import Any

from simulator.world.settings import WorldSettings
from simulator.world.world import World


class Opening:
    def __init__(self, settings: WorldSettings, world: World) -> None:
        """Populate the empty world from the settings, and keep the parts that this changes."""
        empty = _packed(world)
        world.populate(settings)
        self._settings, self._start = settings, world.clock.start
        self._events, self._notices = world.clock.schedule.packed(), tuple(world.notices)
        self._parts = {place: packed for place, packed in _packed(world).items() if packed != empty[place]}

    def fits(self, settings: WorldSettings, world: World) -> bool:
        """Whether these objects can be reused. Their dates count from the clock's start, so that must be the same."""
        return settings is self._settings and world.clock.start == self._start

    def fill(self, world: World) -> None:
        """Give an empty world all that `populate` would."""
        world.clock.schedule.unpack(self._events)
        world.notices = list(self._notices)
        for (registry, key), packed in self._parts.items():
            world.registries[registry].parts[key].unpack(packed)


def _packed(world: World) -> dict[tuple[str, str], Any]:
    return {(name, key): part.packed() for name, each in world.registries.items() for key, part in each.parts.items()}
