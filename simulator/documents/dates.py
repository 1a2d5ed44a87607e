"""Dates as exports and spreadsheets spell them. Where day and month could be swapped, nothing is guessed.

dateutil's parser is of no use here: it swaps them by itself, fills in missing parts, and reads UTC+3 as UTC-3.
"""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Literal

from simulator.timespec import parse_time

Order = Literal["day_first", "month_first", "year_first"]

_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][0-9:.]{5,}(?:Z|[+-][0-9:]+)?)?")
_NUMERIC = re.compile(r"([0-9]{1,4}) ?[-/.年 ] ?([0-9]{1,2}) ?[-/.月 ] ?([0-9]{1,4})[.日]?")
_SERIAL = re.compile(r"[0-9]{5}([.,][0-9]+)?")
_SERIAL_ZERO = datetime(1899, 12, 30, tzinfo=UTC)
_HOURS_AHEAD = {
    "z": 0,
    "ut": 0,
    "utc": 0,
    "gmt": 0,
    "wet": 0,
    "west": 1,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "eet": 2,
    "eest": 3,
    "msk": 3,
    "jst": 9,
    "aest": 10,
    "aedt": 11,
    "brt": -3,
    "brst": -2,
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "cst": -6,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
}
_TIME = re.compile(
    r"(?:(?<=[0-9])t|,? (?:at |as |- )?)(?P<hour>[0-9]{1,2})[:h](?P<minute>[0-9]{2})"
    r"(?::(?P<second>[0-9]{2}(?:[.,][0-9]+)?))?(?: ?(?P<half>[ap])\.?m\b\.?)?"
    rf"(?: ?\(?(?P<zone>{'|'.join(_HOURS_AHEAD)})\b\)?)?"
    r"(?: ?(?P<sign>[+-])(?P<hours>[0-9]{1,2}):?(?P<minutes>[0-9]{2})?(?: \([a-z ]+\)| [a-z]{3,4}$)?)?"
)
_PATTERNS: dict[Order, str] = {
    "year_first": r"\b(yy|yyyy|aaaa)\W?mm?\W?dd?\b|\bymd\b",
    "day_first": r"\b(dd?|tt|jj)\W?mm?(\W?(y+|a+|j+))?\b",
    "month_first": r"\bmm?\W?dd?(\W?y+)?\b",
}
# English, Portuguese, Spanish, French and German, without accents.
_MONTHS = (
    "jan january janeiro ene enero janv janvier januar",
    "feb february fev fevereiro febrero fevr fevrier februar",
    "mar march marco marzo mars marz mrz",
    "apr april abr abril avr avril",
    "may mai maio mayo",
    "jun june junho junio juin juni",
    "jul july julho julio juil juillet juli",
    "aug august ago agosto aout",
    "sep sept september set setembro septiembre septembre",
    "oct october out outubro octubre octobre okt oktober",
    "nov november novembro noviembre novembre",
    "dec december dez dezembro dic diciembre decembre dezember",
)
_MONTH_NUMBERS = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
_FILLER = re.compile(r"st|nd|rd|th|er|of|del?|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?")


class OrderUnknown(ValueError):
    """Day and month could be swapped."""


def order_in_title(title: str) -> Order | None:
    """The order of day and month that a column's title states, as in `Expires (DD/MM/YYYY)`."""
    return next((order for order, pattern in _PATTERNS.items() if re.search(pattern, title.lower())), None)


def orders_shown(texts: Iterable[str]) -> dict[Order, str]:
    """The orders of day and month that these dates prove, each with the first date that proves it.

    For example, 31/01/2027 can only be day first.
    """
    shown: dict[Order, str] = {}
    for text in texts:
        if not _ISO.fullmatch(text) and (parts := _NUMERIC.fullmatch(_split(text)[0])) and len(parts[1]) <= 2:
            first, second = int(parts[1]), int(parts[2])
            if min(first, second) <= 12 < max(first, second) <= 31:
                shown.setdefault("day_first" if first > 12 else "month_first", text)
    return shown


class DateReader:
    """A date with no time is midnight, and a time with no zone is UTC."""

    def __init__(self, order: Order | None) -> None:
        self._order = order
        self._day = cache(self._read_day)
        self.short_year: str | None = None  # A date such as 01/02/27, in which we only assume that the year comes last.

    def read(self, text: str) -> datetime:
        try:
            return parse_time(text if _ISO.fullmatch(text) else self._spelled(text).isoformat())
        except OrderUnknown:
            raise
        except (ValueError, OverflowError):
            order = f" with the {self._order.replace('_', ' ')}" if self._order else ""
            raise ValueError(f"{text[:60]!r} is not a date{order}: write it like 2027-01-31") from None

    def _spelled(self, text: str) -> datetime:
        if _SERIAL.fullmatch(text):
            return _SERIAL_ZERO + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
        if text.isascii() and text.isdigit() and len(text) in (9, 10, 12, 13) and not text.startswith("20"):
            return datetime.fromtimestamp(int(text) / (1000 if len(text) > 10 else 1), UTC)
        if compact := re.fullmatch(r"((?:19|20)[0-9]{6})(?:T?([0-9]{6}Z?))?", text):
            return parse_time(f"{compact[1]}T{compact[2] or '00'}")
        day, time = _split(text)
        return self._day(day) + (_since_midnight(time) if time else timedelta())

    def _read_day(self, text: str) -> datetime:
        parts = _NUMERIC.fullmatch(text)
        if parts is None:
            return _worded(text)
        first, second, third = parts.groups()
        if len(first) == 4 or (self._order == "year_first" and len(third) <= 2):
            return datetime(_year(first), int(second), int(third), tzinfo=UTC)
        day, month = map(int, (second, first) if self._order == "month_first" else (first, second))
        date = datetime(_year(third), month, day, tzinfo=UTC)
        if self._order in (None, "year_first") and day != month:
            raise OrderUnknown(text)
        if len(third) == 2:
            self.short_year = self.short_year or text
        return date


def _split(text: str) -> tuple[str, re.Match[str] | None]:
    """The day, and the time of day."""
    if not text.isascii():
        decomposed = unicodedata.normalize("NFKD", re.sub("[\u2010-\u2015\u2212]", "-", text))
        text = "".join(each for each in decomposed if not unicodedata.combining(each))
    text = " ".join(text.lower().removeprefix("'").split())
    time = _TIME.search(text)
    return (text[: time.start()] + text[time.end() :] if time else text), time


def _since_midnight(time: re.Match[str]) -> timedelta:
    """A time of day as the time since midnight in UTC."""
    hour, minute, second = int(time["hour"]), int(time["minute"]), float((time["second"] or "0").replace(",", "."))
    if hour > (12 if time["half"] else 23) or minute > 59 or second >= 60:
        raise ValueError(time[0])
    if time["half"]:
        hour = hour % 12 + 12 * (time["half"] == "p")
    ahead = 60 * _HOURS_AHEAD.get(time["zone"], 0)
    if time["sign"]:
        ahead = int(f"{time['sign']}1") * (60 * int(time["hours"]) + int(time["minutes"] or 0))
    return timedelta(hours=hour, minutes=minute - ahead, seconds=second)


def _year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise ValueError(digits)
    return int(digits) if len(digits) == 4 else 1970 + (int(digits) - 70) % 100


def _worded(text: str) -> datetime:
    """Read a date that names its month. An unknown word is refused, because it may be a time zone."""
    numbers = re.findall("[0-9]+", text)
    words = [word for word in re.findall(r"[^\W0-9]+", text) if not _FILLER.fullmatch(word)]
    if len(numbers) != 2 or len(words) != 1 or words[0] not in _MONTH_NUMBERS:
        raise ValueError(text)
    day, year = sorted(numbers, key=lambda each: len(each) == 4)
    return datetime(_year(year), _MONTH_NUMBERS[words[0]], int(day), tzinfo=UTC)
