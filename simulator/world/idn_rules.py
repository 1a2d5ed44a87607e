"""Reads the rules and classes of an RFC 7940 file (§6) that its `when` and `not-when` attributes name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache

from lxml import etree

from simulator.registry.domains import contexts
from simulator.registry.domains.contexts import Context, Pattern

LGR = "{urn:ietf:params:xml:ns:lgr-1.0}"
HEX = "[0-9A-F]{4,6}"
_LAST_CODE_POINT = 0x10FFFF
_DEEPEST = 40
_COUNT = re.compile(r"([0-9]{1,9})(\+|:[0-9]{1,9})?")

Element = etree._Element
Class = Callable[[str], bool]

_PLACES: dict[str, Pattern] = {"start": contexts.label_start, "end": contexts.label_end, "anchor": contexts.anchor}
_SET_OPERATORS: dict[str, Callable[[list[bool]], bool]] = {
    "union": any,
    "intersection": all,
    "complement": lambda found: not any(found),
    "difference": lambda found: any(found[:1]) and not any(found[1:]),
    "symmetric-difference": lambda found: sum(found) % 2 == 1,
}
# The Unicode properties that Python knows. A general category of one letter stands for all that begin with it.
_PROPERTIES: dict[str, Callable[[str, str], bool]] = {
    "gc": lambda letter, value: unicodedata.category(letter).startswith(value),
    "ccc": lambda letter, value: str(unicodedata.combining(letter)) == value,
    "bc": lambda letter, value: unicodedata.bidirectional(letter) == value,
}


class UnknownPropertyError(Exception):
    """A rule needs a Unicode property that we have no data for."""


def code_point(digits: str, line: int | None) -> int:
    if not re.fullmatch(HEX, digits, re.I) or int(digits, 16) > _LAST_CODE_POINT:
        raise ValueError(f"line {line}: {digits[:20]!r} is not a code point")
    return int(digits, 16)


def text_of(element: Element) -> str:
    return "".join(chr(code_point(each, element.sourceline)) for each in element.get("cp", "").split())


def span_of(entry: Element) -> tuple[int, int]:
    """The first and last code point of a `range`, or of a `char` that is no sequence."""
    first, last = (entry.get(name, entry.get("cp", "")).strip() for name in ("first-cp", "last-cp"))
    return code_point(first, entry.sourceline), code_point(last, entry.sourceline)


class Rules:
    def __init__(self, root: Element) -> None:
        self._named = {(_name(each) == "rule", each.get("name")): each for each in root.iterfind(f"{LGR}rules/{LGR}*")}
        self._tagged: defaultdict[str, list[Element]] = defaultdict(list)
        for entry in root.iterfind(f"{LGR}data/{LGR}*[@tag]"):
            for tag in entry.get("tag", "").split() if len(entry.get("cp", "").split()) < 2 else ():
                self._tagged[tag].append(entry)
        # By element and depth, so that a rule which many others name is read once, and yet none nests too deep.
        self._patterns: dict[tuple[Element, int], Pattern] = {}
        self._classes: dict[tuple[Element, int], Class] = {}
        self._depth = 0

    def contexts_of(self, element: Element) -> tuple[Context, ...]:
        names = ((element.get("when"), True), (element.get("not-when"), False))
        return tuple(
            Context(name, self._pattern(self._find(name, element, is_rule=True)), wanted)
            for name, wanted in names
            if name
        )

    def _find(self, name: str, user: Element, is_rule: bool) -> Element:
        if (is_rule, name) not in self._named:
            raise ValueError(f"line {user.sourceline}: there is no {'rule' if is_rule else 'class'} {name[:40]!r}")
        return self._named[is_rule, name]

    @contextmanager
    def _inside(self, element: Element) -> Iterator[None]:
        if self._depth == _DEEPEST:
            raise ValueError(f"line {element.sourceline}: a rule refers to itself, or nests more than {_DEEPEST} deep")
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    def _pattern(self, element: Element) -> Pattern:
        if (key := (element, self._depth)) not in self._patterns:
            with self._inside(element):
                self._patterns[key] = _counted(self._once(element), element)
        return self._patterns[key]

    def _once(self, element: Element) -> Pattern:
        name = _name(element)
        if name in _PLACES:
            return _PLACES[name]
        if name == "any":
            return contexts.one_of(lambda letter: True)
        if name == "char":
            return contexts.literal(text_of(element))
        if name == "rule" and (other := element.get("by-ref")):
            return self._pattern(self._find(other, element, is_rule=True))
        if name in ("rule", "choice", "look-behind", "look-ahead"):  # The anchor pins those two to their places.
            parts = [self._pattern(each) for each in element.iterfind(f"{LGR}*")]
            return contexts.choice(parts) if name == "choice" else contexts.sequence(parts)
        return contexts.one_of(self._class(element))

    def _class(self, element: Element) -> Class:
        if (key := (element, self._depth)) not in self._classes:
            with self._inside(element):
                self._classes[key] = lru_cache(maxsize=256)(self._members(element))
        return self._classes[key]

    def _members(self, element: Element) -> Class:
        name, line = _name(element), element.sourceline
        if operator := _SET_OPERATORS.get(name):
            parts = [self._class(each) for each in element.iterfind(f"{LGR}*")]
            return lambda letter: operator([has(letter) for has in parts])
        if name != "class":
            raise ValueError(f"line {line}: <{name[:40]}> has no place in a rule or a class")
        if other := element.get("by-ref"):
            return self._class(self._find(other, element, is_rule=False))
        if stated := element.get("property"):
            key, _, value = stated.partition(":")
            if key not in _PROPERTIES:
                raise UnknownPropertyError(key[:20])
            return lambda letter: _PROPERTIES[key](letter, value)
        if tag := element.get("from-tag"):
            spans = [span_of(entry) for entry in self._tagged[tag]]
        else:
            listed = (each.split("-", 1) for each in _words(element))
            spans = [(code_point(ends[0], line), code_point(ends[-1], line)) for ends in listed]
        return lambda letter: any(low <= ord(letter) <= high for low, high in spans)


def _name(element: Element) -> str:
    return etree.QName(element).localname


def _counted(pattern: Pattern, element: Element) -> Pattern:
    if (count := element.get("count")) is None:
        return pattern
    if match := _COUNT.fullmatch(count.strip()):
        fewest = int(match[1])
        most = None if match[2] == "+" else int((match[2] or match[1]).lstrip(":"))
        if most is None or fewest <= most:
            return contexts.repeated(pattern, fewest, most)
    raise ValueError(f"line {element.sourceline}: a count is written as 2, 2+ or 2:5, not as {count[:20]!r}")


def _words(element: Element) -> list[str]:
    """Comments may stand between the code points of a class."""
    return " ".join([element.text or "", *(each.tail or "" for each in element)]).split()
