"""The files that the user has named: in folders, compressed, or on standard input."""

import bz2
import gzip
import lzma
import os
import re
import shutil
import sys
import tempfile
import weakref
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import IO, Any

from simulator.documents.problems import InputError
from simulator.progress import counted
from simulator.recordings.findings import Findings

STANDARD_INPUT = "-"

_ITS_NAME = "standard input"
_BLOCK = 64 * 1024
_UNPACKERS: dict[bytes, Callable[[Any], Any]] = {b"\x1f\x8b": gzip.open, b"BZh91AY": bz2.open, b"\xfd7zXZ": lzma.open}
_ARCHIVES = {b"PK\x03\x04": "a ZIP archive", b"\x28\xb5\x2f\xfd": "compressed with zstd"}
_ROTATED = re.compile(
    r"(?P<stem>.*?)(?:\.(?P<age>[0-9]{1,3})|[-._](?P<date>20[0-9_T-]{6,}))?(?:\.log)?(?:\.(?:gz|bz2|xz))?", re.DOTALL
)


class Meter:
    """Reports how much of some files has been read."""

    def __init__(self, sources: list["Source"]) -> None:
        total = sum(each.size for each in sources) >> 10
        self._ticks, self._done = iter(counted(range(total), "Reading the log, in KiB", total)), 0

    def add(self, size: int) -> None:
        before, self._done = self._done, self._done + size
        deque(islice(self._ticks, max((self._done >> 10) - (before >> 10), 0)), maxlen=0)

    def __enter__(self) -> "Meter":
        return self

    def __exit__(self, *error: object) -> None:
        self._ticks = iter(())


class _Window:
    """Reads a file up to the size that it had at first, so that a log that grows reads the same each time."""

    def __init__(self, file: IO[bytes], size: int) -> None:
        self._file, self._size, self.position = file, size, 0

    def read(self, size: int) -> bytes:
        self._file.seek(self.position)
        block = self._file.read(min(size, self._size - self.position))
        self.position += len(block)
        return block


@dataclass(eq=False)
class Source:
    name: str
    size: int
    modified: float
    copy: IO[bytes] | None = None  # of a pipe, which can be read only once

    @property
    def is_standard_input(self) -> bool:
        return self.copy is not None and self.name == _ITS_NAME

    def chunks(self, findings: Findings, meter: Meter | None = None) -> Iterator[bytes]:
        try:
            with nullcontext(self.copy) if self.copy else Path(self.name).open("rb") as file:
                yield from self._unpacked(file, findings, meter)
        except OSError as error:
            raise _unreadable(self.name, error) from None

    def _unpacked(self, file: IO[bytes], findings: Findings, meter: Meter | None) -> Iterator[bytes]:
        start, window, done = _Window(file, self.size).read(8), _Window(file, self.size), 0
        if kind := next((kind for magic, kind in _ARCHIVES.items() if start.startswith(magic)), None):
            findings.note(f"{self.name} is {kind}: unpack it first.")
            return
        read = next(
            (unpack(window).read1 for magic, unpack in _UNPACKERS.items() if start.startswith(magic)), window.read
        )
        try:
            while block := read(_BLOCK):
                if meter:
                    meter.add(window.position - done)
                done = window.position
                yield block
        except (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile):
            findings.note(f"{self.name} is damaged or cut off. It was read as far as it could be unpacked.")


def find_sources(paths: Iterable[str]) -> list[Source]:
    """Each file once, in the order given, except that a rotated log has its oldest part first."""
    sources: dict[str, Source] = {}
    for path in paths:
        try:
            for name in _files_in(path) if path != STANDARD_INPUT and Path(path).is_dir() else [path]:
                if (real := os.path.realpath(name)) not in sources:
                    sources[real] = _source(name)
        except OSError as error:
            raise _unreadable(error.filename or path, error) from None
    stems: dict[str, int] = {}

    def place(source: Source) -> tuple[int, int, str]:
        parts = _ROTATED.fullmatch(source.name)
        assert parts is not None
        stem = stems.setdefault(parts["stem"].removesuffix(".log"), len(stems))
        return stem, -int(parts["age"] or -1), parts["date"] or "now"

    return sorted(sources.values(), key=place)


def _files_in(folder: str) -> list[str]:
    def fail(error: OSError) -> None:
        raise error

    names = []
    for parent, folders, files in os.walk(folder, onerror=fail):
        folders[:] = [each for each in folders if not each.startswith(".")]
        names += [str(Path(parent, each)) for each in files if not each.startswith(".")]
    return sorted(filter(os.path.isfile, names), key=lambda name: re.sub("[0-9]+", lambda run: run[0].zfill(20), name))


def _source(name: str) -> Source:
    if name != STANDARD_INPUT and Path(name).is_file():
        status = Path(name).stat()
        return Source(name, status.st_size, status.st_mtime)
    copy = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as its source)
    source = Source(_ITS_NAME if name == STANDARD_INPUT else name, 0, 0, copy)
    weakref.finalize(source, copy.close)
    with nullcontext(sys.stdin.buffer) if name == STANDARD_INPUT else Path(name).open("rb") as pipe:
        shutil.copyfileobj(pipe, copy)
    source.size, source.modified = copy.tell(), os.fstat(copy.fileno()).st_mtime
    return source


def _unreadable(name: str, error: OSError) -> InputError:
    return InputError((), f"cannot read {name}: {error.strerror or error}")
