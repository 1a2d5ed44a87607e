"""The operator file so far: the proposals that have stayed, laid over each other."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any

from simulator.learning.proposals import Place, Proposal

KeyPath = tuple[str, ...]
MISSING = object()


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


def topic_of(proposal: Proposal) -> str:
    """What alternatives have in common."""
    item = (name_of(proposal.value) or repr(proposal.value)) if proposal.appends else ""
    return proposal.topic or repr((path_of(proposal.place), item))


def identity_of(proposal: Proposal) -> str:
    return repr([*settings_of(proposal)])


def with_proposals(kept: Iterable[Proposal], new: Iterable[Proposal]) -> list[Proposal]:
    """A new one takes the place of its alternative. What only that one's `along` had set goes with it."""
    return list({topic_of(each): each for each in (*kept, *new)}.values())


def value_at(keys: Any, path: KeyPath) -> Any:
    """MISSING if there is none."""
    for key in path:
        keys = keys.get(key, MISSING) if isinstance(keys, dict) else MISSING
    return keys


def is_in_force(proposal: Proposal, keys: dict[str, Any]) -> bool:
    (path, value), *along = settings_of(proposal)
    found = value_at(keys, path)
    has_it = (isinstance(found, list) and value in found) if proposal.appends else found == value
    return has_it and all(value_at(keys, path) == value for path, value in along)


def laid_over(base: Any, top: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(top, dict)):
        return top
    return base | {key: laid_over(base.get(key), value) for key, value in top.items()}
