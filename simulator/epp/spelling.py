"""How a registry's reply style spells times, booleans and names. Replies are spelled as they are written."""

import re
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache, lru_cache

from simulator.registry.names import unicode_name
from simulator.registry.policy.replies import ReplyStyle, TimeForm
from simulator.timespec import format_time, time_zone

TIME = re.compile(r"(.*T[0-9:]{8})(?:\.([0-9]+))?Z")
_DIGITS: dict[TimeForm, int] = {"tenths": 1, "seconds": 0, "zero_tenths": 0, "milliseconds": 3}


@dataclass(slots=True, frozen=True, eq=False)
class Spelling:
    """A reply style, as it applies to the replies to one command."""

    form: TimeForm
    time: Callable[[datetime], str]
    envelope_time: Callable[[datetime], str]  # for svDate and qDate
    booleans: tuple[str, str]  # false and true
    upper_case_domains: bool
    upper_case_hosts: bool
    upper_case_contacts: bool
    unicode_names: bool
    is_styled: bool  # whether the style spells anything in its own way


@lru_cache(maxsize=256)
def spelling_of(style: ReplyStyle, verb: str) -> Spelling:
    in_capitals = style.upper_case_domains + style.upper_case_hosts + style.upper_case_contacts
    envelope_time = _time_writer(style.times, style.time_zone if style.local_times == "all" else None)
    return Spelling(
        style.times,
        envelope_time if verb == "hello" else _time_writer(style.times, style.time_zone),
        envelope_time,
        ("false", "true") if style.booleans == "words" else ("0", "1"),
        verb in style.upper_case_domains,
        verb in style.upper_case_hosts,
        verb in style.upper_case_contacts,
        style.unicode_names == "always",
        is_styled=bool(style.times != "tenths" or style.booleans != "digits" or in_capitals),
    )


@cache
def _time_writer(form: TimeForm, zone: str | None) -> Callable[[datetime], str]:
    @lru_cache(maxsize=256)  # Replies repeat the same few times.
    def written(time: datetime) -> str:
        local = (time.astimezone(time_zone(zone)) if zone else time).isoformat(timespec="milliseconds")
        spelled = spelled_time(f"{local[:23]}Z", form)
        return spelled[:-1] + local[23:29] if zone else spelled

    return format_time if form == "tenths" and not zone else written


# A session sets this while it answers, so that no mapping has to pass the style to each element.
SPELLING = ContextVar("spelling", default=spelling_of(ReplyStyle(), ""))  # noqa: B039 (it is immutable)


def domain_name(name: str) -> str:
    spelling = SPELLING.get()
    name = _in_unicode(name) if spelling.unicode_names else name
    return name.upper() if spelling.upper_case_domains and name.isascii() else name


def host_name(name: str) -> str:
    spelling = SPELLING.get()
    name = _in_unicode(name) if spelling.unicode_names else name
    return name.upper() if spelling.upper_case_hosts and name.isascii() else name


def contact_id(key: str) -> str:
    return key.upper() if SPELLING.get().upper_case_contacts else key


def answer_in_unicode() -> None:
    """This lasts until the session has answered the command."""
    SPELLING.set(replace(SPELLING.get(), unicode_names=True))


def _in_unicode(name: str) -> str:
    with suppress(UnicodeError):  # A check repeats even a name that is malformed.
        return unicode_name(name)
    return name


def with_decimals(time: str, digits: int) -> str:
    """An xs:dateTime with that many decimals of a second."""
    match = TIME.fullmatch(time)
    assert match is not None
    return f"{match[1]}.{(match[2] or '').ljust(digits, '0')[:digits]}Z" if digits else f"{match[1]}Z"


def spelled_time(time: str, form: TimeForm) -> str:
    cut = with_decimals(time, _DIGITS[form])
    return with_decimals(cut, 1) if form == "zero_tenths" else cut
