"""The operator file so far: the proposals that have stayed, laid over each other."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any

from simulator.learning.proposals import Place, Proposal

KeyPath = tuple[str, ...]


def path_of(place: Place) -> KeyPath:
    return tuple(place.split(".")) if isinstance(place, str) else place


def settings_of(proposal: Proposal) -> Iterator[tuple[KeyPath, Any]]:
    yield path_of(proposal.place), proposal.value
    yield from ((path_of(place), value) for place, value in proposal.along.items())


def keys_of(proposals: Iterable[Proposal]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for proposal in proposals:
        for index, (path, value) in enumerate(settings_of(proposal)):
            holder = keys
            for key in path[:-1]:
                if not isinstance(holder.get(key), dict):
                    holder[key] = {}
                holder = holder[key]
            value = deepcopy(value)
            holder[path[-1]] = _with_item(holder.get(path[-1]), value) if proposal.appends and not index else value
    return keys


def _with_item(items: Any, item: Any) -> list[Any]:
    items, name = list(items or ()), name_of(item)
    for index, each in enumerate(items):
        if each == item or (name and name_of(each) == name):
            return [*items[:index], item, *items[index + 1 :]]
    return [*items, item]


def name_of(item: Any) -> str:
    return str(item.get("name") or "") if isinstance(item, dict) else ""
