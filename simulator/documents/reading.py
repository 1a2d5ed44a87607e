"""YAML and JSON as people save them, read into plain data that remembers its lines.

Every scalar stays text. Only the field that receives it knows whether NO is a country or 0123 a password.
"""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from simulator.collector import collector_paused
from simulator.documents.encodings import NotText, Text, as_text
from simulator.documents.encodings import decoded as decoded
from simulator.documents.notes import MOST_NOTES, Note
from simulator.documents.problems import DEEPEST_NESTING, InputError, KeyPath, dotted
from simulator.progress import counted

LARGEST_DOCUMENT = 64 * 1024 * 1024
MOST_VALUES = 1_000_000
MOST_JSON_VALUES = 8_000_000  # a snapshot of the largest size has about 5,000,000

_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_TAGS = re.compile(r"!|tag:yaml\.org,2002:(str|int|float|bool|timestamp|map|seq)")
_NO_BREAK_SPACE = "replace the no-break space (U+00A0) with a plain one"
_SLIPS = {
    r" *\t\s*[\w-]": "indent with spaces, not tabs",  # JSON, whose keys are quoted, may have them
    r"[ -]*(\w+:)?\xa0": _NO_BREAK_SPACE,
    r"```": "remove the ``` lines around the document",
    r"\s*/[/*]": "a comment starts with #, not // or /*",
    r"[ -]*\w+:[^\s:]+\s*$": "put a space after the colon",
}
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_files_read: ContextVar[dict[Path, bytes] | None] = ContextVar("files_read", default=None)


@dataclass
class Document:
    source: str
    data: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    # A document that was put together from others has no lines. This says where each of its parts came from.
    origins: "dict[KeyPath, tuple[Document, KeyPath]]" = field(default_factory=dict)

    @contextmanager
    def placing_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            for each in error.each:
                each.place = each.place or self.place_of(each.path)
            error.document = self
            raise

    def place_of(self, path: KeyPath) -> str:
        """The file and line of the value at this path, or else of the nearest one that holds it."""
        known = path
        while known and known not in self.lines and known not in self.origins:
            known = known[:-1]
        if known in self.origins:
            document, start = self.origins[known]
            return document.place_of((*start, *path[len(known) :]))
        return self.place(self.lines.get(known))

    def worded(self, notes: list[Note]) -> list[str]:
        """Each note with its file, line and key, like an error."""
        parts = [(each.path and self.place_of(each.path), dotted(each.path or ()), each.message) for each in notes]
        lines = list(dict.fromkeys(": ".join(str(part) for part in each if part) for each in parts))
        return lines[:MOST_NOTES] + [f"({len(lines) - MOST_NOTES:,} more notes like these)"] * (len(lines) > MOST_NOTES)

    def place(self, line: int | None) -> str:
        return f"{self.source}:{line}" if line else self.source

    def error(self, line: int | None, message: str, path: KeyPath = ()) -> InputError:
        error = InputError(path, message)
        error.place = self.place(line)
        return error


def content_of(path: Path) -> bytes:
    """Read a file, up to one byte more than a document may have. That byte shows that the file is too large."""
    with path.open("rb") as file:
        content = file.read(LARGEST_DOCUMENT + 1)
    if (files := _files_read.get()) is not None:
        files[path] = content
    return content


@contextmanager
def noting_files() -> Iterator[dict[Path, bytes]]:
    """Collects every file that is read in this block, with what it held."""
    files: dict[Path, bytes] = {}
    token = _files_read.set(files)
    try:
        yield files
    finally:
        _files_read.reset(token)


def whole_content(path: Path) -> bytes:
    document = Document(str(path))
    try:
        content = content_of(path)
    except OSError as error:
        raise document.error(None, f"cannot be read: {error.strerror}") from None
    if len(content) > LARGEST_DOCUMENT:
        raise document.error(None, f"is larger than {LARGEST_DOCUMENT >> 20} MiB")
    return content


def text_in(content: bytes, source: str, encoding: str | None = None) -> Text:
    try:
        return as_text(content, encoding)
    except NotText as error:
        placed = Document(source).error(error.line, str(error))
        placed.column = ""  # The key that named the file says nothing about this line.
        raise placed from None


def read_text(text: str, source: str) -> Document:
    document = Document(source)
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    try:
        with collector_paused():
            _Reader(document, text).read()
    except (yaml.YAMLError, UnicodeError) as error:
        try:
            with Document(source).placing_errors():
                return Document(source, read_json(text))  # Some valid JSON is not valid YAML.
        except (ValueError, RecursionError):
            raise _syntax_error(document, text, error) from None
    return document


def read_json(text: str) -> Any:
    if sum(map(text.count, ",[{")) > MOST_JSON_VALUES:  # counted first: parsed, each takes some 80 bytes
        raise InputError((), f"has more than {MOST_JSON_VALUES:,} values")
    return json.loads(text, object_pairs_hook=_unique_keys, parse_float=_fraction)


def _fraction(text: str) -> float | str:
    """A person who typed 1.000 or 2.500 may mean thousands, so that spelling is kept. Programs drop the last zero."""
    return (
        text if text[-1] == "0" and text[-4:-3] == "." and len(text) <= 8 and "e" not in text.lower() else float(text)
    )


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise InputError((key,), "this key is given twice")
        mapping[key] = value
    return mapping


def _syntax_error(document: Document, text: str, error: Exception) -> InputError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        found = yaml.reader.Reader.NON_PRINTABLE.search(text)
        place = text.count("\n", 0, found.start()) + 1 if found else None
        return document.error(place, f"not valid YAML or JSON: {str(error).splitlines()[0]}")
    line = error.problem_mark.line
    message = " ".join(part for part in (error.problem, error.context) if part)
    lines = text.split("\n")
    # The parser may notice a mistake only on the next line, or later still if the mistake is above an opening brace.
    for number in (line, line - 1, 0):
        for slip, advice in _SLIPS.items():
            if 0 <= number < len(lines) and re.match(slip, lines[number]):
                return document.error(number + 1, f"not valid YAML or JSON: {advice}")
    return document.error(line + 1, f"not valid YAML or JSON: {message}")


def _line(event: Any) -> int:
    line: int = event.start_mark.line
    return line + 1


class _Reader:
    """Builds on the parser's events, so that no tag constructs anything and depth is checked on the way in."""

    def __init__(self, document: Document, text: str) -> None:
        self._document, self._lines = document, document.lines
        self._events: Iterator[Any] = iter(counted(yaml.parse(text, Loader=_LOADER), "Reading values"))
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._values = self._characters = 0

    def read(self) -> None:
        event: Any
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                self._lines.setdefault((), _line(event))
                value = self._value(event, ())
                if self._document.data is None:
                    self._document.data = value
                elif value is not None:
                    raise self._error(event, "a file holds one document: remove the --- between them", ())

    def _error(self, event: Any, message: str, path: KeyPath) -> InputError:
        return self._document.error(_line(event), message, path)

    def _value(self, event: Any, path: KeyPath) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event, path)
        if len(path) > DEEPEST_NESTING:
            raise self._error(event, f"is nested more than {DEEPEST_NESTING} deep", path[:1])
        if event.tag and not _PLAIN_TAGS.fullmatch(event.tag):
            raise self._error(event, f"the tag {event.tag} has no meaning here: quote text that starts with !", path)
        values, characters = self._values, self._characters
        self._values += 1
        if self._values > MOST_VALUES:
            raise self._error(event, f"has more than {MOST_VALUES:,} values: use generate for bulk", ())
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if event.value in _NULLS and not event.style and not event.tag else event.value
            self._characters += len(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(path)
        else:
            value = self._mapping(path)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._values - values, self._characters - characters)
        return value

    def _sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            inner = (*path, len(items))
            self._lines.setdefault(inner, _line(event))
            items.append(self._value(event, inner))
        return items

    def _mapping(self, path: KeyPath) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error(event, "a key must be plain text", path)
            key = sys.intern(event.value)  # A long list repeats the same few keys.
            if "\xa0" in key and not event.style:  # to YAML it is a letter, so it joins the key
                raise self._error(event, _NO_BREAK_SPACE, path)
            inner = (*path, key)
            if key in mapping:
                raise self._error(event, f"this key is also on line {self._lines[inner]}", inner)
            self._lines[inner] = _line(event)
            self._characters += len(key)
            mapping[key] = self._value(next(self._events), inner)
        return self._merged(mapping, path) if "<<" in mapping else mapping

    def _merged(self, mapping: dict[str, Any], path: KeyPath) -> dict[str, Any]:
        merged = mapping.pop("<<")
        for base in merged if isinstance(merged, list) else [merged]:
            if not isinstance(base, dict):
                raise self._document.error(self._lines[(*path, "<<")], "<< merges mappings only", path)
            mapping = base | mapping
        return mapping

    def _alias(self, event: Any, path: KeyPath) -> Any:
        if event.anchor not in self._anchors:
            raise self._error(event, f"*{event.anchor} refers to no anchor: quote text that starts with *", path)
        value, values, characters = self._anchors[event.anchor]
        self._values += values
        self._characters += characters
        if self._characters > LARGEST_DOCUMENT:
            raise self._error(event, f"aliases stand for more than {LARGEST_DOCUMENT >> 20} MiB of text", path)
        if self._values > MOST_VALUES:
            raise self._error(event, f"aliases stand for more than {MOST_VALUES:,} values", path)
        return value
