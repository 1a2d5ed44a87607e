"""A registry's own IDN tables: IANA's text form, and the repertoire of an RFC 7940 file."""

import re
from collections import Counter
from typing import Annotated, ClassVar

from lxml import etree
from msgspec import Struct
from msgspec.structs import replace

from simulator.registry.idn import SHIPPED, IdnTable
from simulator.registry.names import Zones, ascii_name
from simulator.scenario.problems import InputError, at, unknown
from simulator.scenario.seeds import token

Ranges = list[tuple[int, int]]

_LGR = "{urn:ietf:params:xml:ns:lgr-1.0}"
_POINT = r"(?:U\+|0x)([0-9A-F]{4,6})\b"
_ENTRY = re.compile(
    rf"{_POINT}(?:\s*(?:\.\.|-|–)\s*(?:U\+|0x)?([0-9A-F]{{4,6}})\b)?(?:\([0-9, ]*\))?(.*)", re.IGNORECASE
)
_HEADING = re.compile(r"(Reference|Version)\b", re.IGNORECASE)  # RFC 3743 §5
_LAST_CODE_POINT = 0x10FFFF


class IdnTableSeed(Struct, frozen=True, kw_only=True):
    """With neither file nor text, `id` names a shipped table."""

    shorthand: ClassVar[str] = "id"
    id: Annotated[str, token(1, 64)]
    file: str | None = None
    text: str | None = None
    zones: tuple[str, ...] = ()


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
        return replace(shipped[seed.id.lower()], zones=chosen), None
    skipped: Counter[str] = Counter()
    with at("file" if seed.file else "text"):
        text = seed.text.lstrip("\ufeff")
        ranges = _repertoire(text, skipped) if text.lstrip().startswith("<") else _listed(text, skipped)
        if not ranges:
            raise ValueError("the table has no code points")
    counts = ", ".join(f"{what} ({count})" for what, count in skipped.items())
    notice = f"IDN table {seed.id}: only its code points are applied, not its {counts}" if skipped else None
    return IdnTable(seed.id, tuple(ranges), chosen), notice


def _listed(text: str, skipped: Counter[str]) -> Ranges:
    ranges = []
    for number, line in enumerate(text.splitlines(), 1):
        entry = line.partition("#")[0].strip()
        if not entry or _HEADING.match(entry):
            continue
        found = _ENTRY.fullmatch(entry)
        if found is None:
            raise ValueError(
                f"line {number}: {entry[:40]!r} is not a code point like U+00F1, or a range U+0061..U+007A"
            )
        if re.match(rf"\s+{_POINT}", found[3], re.IGNORECASE):
            skipped["sequences"] += 1
            continue
        if {int(point, 16) for point in re.findall(_POINT, found[3], re.IGNORECASE)} - {int(found[1], 16)}:
            skipped["variants"] += 1
        ranges.append(_range(found[1], found[2] or found[1], number))
    return ranges


def _repertoire(text: str, skipped: Counter[str]) -> Ranges:
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, load_dtd=False, no_network=True)
    try:
        root = etree.fromstring(text.lstrip().encode(), parser)
    except etree.XMLSyntaxError as error:
        raise ValueError(f"not well-formed XML: {error.msg}") from None
    if root.tag != f"{_LGR}lgr":
        raise ValueError(f"the root of an RFC 7940 file is <lgr> in the namespace {_LGR[1:-1]}")
    ranges = []
    for entry in root.iterfind(f"{_LGR}data/{_LGR}*"):
        points = entry.get("cp", "").split()
        if entry.tag == f"{_LGR}range":
            ranges.append(_range(entry.get("first-cp", ""), entry.get("last-cp", ""), entry.sourceline))
        elif len(points) == 1:
            ranges.append(_range(points[0], points[0], entry.sourceline))
        else:
            skipped["sequences"] += 1
        skipped.update("context rules" for name in ("when", "not-when") if entry.get(name))
        skipped.update("variants" for _ in entry.iterfind(f"{_LGR}var"))
    skipped.update("whole-label rules" for _ in root.iterfind(f"{_LGR}rules/{_LGR}rule"))
    skipped.update("actions" for _ in root.iterfind(f"{_LGR}rules/{_LGR}action"))
    return ranges


def _range(first: str, last: str, line: int | None) -> tuple[int, int]:
    if re.fullmatch("[0-9A-Fa-f]{4,6} [0-9A-Fa-f]{4,6}", f"{first} {last}"):
        low, high = int(first, 16), int(last, 16)
        if low <= high <= _LAST_CODE_POINT:
            return low, high
    raise ValueError(f"line {line}: {first[:20]} to {last[:20]} is not a range of code points")
