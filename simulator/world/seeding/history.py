"""The past that a seed gives its object: its dates, its roid, its statuses, and who made and changed it."""

from collections.abc import Iterable
from datetime import datetime
from operator import attrgetter

from msgspec.structs import replace

from simulator.documents.problems import InputError, at
from simulator.registry.domains.objects import Domain, Grace
from simulator.registry.objects.base import ObjectT
from simulator.registry.objects.periods import ExpiringT
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import edited_statuses
from simulator.registry.registry import Registry
from simulator.registry.ttls import with_ttls
from simulator.timespec import Moment, format_time
from simulator.world.kept.seeding import seeded
from simulator.world.seeding.references import checked_statuses, registrar
from simulator.world.seeding.seeds import GraceSeed, ObjectSeed

_history = attrgetter(*(key for key in ObjectSeed.__struct_fields__ if key != "sponsor"))
_NO_HISTORY = _history(ObjectSeed())


class History:
    def __init__(self, registry: Registry) -> None:
        self.registry, self.now = registry, registry.clock.now
        self._reserved: set[str] = set()

    def with_term(
        self, store: Repository[ExpiringT], obj: ExpiringT, seed: ObjectSeed, expiry: Moment | None
    ) -> ExpiringT:
        """Set the object's creation and expiry. By default it is one period old, and so past its add grace period."""
        expires, style = obj.expires, self.registry.policy.expiry_style
        if expiry is not None:
            with at("expires"):
                expires = store.periods.within_term(style.after(expiry.resolve(self.registry.clock.start)))
        created = self.registry.policy.default_period.before(min(self.now, expires))
        obj = self.applied(store, replace(obj, created=created, expires=expires), seed)
        if obj.expires <= obj.created:
            raise InputError(("expires",), f"must be after the creation, {format_time(obj.created)}")
        return obj

    def with_graces(self, domain: Domain, seeds: Iterable[GraceSeed]) -> Domain:
        with at("graces"):
            graces = [Grace(each.status, each.until.resolve(self.registry.clock.start), each.months) for each in seeds]
        return replace(domain, graces=(*domain.graces, *graces))

    def applied(self, store: Repository[ObjectT], obj: ObjectT, seed: ObjectSeed) -> ObjectT:
        if ttls := getattr(seed, "ttls", None):
            with at("ttls"):
                obj = with_ttls(self.registry.policy, store.kind, obj, ttls)
        if _history(seed) == _NO_HISTORY:
            return store.identified(obj)
        if seed.kept:
            with at("kept"):
                obj = obj.keeping(seeded(store, seed.kept))
        statuses = checked_statuses(store, seed.statuses, "statuses")
        created = self.past(seed.created, "created")
        updated, transferred = (
            self.past(seed.updated, "updated", created),
            self.past(seed.transferred, "transferred", created),
        )
        created = created or min(time for time in (obj.created, updated, transferred) if time)
        if seed.updater and not updated:
            raise InputError(("updater",), "needs updated, the time of that change")
        return replace(
            obj,
            roid=self._roid(seed.roid) if seed.roid else store.identified(obj).roid,
            statuses=edited_statuses((), statuses, (), store.settable),
            creator=registrar(self.registry, seed.creator or obj.sponsor, "creator"),
            created=created,
            updater=registrar(self.registry, seed.updater or obj.sponsor, "updater") if updated else None,
            updated=updated,
            transferred=transferred,
        )

    def past(self, moment: Moment | None, key: str, created: datetime | None = None) -> datetime | None:
        if moment is None:
            return None
        with at(key):
            time = moment.resolve(self.registry.clock.start)
            if time > self.now:
                raise ValueError(f"lies in the future: the clock says {format_time(self.now)}")
            if created and time < created:
                raise ValueError(f"lies before the creation, {format_time(created)}")
        return time

    def reserve_roids(self, seeds: Iterable[object]) -> None:
        """Set aside the free roids that these seeds name, so that none is counted out to a seed before its own."""
        roids, stores = self.registry.roids, self.registry.stores.values()
        free = {seed.roid for seed in seeds if isinstance(seed, ObjectSeed) and seed.roid} - roids.chosen
        if any(map(roids.could_count, free)):
            free.difference_update(obj.roid for store in stores for obj in store.objects.values())
        for roid in free:
            self.registry.ledger.add_to(roids.chosen, roid)
        self._reserved |= free

    def claim_roid(self, roid: str) -> str:
        self.reserve_roids([ObjectSeed(roid=roid)])
        return self._roid(roid)

    def _roid(self, roid: str) -> str:
        if roid not in self._reserved:
            raise InputError(("roid",), f"{roid} is taken: another object has it, or had it")
        self._reserved.remove(roid)
        self.registry.ledger.on_failure(self._reserved.add, roid)
        return roid
