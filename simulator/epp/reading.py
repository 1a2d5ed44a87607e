"""Typed values from a validated element, with XML Schema's treatment of white space."""

import re

from lxml import etree

from simulator.epp.namespaces import split_tag

Element = etree._Element

_SPACE = re.compile("[ \t\r\n]+")
_AS_SPACES = str.maketrans("\t\r\n", "   ")


def collapsed(text: str | None) -> str:
    if not text:
        return ""
    return text if text.isprintable() and " " not in text else _SPACE.sub(" ", text).strip(" ")


def local_name(element: Element) -> str:
    return split_tag(element.tag)[1]


class Part:
    """An element, whose children are found by local name. The schema has vouched for their namespace."""

    __slots__ = ("_children", "element")

    def __init__(self, element: Element) -> None:
        self.element = element
        children: dict[str, list[Element]] = {}
        self._children = children
        for child in element[:]:  # lxml slices much faster than it iterates
            children.setdefault(split_tag(child.tag)[1], []).append(child)

    def __getitem__(self, name: str) -> "Part":
        return Part(self._children[name][0])

    def __contains__(self, name: str) -> bool:
        return name in self._children

    def get(self, name: str) -> "Part | None":
        return Part(self._children[name][0]) if name in self._children else None

    def all(self, name: str, *deeper: str) -> "list[Part]":
        if name not in self._children:
            return []
        parts = list(map(Part, self._children[name]))
        return [found for part in parts for found in part.all(*deeper)] if deeper else parts

    def tokens(self, name: str) -> list[str]:
        """The text of each child of that name."""
        return [collapsed(child.text) for child in self._children.get(name, ())]

    @property
    def token(self) -> str:
        return collapsed(self.element.text)

    @property
    def line(self) -> str:
        """A normalizedString, in which spaces count."""
        return (self.element.text or "").translate(_AS_SPACES)

    @property
    def number(self) -> int:
        return int(self.token.lstrip("+0") or "0")  # Python refuses long runs of digits, even of zeros

    @property
    def truth(self) -> bool:
        return self.token in ("1", "true")

    def token_of(self, name: str) -> str | None:
        return collapsed(self._children[name][0].text) if name in self._children else None

    def line_of(self, name: str) -> str | None:
        return self[name].line if name in self._children else None

    def attribute(self, name: str, default: str = "") -> str:
        return collapsed(self.element.get(name, default))

    def flag(self, name: str) -> bool:
        return self.attribute(name) in ("1", "true")
