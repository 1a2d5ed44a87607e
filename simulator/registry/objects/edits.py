"""The one rule for the add and rem lists of every update."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from simulator.registry import refusals
from simulator.registry.refusals.codes import Refuse, always

Item = TypeVar("Item")


def edited(
    field: str,
    current: Iterable[Item],
    add: Iterable[Item],
    remove: Iterable[Item] = (),
    *,
    key: Callable[[Item], Hashable] = lambda item: item,
    replaceable: bool = False,
    refuse: Refuse = always,
) -> tuple[Item, ...]:
    """Refuse to remove what is absent or to add what is present.

    Only `replaceable` items may be removed and added in one command, which is how their details change.
    """
    items = {key(item): item for item in current}
    before = set(items)
    for item in remove:
        if items.pop(key(item), None) is None:
            refuse(refusals.NothingToRemove(field, value=key(item)))
    for item in add:
        identity = key(item)
        if identity in items and identity not in before:
            refuse(refusals.ListedTwice(field, value=identity))
        elif identity in items or (identity in before and not replaceable):
            refuse(refusals.AlreadyPresent(field, value=identity))
        items[identity] = item
    return tuple(items.values())
