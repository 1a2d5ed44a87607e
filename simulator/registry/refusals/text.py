"""Words for people, kept apart from their values until a session's language is known."""

import re
from collections.abc import Mapping
from datetime import datetime
from functools import cache

from msgspec import Struct

from simulator.timespec import format_time

PLACEHOLDER = re.compile(r"\{([a-z_]+)\}")
_IN_ANY_CASE = re.compile(PLACEHOLDER.pattern, re.IGNORECASE)
LANGUAGES = ("en", "pt")
NAME_OF_TEMPLATE: dict[str, str] = {}  # each refusal enters its words here, and is translated by its name


@cache
def catalog(language: str) -> dict[str, str]:
    """Templates in that language: a refusal's by its name, and any other by its English."""
    if language == "pt":
        from simulator.registry.refusals.portuguese import PORTUGUESE

        return PORTUGUESE
    return {}


def spoken(language: str) -> str:
    """The language that texts come in for a session that asked for this one."""
    primary = language.lower().partition("-")[0]
    return primary if primary in LANGUAGES else "en"


class Text(Struct, frozen=True, gc=False):
    template: str
    values: "dict[str, str | Text]"

    def render(self, language: str = "en") -> str:
        values = {key: item if isinstance(item, str) else item.render(language) for key, item in self.values.items()}
        entry = NAME_OF_TEMPLATE.get(self.template, self.template)
        return catalog(language).get(entry, self.template).format_map(values)

    def __str__(self) -> str:
        return self.render()


def say(template: str, /, **values: object) -> Text:
    """The template is always a literal: what users wrote goes in `values`, where braces mean nothing."""
    return Text(template, {key: _shown(value) for key, value in values.items()})


def verbatim(words: str) -> Text:
    return Text("{words}", {"words": words})


def filled(words: str, values: Mapping[str, str]) -> str:
    """Fill the braces in a user's words. Those that name no value stay as they are."""

    def value(found: re.Match[str]) -> str:
        name = found[1].lower()
        return spellings(name, values[name]).get(found[1], found[0]) if name in values else found[0]

    return _IN_ANY_CASE.sub(value, words)


def spellings(name: str, value: str) -> dict[str, str]:
    """A value takes on the capitals of its name: `{kind}`, `{Kind}` or `{KIND}`."""
    return {name: value, name.capitalize(): value[:1].upper() + value[1:], name.upper(): value.upper()}


def _shown(value: object) -> str | Text:
    if isinstance(value, Text):
        return value
    if isinstance(value, datetime):
        return format_time(value)
    if isinstance(value, list | tuple):
        return ", ".join(map(str, value))
    return str(value)
