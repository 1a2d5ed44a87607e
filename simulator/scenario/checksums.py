"""Tells a snapshot that is as it was written from one that was damaged or edited, and says where.

Checking types is not enough: a counter that was set back is well formed, and breaks a rule long afterwards.
The sums are of values, so a snapshot may be indented, re-encoded or have its keys sorted. They are part of the format.
"""

import re
import zlib
from collections.abc import Iterator
from typing import Any

import msgspec

from simulator.documents.problems import InputError, KeyPath

KEY = "checksums"
_DIGITS = 8
_CANONICAL = msgspec.json.Encoder(order="sorted")
_NEEDLESS_FRACTION = re.compile(rb"\.0(?=[,\]}])")  # JavaScript and jq write 1.0 as 1
_CHANGED = "is not as it was saved. A snapshot cannot be edited: restore the original, then use actions"


def checksums(snapshot: dict[str, Any]) -> dict[str, str]:
    return {_name(path): "".join(map(_sum, _items(part))) for path, part in _parts(snapshot)}


def require_intact(snapshot: dict[str, Any]) -> None:
    """The snapshot must have the right outline already."""
    unseen = dict(snapshot[KEY])
    for path, part in _parts(snapshot):
        if _name(path) not in unseen:
            raise InputError(path, _CHANGED)
        sums, items = unseen.pop(_name(path)), _items(part)
        if len(sums) != _DIGITS * len(items):
            raise InputError(path, f"has {len(items)} entries, and was saved with {len(sums) // _DIGITS}")
        for index, item in enumerate(items):
            try:
                is_intact = sums.startswith(_sum(item), _DIGITS * index)
            except (ValueError, OverflowError, RecursionError):  # We cannot write this value, so we did not.
                is_intact = False
            if not is_intact:
                raise InputError((*path, index) if items is part else path, _CHANGED)
    if unseen:
        raise InputError(tuple(next(iter(unseen)).split(".")), "was saved, and is missing")


def _parts(value: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    match path:
        case () | ("registries",) | ("registries", _) | ("registries", _, "objects"):
            for key, inner in value.items():
                if path or key != KEY:
                    yield from _parts(inner, (*path, key))
        case ("random",):
            yield path, {"state": value}  # one sum, not one for each of its 625 numbers
        case _:
            yield path, value


def _items(part: Any) -> list[Any]:
    return part if isinstance(part, list) else [part]


def _name(path: KeyPath) -> str:
    return ".".join(map(str, path))


def _sum(value: Any) -> str:
    return f"{zlib.crc32(_NEEDLESS_FRACTION.sub(b'', _CANONICAL.encode([value]))):0{_DIGITS}x}"
