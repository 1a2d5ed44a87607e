"""Finds the time in the margin of a log line. It may lack its zone, its year or its whole date."""

# ruff: noqa: DTZ001

import re
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from simulator.documents.time_zones import zone_named

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_FRACTION = r"(?:(?:[.:]|,(?=\d{3}(?:\d{3})?(?![\d,])))(?P<fraction>\d{1,9}))?"
_ZONE = (
    r"(?: ?(?P<half>[AaPp])[Mm]\b)?"
    r"(?: ?(?:UTC|GMT)?(?P<offset>[+-](?:0\d|1[0-4])(?::?(?:00|30|45))?)(?![\w:])| ?(?P<zone>Z|[A-Z]{2,3}T|UTC)\b)?"
)
_CLOCK = re.compile(rf"(?<!\d)(?P<hour>[012]?\d):(?P<minute>[0-5]\d)(?::(?P<second>[0-6]\d){_FRACTION})?(?!\d){_ZONE}")
_WITHOUT_COLONS = re.compile(
    r"(?<!\d)(?P<year>20\d\d)[-_.]?(?P<month>0[1-9]|1[0-2])[-_.]?(?P<day>[0-3]\d)[-_ T.]?"
    rf"(?P<hour>[012]\d)[-_.]?(?P<minute>[0-5]\d)[-_.]?(?P<second>[0-5]\d)(?:[.,]?(?P<fraction>\d{{3,6}}))?(?!\d){_ZONE}"
)
_EPOCH = re.compile(r"(?<![\w.-])(?P<seconds>(?:1[2-9]|2[01])\d{8})(?:\.(\d{1,9})|((?:\d{3}){1,3}))?(?![\w-])")
_DATES = [
    re.compile(rf"(?<!\d){date}(?:[\sT_:,;|\"'\[\]@-]{{1,4}}| at )$", re.IGNORECASE)
    for date in (
        rf"{_YEAR}[-/.]?(?P<month>\d\d|(?<=\D)\d(?=\D))[-/.]?(?P<day>\d\d?)",
        r"(?P<day>\d\d?)(?P<either>[-/.]) ?(?P<month>\d\d?)[-/.] ?(?P<year>\d{4}|\d\d)",
        rf"{_YEAR}[-/ ]{_MONTH}[-/ ](?P<day>\d\d?)",
        rf"(?P<day>\d\d?)\.?[-/ ]?{_MONTH}[-/ ,]{{0,2}}{_YEAR}",
        rf"(?P<day>\d\d?)[-/]{_MONTH}[-/](?P<year>\d\d)",
        rf"\b{_MONTH}[ -]{{1,2}}(?P<day>\d\d?)(?:st|nd|rd|th)?(?:,? {_YEAR})?",
        rf"(?P<day>\d\d?) {_MONTH}",
        r"(?P<day>\d\d)(?P<either>[-/])(?P<month>\d\d)",
        r"^[IWEF](?P<month>\d\d)(?P<day>\d\d)",  # glog
    )
]
_LONGEST_DATE = 26
_YEAR_AFTER = re.compile(rf" {_YEAR}\b")
_UNSURE_ZONES = ("CST", "BST")  # Each is the name of several.
_START = datetime(1970, 1, 1)


class Stamp(NamedTuple):
    year: int | None
    month: int | None
    day: int | None
    seconds: float  # since midnight
    offset: timedelta | None = None
    may_swap: bool = False  # Its day and month are numbers before the year, and were read day first.

    def near(self, reference: datetime, month_first: bool = False) -> datetime | None:
        """The local time that it can mean and that is nearest to `reference`. None if there is no such date."""
        month, day = (self.day, self.month) if self.may_swap and month_first else (self.month, self.day)
        days = []
        if month is None or day is None:
            days = [datetime(*reference.timetuple()[:3]) + timedelta(days=step) for step in (-1, 0, 1)]
        else:
            is_close = abs(month - reference.month) < 6
            years = (
                [self.year or reference.year]
                if self.year or is_close
                else range(reference.year - 1, reference.year + 2)
            )
            for year in years:
                with suppress(ValueError):
                    days.append(datetime(year, month, day))
        times = [each + timedelta(seconds=self.seconds) for each in days if 1970 <= each.year < 9000]
        return min(times, key=lambda each: abs(each - reference), default=None)


def split_stamp(text: str) -> tuple[Stamp | None, str]:
    """The first time in the text, and the text without any. One with a date wins over one without."""
    stamps: list[Stamp] = []
    for find in (_with_colons, _without_colons, _counted):
        while len(stamps) < 4 and (found := find(text)):
            stamp, start, end = found
            stamps.append(stamp)
            text = text[:start] + text[end:]
        if any(each.day for each in stamps):
            break
    return min(stamps, key=lambda each: each.day is None, default=None), text


def _with_colons(text: str) -> tuple[Stamp, int, int] | None:
    for clock in _CLOCK.finditer(text):
        start, end = clock.span()
        date = next(filter(None, (each.search(text, max(start - _LONGEST_DATE, 0), start) for each in _DATES)), None)
        if int(clock["hour"]) > 23 or not (date or clock["second"]):
            continue
        parts = clock.groupdict() | (date.groupdict() if date else {})
        if date and not parts.get("year") and (year := _YEAR_AFTER.match(text, end)):
            parts["year"], end = year["year"], year.end()
        return _stamp(parts), date.start() if date else start, end
    return None


def _without_colons(text: str) -> tuple[Stamp, int, int] | None:
    found = _WITHOUT_COLONS.search(text)
    return (_stamp(found.groupdict()), *found.span()) if found else None


def _counted(text: str) -> tuple[Stamp, int, int] | None:
    if not (found := _EPOCH.search(text)):
        return None
    days, seconds = divmod(int(found["seconds"]), 86400)
    day = _START + timedelta(days=days)
    return Stamp(
        day.year, day.month, day.day, seconds + float(f"0.{found[2] or found[3] or 0}"), timedelta()
    ), *found.span()


def _stamp(parts: dict[str, str]) -> Stamp:
    hour = int(parts["hour"])
    if parts["half"]:
        hour = hour % 12 + 12 * (parts["half"] in "Pp")
    seconds = hour * 3600 + int(parts["minute"]) * 60 + float(f"{parts['second'] or 0}.{parts['fraction'] or 0}")
    offset = None
    if (zone := parts["offset"] or parts["zone"]) and zone not in _UNSURE_ZONES:
        with suppress(KeyError):
            offset = zone_named(zone.lower()).utcoffset(None)
    if "day" not in parts:
        return Stamp(None, None, None, seconds, offset)
    year, month = parts.get("year"), parts["month"].lower()
    return Stamp(
        int(year) + 2000 * (len(year) == 2) if year else None,
        _MONTHS.index(month) + 1 if month in _MONTHS else int(month) if month.isdecimal() else 0,
        int(parts["day"]),
        seconds,
        offset,
        "either" in parts,
    )
