"""Reads a snapshot from a file, which may be far larger than a scenario.

As plain data it would take several times the memory of its objects. Even its text may take more than they do. So it
is read a little at a time, and its long lists are compressed, to be parsed by whoever goes through them.
"""

import json
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

from simulator.documents.problems import KeyPath
from simulator.documents.reading import LARGEST_DOCUMENT, Document, decoded
from simulator.progress import counted

SNAPSHOT_FORMAT = "eppsim-snapshot"
_OPENING = re.compile(rf'\s*{{\s*"format"\s*:\s*"{SNAPSHOT_FORMAT}"')
_WORTH_PACKING_BYTES = 1024 * 1024
_CHARACTERS_AT_ONCE = 128 * 1024
_ITEMS_AT_ONCE = 250
_SPACE = re.compile(r"[ \t\n\r]*")
# The hook changes nothing. It lets signals be handled, which they are not while the parser's own code runs.
_PARSER = json.JSONDecoder(object_hook=lambda mapping: mapping)


class LongList:
    """The items of a JSON array."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._length, self._stretches, rest = 0, [], iter(texts)
        while stretch := list(islice(rest, _ITEMS_AT_ONCE)):
            self._length += len(stretch)
            self._stretches.append(zlib.compress(f"[{','.join(stretch)}]".encode(), 1))

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Any]:
        for stretch in self._stretches:
            yield from _PARSER.decode(zlib.decompress(stretch).decode())


def read_snapshot(path: Path) -> Document | None:
    """Returns None if the file is not a snapshot. It is read as plain JSON, which keeps its types."""
    try:
        if not any(_names_the_format(path, within) for within in (_CHARACTERS_AT_ONCE, LARGEST_DOCUMENT + 1)):
            return None
        data = _data(path)
    except json.JSONDecodeError as error:
        if not _OPENING.match(error.doc):
            return None
        message = f"this snapshot is cut short or damaged at column {error.colno}: {error.msg.removesuffix(' at')}"
        raise Document(str(path)).error(error.lineno, message) from None
    except (OSError, ValueError, RecursionError):
        return None  # the reader of scenarios says what is wrong
    return Document(str(path), data) if isinstance(data, dict) and "format" in data else None


def _names_the_format(path: Path, within: int) -> bool:
    with path.open("rb") as file:
        return SNAPSHOT_FORMAT.encode() in file.read(within).replace(b"\0", b"")


def _data(path: Path) -> Any:
    if path.stat().st_size >= _WORTH_PACKING_BYTES:
        # After a ValueError, it has another encoding, or a fault whose line the plain parser can name.
        # The checksums find a byte that had to be replaced.
        with suppress(ValueError), path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            reader = _Reader(file)
            data = reader.packed(())
            if not reader.peek():
                return data
    return _PARSER.decode(decoded(path.read_bytes()).removeprefix("\ufeff"))


class _Reader:
    """Walks the outline of a snapshot, and leaves each value inside it to the parser."""

    def __init__(self, file: TextIO) -> None:
        self._file, self._text, self._at = file, "", 0

    def packed(self, path: KeyPath) -> Any:
        match self.peek(), path:
            case "{", () | ("registries",) | ("registries", _) | ("registries", _, "objects"):
                return dict(self._member(path) for _ in self._entries("}"))
            case "[", ("registries", _, "objects", _) | ("registries", _, "messages" | "transactions"):
                texts = (self._value()[1] for _ in self._entries("]"))
                return LongList(counted(texts, f"Reading {'.'.join(map(str, path))}"))
        return self._value()[0]

    def peek(self) -> str:
        """The next character that is not a space, or nothing at the end of the file."""
        while True:
            if space := _SPACE.match(self._text, self._at):
                self._at = space.end()
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def _take(self, expected: str) -> None:
        if self.peek() != expected:
            raise ValueError(f"expected {expected}")
        self._at += 1

    def _entries(self, closing: str) -> Iterator[None]:
        """Stops at each entry of the array or mapping that opens here, for the caller to read it."""
        self._at += 1
        if self.peek() != closing:
            yield
            while self.peek() == ",":
                self._at += 1
                yield
        self._take(closing)

    def _member(self, path: KeyPath) -> tuple[str, Any]:
        if not isinstance(key := self._value()[0], str):
            raise ValueError("expected a key")
        self._take(":")
        return key, self.packed((*path, key))

    def _value(self) -> tuple[Any, str]:
        """The next value, and its text."""
        self.peek()
        while True:
            try:
                value, end = _PARSER.raw_decode(self._text, self._at)
            except json.JSONDecodeError:
                if not self._read_more():
                    raise
            else:
                if end < len(self._text) or not self._read_more():  # A number at the very end may go on.
                    start, self._at = self._at, end
                    return value, self._text[start:end]

    def _read_more(self) -> bool:
        """What is unread at least doubles, so that a long value is tried only a few times."""
        if more := self._file.read(max(_CHARACTERS_AT_ONCE, len(self._text) - self._at)):
            self._text, self._at = self._text[self._at :] + more, 0
        return bool(more)
