"""`generate`: many domains, made from the seed.

One domain for each registrar and zone passes every rule. The others are copies of those under other names and dates.
"""

from datetime import timedelta
from functools import partial
from itertools import cycle, islice, product
from random import Random
from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.progress import counted
from simulator.registry.domains.objects import Domain
from simulator.world.seeding.seeds import MOST_GENERATED, DomainSeed, NameServerSeed

if TYPE_CHECKING:
    from simulator.world.seeding.seeder import Seeder

_MOST_MODELS = 100
_TRIES_FOR_A_NAME = 1000


class Generator:
    def __init__(self, seeder: "Seeder", count: int) -> None:
        self._seeder, self._registry, self._count = seeder, seeder.registry, count
        present = len(self._registry.domains.objects)
        if present + count > MOST_GENERATED:
            raise ValueError(f"would leave the registry with more than {MOST_GENERATED:,} domains")
        self._random = Random(f"{self._registry.seed} {self._registry.name} {present}")
        self._models: list[Domain] = []

    def make_models(self) -> None:
        """Create the domains that the others are copied from. Only these go through the rules, and may be refused."""
        registry = self._registry
        contact = next(iter(registry.contacts.objects), None)
        servers = tuple(NameServerSeed(name=name) for name in islice(registry.hosts.objects, 2))
        sponsors = [account.id for account in registry.registrars]
        for zone, sponsor in islice(product(registry.zones.names, sponsors), min(self._count, _MOST_MODELS)):
            seed = DomainSeed(
                name=self._free_name(zone),
                sponsor=sponsor,
                registrant=contact if self._seeder.has_registrants else None,
                contacts=dict.fromkeys(("admin", "tech", "billing"), (contact,)) if contact else {},
                nameservers=servers if len(servers) >= registry.policy.min_name_servers else (),
            )
            self._seeder.domain(seed)
            if registry.serves("host"):
                self._seeder.delegate(seed)
            self._models.append(registry.domains.objects[seed.name])

    def make_copies(self) -> None:
        """Create the copies. Each expires within one period from now, and was created two periods before it expires."""
        if self._models:
            with self._registry.ledger.undone_by(partial(self._keep_the_first, len(self._registry.domains.objects))):
                self._copy()

    def _keep_the_first(self, count: int) -> None:
        domains = self._registry.domains
        for domain in list(islice(domains.objects.values(), count, None)):
            domains.discard(domain)

    def _copy(self) -> None:
        registry, now = self._registry, self._registry.clock.now
        period = self._models[0].expires - now
        seconds, age = int(period.total_seconds()), 2 * period
        models = cycle([(model, registry.zones.enclosing(model.id) or "") for model in self._models])
        copies = self._count - len(self._models)
        for _ in counted(range(copies), f"Generating domains on {registry.name}", copies):
            model, zone = next(models)
            expires = now + timedelta(seconds=1 + int(self._random.random() * seconds))
            if registry.policy.expiry_style.time != "exact":
                expires = registry.policy.expiry_style.after(max(expires, now + timedelta(days=1)))
            name = self._free_name(zone)
            roid = registry.roids.next("domain", name)
            registry.domains.restore(replace(model, id=name, roid=roid, created=expires - age, expires=expires))

    def _free_name(self, zone: str) -> str:
        for _ in range(_TRIES_FOR_A_NAME):
            if self._seeder.is_free(name := self._seeder.random_name(self._random, zone)):
                return name
        raise ValueError(f"the zone {zone} has too few free names")
