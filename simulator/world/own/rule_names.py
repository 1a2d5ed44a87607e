"""The names that rules use, found in their text. They must be known before the rules can be read."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

_PREFIXED = re.compile(r"(?<![\w.-])([^\W\d][\w.-]*):(?=[^\W\d]|\*)")
_START_TAG = re.compile(r"<(?:[\w.-]++:)?([\w.-]+)")


def named_by_rules(rules: tuple[dict[str, Any], ...], foreign: Mapping[str, str]) -> dict[str, bool]:
    """Each URI whose prefix a rule uses, and whether it is an object service: that is one that a `command` names."""
    whens = [rule.get("when") for rule in rules]
    commands = [when.get("command") if isinstance(when, dict) else when for when in whens]
    objects = {foreign[prefix] for prefix in _found(_PREFIXED, commands) if prefix in foreign}
    used = (prefix for prefix in _found(_PREFIXED, list(rules)) if prefix in foreign)
    return {foreign[prefix]: foreign[prefix] in objects for prefix in used}


def written_by_rules(rules: tuple[dict[str, Any], ...]) -> set[str]:
    """The local name of each element in the rules' XML."""
    return set(_found(_START_TAG, list(rules)))


def _found(pattern: re.Pattern[str], data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield from pattern.findall(data)
    elif isinstance(data, dict | list):
        for each in [*data, *data.values()] if isinstance(data, dict) else data:
            yield from _found(pattern, each)
