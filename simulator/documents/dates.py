"""Dates as exports and spreadsheets spell them. Where day and month could be swapped, nothing is guessed.

dateutil's parser is of no use here: it swaps them by itself, fills in missing parts, and reads UTC+3 as UTC-3.
"""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, tzinfo
from functools import cache
from typing import Literal

from simulator.documents.time_zones import NAMED, OFFSET, PLACE, zone_named
from simulator.timespec import EARLIEST, LATEST, wire_precision

Order = Literal["day_first", "month_first", "year_first"]

NEVER = datetime.max.replace(tzinfo=UTC)
PRINTED_NULL = r"[(<\[]null[)>\]]|<na>|undefined|nil"  # as database tools show it

_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][0-9:.]{5,}(?:Z|[+-][0-9:]+)?)?")
_NO_DATE = re.compile(rf"{PRINTED_NULL}|nat|-infinity|0|0000-00-00[t 0:.z+]*|00?[/.]0?[01][/.]1900|1/0/1900")
_NO_END = re.compile(r"\+?infinity|never|2958465([.,][0-9]+)?|253402[23][0-9]{5}([0-9]{3})?")  # 9999-12-31 as numbers
# The least dates of .NET and Go, MySQL, Windows, SQL Server, Access and Excel. Programs store them for "none".
_LEAST_DAYS = ("0001-01-01", "1000-01-01", "1601-01-01", "1753-01-01", "1899-12-30", "1899-12-31", "1900-01-01")
# What MongoDB, .NET, SQL and Access put around a date.
_WRAPPED = re.compile(
    r"""(?:isodate|new date|numberlong|\\?/date)\(["']?(?P<call>.+?)(?:(?<=[0-9]{12})[+-][0-9]{4})?["']?\)(?:\\?/)?"""
    r"""|\{ ?"?\$date"? ?: ?(?:\{ ?"?\$numberlong"? ?: ?)?"?(?P<json>[^"{}]+?)"?[ }]+"""
    r"|(?:(?:date|timestamp) ?)?'(?P<sql>[^']+)'|#(?P<access>[^#]+)#"
)
_COMPACT = re.compile(r"((?:19|20|99)[0-9]{2})(0[1-9]|1[0-2])([0-3][0-9])")
_COMPACT_TIME = re.compile(
    rf"({_COMPACT.pattern})[t _]?([0-9]{{2}})([0-9]{{2}})([0-9]{{2}})?(?:\.[0-9]+)?(z|{OFFSET})?"
)
_JULIAN = re.compile(r"2[45][0-9]{5}([.,][0-9]+)?")  # as SQLite stores it
_JULIAN_1970 = 2440587.5
_UNIX = re.compile(r"([0-9]{9,19})(?:[.,]([0-9]+))?")
_UNITS_A_SECOND = {9: 1, 10: 1, 12: 10**3, 13: 10**3, 15: 10**6, 16: 10**6, 19: 10**9}  # by the number of digits
_NUMERIC = re.compile(r"([0-9]{1,4}) ?[-/.年 ] ?([0-9]{1,2}) ?[-/.月 ] ?([0-9]{1,4})[.日]?")
_SERIAL = re.compile(r"[0-9]{5}([.,][0-9]+)?")
_SERIAL_ZERO = datetime(1899, 12, 30, tzinfo=UTC)
# Oracle and Db2 put points in a time. SQL Server may put a colon before the milliseconds.
_TIME = re.compile(
    r"(?:(?<=[0-9])t|(?<=-[0-9]{2})-|(?<=[0-9]{4}):|,? (?:at |as |- )?)(?P<hour>[0-9]{1,2})"
    r"(?:[:h]|\.(?=[0-9]{2}\.[0-9]{2}(?![0-9])))(?P<minute>[0-9]{2})"
    r"(?:[:.](?P<second>[0-9]{2}(?:[.,:][0-9]+)?))?(?: ?(?P<half>[ap])\.? ?m\b\.?)?"
    rf"(?: ?\(?(?P<zone>{NAMED}|{OFFSET})\)?(?: \([a-z ]+\)|\[{PLACE}]|(?<=[0-9]) (?:[a-z]{{3,4}}|{OFFSET})$)?)?"
)
_LAST_ZONE = re.compile(rf"(?: |(?<=[0-9]))({NAMED}|[+-][0-9]{{2}}:[0-9]{{2}})$")  # PostgreSQL puts it after the year.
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
        if not _ISO.fullmatch(text) and (parts := _NUMERIC.fullmatch(_split(_bare(text))[0])) and len(parts[1]) <= 2:
            first, second = int(parts[1]), int(parts[2])
            if min(first, second) <= 12 < max(first, second) <= 31:
                shown.setdefault("day_first" if first > 12 else "month_first", text)
    return shown


class DateReader:
    """A date with no time is midnight in UTC. A time that names no zone is in `zone`."""

    def __init__(self, order: Order | None, zone: tzinfo = UTC) -> None:
        self._order, self._zone = order, zone
        self._day = cache(self._read_day)
        self.short_year: str | None = None  # A date such as 01/02/27, in which we only assume that the year comes last.

    def read(self, text: str) -> datetime | None:
        """Returns None for what databases store in place of no date, and NEVER for their latest."""
        try:
            time = self._iso(text) if _ISO.fullmatch(text) else self._spelled(_bare(text))
        except OrderUnknown:
            raise
        except (ValueError, OverflowError):
            order = f" with the {self._order.replace('_', ' ')}" if self._order else ""
            raise ValueError(f"{text[:60]!r} is not a date{order}: write it like 2027-01-31") from None
        if time is None or (time.year < EARLIEST.year and time.date().isoformat() in _LEAST_DAYS):
            return None
        if time < EARLIEST:
            raise ValueError(f"{text[:60]!r} is not a date from {EARLIEST.year} on")
        return NEVER if time > LATEST else wire_precision(time.astimezone(UTC))

    def _iso(self, text: str) -> datetime | None:
        try:
            time = datetime.fromisoformat(text)
        except ValueError:
            return self._spelled(_bare(text))
        return time if time.tzinfo else time.replace(tzinfo=self._zone if len(text) > 10 else UTC)

    def _spelled(self, text: str) -> datetime | None:
        if _NO_DATE.fullmatch(text):
            return None
        if _NO_END.fullmatch(text):
            return NEVER
        if compact := _COMPACT_TIME.fullmatch(text):
            text = f"{compact[1]} {compact[5]}:{compact[6]}:{compact[7] or '00'}{compact[8] or ''}"
        if time := self._counted(text):
            return time
        day, clock = _split(text)
        zone = clock and clock["zone"]
        if not zone and (last := _LAST_ZONE.search(day)):
            day, zone = day[: last.start()], last[1]
        if clock is None:
            return self._day(day)
        return (self._day(day) + _since_midnight(clock)).replace(tzinfo=zone_named(zone) if zone else self._zone)

    def _counted(self, text: str) -> datetime | None:
        """Read a number of days or seconds. Its size shows what it counts."""
        if serial := _SERIAL.fullmatch(text):
            time = _SERIAL_ZERO + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
            return time.replace(tzinfo=self._zone) if serial[1] else time
        if _JULIAN.fullmatch(text):
            return EARLIEST + timedelta(seconds=round((float(text.replace(",", ".")) - _JULIAN_1970) * 86400))
        if (unix := _UNIX.fullmatch(text)) and (units := _UNITS_A_SECOND.get(len(unix[1]))):
            return EARLIEST + timedelta(seconds=float(f"{unix[1]}.{unix[2] or 0}") / units)
        return None

    def _read_day(self, text: str) -> datetime:
        parts = _COMPACT.fullmatch(text) or _NUMERIC.fullmatch(text)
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


def _bare(text: str) -> str:
    """The date alone, in lower case and without accents."""
    if not text.isascii():
        decomposed = unicodedata.normalize("NFKD", re.sub("[\u2010-\u2015\u2212]", "-", text))
        text = "".join(each for each in decomposed if not unicodedata.combining(each))
    text = " ".join(text.lower().split())
    wrapped = _WRAPPED.fullmatch(text)
    return wrapped[wrapped.lastgroup or 0] if wrapped else text.removeprefix("'")


def _split(text: str) -> tuple[str, re.Match[str] | None]:
    """The day, and the time of day."""
    time = _TIME.search(text)
    return (text[: time.start()] + text[time.end() :] if time else text), time


def _since_midnight(time: re.Match[str]) -> timedelta:
    hour, minute, second = int(time["hour"]), int(time["minute"]), float(re.sub("[,:]", ".", time["second"] or "0"))
    if hour > (12 if time["half"] else 23) or minute > 59 or second >= 60:
        raise ValueError(time[0])
    if time["half"]:
        hour = hour % 12 + 12 * (time["half"] == "p")
    return timedelta(hours=hour, minutes=minute, seconds=second)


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
