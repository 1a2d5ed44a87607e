"""How a registry's reply style spells times, booleans and names. Replies are spelled as they are written."""

import re
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import datetime
from functools import cache, lru_cache

from simulator.registry.policy.replies import ReplyStyle, TimeForm
from simulator.timespec import format_time

TIME = re.compile(r"(.*T[0-9:]{8})(?:\.([0-9]+))?Z")
_DIGITS: dict[TimeForm, int] = {"tenths": 1, "seconds": 0, "zero_tenths": 0, "milliseconds": 3}


@dataclass(slots=True, frozen=True, eq=False)
class Spelling:
    """A reply style, as it applies to the replies to one command."""

    form: TimeForm
    time: Callable[[datetime], str]
    booleans: tuple[str, str]  # false and true
    upper_case_domains: bool
    upper_case_hosts: bool
    is_styled: bool  # whether the style spells anything in its own way


@lru_cache(maxsize=256)
def spelling_of(style: ReplyStyle, verb: str) -> Spelling:
    in_capitals = style.upper_case_domains + style.upper_case_hosts
    return Spelling(
        style.times,
        _time_writer(style.times),
        ("false", "true") if style.booleans == "words" else ("0", "1"),
        verb in style.upper_case_domains,
        verb in style.upper_case_hosts,
        is_styled=bool(style.times != "tenths" or style.booleans != "digits" or in_capitals),
    )


@cache
def _time_writer(form: TimeForm) -> Callable[[datetime], str]:
    @lru_cache(maxsize=256)  # Replies repeat the same few times.
    def written(time: datetime) -> str:
        return spelled_time(format_time(time), form)

    return format_time if form == "tenths" else written


# A session sets this while it answers, so that no mapping has to pass the style to each element.
SPELLING = ContextVar("spelling", default=spelling_of(ReplyStyle(), ""))  # noqa: B039 (it is immutable)


def domain_name(name: str) -> str:
    return name.upper() if SPELLING.get().upper_case_domains and name.isascii() else name


def host_name(name: str) -> str:
    return name.upper() if SPELLING.get().upper_case_hosts and name.isascii() else name


def with_decimals(time: str, digits: int) -> str:
    """An xs:dateTime with that many decimals of a second."""
    match = TIME.fullmatch(time)
    assert match is not None
    return f"{match[1]}.{(match[2] or '').ljust(digits, '0')[:digits]}Z" if digits else f"{match[1]}Z"


def spelled_time(time: str, form: TimeForm) -> str:
    cut = with_decimals(time, _DIGITS[form])
    return with_decimals(cut, 1) if form == "zero_tenths" else cut
