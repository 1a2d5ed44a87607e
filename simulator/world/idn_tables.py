"""A registry's own IDN tables: IANA's text form, and the repertoire of an RFC 7940 file."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Annotated, ClassVar

from lxml import etree
from msgspec import Struct
from msgspec.structs import replace

from simulator.documents.problems import InputError, at, unknown
from simulator.registry.domains.idn import SHIPPED, IdnTable
from simulator.registry.names import Zones, ascii_name
from simulator.registry.policy.sessions import Language
from simulator.world.seeding.seeds import token

_LGR = "{urn:ietf:params:xml:ns:lgr-1.0}"
_HEX = "[0-9A-F]{4,6}"
_POINT = rf"(?:U\+|0x){_HEX}\b"
_REFERENCES = re.compile(r"\([0-9, ]*\)")  # RFC 3743 §5
_RANGE = re.compile(rf"{_POINT}\s*(?:\.{{2,3}}|…|-|–|to)\s*(?:U\+|0x)?{_HEX}\b|{_HEX}\.\.{_HEX}(?=\s*(;|$))", re.I)
# RFC 3743 writes no U+. The column must then hold nothing else, or a date in the heading would pass for an entry.
_ENTRY = re.compile(rf"{_POINT}(?:[ +]+{_POINT})*(?!\s*\.\.)|{_HEX}(?: {_HEX})*(?=\s*(;|$))", re.I)
_DIGITS = re.compile(rf"(?:\b|(?<=0x)){_HEX}\b", re.I)
_LAST_CODE_POINT = 0x10FFFF


class IdnTableSeed(Struct, frozen=True, kw_only=True):
    """An IDN table to load. If neither `file` nor `text` is given, `id` names a table that ships with eppsim."""

    shorthand: ClassVar[str] = "id"
    id: Annotated[str, token(1, 64)]
    file: str | None = None
    text: str | None = None
    zones: tuple[str, ...] = ()
    languages: tuple[Language, ...] = ()


@dataclass
class _Repertoire:
    ranges: list[tuple[int, int]] = field(default_factory=list)
    sequences: list[str] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)

    def __bool__(self) -> bool:
        return bool(self.ranges or self.sequences)

    def add_range(self, first: str, last: str, line: int | None) -> None:
        low, high = _code_point(first, line), _code_point(last, line)
        if low > high:
            raise ValueError(f"line {line}: the range {first} to {last} runs backwards")
        self.ranges.append((low, high))

    def add(self, points: list[str], line: int | None) -> None:
        if len(points) == 1:
            self.add_range(points[0], points[0], line)
        elif points:  # RFC 7940 has an empty entry, only as the source of variants
            self.sequences.append("".join(chr(_code_point(each, line)) for each in points))


def load_table(seed: IdnTableSeed, zones: Zones) -> tuple[IdnTable, str | None]:
    """The table, and a notice of what in it is not applied."""
    with at("zones"):
        chosen = tuple(ascii_name(zone).strip(".").lower() for zone in seed.zones)
        for zone in chosen:
            if zone not in zones:
                raise ValueError(unknown("zone", zone, zones.names))
    if seed.text is None:
        if seed.file is not None:
            raise InputError(("file",), "only a scenario that is itself a file may name one: give the table as text")
        shipped = {table.id.lower(): table for table in SHIPPED}
        if seed.id.lower() not in shipped:
            raise InputError(("id",), unknown("shipped IDN table", seed.id, (table.id for table in SHIPPED)))
        return replace(shipped[seed.id.lower()], zones=chosen, languages=seed.languages), None
    with at("file" if seed.file else "text"):
        text = seed.text.lstrip("\ufeff")
        found = _read_xml(text) if text.lstrip().startswith("<") else _read_lines(text)
        if not found:
            raise ValueError("the table has no code points: each starts a line, as U+00F1 or U+0061..U+007A")
    counts = ", ".join(f"{what} ({count})" for what, count in found.skipped.items())
    notice = f"IDN table {seed.id}: only its code points are applied, not its {counts}" if counts else None
    return IdnTable(seed.id, tuple(found.ranges), chosen, tuple(found.sequences), seed.languages), notice


def _read_lines(text: str) -> _Repertoire:
    found = _Repertoire()
    # Not splitlines(): a comment may show any character, and line numbers must be the editor's.
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        entry = _REFERENCES.sub("", line.partition("#")[0]).replace('"', "").strip()
        if span := _RANGE.match(entry):
            first, last = _DIGITS.findall(span[0].replace("to", " "))
            found.add_range(first, last, number)
        elif listed := _ENTRY.match(entry):
            points = _DIGITS.findall(listed[0].upper())
            found.add(points, number)
            columns = entry[listed.end() :].upper()
            if set(_DIGITS.findall(columns) if columns.lstrip()[:1] in ";|" else _prefixed(columns)) - set(points):
                found.skipped["variants"] += 1
        elif entry and (found or entry.upper().startswith("U+")):
            raise ValueError(
                f"line {number}: {entry[:40]!r} is not a code point like U+00F1, or a range U+0061..U+007A. "
                "A comment starts with #"
            )
        elif entry:  # many published tables open with prose that is not marked as a comment
            found.skipped["lines of heading"] += 1
    return found


def _prefixed(text: str) -> list[str]:
    return [each[2:] for each in re.findall(_POINT, text, re.I)]


def _read_xml(text: str) -> _Repertoire:
    if re.match(r"\s*<(!doctype html|html)", text, re.I):
        raise ValueError("this is a web page: save the table itself, as text or as RFC 7940 XML")
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, load_dtd=False, no_network=True)
    try:
        root = etree.fromstring(text.lstrip().encode(), parser)
    except etree.XMLSyntaxError as error:
        raise ValueError(f"not well-formed XML: {error.msg}") from None
    if root.tag != f"{_LGR}lgr":
        raise ValueError(f"the root of an RFC 7940 file is <lgr> in the namespace {_LGR[1:-1]}")
    found = _Repertoire()
    skipped = found.skipped
    for entry in root.iterfind(f"{_LGR}data/{_LGR}*"):
        variants = entry.findall(f"{_LGR}var")
        skipped.update("variants" for _ in variants)
        # ICANN's files list other scripts' look-alikes, and mark each with such a variant of itself.
        if any(var.get("cp") == entry.get("cp") and var.get("type") == "out-of-repertoire-var" for var in variants):
            continue
        if entry.tag == f"{_LGR}range":
            found.add_range(entry.get("first-cp", ""), entry.get("last-cp", ""), entry.sourceline)
        else:
            found.add(entry.get("cp", "").split(), entry.sourceline)
        skipped.update("context rules" for name in ("when", "not-when") if entry.get(name))
    skipped.update("whole-label rules" for _ in root.iterfind(f"{_LGR}rules/{_LGR}rule"))
    skipped.update("actions" for _ in root.iterfind(f"{_LGR}rules/{_LGR}action"))
    return found


def _code_point(digits: str, line: int | None) -> int:
    if not re.fullmatch(_HEX, digits, re.I) or int(digits, 16) > _LAST_CODE_POINT:
        raise ValueError(f"line {line}: {digits[:20]!r} is not a code point")
    return int(digits, 16)
