"""Searching by what people write: a name in Unicode, or a telephone number with its spaces."""

import re
import unicodedata
from contextlib import suppress

from simulator.registry.br import tax_ids
from simulator.registry.names import unicode_name
from simulator.registry.numbers import dialled
from simulator.registry.refusals.codes import Refusal

_NUMBER = re.compile(r"[-+*?() 0-9]*[0-9][-+*?() 0-9]*")
_REVERSED_DIGITS = re.compile(r"(?:[0-9]\.){2}")
_PREFIXES = {"ticket": ("#", "ticket "), "asn": ("AS", "AS ")}


def spellings(name: str) -> list[str]:
    """The name as EPP has it, and also in Unicode or as a dialled number. It may be any text that a client sent."""
    if _REVERSED_DIGITS.match(name):
        return [name, dialled(name)]
    with suppress(UnicodeError):
        if "xn--" in name.lower():
            return [name, unicode_name(name.lower())]
    return [name]


def searchable(kind: str, key: str) -> list[str]:
    """An object's id in each form in which it is shown or commonly written, such as AS64501 or a bare CNPJ."""
    if kind == "organization":
        with suppress(Refusal):
            shown = tax_ids.punctuated(key, lambda refusal: None)
            forms = shown, tax_ids.other_spelling(shown)
            return [key, *forms, *map(tax_ids.digits, forms)]
    return [*spellings(key), *(prefix + key for prefix in _PREFIXES.get(kind, ()))]


def sought(typed: str) -> set[str]:
    """The forms of a search text to compare with `spellings`: as it was typed, and normalized."""
    if _NUMBER.fullmatch(typed[:255]):
        return {typed, re.sub(r"\(0\)|[-() ]", "", typed)}
    return {typed, unicodedata.normalize("NFC", typed)}
