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
from simulator.progress import counted
from simulator.scenario.snapshot_files.reading import LongList

KEY = "checksums"
_DIGITS = 8
_CANONICAL = msgspec.json.Encoder(order="sorted")
_NEEDLESS_FRACTION = re.compile(rb"\.0(?=[,\]}])")  # JavaScript and jq write 1.0 as 1
_CHANGED = "is not as it was saved. A snapshot cannot be edited: restore the original, then use actions"


def has_parts(path: KeyPath) -> bool:
    """Whether the mapping at this place has sums for each of its keys, and none of its own."""
    match path:
        case () | ("registries",) | ("registries", _) | ("registries", _, "objects"):
            return True
    return False


def sums_of(path: KeyPath, part: Any) -> str:
    """The checksums of a value. A list has one for each item, so a long list can be summed a part at a time."""
    return "".join(map(_sum, _items(path, part)))


def name_of(path: KeyPath) -> str:
    return ".".join(map(str, path))


def require_intact(snapshot: dict[str, Any], registries: bool) -> None:
    """Check either the `registries` or all the rest. What is checked must have the right outline already."""
    unseen = {name: sums for name, sums in snapshot[KEY].items() if name.startswith("registries.") == registries}
    for path, part in _parts({key: value for key, value in snapshot.items() if (key == "registries") == registries}):
        if name_of(path) not in unseen:
            raise InputError(path, _CHANGED)
        sums, items = unseen.pop(name_of(path)), _items(path, part)
        if len(sums) != _DIGITS * len(items):
            raise InputError(path, f"has {len(items)} entries, and was saved with {len(sums) // _DIGITS}")
        for index, item in enumerate(counted(items, f"Checking {name_of(path)}", len(items))):
            try:
                is_intact = sums.startswith(_sum(item), _DIGITS * index)
            # eppsim could not have written this value, so the snapshot was edited.
            except (ValueError, OverflowError, RecursionError):
                is_intact = False
            if not is_intact:
                raise InputError((*path, index) if items is part else path, _CHANGED)
    if unseen:
        raise InputError(tuple(next(iter(unseen)).split(".")), "was saved, and is missing")


def _parts(value: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    if has_parts(path):
        for key, inner in value.items():
            if path or key != KEY:
                yield from _parts(inner, (*path, key))
    else:
        yield path, value


def is_summed_by_item(path: KeyPath, part: Any) -> bool:
    return isinstance(part, list | LongList) and path != ("random",)


def _items(path: KeyPath, part: Any) -> list[Any] | LongList:
    if path == ("random",):
        return [{"state": part}]  # one sum, not one for each of its 625 numbers
    return part if is_summed_by_item(path, part) else [part]


def _sum(value: Any) -> str:
    return f"{zlib.crc32(_NEEDLESS_FRACTION.sub(b'', _CANONICAL.encode([value]))):0{_DIGITS}x}"
