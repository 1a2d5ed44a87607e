"""Writes a snapshot as JSON a little at a time, so that it takes hardly any memory and other work can go on."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from msgspec.json import encode

from simulator.documents.problems import KeyPath
from simulator.scenario.snapshot_files.checksums import KEY, has_parts, is_summed_by_item, name_of, sums_of

_ITEMS_AT_ONCE = 250
PIECE_BYTES = 128 * 1024

Sums = dict[str, list[bytes]]


class CostlyPart:
    """A part that never changes. It is made when it is first written, and only once."""

    def __init__(self, path: KeyPath, make: Callable[[], Any]) -> None:
        self._path, self._make = path, make

    @cached_property
    def text_and_sums(self) -> tuple[bytes, bytes]:
        return _text_and_sums(self._path, self._make())


def pieces(outline: dict[str, Any]) -> Iterator[bytes]:
    """Each piece but the last has at least `PIECE_BYTES`. The checksums come at the end."""
    piece = bytearray()
    for text in _document(outline):
        piece += text
        if len(piece) >= PIECE_BYTES:
            yield bytes(piece)
            piece.clear()
    if piece:
        yield bytes(piece)


def _document(outline: dict[str, Any]) -> Iterator[bytes]:
    sums: Sums = {}
    yield b"{"
    yield from _members(outline, (), sums)
    yield b",%b:{" % encode(KEY)
    for index, (name, stretches) in enumerate(sums.items()):
        yield b'%b%b:"' % (_comma(index), encode(name))
        yield from stretches
        yield b'"'
    yield b"}}"


def _members(mapping: dict[str, Any], path: KeyPath, sums: Sums) -> Iterator[bytes]:
    for index, (key, value) in enumerate(mapping.items()):
        yield b"%b%b:" % (_comma(index), encode(key))
        if has_parts(inner := (*path, key)):
            yield b"{"
            yield from _members(value, inner, sums)
            yield b"}"
        else:
            yield from _part(value, inner, sums.setdefault(name_of(inner), []))


def _part(part: Any, path: KeyPath, stretches: list[bytes]) -> Iterator[bytes]:
    if is_summed_by_item(path, part):
        yield b"["
        for start in range(0, len(part), _ITEMS_AT_ONCE):
            text, sums = _text_and_sums(path, part[start : start + _ITEMS_AT_ONCE])
            stretches.append(sums)
            yield _comma(start) + text[1:-1]
        yield b"]"
    else:
        text, sums = part.text_and_sums if isinstance(part, CostlyPart) else _text_and_sums(path, part)
        stretches.append(sums)
        yield text


def _text_and_sums(path: KeyPath, part: Any) -> tuple[bytes, bytes]:
    return encode(part), sums_of(path, part).encode()


def _comma(index: int) -> bytes:
    return b"," if index else b""
