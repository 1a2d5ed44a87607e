"""The foreign namespaces that rules name. The registry must serve them before its rules can be read."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

_PREFIXED = re.compile(r"(?<![\w.-])([^\W\d][\w.-]*):(?=[^\W\d]|\*)")


def named_by_rules(rules: tuple[dict[str, Any], ...], foreign: Mapping[str, str]) -> dict[str, bool]:
    """Each URI whose prefix a rule uses, and whether it is an object service: that is one that a `command` names."""
    whens = [rule.get("when") for rule in rules]
    commands = [when.get("command") if isinstance(when, dict) else when for when in whens]
    objects = {foreign[prefix] for prefix in _prefixes(commands) if prefix in foreign}
    return {foreign[prefix]: foreign[prefix] in objects for prefix in _prefixes(list(rules)) if prefix in foreign}


def _prefixes(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield from _PREFIXED.findall(data)
    elif isinstance(data, dict | list):
        for each in [*data, *data.values()] if isinstance(data, dict) else data:
            yield from _prefixes(each)
