"""Replies are joined from strings, which is several times faster than building a tree. All escaping is here."""

import re
from datetime import datetime
from decimal import Decimal
from typing import NewType

from simulator.epp.namespaces import prefix_of
from simulator.registry.refusals.text import Text
from simulator.timespec import format_time

Xml = NewType("Xml", str)
Value = str | int | bool | datetime | Decimal | None

NOTHING = Xml("")
_SPECIAL = re.compile('[&<>"\x00-\x1f\ud800-\udfff\ufffe\uffff]')
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}


def escaped(value: Value) -> Xml:
    if isinstance(value, str):
        return _SPECIAL.sub(_entity, value) if _SPECIAL.search(value) else value  # type: ignore[return-value]
    if isinstance(value, datetime):
        return Xml(format_time(value))
    if isinstance(value, int):
        return Xml(str(int(value)))
    return NOTHING if value is None else Xml(f"{value:f}")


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

    def root(self, name: str, /, *children: Xml, **attributes: Value) -> Xml:
        tag, rest = self._prefix + name, _attributes(attributes) if attributes else ""
        return Xml(f"<{tag}{self._declaration}{rest}>{''.join(children)}</{tag}>")

    def node(self, name: str, /, *children: Xml, **attributes: Value) -> Xml:
        tag, rest, content = self._prefix + name, _attributes(attributes) if attributes else "", "".join(children)
        return Xml(f"<{tag}{rest}>{content}</{tag}>" if content else f"<{tag}{rest}/>")

    def leaf(self, name: str, value: Value, /, **attributes: Value) -> Xml:
        """Write an element that holds only text, or write nothing if the value is None."""
        if value is None:
            return NOTHING
        tag, rest, content = self._prefix + name, _attributes(attributes) if attributes else "", escaped(value)
        return Xml(f"<{tag}{rest}>{content}</{tag}>" if content else f"<{tag}{rest}/>")

    def words(self, name: str, text: Text | None, language: str) -> Xml:
        if text is None:
            return NOTHING
        return self.leaf(name, text.render(language), lang=None if language == "en" else language)


def joined(*parts: Xml) -> Xml:
    return Xml("".join(parts))
