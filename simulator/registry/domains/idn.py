"""IDN tables, and which names they admit (the IDN mapping draft, §3.2.1)."""

import unicodedata

from msgspec import Struct

from simulator.registry import refusals
from simulator.registry.names import unicode_name
from simulator.registry.refusals.codes import Refuse, always

_EVERYWHERE = "-0123456789"
_LATIN = "abcdefghijklmnopqrstuvwxyz"
ALPHABETS = {
    "es": _LATIN + "áéíñóúü",
    "pt": _LATIN + "àáâãçéêíóôõúü",
    "de": _LATIN + "äöüß",
    "fr": _LATIN + "àâæçèéêëîïôùûüÿœ",
    "Grek": "αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐΰ",
    "Cyrl": "абвгдеёжзийклмнопрстуфхцчшщъыьэюя" + "ґєіїў" + "ђјљњћџѓѕќ",  # Russian; Ukrainian, Belarusian; South Slavic
}


class IdnTable(Struct, frozen=True):
    id: str
    ranges: tuple[tuple[int, int], ...]  # of code points, first and last
    zones: tuple[str, ...] = ()  # none: all
    sequences: tuple[str, ...] = ()  # whose code points need not be allowed singly
    languages: tuple[str, ...] = ()  # the tags that choose it, where a command names a language

    def first_stranger(self, label: str) -> str | None:
        """RFC 7940 §8.1: at each place, the longest entry that fits is taken."""
        while label:
            length = max((len(each) for each in self.sequences if label.startswith(each)), default=0)
            point = ord(label[0])
            if not length and not any(low <= point <= high for low, high in self.ranges):
                return label[0]
            label = label[length or 1 :]
        return None


SHIPPED = tuple(
    IdnTable(name, tuple((ord(each), ord(each)) for each in _EVERYWHERE + letters))
    for name, letters in ALPHABETS.items()
)


class IdnChoice(Struct, frozen=True):
    table: str
    unicode_name: str | None = None
    is_language: bool = False  # whether `table` is a language tag

    def names_of(self, table: IdnTable) -> tuple[str, ...]:
        return table.languages if self.is_language and table.languages else (table.id,)


def is_idn(name: str) -> bool:
    return name.startswith("xn--")


class IdnTables:
    def __init__(self, tables: tuple[IdnTable, ...]) -> None:
        self.tables = tables

    def of_zone(self, name: str) -> list[IdnTable]:
        zone = name.partition(".")[2]
        return [table for table in self.tables if not table.zones or zone in table.zones]

    def admitting(self, name: str) -> IdnTable | None:
        label = unicode_name(name.partition(".")[0])
        return next((table for table in self.of_zone(name) if table.first_stranger(label) is None), None)

    def inferred(self, name: str, refuse: Refuse = always) -> str:
        """The id of the first table that admits an IDN. Any other name has none."""
        if not is_idn(name):
            return ""
        if (table := self.admitting(name)) is None:
            refuse(refusals.InNoIdnTable("name", value=name))
            return ""
        return table.id

    def _guessed(self, name: str) -> str:
        table = self.admitting(name) if is_idn(name) else None
        return table.id if table else ""

    def verified(self, name: str, choice: IdnChoice | None, refuse: Refuse = always) -> str:
        """The id of the table to keep with the domain. `name` has passed RFC 5891 §4.2 as part of its syntax."""
        if choice is None:
            if is_idn(name):
                refuse(refusals.MissingIdnTable("name", value=name))
            return self._guessed(name)
        if choice.unicode_name is not None:
            _require_same(name, choice.unicode_name, refuse)
        offered = {each: table for table in self.of_zone(name) for each in choice.names_of(table)}
        table = next((table for each, table in offered.items() if each.lower() == choice.table.lower()), None)
        if table is None:
            refuse(refusals.UnknownIdnTable("table", value=choice.table, known=list(offered) or "-"))
            return self._guessed(name)
        if stranger := table.first_stranger(unicode_name(name.partition(".")[0])):
            refuse(
                refusals.CharacterNotInIdnTable(
                    "name", value=name, code_point=f"U+{ord(stranger):04X}", character=stranger, table=table.id
                )
            )
        return table.id if is_idn(name) else ""


def _require_same(name: str, stated: str, refuse: Refuse) -> None:
    if not unicodedata.is_normalized("NFC", stated):
        refuse(refusals.UnicodeNameNotNormalized("uname", value=stated))
        stated = unicodedata.normalize("NFC", stated)
    actual = unicode_name(name)
    # Letter by letter: str.lower() has to guess which sigma is meant, and valid Cherokee letters are capitals.
    if len(stated) != len(actual) or not all(
        given.lower() == letter or given in (letter, letter.upper())
        for given, letter in zip(stated, actual, strict=True)
    ):
        refuse(refusals.UnicodeNameMismatch("uname", name=name, actual=actual, value=stated))
