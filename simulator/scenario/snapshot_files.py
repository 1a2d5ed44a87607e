"""Reads a snapshot from a file, which may be far larger than a scenario.

As plain data it would take several times the memory of its objects. So its long lists are compressed at once, and
parsed a stretch at a time by whoever goes through them.
"""

import json
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from msgspec import Raw
from msgspec.json import decode

from simulator.documents.problems import KeyPath
from simulator.documents.reading import LARGEST_DOCUMENT, Document, decoded
from simulator.memory import require_room
from simulator.progress import STRIDE, counted

SNAPSHOT_FORMAT = "eppsim-snapshot"
_OPENING = re.compile(rf'\s*{{\s*"format"\s*:\s*"{SNAPSHOT_FORMAT}"')
_WORTH_PACKING_BYTES = 1024 * 1024
_ROOM_TO_SPLIT = 0.2  # Splitting a list into its items takes at most this much of its size.


class LongList:
    """The items of a JSON array."""

    def __init__(self, text: Raw, what: str) -> None:
        require_room(int(len(text) * _ROOM_TO_SPLIT))
        items = decode(text, type=list[Raw])
        self._length, self._stretches = len(items), []
        for index in counted(range(len(items)), f"Reading {what}", len(items)):
            if not index % STRIDE:
                self._stretches.append(zlib.compress(b"[%b]" % b",".join(items[index : index + STRIDE]), 1))

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Any]:
        for stretch in self._stretches:
            yield from _parsed(zlib.decompress(stretch).decode(errors="replace"))  # The checksums find the damage.


def read_snapshot(path: Path) -> Document | None:
    """Returns None if the file is not a snapshot. It is read as plain JSON, which keeps its types."""
    try:
        with path.open("rb") as file:
            if SNAPSHOT_FORMAT.encode() not in file.read(LARGEST_DOCUMENT + 1).replace(b"\0", b""):
                return None
        data = _data(path.read_bytes())
    except json.JSONDecodeError as error:
        if not _OPENING.match(error.doc):
            return None
        message = f"this snapshot is cut short or damaged at column {error.colno}: {error.msg.removesuffix(' at')}"
        raise Document(str(path)).error(error.lineno, message) from None
    except (OSError, ValueError, RecursionError):
        return None  # the reader of scenarios says what is wrong
    return Document(str(path), data) if isinstance(data, dict) and "format" in data else None


def _data(content: bytes) -> Any:
    if len(content) >= _WORTH_PACKING_BYTES:
        with suppress(ValueError):  # It has another encoding, or a fault whose line the slower parser can name.
            return _packed(Raw(content), ())
    return _parsed(decoded(content).removeprefix("\ufeff"))


def _packed(text: Raw, path: KeyPath) -> Any:
    if len(text) >= _WORTH_PACKING_BYTES:
        match path:
            case () | ("registries",) | ("registries", _) | ("registries", _, "objects"):
                return {key: _packed(inner, (*path, key)) for key, inner in decode(text, type=dict[str, Raw]).items()}
            case ("registries", _, "objects", _) | ("registries", _, "messages"):
                return LongList(text, ".".join(map(str, path)))
    return _parsed(bytes(text))


def _parsed(text: str | bytes) -> Any:
    # The hook changes nothing. It lets signals be handled, which they are not while the parser's own code runs.
    return json.loads(text, object_hook=lambda mapping: mapping)
