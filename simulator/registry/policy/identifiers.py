"""The forms of svTRIDs and message ids, such as `SIM-{number:6}`."""

import re
from datetime import UTC, datetime
from functools import lru_cache
from hashlib import blake2b
from uuid import UUID

USUAL_TRANSACTION_IDS = "SIM-{number:6}"
_FIELD = re.compile(r"\{(?:(number|digits|hex|HEX)(?::([0-9]{1,2}))?|(uuid|seconds|milliseconds|microseconds|year))\}")
_FEWEST_DIGITS, _LONGEST = 6, 64
_PER_SECOND = {"seconds": 1, "milliseconds": 1000, "microseconds": 1_000_000}


def check_form(form: str, shortest: int) -> None:
    """Raise ValueError unless the form gives a different token each time."""
    fields = list(_FIELD.finditer(form))
    if not re.fullmatch(r"[^\s{}]*", _FIELD.sub("", form)):
        raise ValueError(
            "may have no space, and in braces only number, number:N, digits:N, hex:N, HEX:N, uuid, year, seconds, "
            "milliseconds and microseconds"
        )
    widths = [int(each[2] or 0) for each in fields if each[1] not in (None, "number")]
    if 0 in widths:
        raise ValueError("needs a length after digits and hex, as in {hex:10}")
    if "{uuid}" not in form and "{number" not in form and max(widths, default=0) < _FEWEST_DIGITS:
        raise ValueError(f"would repeat: use {{number}}, {{uuid}}, or at least {_FEWEST_DIGITS} digits or hex")
    first, late = (identifier(form, number, datetime(2030, 1, 1, tzinfo=UTC), "") for number in (1, 10**9))
    if len(first) < shortest or len(late) > _LONGEST:
        raise ValueError(f"must give {shortest} to {_LONGEST} characters")


def identifier(form: str, number: int, now: datetime, key: str) -> str:
    """The id with this number. What looks random in it follows from the number and the key."""

    def value(field: re.Match[str]) -> str:
        name, width = field[1] or field[3], int(field[2] or 0)
        if name == "number":
            return f"{number:0{width}}"
        if name == "year":
            return str(now.year)
        if name in _PER_SECOND:
            return str(round(now.timestamp() * 1_000_000) * _PER_SECOND[name] // 1_000_000)
        if name == "uuid":
            return str(UUID(int=_hashed(f"{key} {field.start()} {number}") % 2**128, version=4))
        size = (10 if name == "digits" else 16) ** width
        step, start = _shuffle(f"{key} {field.start()}")
        return format((start + step * number) % size, f"0{width}{ {'digits': 'd', 'hex': 'x', 'HEX': 'X'}[name] }")

    return _FIELD.sub(value, form)


@lru_cache(maxsize=64)
def _shuffle(key: str) -> tuple[int, int]:
    """The step shares no factor with 10 or 16, so that no id comes again before all have been used."""
    return _hashed(f"step {key}") * 10 + 3, _hashed(key)


def _hashed(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=48).digest())
