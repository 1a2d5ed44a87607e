"""The syntax of a NAPTR record's regex (RFC 3402 §3.2), which is `!pattern!replacement!` and an optional `i`.

BIND refuses a whole zone, and dig a whole reply, for one regex that breaks it. The pattern is a POSIX extended regular
expression. Python's `re` reads another dialect, so it cannot be the judge. Where POSIX leaves a form undefined, BIND's
verdict counts. A few rare bracket expressions, such as a range that ends in `[`, are refused although BIND takes them.
"""

import re

_MOST_REPEATS = 255
_ESCAPE = re.compile(rb"\\(.)", re.DOTALL)
_PARTS = re.compile(rb"([^0-9i\\])((?:\\.|(?!\1)[^\\])*)\1((?:\\.|(?!\1)[^\\])*)\1i*", re.DOTALL)
_TOKEN = re.compile(
    rb"(?P<repeat>[*+?]|\{(?P<least>[0-9]+)(?:,(?P<most>[0-9]*))?\})"
    rb"|\[\^?+(?P<members>\]?+(?>\[:[a-z]+:\]|\[=[^=]=\]|\[\.[^.]\.\]|\[(?![:=.])|[^][])*+)\]"
    rb"|\\(?P<reference>[1-9])|\\.|\{(?![0-9])|[^[{\\]",
    re.DOTALL,
)
_MEMBER = re.compile(rb"\[:(?P<name>[a-z]+):\]|\[[=.].[=.]\]|(?P<low>[^[])-(?P<high>[^[])|.", re.DOTALL)
_CLASSES = b"alnum alpha blank cntrl digit graph lower print punct space upper xdigit".split()


def is_substitution(regex: bytes) -> bool:
    parts = _PARTS.fullmatch(regex)
    if parts is None or b"\0" in regex:
        return False
    groups = _count_groups(parts[2])
    references = (int(each) for each in _ESCAPE.findall(parts[3]) if each.isdigit())
    return groups is not None and all(1 <= each <= groups for each in references)


def _count_groups(pattern: bytes) -> int | None:
    """Return the number of groups, or None if the pattern is invalid."""
    groups = depth = position = 0
    previous, can_repeat = b"|", False  # the start is like the start of an alternative
    while token := _TOKEN.match(pattern, position):
        text, position = token[0], token.end()
        closes = text == b")" and depth > 0  # without an open group it is an ordinary character
        if (text == b"|" and previous in (b"|", b"(")) or (closes and previous == b"|"):
            return None
        if token["repeat"] and not (can_repeat and _is_bound(token["least"], token["most"])):
            return None
        if int(token["reference"] or 0) > groups or (token["members"] and not _is_set(token["members"])):
            return None
        groups += text == b"("
        depth += (text == b"(") - closes
        previous, can_repeat = text, not token["repeat"] and text not in (b"(", b"|", b"^", b"$")
    return groups if position == len(pattern) and depth == 0 and previous != b"|" else None


def _is_bound(least: bytes | None, most: bytes | None) -> bool:
    return int(least or 0) <= int(most or _MOST_REPEATS) <= _MOST_REPEATS


def _is_set(members: bytes) -> bool:
    """A hyphen stands for itself only at either end. BIND does not take it after a range, as in `[0-9-]`."""
    follows_range = False
    for member in _MEMBER.finditer(members):
        if member["name"] and member["name"] not in _CLASSES:
            return False
        if member["low"] and member["low"] > member["high"]:
            return False
        if member[0].startswith(b"-") and member.start() > 0 and (follows_range or member.start() < len(members) - 1):
            return False
        if not member[0].startswith(b"["):
            follows_range = bool(member["low"])
    return True
