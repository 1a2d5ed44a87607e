"""One document made of several, in which an error still leads to the file and line that hold the value."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from simulator.documents.problems import KeyPath
from simulator.documents.reading import Document

Origin = tuple[Document, KeyPath]
Identify = Callable[[Any], Hashable]  # gives the id of a list's item, or None if it has none
Joining = Callable[[KeyPath], Identify | None]  # gives None for a path that is not to be joined


@dataclass(frozen=True)
class InFront:
    """An `Identify` for a list in which the new items come before the inherited ones."""

    identify: Identify

    def __call__(self, item: Any) -> Hashable:
        return self.identify(item)


def part(document: Document, *path: str) -> Document:
    data = document.data
    for key in path:
        data = data[key]
    return Document(document.source, data, origins={(): (document, path)})


def with_parts(document: Document, parts: dict[str, Document]) -> Document:
    """The mapping with these keys set."""
    data = document.data | {key: each.data for key, each in parts.items()}
    origins: dict[KeyPath, Origin] = {(key,): (each, ()) for key, each in parts.items()}
    return Document(document.source, data, origins={(): (document, ()), **origins})


def without(document: Document, *keys: str) -> Document:
    data = {key: value for key, value in document.data.items() if key not in keys}
    return Document(document.source, data, origins={(): (document, ())})


def merged(base: Document, top: Document, joining: Joining, path: KeyPath = ()) -> Document:
    """Mappings merge by key, the lists that `joining` chooses are joined, and any other value is that of `top`."""
    if identify := joining(path):
        return _joined(base, top, identify)
    if isinstance(base.data, dict) and top.data is None:  # A key with nothing under it changes nothing.
        return base
    if isinstance(base.data, dict) and isinstance(top.data, dict):
        parts = {key: part(base, key) for key in base.data}
        for key in top.data:
            own = part(top, key)
            parts[key] = merged(parts[key], own, joining, (*path, key)) if key in parts else own
        return with_parts(Document(top.source, {}, origins={(): (top, ())}), parts)
    return top


def _joined(base: Document, top: Document, identify: Identify) -> Document:
    """An item of `top` replaces the one in `base` that has its id. Twins in one list stay, to be refused later."""
    items = _items(base)
    places = {identify(value): index for index, (value, _) in enumerate(items)}
    places.pop(None, None)
    new = []
    for item in _items(top):
        if (place := places.pop(identify(item[0]), None)) is None:
            new.append(item)
        else:
            items[place] = item
    return _list_of(new + items if isinstance(identify, InFront) else items + new, top)


def only_items(document: Document, indices: Iterable[int]) -> Document:
    items = _items(document)
    return _list_of([items[index] for index in indices], document)


def count_items(document: Document) -> int:
    return len(_items(document))


def _list_of(items: list[tuple[Any, Origin]], place: Document) -> Document:
    origins: dict[KeyPath, Origin] = {(index,): origin for index, (_, origin) in enumerate(items)}
    return Document(place.source, [value for value, _ in items], origins={(): (place, ()), **origins})


def _items(document: Document) -> list[tuple[Any, Origin]]:
    """A lone value stands for a list of one, as it does everywhere."""
    if isinstance(document.data, list | tuple):
        return [(value, (document, (index,))) for index, value in enumerate(document.data)]
    return [] if document.data is None else [(document.data, (document, ()))]
