"""Swaps one registrar's objects for those of a registry in which nobody has done anything."""

from typing import Any

from msgspec.structs import replace

from simulator.registry.billing.money import ZERO
from simulator.registry.domains.objects import Domain
from simulator.registry.objects.base import Reference, RegistryObject
from simulator.registry.objects.repository import Repository
from simulator.registry.registry import Registry
from simulator.world.resetting.claims import give_up_claims, is_claimed, take_place


class ObjectReset:
    def __init__(self, registry: Registry, untouched: Registry, client: str) -> None:
        self._registry, self._client = registry, client
        self._stores = registry.stores
        self._first = {
            (kind, key): obj for kind, store in untouched.stores.items() for key, obj in store.objects.items()
        }
        self._counted = untouched.ledger.counters
        self._removed: dict[Reference, Any] = {}
        self._restored: set[Reference] = set()
        self._left: set[Reference] = set()

    def run(self) -> list[Reference]:
        """Returns the objects that had to stay as they are."""
        give_up_claims(self._registry, self._client)
        for store in self._stores.values():
            for obj in [obj for obj in store.objects.values() if obj.in_transfer]:
                self._end_transfer(store, obj)
        for store in self._stores.values():
            for obj in [obj for obj in store.objects.values() if obj.sponsor == self._client]:
                self._removed[store.kind, obj.id] = obj
                store.discard(obj)
        self._restore()
        while missing := [(store.kind, key) for store in self._stores.values() for key in store.missing()]:
            self._mend(*missing[0])
        for store in self._stores.values():
            store.disuse.mark_all()
        return sorted(self._left)

    def _end_transfer(self, store: Repository[Any], obj: Any) -> None:
        """The gaining registrar gets its money back. Neither side is left waiting for an answer."""
        first = self._first.get((store.kind, obj.id))
        is_from_the_start = first and _is_same(first, obj) and first.transfer == obj.transfer
        if store.transfers and self._client in (obj.sponsor, obj.transfer.gaining) and not is_from_the_start:
            store.transfers.settle(obj, "serverCancelled")

    def _restore(self) -> None:
        counters = self._registry.ledger.counters
        for name, count in self._counted.items():
            counters[name] = max(count, counters.get(name, 0))
        roids = {obj.roid for store in self._stores.values() for obj in store.objects.values()}
        for place, first in self._first.items():
            store, removed = self._stores[place[0]], self._removed.get(place)
            if self._has_withdrawn_request(store, first):
                store.restore(replace(first, transfer=replace(first.transfer, paid=ZERO)))
            # What the registrar has gained by transfer goes back to the one that had it.
            if first.sponsor != self._client and not (removed and _is_same(first, removed)):
                continue
            if first.id in store.objects or is_claimed(self._registry, first) or self._has_rival(first):
                self._left.add(place)
                continue
            if first.in_transfer and not (removed and removed.transfer == first.transfer):
                first = replace(first, transfer=replace(first.transfer, paid=ZERO))  # That money has been settled.
            if first.sponsor != self._client and isinstance(first, Domain):  # Its sponsor has not paid for these.
                first = replace(first, graces=tuple(replace(each, paid=ZERO) for each in first.graces))
            store.restore(store.identified(first) if first.roid and first.roid in roids else first)
            take_place(self._registry, store.objects[first.id])
            self._restored.add(place)

    def _has_withdrawn_request(self, store: Repository[Any], first: Any) -> bool:
        """Whether a transfer that it began with has failed, and nothing else has happened to the object."""
        now = store.objects.get(first.id)
        if now is None or now.in_transfer or not first.in_transfer or first.transfer.gaining != self._client:
            return False
        return bool(replace(now, transfer=first.transfer) == first)

    def _has_rival(self, obj: Any) -> bool:
        """Whether another has since got a variant of this domain's name, or this host's domain (RFC 5732 §1.1)."""
        domains = self._registry.domains
        if isinstance(obj, Domain):
            variants = (each for group in domains.groups(obj) for each in domains.grouped(group))
            return any(("domain", each.id) not in self._first for each in variants)
        parent = domains.objects.get(getattr(obj, "parent", None) or "")
        return parent is not None and parent.sponsor != obj.sponsor

    def _mend(self, kind: str, key: str) -> None:
        """Something refers to an object that is gone. The link is cut, unless its owner cannot be without it."""
        for user in self._stores[kind].users(key):
            store: Any = self._stores[user[0]]
            obj = store.objects[user[1]]
            if kind == "host" and hasattr(store, "replace_name_server"):
                store.replace_name_server(obj.id, key, None)
            elif kind == "contact" and isinstance(obj, Domain):
                contacts = tuple(each for each in obj.contacts if each.id != key)
                store.save(
                    replace(obj, contacts=contacts, registrant=None if obj.registrant == key else obj.registrant)
                )
            elif (kind, key) in self._removed and store.kind != "host":
                self._stores[kind].restore(self._removed[kind, key])
                self._left.add((kind, key))
                return
            else:
                store.discard(obj)
                if user in self._restored:
                    self._left.add(user)


def _is_same(one: RegistryObject[Any], other: RegistryObject[Any]) -> bool:
    """Whether two objects with one id are the same registration."""
    return (one.creator, one.created) == (other.creator, other.created)
