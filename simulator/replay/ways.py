"""The ways in which two replies differ. A difference bears the name of the function that found it."""

from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import NamedTuple

from simulator.epp.namespaces import split_tag
from simulator.epp.reading import Element, local_name
from simulator.replay.leeway import time_between

_IN_ANY_ORDER = ("extension", "resData", "value")  # Their schema is a wildcard.


class Sides(NamedTuple):
    theirs: str
    ours: str


def code(theirs: Element, ours: Element) -> Sides | None:
    """The first result has another code."""
    sides = Sides(code_of(theirs), code_of(ours))
    return sides if sides.theirs != sides.ours else None


def code_of(reply: Element) -> str:
    """For a frame that has no result, say what it is, such as `greeting`."""
    content = next(reply.iterchildren("*"), reply)
    result = next(content.iterchildren("{*}result"), None)
    return local_name(content) if result is None else result.get("code", "").strip()


def namespace(theirs: Element, ours: Element) -> Sides | None:
    """An element is in another namespace. Its children are not reported for the same reason."""
    sides = _namespaces(theirs, ours)
    their_parent, our_parent = theirs.getparent(), ours.getparent()
    inherited = None if their_parent is None or our_parent is None else _namespaces(their_parent, our_parent)
    return None if sides.theirs == sides.ours or sides == inherited else sides


def _namespaces(theirs: Element, ours: Element) -> Sides:
    return Sides(split_tag(theirs.tag)[0], split_tag(ours.tag)[0])


def order(theirs: Element, ours: Element) -> Sides | None:
    """Children of different names come in another order."""
    their_names, our_names = _names_in(theirs), _names_in(ours)
    their_order = " ".join(name for name in their_names if name in our_names)
    our_order = " ".join(name for name in our_names if name in their_names)
    return None if their_order == our_order or local_name(theirs) in _IN_ANY_ORDER else Sides(their_order, our_order)


def _names_in(parent: Element) -> dict[str, None]:
    return dict.fromkeys(map(local_name, parent.iterchildren("*")))


def between_elements(theirs: Element, ours: Element) -> Iterator[tuple[str, Sides]]:
    return ((way.__name__, sides) for way in (namespace, order) if (sides := way(theirs, ours)))


def missing(theirs: str | None, ours: str | None) -> bool:
    """Our reply lacks an element or an attribute."""
    return ours is None


def extra(theirs: str | None, ours: str | None) -> bool:
    """Only our reply has it."""
    return theirs is None


def date(theirs: str, ours: str) -> bool:
    """Two instants are a day or more apart, give or take the hour of summer time."""
    return (time_between(theirs, ours) or timedelta()) >= timedelta(hours=23)


def time(theirs: str, ours: str) -> bool:
    """They are closer than that."""
    return time_between(theirs, ours) is not None


def letter_case(theirs: str, ours: str) -> bool:
    """Only capitals differ."""
    return theirs.casefold() == ours.casefold()


def value(theirs: str, ours: str) -> bool:
    """Any other text differs."""
    return True


_BETWEEN_TEXTS: tuple[Callable[[str, str], bool], ...] = (date, time, letter_case, value)


def between_texts(theirs: str | None, ours: str | None) -> str:
    """Name the first way that fits two texts which differ."""
    if theirs is None or ours is None:
        return next(way.__name__ for way in (missing, extra) if way(theirs, ours))
    return next(way.__name__ for way in _BETWEEN_TEXTS if way(theirs, ours))
