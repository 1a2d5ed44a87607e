"""The functions that users' XPath may call. Ours take texts, and take time in proportion to their length."""

import math
import string
import sys
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from simulator.epp.spelling import SPELLING
from simulator.registry.names import ascii_name, dns_name, unicode_name
from simulator.registry.refusals.codes import Refusal
from simulator.timespec import Duration, format_time, parse_time

if TYPE_CHECKING:
    from simulator.epp.xpath.scope import Scope

LONGEST_TEXT = 2_000_000
_LONGEST_RANDOM = 255
_LONGEST_NAME = 1000
_DAY = timedelta(days=1)
_recent_time = lru_cache(maxsize=256)(parse_time)
_duration = lru_cache(maxsize=64)(Duration.parse)
_KINDS = {
    "letter": string.ascii_letters,
    "lower": string.ascii_lowercase,
    "upper": string.ascii_uppercase,
    "digit": string.digits,
    "space": " ",
    "ascii": "".join(map(chr, range(128))),
    "latin1": "".join(map(chr, range(256))),
}


def joined(*parts: str) -> str:
    if sum(map(len, parts)) > LONGEST_TEXT:
        raise ValueError(f"makes a text of more than {LONGEST_TEXT:,} characters")
    return "".join(parts)


def _characters(kinds: str) -> str:
    """`upper digit -_` stands for A to Z, 0 to 9, the hyphen and the underscore."""
    return "".join(_KINDS.get(word, word) for word in dict.fromkeys(kinds.split()))


@lru_cache(maxsize=64)
def _alphabet(kinds: str) -> frozenset[str]:
    return frozenset(_characters(kinds))


def _only(scope: "Scope", text: str, kinds: str) -> bool:
    alphabet = _alphabet(kinds) if len(kinds) < _LONGEST_NAME else frozenset(_characters(kinds))
    return alphabet.issuperset(text)


def _time(text: str) -> datetime:
    return _recent_time(text) if len(text) < _LONGEST_NAME else parse_time(text)


def _days_between(scope: "Scope", earlier: str, later: str) -> float:
    try:
        return (_time(later) - _time(earlier)) / _DAY
    except ValueError:
        return math.nan  # Like number() of a word, it makes a comparison false.


def _time_plus(scope: "Scope", time: str, duration: str) -> str:
    step = _duration(duration[:100].strip().removeprefix("-"))
    try:
        return format_time((step.before if duration.strip().startswith("-") else step.after)(_time(time)))
    except ValueError:
        return ""


def _random_text(scope: "Scope", length: str, kinds: str) -> str:
    if not length.isdecimal() or int(length) > _LONGEST_RANDOM or not kinds.strip():
        raise ValueError(f"random-text() needs a length of at most {_LONGEST_RANDOM}, and kinds of character")
    return "".join(scope.random.choices(_characters(kinds), k=int(length)))


def _reply_time(scope: "Scope", time: str) -> str:
    try:
        return SPELLING.get().time(_time(time))
    except (ValueError, OverflowError):
        return ""


def _ascii_name(scope: "Scope", name: str) -> str:
    try:
        return dns_name(ascii_name(name.strip()), fewest_labels=1) if len(name) < _LONGEST_NAME else ""
    except Refusal:
        return ""


def _unicode_name(scope: "Scope", name: str) -> str:
    return unicode_name(_ascii_name(scope, name))


def _translate(scope: "Scope", text: str, old: str, new: str) -> str:
    places = reversed(range(len(old)))  # The first mention of a character counts.
    return text.translate({ord(old[place]): new[place : place + 1] for place in places})


OWN: dict[str, Callable[..., Any]] = {
    "days-between": _days_between,
    "time-plus": _time_plus,
    "lower-case": lambda scope, text: text.lower(),
    "upper-case": lambda scope, text: text.upper(),
    "ends-with": lambda scope, text, end: text.endswith(end),
    "only": _only,
    "random-text": _random_text,
    "object": lambda scope, kind, key: scope.look_up(kind, key),
    "has-status": lambda scope, value: scope.has_status(value),
    "reply-time": _reply_time,
    "ascii-name": _ascii_name,
    "unicode-name": _unicode_name,
    "due": lambda scope, label: scope.due(label),
    # libxml2 has these too, but its time for them grows with the square of the text.
    "concat": lambda scope, *parts: joined(*parts),
    "contains": lambda scope, text, part: part in text,
    "substring-before": lambda scope, text, part: text[: max(text.find(part), 0)],
    "substring-after": lambda scope, text, part: text.partition(part)[2] if part else text,
    "translate": _translate,
}
_BUILT_IN = {
    (0,): "last position true false",
    (0, 1): "local-name namespace-uri name string string-length normalize-space number",
    (1,): "count boolean not lang sum floor ceiling round",
    (2,): "starts-with",
    (2, 3): "substring",
}
ARITIES: dict[str, Any] = {
    **{name: (function.__code__.co_argcount - 1,) for name, function in OWN.items()},
    **{name: counts for counts, names in _BUILT_IN.items() for name in names.split()},
    "id": (1,),  # No attribute is an ID, so it finds nothing.
    "concat": range(2, sys.maxsize),
}
