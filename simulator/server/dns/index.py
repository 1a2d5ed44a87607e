"""Finds the numbers below a name, which is how DNS tells an empty non-terminal from a name that does not exist."""

from bisect import bisect_left, insort
from collections.abc import Callable
from weakref import WeakKeyDictionary

from simulator.registry.domains.objects import Domain
from simulator.registry.domains.rules import Domains

_FEW = 100  # For up to this many new names, inserting each is cheaper than sorting again.


class _Index:
    """Names spelled backwards and sorted, so that those below one name stand together."""

    def __init__(self) -> None:
        self._backwards: list[str] = []
        self._roids: dict[str, str] = {}

    def _catch_up(self, objects: dict[str, Domain]) -> None:
        """Index the numbers that were created since the last call.

        A store keeps its objects in the order of their creation, so the new ones are at its end.
        """
        fresh = []
        for domain in reversed(objects.values()):
            known = self._roids.get(domain.id)
            if known == domain.roid:  # a name that was deleted and made again has another roid
                break
            self._roids[domain.id] = domain.roid
            if known is None:
                fresh.append(domain.id[::-1])
        if len(fresh) > _FEW:
            self._backwards += fresh
            self._backwards.sort()
        else:
            for name in fresh:
                insort(self._backwards, name)

    def any_below(self, objects: dict[str, Domain], name: str, wanted: Callable[[Domain], object]) -> bool:
        self._catch_up(objects)
        prefix = f".{name}"[::-1]
        start = end = bisect_left(self._backwards, prefix)
        kept, found = [], False
        while not found and end < len(self._backwards) and self._backwards[end].startswith(prefix):
            backwards = self._backwards[end]
            end += 1
            if domain := objects.get(backwards[::-1]):
                kept.append(backwards)
                found = bool(wanted(domain))
            else:
                del self._roids[backwards[::-1]]
        self._backwards[start:end] = kept
        return found


# The keys are weak, so that a reset frees the old index.
_INDEXES: WeakKeyDictionary[Domains, _Index] = WeakKeyDictionary()


def any_below(domains: Domains, name: str, wanted: Callable[[Domain], object]) -> bool:
    return _INDEXES.setdefault(domains, _Index()).any_below(domains.objects, name, wanted)
