"""Replies are joined from strings, which is several times faster than building a tree. All escaping is here."""

import re
from datetime import datetime
from decimal import Decimal
from typing import NewType

from simulator.epp.namespaces import prefix_of
from simulator.epp.spelling import SPELLING
from simulator.registry.refusals.text import Text

Xml = NewType("Xml", str)
Value = str | int | bool | datetime | Decimal | None

NOTHING = Xml("")
_SPECIAL = re.compile('[&<>"\x00-\x1f\ud800-\udfff\ufffe\uffff]')
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
_AS_THEY_ARE = {each: each for each in '"\t\n'}
_is_special = _SPECIAL.search


def escaped(value: Value) -> Xml:
    """A value in a form that is safe both in an attribute and as text."""
    if isinstance(value, str):
        return _SPECIAL.sub(_entity, value) if _is_special(value) else value  # type: ignore[return-value]
    if isinstance(value, datetime):
        return SPELLING.get().time(value)  # type: ignore[return-value]
    if isinstance(value, bool):
        return SPELLING.get().booleans[value]  # type: ignore[return-value]
    if isinstance(value, int):
        return Xml(str(int(value)))
    return NOTHING if value is None else Xml(f"{value:f}")


def as_text(value: Value) -> Xml:
    """Text may hold quotes, tabs and line breaks as they are, and with a reply style it does."""
    if not isinstance(value, str):
        return escaped(value)
    if not _is_special(value):
        return value  # type: ignore[return-value]
    return Xml(_SPECIAL.sub(_entity_in_text if SPELLING.get().is_styled else _entity, value))


def _entity_in_text(match: re.Match[str]) -> str:
    return _AS_THEY_ARE.get(match[0]) or _entity(match)


def _entity(match: re.Match[str]) -> str:
    return _ENTITIES.get(match[0], "\ufffd")  # XML cannot carry the other characters at all


def _attributes(attributes: dict[str, Value]) -> str:
    written = ""
    for name, value in attributes.items():
        if value is not None:
            written += f' {name}="{escaped(value)}"'
    return written


class Writer:
    """Writes the elements of one namespace. Attributes that are None are left out."""

    def __init__(self, namespace: str, prefixed: bool = True, prefix: str | None = None) -> None:
        self.namespace = namespace
        self._prefix = f"{prefix or prefix_of(namespace)}:" if prefixed else ""
        self._declaration = f' xmlns{":" if prefixed else ""}{self._prefix[:-1]}="{namespace}"'

    # These three write nearly every element. They return plain strings, because each call of `Xml` costs time.

    def root(self, name: str, /, *children: Xml, **attributes: Value) -> Xml:
        tag, rest = self._prefix + name, _attributes(attributes) if attributes else ""
        return f"<{tag}{self._declaration}{rest}>{''.join(children)}</{tag}>"  # type: ignore[return-value]

    def node(self, name: str, /, *children: Xml, **attributes: Value) -> Xml:
        tag, rest, content = self._prefix + name, _attributes(attributes) if attributes else "", "".join(children)
        return f"<{tag}{rest}>{content}</{tag}>" if content else f"<{tag}{rest}/>"  # type: ignore[return-value]

    def leaf(self, name: str, value: Value, /, **attributes: Value) -> Xml:
        """Write an element that holds only text, or write nothing if the value is None."""
        if value is None:
            return NOTHING
        tag, rest, content = self._prefix + name, _attributes(attributes) if attributes else "", as_text(value)
        return f"<{tag}{rest}>{content}</{tag}>" if content else f"<{tag}{rest}/>"  # type: ignore[return-value]

    def words(self, name: str, text: Text | None, language: str) -> Xml:
        if text is None:
            return NOTHING
        return self.leaf(name, text.render(language), lang=None if language == "en" else language)


def joined(*parts: Xml) -> Xml:
    return Xml("".join(parts))
