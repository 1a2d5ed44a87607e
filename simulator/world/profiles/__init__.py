"""The kinds of registry that a scenario can ask for. Each is one `Profile`: start with record.py."""

from simulator.registry.registry import Registry
from simulator.world.profiles.br import BR
from simulator.world.profiles.enum import ENUM
from simulator.world.profiles.record import Profile
from simulator.world.seeding.seeder import Seeder

GTLD = Profile(Registry, columns={"idn_table": lambda domain: domain.idn_table})
PROFILES = {profile.name: profile for profile in (GTLD, BR, ENUM)}


def seeder(registry: Registry) -> Seeder:
    return PROFILES[registry.profile].seeder(registry)
