"""Plain data to typed values.

msgspec checks each value. The walk is ours, because its errors name neither a mapping's key nor a likely spelling.
"""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import FieldInfo

from simulator.documents.hints import unknown_key
from simulator.documents.problems import DEEPEST_NESTING, Errors, InputError, KeyPath, at, unknown
from simulator.timespec import Duration, Moment

T = TypeVar("T")
MOST_ITEMS = 250_000

_AMOUNT = re.compile(r"[+-]?([0-9]{1,12}(\.[0-9]{0,30})?|\.[0-9]{1,30})")


def _amount(text: str) -> Decimal:
    if not _AMOUNT.fullmatch(text):
        raise ValueError(
            f"{text[:40]!r} is not an amount: write it like 1250.00, with at most 12 digits before the point"
        )
    return Decimal(text) or Decimal(0)  # 0.0000000 would be saved as 0E-7, which is not read back


_FROM_TEXT: dict[Any, Any] = {Duration: Duration.parse, Moment: Moment, Decimal: _amount}
_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WHOLE_NUMBER = re.compile(r"[+-]?[0-9]{1,30}(_[0-9]{3})*")


def must_be(expectation: str, **constraints: Any) -> Meta:
    """Constraints, with the words to use when a value breaks them."""
    return Meta(extra={"expectation": expectation}, **constraints)


def shaped_like(name: str) -> Meta:
    """Annotate a mapping that is decoded later, so that the JSON Schema can still describe its shape."""
    return Meta(extra={"shape": name})


def decode(data: Any, target: type[T], path: KeyPath = ()) -> T:
    """A lone value may stand for a list of one, and for a struct whose class names its `shorthand` field.

    A class with `variants` stands for the one of them that its `chosen_by` key names.
    """
    value: T = _decode(data, target, path)
    return value


def plain(value: Any) -> Any:
    """The way back, to what JSON can hold."""
    return msgspec.to_builtins(value, enc_hook=str)


def _decode(data: Any, annotated: Any, path: KeyPath) -> Any:
    target, *notes = get_args(annotated) if get_origin(annotated) is Annotated else (annotated,)
    origin, arguments = get_origin(target), get_args(target)
    if target is Any:
        return data
    if origin in (Union, UnionType):
        (only,) = (member for member in arguments if member is not NoneType)
        return None if data is None else _decode(data, only, path)
    if origin is dict:
        if arguments[1] is Any and not notes:  # nothing decodes it later, and a snapshot must be able to hold it
            _require_plain(data, path)
        pairs = _mapping(data, path).items()
        parts = [part for key, item in pairs for part in ((key, arguments[0], key), (item, arguments[1], key))]
        decoded = _decode_all(parts, path, Errors())
        return dict(zip(decoded[::2], decoded[1::2], strict=True))
    if isinstance(target, type) and issubclass(target, Struct):
        return _struct(data, target, path)
    if origin is tuple:
        items = data if isinstance(data, list | tuple) else [] if data is None else [data]
        if len(items) > MOST_ITEMS:
            raise InputError(path, f"has more than {MOST_ITEMS:,} items: use generate for bulk")
        value = tuple(_decode_all(((item, arguments[0], index) for index, item in enumerate(items)), path, Errors()))
        target = tuple[Any, ...]
    else:
        value = _scalar(data, target, path)
    return _constrained(value, target, notes, path)


def _decode_all(parts: Iterable[tuple[Any, Any, str | int]], path: KeyPath, errors: Errors) -> list[Any]:
    """Each part is its data, its type and its step in the path. An error in one does not hide those in the others."""
    values = []
    for data, target, step in parts:
        try:
            values.append(_decode(data, target, (*path, step)))
        except InputError as error:
            errors.add(error)
    errors.raise_any()
    return values


def _require_plain(data: Any, path: KeyPath) -> None:
    if len(path) > DEEPEST_NESTING:
        raise InputError(path[:3], f"is nested more than {DEEPEST_NESTING} deep")
    if isinstance(data, str):
        _scalar(data, str, path)
    for key, item in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        _require_plain(key, path)
        _require_plain(item, (*path, key))


def _mapping(data: Any, path: KeyPath) -> dict[str, Any]:
    if data is not None and not isinstance(data, dict):
        raise InputError(path, f"must be keys with values, not {_described(data)}")
    return data or {}


@cache
def _fields(target: type[Struct]) -> dict[str, FieldInfo]:
    return {field.encode_name: field for field in msgspec.structs.fields(target)}


def _struct(data: Any, target: type[Struct], path: KeyPath) -> Struct:
    if isinstance(data, str | int) and hasattr(target, "shorthand"):
        data = {target.shorthand: data}
    given = _mapping(data, path)
    if hasattr(target, "variants"):
        target = _variant(given, target, path)
    fields, errors = _fields(target), Errors()
    known = [key for key in given if key in fields]
    for key in given:
        if key not in fields:
            errors.add(InputError((*path, key), unknown_key(key, target)))
    for key, field in fields.items():
        if field.required and key not in given and len(known) == len(given):  # Else an unknown key may be meant for it.
            errors.add(InputError((*path, key), "is required"))
    for key in getattr(target, "never_blank", ()):  # where a half-written line would mean "everything"
        if key in given and given[key] is None:
            errors.add(InputError((*path, key), "needs a value"))
            known.remove(key)
    decoded = _decode_all(((given[key], fields[key].type, key) for key in known), path, errors)
    values = {fields[key].name: value for key, value in zip(known, decoded, strict=True)}
    with at(*path):
        return target(**values)


def _variant(given: dict[str, Any], family: Any, path: KeyPath) -> type[Struct]:
    key = family.chosen_by
    if key not in given:
        raise InputError((*path, key), f"is required: choose from {', '.join(family.variants)}")
    name = _scalar(given[key], str, (*path, key))
    if name not in family.variants:
        raise InputError((*path, key), unknown(key, name, family.variants))
    chosen: type[Struct] = family.variants[name]
    return chosen


def _scalar(data: Any, target: Any, path: KeyPath) -> Any:
    if data is None:
        raise InputError(path, "needs a value")
    if not isinstance(data, str | int | float):
        raise InputError(path, f"must be a single value, not {_described(data)}")
    text = str(data)
    if get_origin(target) is Literal:
        choices = {str(choice): choice for choice in get_args(target)}
        if text not in choices:
            raise InputError(path, unknown("value", text, choices))
        return choices[text]
    if target is str and not isinstance(data, bool | float):
        if found := _NOT_IN_XML.search(text):
            raise InputError(path, f"holds U+{ord(found[0]):04X}, which XML cannot carry")
        return text
    if target is bool and text.lower() in _TRUTH:
        return _TRUTH[text.lower()]
    if target is int and _WHOLE_NUMBER.fullmatch(text):
        return int(text)
    if target is float and re.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", text):
        return float(text)
    if target in _FROM_TEXT:
        with at(*path):
            return _FROM_TEXT[target](text)
    expected = {str: "text", bool: "true or false", int: "a whole number", float: "a number"}[target]
    raise InputError(path, f"must be {expected}, not {_described(data)}")


def _constrained(value: Any, target: Any, notes: list[Meta], path: KeyPath) -> Any:
    for note in notes if target not in _FROM_TEXT else ():
        try:
            msgspec.convert(value, Annotated[target, note])
        except msgspec.ValidationError as error:
            expectation = (note.extra or {}).get("expectation")
            message = f"must be {expectation}" if expectation else str(error).replace("`", "").replace("Exp", "exp")
            raise InputError(path, f"{message}, not {_described(value)}") from None
    return value


def _described(data: Any) -> str:
    if isinstance(data, dict):
        return "keys with values"
    return f"a list of {len(data)}" if isinstance(data, list | tuple) else repr(data)[:80]
