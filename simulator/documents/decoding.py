"""Plain data to typed values.

msgspec checks each value. The walk is ours, because its errors name neither a mapping's key nor a likely spelling.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cache, lru_cache, partial
from itertools import count, repeat
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, TypeVar, Union, get_args, get_origin

import msgspec
from msgspec import Meta, Struct

from simulator.collector import collector_paused
from simulator.documents.hints import unknown_key
from simulator.documents.notes import note as add_note
from simulator.documents.problems import DEEPEST_NESTING, Errors, InputError, KeyPath, at, unknown
from simulator.progress import STRIDE, counted
from simulator.timespec import Duration, Moment

T = TypeVar("T")
Decoder = Callable[[Any, KeyPath], Any]  # is given the data, and where that is
MOST_ITEMS = 250_000

_AMOUNT = re.compile(r"[+-]?([0-9]{1,12}(\.[0-9]{0,30})?|\.[0-9]{1,30})")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")  # In much of the world, this point marks thousands.


def _amount(text: str) -> Decimal:
    if not _AMOUNT.fullmatch(text):
        raise ValueError(
            f"{text[:40]!r} is not an amount: write it like 1250.00, with at most 12 digits before the point "
            "and no separator of thousands"
        )
    return Decimal(text) or Decimal(0)  # 0.0000000 would be saved as 0E-7, which is not read back


# The domains of a portfolio have few dates between them.
_FROM_TEXT: dict[Any, Any] = {Duration: Duration.parse, Moment: lru_cache(4096)(Moment), Decimal: _amount}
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
    with collector_paused():
        value: T = _decoder(target)(data, path)
    return value


def plain(value: Any) -> Any:
    """The reverse of `decode`: turn typed values into what JSON can hold."""
    return msgspec.to_builtins(value, enc_hook=str)


def _decoder(annotated: Any) -> Decoder:
    """A type is taken apart here, once, and not for each of the values that have it."""
    target, *notes = get_args(annotated) if get_origin(annotated) is Annotated else (annotated,)
    origin, arguments = get_origin(target), get_args(target)
    if target is Any:
        return lambda data, path: data
    if origin in (Union, UnionType):
        (only,) = (_decoder(member) for member in arguments if member is not NoneType)
        return lambda data, path: None if data is None else only(data, path)
    if origin is dict:
        return partial(_dict, _decoder(arguments[0]), _decoder(arguments[1]), arguments[1] is Any and not notes)
    if isinstance(target, type) and issubclass(target, Struct):
        return partial(_struct, target)
    decoder: Decoder
    if origin is tuple:
        decoder, target = partial(_tuple, _decoder(arguments[0])), tuple[Any, ...]
    elif origin is Literal:
        decoder = partial(_choice, {str(choice): choice for choice in arguments})
    else:
        decoder = _text if target is str else partial(_scalar, target)
    for note in notes if target not in _FROM_TEXT else ():
        decoder = partial(_constrained, decoder, Annotated[target, note], (note.extra or {}).get("expectation"))
    return decoder


def _dict(keys: Decoder, items: Decoder, is_final: bool, data: Any, path: KeyPath) -> dict[Any, Any]:
    if is_final:  # nothing decodes it later, and a snapshot must be able to hold it
        _require_plain(data, path)
    parts = [part for key, item in _mapping(data, path).items() for part in ((key, keys, key), (key, items, item))]
    decoded = _decode_all(parts, path)
    return dict(zip(decoded[::2], decoded[1::2], strict=True))


def _tuple(items: Decoder, data: Any, path: KeyPath) -> tuple[Any, ...]:
    given = data if isinstance(data, (list, tuple)) else [] if data is None else [data]
    if len(given) > MOST_ITEMS:
        raise InputError(path, f"has more than {MOST_ITEMS:,} items: use generate for bulk")
    return tuple(_decode_all(zip(count(), repeat(items), _counted(given, path)), path))


def _counted(items: Sequence[Any], path: KeyPath) -> Iterable[Any]:
    """Report progress through a long list. Short ones are skipped, because every domain has some."""
    return items if len(items) <= STRIDE else counted(items, f"Checking {path[-1] if path else 'items'}", len(items))


def _decode_all(parts: Iterable[tuple[str | int, Decoder, Any]], path: KeyPath) -> list[Any]:
    """Decode every part, and report all their errors together.

    A part is its step in the path, its decoder and its data.
    """
    errors, values = Errors(), []
    for step, decoder, data in parts:
        try:
            values.append(decoder(data, (*path, step)))
        except InputError as error:
            errors.add(error)
    errors.raise_any()
    return values


def _require_plain(data: Any, path: KeyPath) -> None:
    if len(path) > DEEPEST_NESTING:
        raise InputError(path[:3], f"is nested more than {DEEPEST_NESTING} deep")
    if isinstance(data, str):
        _text(data, path)
    for key, item in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        _require_plain(key, path)
        _require_plain(item, (*path, key))


def _mapping(data: Any, path: KeyPath) -> dict[str, Any]:
    if data is not None and not isinstance(data, dict):
        raise InputError(path, f"must be keys with values, not {_described(data)}")
    return data or {}


class _Shape(NamedTuple):
    """A struct's fields, by the keys that a document has for them."""

    names: dict[str, str]
    decoder_of: Callable[[str], Decoder]
    required: tuple[str, ...]
    never_blank: tuple[str, ...]  # Keys that must not be left empty, because empty would match everything.


@cache
def _shape(target: type[Struct]) -> _Shape:
    fields = msgspec.structs.fields(target)
    types = {field.encode_name: field.type for field in fields}
    return _Shape(
        {field.encode_name: field.name for field in fields},
        cache(lambda key: _decoder(types[key])),  # A policy has hundreds of keys, and most scenarios give none.
        tuple(field.encode_name for field in fields if field.required),
        getattr(target, "never_blank", ()),
    )


def _struct(target: type[Struct], data: Any, path: KeyPath) -> Struct:
    if isinstance(data, (str, int)) and hasattr(target, "shorthand"):
        data = {target.shorthand: data}
    given = _mapping(data, path)
    if hasattr(target, "variants"):
        target = _variant(given, target, path)
    names, decoder_of, required, never_blank = _shape(target)
    errors, values = Errors(), {}
    # Missing keys are not reported then, because the unknown key may be a misspelling of one.
    if not given.keys() <= names.keys():
        for key in given:
            if key not in names:
                errors.add(InputError((*path, key), unknown_key(key, target)))
    else:
        for key in required:
            if key not in given:
                errors.add(InputError((*path, key), "is required"))
    for key in never_blank:
        if key in given and given[key] is None:
            errors.add(InputError((*path, key), "needs a value"))
    for key, item in given.items():
        if key in names and (item is not None or key not in never_blank):
            try:
                values[names[key]] = decoder_of(key)(item, (*path, key))
            except InputError as error:
                errors.add(error)
    errors.raise_any()
    with at(*path):
        return target(**values)


def _variant(given: dict[str, Any], family: Any, path: KeyPath) -> type[Struct]:
    key = family.chosen_by
    if key not in given:
        raise InputError((*path, key), f"is required: choose from {', '.join(family.variants)}")
    name = _text(given[key], (*path, key))
    if name not in family.variants:
        raise InputError((*path, key), unknown(key, name, family.variants))
    chosen: type[Struct] = family.variants[name]
    return chosen


def _spelling(data: Any, path: KeyPath) -> str:
    if data is None:
        raise InputError(path, "needs a value")
    if not isinstance(data, (str, int, float)):
        raise InputError(path, f"must be a single value, not {_described(data)}")
    return str(data)


def _text(data: Any, path: KeyPath) -> str:
    if type(data) is str and data.isprintable():  # a short cut: it passes all that follows
        return data
    text = _spelling(data, path)
    if isinstance(data, bool | float):
        raise InputError(path, f"must be text, not {_described(data)}")
    if found := _NOT_IN_XML.search(text):
        raise InputError(path, f"holds U+{ord(found[0]):04X}, which XML cannot carry")
    return text


def _choice(choices: dict[str, Any], data: Any, path: KeyPath) -> Any:
    if (text := _spelling(data, path)) not in choices:
        raise InputError(path, unknown("value", text, choices))
    return choices[text]


def _scalar(target: Any, data: Any, path: KeyPath) -> Any:
    text = _spelling(data, path)
    if target is bool and text.lower() in _TRUTH:
        return _TRUTH[text.lower()]
    if target is int and _WHOLE_NUMBER.fullmatch(text):
        return int(text)
    if target is float and re.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", text):
        return float(text)
    if target is Decimal and _GROUPED.fullmatch(text):
        read, whole = text.rstrip("0").rstrip("."), text.replace(".", "")
        add_note(
            path, f"the amount {text} was read as {read}, with a decimal point. If you mean {whole}, write {whole}"
        )
    if target in _FROM_TEXT:
        with at(*path):
            return _FROM_TEXT[target](text)
    expected = {bool: "true or false", int: "a whole number", float: "a number"}[target]
    raise InputError(path, f"must be {expected}, not {_described(data)}")


def _constrained(decoder: Decoder, annotated: Any, expectation: str | None, data: Any, path: KeyPath) -> Any:
    value = decoder(data, path)
    try:
        msgspec.convert(value, annotated)
    except msgspec.ValidationError as error:
        message = f"must be {expectation}" if expectation else str(error).replace("`", "").replace("Exp", "exp")
        raise InputError(path, f"{message}, not {_described(value)}") from None
    return value


def _described(data: Any) -> str:
    if isinstance(data, dict):
        return "keys with values"
    return f"a list of {len(data)}" if isinstance(data, list | tuple) else repr(data)[:80]
