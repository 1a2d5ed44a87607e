"""One document made of several, in which an error still leads to the file and line that hold the value."""

from collections.abc import Callable
from typing import Any

from simulator.documents.problems import KeyPath
from simulator.documents.reading import Document


def part(document: Document, *path: str) -> Document:
    data = document.data
    for key in path:
        data = data[key]
    return Document(document.source, data, origins={(): (document, path)})


def with_parts(document: Document, parts: dict[str, Document]) -> Document:
    """The mapping with these keys set."""
    data = document.data | {key: each.data for key, each in parts.items()}
    origins: dict[KeyPath, tuple[Document, KeyPath]] = {(key,): (each, ()) for key, each in parts.items()}
    return Document(document.source, data, origins={(): (document, ()), **origins})


def without(document: Document, *keys: str) -> Document:
    data = {key: value for key, value in document.data.items() if key not in keys}
    return Document(document.source, data, origins={(): (document, ())})


def merged(base: Document, top: Document, joins: Callable[[KeyPath], bool], path: KeyPath = ()) -> Document:
    """Mappings merge by key. Any other value of `top` takes the place of that in `base`, unless `joins` its path."""
    if isinstance(base.data, dict) and top.data is None:  # A key with nothing under it changes nothing.
        return base
    if isinstance(base.data, dict) and isinstance(top.data, dict):
        parts = {key: part(base, key) for key in base.data}
        for key in top.data:
            own = part(top, key)
            parts[key] = merged(parts[key], own, joins, (*path, key)) if key in parts else own
        return with_parts(Document(top.source, {}, origins={(): (top, ())}), parts)
    return _joined(base, top) if joins(path) else top


def _joined(base: Document, top: Document) -> Document:
    items = [*_items(base), *_items(top)]
    origins: dict[KeyPath, tuple[Document, KeyPath]] = {(index,): origin for index, (_, origin) in enumerate(items)}
    return Document(top.source, [value for value, _ in items], origins={(): (top, ()), **origins})


def _items(document: Document) -> list[tuple[Any, tuple[Document, KeyPath]]]:
    """A lone value stands for a list of one, as it does everywhere."""
    if isinstance(document.data, list | tuple):
        return [(value, (document, (index,))) for index, value in enumerate(document.data)]
    return [] if document.data is None else [(document.data, (document, ()))]
