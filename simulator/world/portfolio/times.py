"""A portfolio's column of dates: the zone in its title, and the dates that stand for none or for never."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo

from simulator.documents.dates import NEVER, DateReader, Order, OrderUnknown
from simulator.documents.time_zones import split_title, zone_named
from simulator.timespec import LATEST
from simulator.world.portfolio.remarks import Remarks
from simulator.world.portfolio.source import Column

DATES: tuple[Column, ...] = ("expires", "created", "updated", "transferred", "since")
_LAST_DAY = LATEST - timedelta(days=1)
_FORMAT = re.compile(r"\b(?:[dmyahjst]{1,4}|mi|iso|8601|unix|epoch|am|pm)\b|[\W_]")


def is_date(text: str) -> bool:
    try:
        return DateReader(None).read(text) is not None
    except ValueError as error:
        return isinstance(error, OrderUnknown)


class DateColumn:
    def __init__(self, column: Column, title: str, order: Order | None, is_stated: bool, remarks: Remarks) -> None:
        """`is_stated` says whether the user gave the order, or only the rows show it."""
        self._column, self._title, self._is_stated, self._remarks = column, title, is_stated, remarks
        self._reader = DateReader(order, self._zone_in_title())

    def _zone_in_title(self) -> tzinfo:
        rest, name = split_title(self._title)
        zone = None
        with suppress(ValueError):
            zone = zone_named(name) if name else None
        aside = _FORMAT.sub("", " ".join(re.findall(r"[(\[].*?[)\]]", rest)))
        if zone is None and (name or aside):
            self._remarks.add("took times without a zone for UTC, knowing no time zone in the titles", self._title)
        elif zone not in (None, UTC):
            self._remarks.add("read times of day without a zone in the time zone of their title", self._title)
        return zone or UTC

    def read(self, text: str) -> datetime | None:
        date = self._reader.read(text)
        if self._reader.short_year and not self._is_stated:
            self._remarks.add("took the last of three short numbers for the year, as in", self._reader.short_year)
        if re.fullmatch("20[0-9]{2}(0[1-9]|1[0-2])[0-3][0-9][0-2][0-9]", text):
            self._remarks.add("took these for Unix times, and not for a date with its hour", text)
        if date == NEVER and self._column == "expires":
            self._remarks.add(f"set the latest expiry that can be kept, {_LAST_DAY.date()}, in place of", text)
            return _LAST_DAY
        if date in (None, NEVER):
            self._remarks.add("took these for no date", text)
            return None
        return date
