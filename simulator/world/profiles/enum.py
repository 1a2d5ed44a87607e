"""The `enum` profile, whose domains are telephone numbers."""

import json
from random import Random

from msgspec.structs import asdict

from simulator.documents.decoding import plain
from simulator.registry.domains.objects import DomainDraft
from simulator.registry.numbers import MOST_DIGITS, EnumRegistry, Naptr, Number, NumberDraft, dialled
from simulator.world.details import DOMAIN, KEYS, object_keys, value_at
from simulator.world.profiles.record import Profile
from simulator.world.seeding.seeder import Seeder, Steps
from simulator.world.seeding.seeds import (
    DomainSeed,
    NameSeed,
    NaptrSeed,
    NumberSeed,
)

_STAND_IN_NAPTR = NaptrSeed(regex="!^.*$!sip:info@example.com!")


class EnumSeeder(Seeder):
    domain_keys = ("naptrs",)
    has_tokens = False

    def steps(self) -> Steps:
        """`numbers` and `domains` are the same list under two names."""
        steps: Steps = []
        for key, step in super().steps():
            steps += [(key, step), ("numbers", step)] if key == "domains" else [(key, step)]
        return steps

    def name(self, seed: NameSeed) -> str:
        return self.registry.domains.as_typed(
            seed.number if isinstance(seed, NumberSeed) and seed.number else seed.name
        )

    def reserve(self, spelled: str) -> None:
        super().reserve(self.registry.domains.as_typed(spelled))

    def require_room(self, count: int) -> None:
        for zone in self.registry.zones.names:
            if 10 ** _free_digits(zone) < 2 * (count + len(self.registry.domains.objects)):
                raise ValueError(f"the zone {zone} has too few free names")

    def random_name(self, random: Random, zone: str) -> str:
        digits = _free_digits(zone)
        return f"{'.'.join(str(random.randrange(10**digits // 10, 10**digits))[::-1])}.{zone}"

    def domain_draft(self, seed: DomainSeed) -> DomainDraft:
        naptrs = tuple(Naptr(**asdict(naptr)) for naptr in seed.naptrs or [_STAND_IN_NAPTR])
        return NumberDraft(**asdict(self.draft(seed)), naptrs=naptrs)


def _free_digits(zone: str) -> int:
    """Return how many digits a generated phone number adds to those of its zone.

    The aim is twelve digits in all, but at least eight are added, as far as the longest legal number allows.
    """
    taken = len(dialled(zone)) - 1
    return min(max(12 - taken, 8), MOST_DIGITS - taken)


ENUM = Profile(
    EnumRegistry,
    seeder=EnumSeeder,
    keys=KEYS | {Number: object_keys(**DOMAIN, number=value_at("id", dialled), naptrs=value_at("naptrs"))},
    root="e164.arpa",
    has_deep_names=True,
    columns={"naptrs": lambda number: json.dumps(plain(number.naptrs))},
)
