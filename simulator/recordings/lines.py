"""Bytes of an unknown encoding, as numbered lines of text."""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

LONGEST_LINE = 8 * 1024 * 1024  # characters without the end of a frame
USUAL_GUESS = "cp1252"

_SHORTEST_DUMP = 8  # characters: a frame's length has four bytes
_SAMPLE = 256
_BLOCK = 64 * 1024
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_COLOUR = re.compile(r"(?:\x1b|\\{1,4}(?:u001[bB]|x1[bB]|033|e)|#033|\^\[)\[[0-9;]{0,20}[mK]")
_DUMP = re.compile(
    r"[\s|]{0,12}(?:0x)?(?P<offset>[0-9a-f]{4,8})(?:[:|]| -)? {1,3}"
    r"(?P<bytes>(?:[0-9a-f]{2}[ -]?){1,8} ?(?:[0-9a-f]{2} ?){0,8})",
    re.IGNORECASE,
)
_SURROGATE = re.compile("[\ud800-\udfff]")
_NOT_A_BYTE = re.compile("[\ud800-\udc7f\udd00-\udfff]")


def numbered_lines(chunks: Iterable[bytes]) -> Iterator[tuple[int, str | None]]:
    """Yield each line without its colours, or None for one that is too long.

    A byte that is not UTF-8 stays as a surrogate, because its character may go on in another line.
    """
    number, held, size, is_skipping = 1, list[str](), 0, False
    for text in _texts(chunks):
        *ended, rest = text.split("\n")
        if ended:
            ended[0] = "" if is_skipping else "".join((*held, ended[0]))
            held, size, is_skipping = [], 0, False
        for line in ended:
            yield number, _plain(line)
            number += 1
        if not is_skipping:
            held.append(rest)
            size += len(rest)
        if size > LONGEST_LINE:  # A dump of a socket may have no line ends at all, so hand over its whole frames.
            frames, end, rest = "".join(held).rpartition("epp>")
            is_skipping = len(rest) > LONGEST_LINE // 2 and not end
            yield number, None if is_skipping else _plain(frames + end)
            held, size = ([], 0) if is_skipping else ([rest], len(rest))
    yield number, _plain("".join(held))


def undumped(lines: Iterable[tuple[int, str | None]]) -> Iterator[tuple[int, str | None]]:
    """Put the text of a hex dump in its place. Its offsets, which count its bytes from 0, prove that it is one."""
    held, start, size = bytearray(), 0, 0
    for number, line in chain(lines, [(0, "")]):
        row = _DUMP.match(line) if line and (size or "0000" in line[:20]) else None
        offset = int(row["offset"], 16) if row else None
        if size and (offset != size or len(held) > LONGEST_LINE):
            yield start, held.decode("utf-8", "surrogateescape")
            held, size = bytearray(), 0
        if (
            row
            and offset == size
            and (size or len(row["bytes"]) > _SHORTEST_DUMP)
            and "<epp" not in row.string[row.end() + 22 :]
        ):
            content = bytes.fromhex(row["bytes"].replace("-", " "))
            start, size = start if held else number, size + len(content)
            held += content
            if b"\n" in content:
                *ended, held = held.split(b"\n")
                yield from ((start, _plain(each.decode("utf-8", "surrogateescape"))) for each in ended)
                start = number
        elif number:
            yield number, line


def as_characters(text: str, declared: str | None) -> tuple[str, str | None]:
    """Turn the bytes that are left in a text into characters. Also returns the encoding, if that was a guess."""
    if text.isascii() or not _SURROGATE.search(text):
        return text, None
    content = _NOT_A_BYTE.sub("\ufffd", text).encode("utf-8", "surrogateescape")
    for encoding in ("utf-8", declared or "utf-8"):
        with suppress(LookupError, ValueError):
            if "<".encode(encoding) == b"<":  # A frame that was copied into a log may still declare UTF-16.
                return content.decode(encoding), None
    mixed = content.decode("utf-8", "surrogateescape")
    return _SURROGATE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode(USUAL_GUESS, "replace"), mixed), USUAL_GUESS


def _plain(line: str) -> str:
    return (_COLOUR.sub("", line) if "[" in line else line).rstrip("\r").lstrip("\ufeff")


def _texts(chunks: Iterable[bytes]) -> Iterator[str]:
    blocks = (chunk[start : start + _BLOCK] for chunk in chunks for start in range(0, len(chunk), _BLOCK))
    first = b""
    while len(first) < _BLOCK and (block := next(blocks, b"")):
        first += block
    encoding = _encoding(first[:_SAMPLE])
    decoder = codecs.getincrementaldecoder(encoding)("surrogateescape" if encoding == "utf-8" else "replace")
    has_only_returns = b"\n" not in first and b">\r" in first
    for block in chain([first], blocks):
        text = decoder.decode(block)
        yield text.replace("\r", "\n") if has_only_returns else text
    yield decoder.decode(b"", final=True)


def _encoding(sample: bytes) -> str:
    """A log is mostly ASCII, so a wide encoding shows even without its mark."""
    for encoding in _WIDE:
        text = sample.decode(encoding, "replace")
        if text.startswith("\ufeff") or sum(" " <= each <= "~" for each in text) > len(text) / 2:
            return encoding
    return "utf-8"
