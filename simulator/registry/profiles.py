"""The kinds of registry that a scenario can ask for."""

from simulator.registry.br.registry import BrRegistry
from simulator.registry.numbers import EnumRegistry
from simulator.registry.registry import Registry

PROFILES: dict[str, type[Registry]] = {profile.profile: profile for profile in (Registry, BrRegistry, EnumRegistry)}
