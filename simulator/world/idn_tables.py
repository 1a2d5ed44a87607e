"""A registry's own IDN tables: IANA's text form, and RFC 7940 files."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Annotated, ClassVar

from lxml import etree
from msgspec import Struct
from msgspec.structs import replace

from simulator.documents.problems import InputError, at, unknown
from simulator.registry.domains.contexts import Context
from simulator.registry.domains.idn import SHIPPED, IdnTable
from simulator.registry.domains.variant_index import Variant
from simulator.registry.names import Zones, ascii_name
from simulator.registry.policy.sessions import Language
from simulator.world.idn_rules import HEX, LGR, Element, Rules, UnknownPropertyError, code_point, span_of, text_of
from simulator.world.seeding.seeds import token

_POINT = rf"(?:U\+|0x){HEX}\b"
_REFERENCES = re.compile(r"\([0-9, ]*\)")  # RFC 3743 §5
_RANGE = re.compile(rf"{_POINT}\s*(?:\.{{2,3}}|…|-|–|to)\s*(?:U\+|0x)?{HEX}\b|{HEX}\.\.{HEX}(?=\s*(;|$))", re.I)
# RFC 3743 writes no U+. The column must then hold nothing else, or a date in the heading would pass for an entry.
_ENTRY = re.compile(rf"{_POINT}(?:[ +]+{_POINT})*(?!\s*\.\.)|{HEX}(?: {HEX})*(?=\s*(;|$))", re.I)
_DIGITS = re.compile(rf"(?:\b|(?<=0x)){HEX}\b", re.I)
# RFC 3743 puts spaces between the code points of one variant, and RFC 4290 hyphens.
_VARIANT = re.compile(rf"(?:U\+|0X)?{HEX}(?:[ +-]+(?:U\+|0X)?{HEX})*")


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
    with_variants: bool  # and with context rules
    ranges: list[tuple[int, int]] = field(default_factory=list)
    sequences: list[str] = field(default_factory=list)
    variants: list[Variant] = field(default_factory=list)
    range_contexts: list[tuple[int, int, tuple[Context, ...]]] = field(default_factory=list)
    sequence_contexts: dict[str, tuple[Context, ...]] = field(default_factory=dict)
    skipped: Counter[str] = field(default_factory=Counter)

    def __bool__(self) -> bool:
        return bool(self.ranges or self.sequences)

    def add_range(self, first: str, last: str, line: int | None) -> None:
        low, high = code_point(first, line), code_point(last, line)
        if low > high:
            raise ValueError(f"line {line}: the range {first} to {last} runs backwards")
        self.ranges.append((low, high))

    def add(self, points: list[str], line: int | None) -> None:
        if len(points) == 1:
            self.add_range(points[0], points[0], line)
        elif points:  # RFC 7940 has an empty entry, only as the source of variants
            self.sequences.append(_text(points, line))


def load_table(seed: IdnTableSeed, zones: Zones, with_variants: bool = False) -> tuple[IdnTable, str | None]:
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
        found = _Repertoire(with_variants)
        (_read_xml if text.lstrip().startswith("<") else _read_lines)(text, found)
        if not found:
            raise ValueError("the table has no code points: each starts a line, as U+00F1 or U+0061..U+007A")
    counts = ", ".join(f"{what} ({count})" for what, count in found.skipped.items())
    applied = "code points, variants and context rules" if with_variants else "code points"
    notice = f"IDN table {seed.id}: only its {applied} are applied, not its {counts}" if counts else None
    if not with_variants and found.skipped.keys() & {"variants", "context rules"}:
        notice = f"{notice}. The policy key names.idn_variants applies variants and context rules"
    table = IdnTable(seed.id, tuple(found.ranges), chosen, tuple(found.sequences), seed.languages)
    return replace(
        table,
        variants=tuple(each for each in found.variants if each.source != each.target),
        range_contexts=tuple(found.range_contexts),
        sequence_contexts=tuple(found.sequence_contexts.items()),
    ), notice


def _read_lines(text: str, found: _Repertoire) -> None:
    # Not splitlines(): a comment may show any character, and line numbers must be the editor's.
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        entry = _REFERENCES.sub("", line.partition("#")[0]).replace('"', "").strip()
        if span := _RANGE.match(entry):
            first, last = _DIGITS.findall(span[0].replace("to", " "))
            found.add_range(first, last, number)
        elif listed := _ENTRY.match(entry):
            points = _DIGITS.findall(listed[0].upper())
            found.add(points, number)
            _read_columns(entry[listed.end() :].upper(), points, number, found)
        elif entry and (found or entry.upper().startswith("U+")):
            raise ValueError(
                f"line {number}: {entry[:40]!r} is not a code point like U+00F1, or a range U+0061..U+007A. "
                "A comment starts with #"
            )
        elif entry:  # many published tables open with prose that is not marked as a comment
            found.skipped["lines of heading"] += 1


def _read_columns(columns: str, points: list[str], line: int, found: _Repertoire) -> None:
    """What follows an entry on its line: preferred variants and others, or a remark."""
    in_columns = _DIGITS.findall if columns.lstrip()[:1] in ";|" else _prefixed
    unread = set(in_columns(columns)) - set(points)
    for cell in re.split(r"[;|:,\t]", columns) if found.with_variants else ():
        if _VARIANT.fullmatch(cell.strip()) and (target := in_columns(cell)):
            found.variants.append(Variant(_text(points, line), _text(target, line)))
            unread -= set(target)
    if unread:
        found.skipped["code points in remarks" if found.with_variants else "variants"] += 1


def _text(points: list[str], line: int | None) -> str:
    return "".join(chr(code_point(each, line)) for each in points)


def _prefixed(text: str) -> list[str]:
    return [each[2:] for each in re.findall(_POINT, text, re.I)]


def _read_xml(text: str, found: _Repertoire) -> None:
    if re.match(r"\s*<(!doctype html|html)", text, re.I):
        raise ValueError("this is a web page: save the table itself, as text or as RFC 7940 XML")
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, load_dtd=False, no_network=True)
    try:
        root = etree.fromstring(text.lstrip().encode(), parser)
    except etree.XMLSyntaxError as error:
        raise ValueError(f"not well-formed XML: {error.msg}") from None
    if root.tag != f"{LGR}lgr":
        raise ValueError(f"the root of an RFC 7940 file is <lgr> in the namespace {LGR[1:-1]}")
    rules, skipped = Rules(root) if found.with_variants else None, found.skipped
    for entry in root.iterfind(f"{LGR}data/{LGR}*"):
        variants = entry.findall(f"{LGR}var")
        if rules:
            found.variants += [Variant(text_of(entry), text_of(v), _contexts(v, rules, skipped)) for v in variants]
        else:
            skipped.update("variants" for _ in variants)
        # ICANN's files list other scripts' look-alikes, and mark each with such a variant of itself.
        if any(var.get("cp") == entry.get("cp") and var.get("type") == "out-of-repertoire-var" for var in variants):
            continue
        points = entry.get("cp", "").split()
        if entry.tag == f"{LGR}range":
            found.add_range(entry.get("first-cp", ""), entry.get("last-cp", ""), entry.sourceline)
        else:
            found.add(points, entry.sourceline)
        if contexts := _contexts(entry, rules, skipped):
            if entry.tag == f"{LGR}range" or len(points) == 1:
                found.range_contexts.append((*span_of(entry), contexts))
            else:
                found.sequence_contexts[text_of(entry)] = contexts
    actions = root.findall(f"{LGR}rules/{LGR}action")
    in_actions = {action.get(key) for action in actions for key in ("match", "not-match")}
    named = (rule.get("name") for rule in root.iterfind(f"{LGR}rules/{LGR}rule"))
    skipped.update("whole-label rules" for name in named if not rules or name in in_actions)
    skipped.update("actions" for _ in actions)


def _contexts(element: Element, rules: Rules | None, skipped: Counter[str]) -> tuple[Context, ...]:
    if rules is None:
        skipped.update("context rules" for name in ("when", "not-when") if element.get(name))
        return ()
    try:
        return rules.contexts_of(element)
    except UnknownPropertyError as error:
        skipped[f"contexts that need the Unicode property {error}"] += 1
        return ()
