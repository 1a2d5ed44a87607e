"""What seeding has put into a world, kept so that a reset need not seed it again.

Objects never change, so they are shared. Only the collections that hold them are made anew.
"""

from copy import deepcopy

from simulator.registry.br.registry import BrRegistry
from simulator.registry.registry import Registry
from simulator.world.settings import WorldSettings
from simulator.world.world import World


class Opening:
    def __init__(self, settings: WorldSettings, world: World) -> None:
        """The world has just been populated from these settings."""
        self._settings, self._start = settings, world.clock.start
        self._events, self._notices = world.clock.schedule.packed(), tuple(world.notices)
        self._registries = {name: _Seeded(registry) for name, registry in world.registries.items()}

    def fits(self, settings: WorldSettings, world: World) -> bool:
        """Seeds are dated from the clock's start, which may be another at each reset."""
        return settings is self._settings and world.clock.start == self._start

    def fill(self, world: World) -> None:
        """Give an empty world all that `populate` would."""
        world.clock.schedule.unpack(self._events)
        world.notices = list(self._notices)
        for name, seeded in self._registries.items():
            seeded.fill(world.registries[name])


class _Seeded:
    """All of a registry that seeding changes. tests/scenario/test_reset.py fails if a part is missing here."""

    def __init__(self, registry: Registry) -> None:
        self._stores = {kind: store.packed() for kind, store in registry.stores.items()}
        self._counters = dict(registry.ledger.counters)
        self._messages, self._tokens = tuple(registry.mailbox), tuple(registry.tokens)
        self._reserved, self._chosen_roids = tuple(registry.reserved), tuple(registry.chosen_roids)
        self._answers = deepcopy(registry.answers.chosen) if isinstance(registry, BrRegistry) else {}

    def fill(self, registry: Registry) -> None:
        for kind, contents in self._stores.items():
            registry.stores[kind].unpack(contents)
        registry.ledger.counters = dict(self._counters)
        for message in self._messages:
            registry.mailbox.put(message)
        for token in self._tokens:
            registry.tokens.save(token)
        registry.reserved, registry.chosen_roids = set(self._reserved), set(self._chosen_roids)
        if isinstance(registry, BrRegistry):
            registry.answers.chosen = deepcopy(self._answers)
