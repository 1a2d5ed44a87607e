"""Kept fields as seeds, actions and listings have them: a mapping from each name to a text, a mapping or a list."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from simulator.documents.decoding import decode
from simulator.documents.problems import InputError, at
from simulator.epp.own.kept.fields import DEEPEST
from simulator.registry.objects.base import RegistryObject
from simulator.registry.objects.kept import LONGEST_VALUE, Field, Fields
from simulator.registry.ttls import KEPT_AS
from simulator.world.kept.settings import NAME

_TEXT = "#text"
_KEY = re.compile(rf"@xml:lang|@(?!xmlns\Z){NAME}|{NAME}|{_TEXT}")


def fields_from(given: Any, depth: int = 1) -> Fields:
    if not isinstance(given, Mapping):
        raise InputError((), "must be fields with values, such as {vat: BE123}")
    if depth > DEEPEST:
        raise InputError((), f"is nested more than {DEEPEST} deep")
    fields: list[Field] = []
    for name, value in given.items():
        with at(str(name)):
            if not re.fullmatch(NAME, str(name)):
                raise ValueError("is not the name of an element: write it without a prefix")
            fields += _each(name, value, depth)
    return tuple(fields)


def _each(name: str, value: Any, depth: int) -> Iterator[Field]:
    for each in value if isinstance(value, list | tuple) else [value]:
        parts = each if isinstance(each, Mapping) else {_TEXT: each}
        for key in parts:
            if not _KEY.fullmatch(str(key)):
                raise InputError((str(key),), f"must be an element's name, @ and an attribute's name, or {_TEXT}")
        attributes = sorted((key[1:], _text(part)) for key, part in parts.items() if key[0] == "@")
        inner = {key: part for key, part in parts.items() if key[0] not in "@#"}
        yield Field(name, _text(parts.get(_TEXT)), tuple(attributes), fields_from(inner, depth + 1) if inner else ())


def _text(value: Any) -> str:
    if isinstance(value, bool | int | float):
        return str(value).lower()
    text = "" if value is None else decode(value, str)
    if len(text) > LONGEST_VALUE:
        raise ValueError(f"is longer than {LONGEST_VALUE:,} characters")
    return text


def show_fields(fields: Fields) -> dict[str, Any]:
    grouped: dict[str, list[Any]] = {}
    for each in fields:
        text = f"({each.omitted:,} characters, not kept)" if each.omitted else each.text
        parts = {f"@{name}": value for name, value in each.attributes} | show_fields(each.fields)
        grouped.setdefault(each.name, []).append(parts | ({_TEXT: text} if text else {}) if parts else text)
    return {name: values if len(values) > 1 else values[0] for name, values in grouped.items()}


def show_kept(obj: RegistryObject[Any]) -> dict[str, Any]:
    others = (each for each in obj.kept or () if each.namespace != KEPT_AS)  # TTLs have a key of their own.
    return {each.namespace: each.value or show_fields(each.fields) for each in others}
