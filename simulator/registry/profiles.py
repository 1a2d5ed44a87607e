"""The kinds of registry that a scenario can ask for."""

from simulator.registry.registry import Registry

PROFILES: dict[str, type[Registry]] = {profile.profile: profile for profile in (Registry,)}
