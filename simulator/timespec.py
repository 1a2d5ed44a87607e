"""Durations and times, as people write them and as EPP shows them."""

import re
from calendar import monthrange
from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache
from typing import Self

# Far enough inside datetime's range that any duration can be added to any time.
EARLIEST = datetime(1970, 1, 1, tzinfo=UTC)
LATEST = datetime(9000, 1, 1, tzinfo=UTC)
LONGEST_YEARS = 200

_MONTHS = {"y": 12, "mo": 1}
_SECONDS = {"w": 604800, "d": 86400, "h": 3600, "m": 60, "s": 1, "ms": 0.001}
_AMOUNT = r"[0-9]{1,12}(?:\.[0-9]{1,9})?"
_TERM = re.compile(rf"({_AMOUNT}) *(y|mo|ms|w|d|h|m|s) *")
_SUM = re.compile(rf"(?:{_TERM.pattern})+")
_ISO = re.compile(
    rf"p(?=.)(?:(?P<y>{_AMOUNT})y)?(?:(?P<mo>{_AMOUNT})m)?(?:(?P<w>{_AMOUNT})w)?(?:(?P<d>{_AMOUNT})d)?"
    rf"(?:t(?=.)(?:(?P<h>{_AMOUNT})h)?(?:(?P<m>{_AMOUNT})m)?(?:(?P<s>{_AMOUNT})s)?)?"
)


@lru_cache(maxsize=256)  # most periods count from now
def add_months(time: datetime, months: int) -> datetime:
    """A day that the month does not have becomes its last."""
    years, month = divmod(time.month - 1 + months, 12)
    year, day = time.year + years, time.day
    return time.replace(year, month + 1, day if day <= 28 else min(day, monthrange(year, month + 1)[1]))


@lru_cache(maxsize=64)
def time_zone(name: str) -> tzinfo:
    """A zone of the tz database, by its name there."""
    if name == "UTC":
        return UTC
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"{name!r} is not a time zone: write a name such as Europe/Tallinn, or UTC") from None


def wire_precision(time: datetime) -> datetime:
    """Keep no more than replies show, so that a client can send a time back and have it match."""
    excess = time.microsecond % 100_000
    return time.replace(microsecond=time.microsecond - excess) if excess else time


@lru_cache(maxsize=256)  # replies repeat the same few times, and isoformat is slow
def format_time(time: datetime) -> str:
    """RFC 4931 §2.4, with the one decimal of its examples."""
    return f"{time.isoformat()[:19]}.{time.microsecond // 100_000}Z"


def parse_time(text: str) -> datetime:
    """ISO 8601. A time without a zone is UTC."""
    try:
        time = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        raise ValueError(f"{text!r} is not a time: write 2026-01-05T12:00:00Z, 2026-01-05, +30d or now+30d") from None
    return _in_range(time if time.tzinfo else time.replace(tzinfo=UTC))


def _in_range(time: datetime) -> datetime:
    if not EARLIEST <= time <= LATEST:
        raise ValueError(f"{time.date()} is outside the years {EARLIEST.year} to {LATEST.year - 1}")
    return wire_precision(time.astimezone(UTC))


class Duration:
    """Calendar months and exact seconds."""

    __slots__ = ("_exact", "months", "seconds")

    def __init__(self, months: int = 0, seconds: float = 0) -> None:
        self.months = months
        self.seconds = seconds
        self._exact = timedelta(seconds=seconds)

    @classmethod
    def parse(cls, text: str) -> Self:
        spelled = text.strip().removeprefix("+")
        if spelled == "0":
            return cls()
        if iso := _ISO.fullmatch(spelled.lower()):
            terms = [(amount, unit) for unit, amount in iso.groupdict().items() if amount]
        elif _SUM.fullmatch(spelled):
            terms = _TERM.findall(spelled)
        elif spelled.startswith("-"):
            raise ValueError(f"{text!r} is negative: a duration only runs forward")
        else:
            raise ValueError(f"{text!r} is not a duration: write 90s, 10m, 12h, 5d, 2w, 6mo, 1y, 1d12h or P5D")
        months = sum(float(amount) * _MONTHS.get(unit, 0) for amount, unit in terms)
        seconds = sum(float(amount) * _SECONDS.get(unit, 0) for amount, unit in terms)
        if months != int(months):
            raise ValueError(f"{text!r} is not a whole number of months: write it in days")
        if months / 12 + seconds / (366 * _SECONDS["d"]) > LONGEST_YEARS:
            raise ValueError(f"{text!r} is longer than {LONGEST_YEARS} years")
        return cls(int(months), round(seconds, 3))

    def after(self, time: datetime) -> datetime:
        return wire_precision((add_months(time, self.months) if self.months else time) + self._exact)

    def before(self, time: datetime) -> datetime:
        return wire_precision(add_months(time, -self.months) - self._exact)

    @property
    def real_seconds(self) -> float:
        """For socket timers, which have no calendar: a month counts 30 days."""
        return self.months * 30 * _SECONDS["d"] + self.seconds

    @property
    def iso(self) -> str:
        """As an xs:duration."""
        days, seconds = divmod(self.seconds, _SECONDS["d"])
        date = (f"{self.months}M" if self.months else "") + (f"{days:.0f}D" if days or not self else "")
        return f"P{date}T{round(seconds, 3):.8g}S" if seconds else f"P{date}"

    def __bool__(self) -> bool:
        return bool(self.months or self.seconds)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Duration) and (self.months, self.seconds) == (other.months, other.seconds)

    def __hash__(self) -> int:
        return hash((self.months, self.seconds))

    def __str__(self) -> str:
        years, months = divmod(self.months, 12)
        minutes, seconds = divmod(self.seconds, 60)
        hours, minutes = divmod(int(minutes), 60)
        days, hours = divmod(hours, 24)
        terms = {"y": years, "mo": months, "d": days, "h": hours, "m": minutes, "s": round(seconds, 3)}
        return "".join(f"{amount:g}{unit}" for unit, amount in terms.items() if amount) or "0s"

    def __repr__(self) -> str:
        return f"Duration.parse({str(self)!r})"


class Moment:
    """A time, a signed duration from the clock's start, or `now` with or without a signed duration."""

    __slots__ = ("_sign", "_text", "_value")

    def __init__(self, text: str) -> None:
        self._text = text.strip()
        offset = (self._text[3:].lstrip() or "+0s") if self.counts_from_now else self._text
        self._sign = offset[0] if re.match(r"[+-](?! *[+-])", offset) else ""
        self._value = Duration.parse(offset[1:]) if self._sign else parse_time(text)

    @property
    def counts_from_now(self) -> bool:
        return self._text[:3].lower() == "now"

    @property
    def is_ahead_of_the_start(self) -> bool:
        """Whether it is written like `+30d`, which a reader may take to count from now."""
        return self._sign == "+" and not self.counts_from_now

    def resolve(self, start: datetime) -> datetime:
        """While a scenario loads, now is the start. Anything that runs later must use `pinned` first."""
        if isinstance(self._value, datetime):
            return self._value
        return _in_range(self._value.before(start) if self._sign == "-" else self._value.after(start))

    def pinned(self, now: datetime) -> "Moment":
        return Moment(self.resolve(now).isoformat()) if self.counts_from_now else self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Moment) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __str__(self) -> str:
        return self._text
