"""IDN tables, and which names they admit (the IDN mapping draft, §3.2.1)."""

import unicodedata

from msgspec import Struct

from simulator.registry import refusals
from simulator.registry.domains.contexts import Context
from simulator.registry.domains.variant_index import Variant, VariantIndex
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
    # These three are empty unless the policy has names.idn_variants.
    variants: tuple[Variant, ...] = ()
    range_contexts: tuple[tuple[int, int, tuple[Context, ...]], ...] = ()
    sequence_contexts: tuple[tuple[str, tuple[Context, ...]], ...] = ()

    def first_stranger(self, label: str) -> tuple[str, str | None] | None:
        """The first character that is not allowed, with the context rule that it breaks if the table lists it.

        RFC 7940 §8.1: at each place, the longest entry that fits is taken.
        """
        place = 0
        while place < len(label):
            entries = [each for each in self.sequences if label.startswith(each, place)]
            if any(low <= ord(label[place]) <= high for low, high in self.ranges):
                entries.append(label[place])
            broken = None
            for entry in sorted(entries, key=len, reverse=True):
                if (broken := self._broken_rule(label, place, entry)) is None:
                    place += len(entry)
                    break
            else:
                return label[place], broken
        return None

    def _broken_rule(self, label: str, place: int, entry: str) -> str | None:
        if len(entry) == 1:
            found = (contexts for low, high, contexts in self.range_contexts if low <= ord(entry) <= high)
        else:
            found = (contexts for sequence, contexts in self.sequence_contexts if sequence == entry)
        return next((each.name for each in next(found, ()) if not each.holds(label, place, place + len(entry))), None)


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
        mapping = [table for table in tables if table.variants]
        self._indexes = {  # Under "" is that of the zones which no table names.
            zone: VariantIndex(variants)
            for zone in {"", *(zone for table in mapping for zone in table.zones)}
            if (variants := [v for table in mapping if not table.zones or zone in table.zones for v in table.variants])
        }

    def variant_index(self, name: str) -> VariantIndex | None:
        """All of a zone's tables count, because an ASCII name has none and a rival may name another."""
        return self._indexes.get(name.partition(".")[2]) or self._indexes.get("")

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
            character, rule = stranger
            facts = {"value": name, "code_point": f"U+{ord(character):04X}", "character": character, "table": table.id}
            if rule is None:
                refuse(refusals.CharacterNotInIdnTable("name", **facts))
            else:
                refuse(refusals.CharacterOutOfContext("name", **facts, rule=rule))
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
