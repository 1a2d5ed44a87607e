"""RFC 7940's context rules (§6.3 and §6.4), matched without backtracking.

A pattern gives all the places at which it can end when it starts at one place. Each such answer is worked out once, so
the time is polynomial in the sizes of the rule and the label, however the rule nests its repetitions.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

Places = frozenset[int]
Pattern = Callable[["Matching", int], Iterable[int]]


class Matching:
    """One label, and the part of it whose context is in question."""

    def __init__(self, label: str, start: int, end: int) -> None:
        self.label, self.start, self.end = label, start, end
        self._known: dict[tuple[Pattern, int], Places] = {}

    def after(self, pattern: Pattern, places: Iterable[int]) -> Places:
        ends: set[int] = set()
        for place in places:
            if (pattern, place) not in self._known:
                self._known[pattern, place] = frozenset(pattern(self, place))
            ends |= self._known[pattern, place]
        return frozenset(ends)


class Context(NamedTuple):
    """A `when`, or with `wanted` false a `not-when`."""

    name: str
    rule: Pattern
    wanted: bool

    def holds(self, label: str, start: int, end: int) -> bool:
        """A rule without an anchor may match anywhere in the label (§6.4.3)."""
        return bool(Matching(label, start, end).after(self.rule, range(len(label) + 1))) == self.wanted


def label_start(matching: Matching, place: int) -> Iterable[int]:
    return (place,) if place == 0 else ()


def label_end(matching: Matching, place: int) -> Iterable[int]:
    return (place,) if place == len(matching.label) else ()


def anchor(matching: Matching, place: int) -> Iterable[int]:
    return (matching.end,) if place == matching.start else ()


def literal(text: str) -> Pattern:
    return lambda matching, place: (place + len(text),) if matching.label.startswith(text, place) else ()


def one_of(has: Callable[[str], bool]) -> Pattern:
    return lambda matching, place: (place + 1,) if place < len(matching.label) and has(matching.label[place]) else ()


def choice(patterns: Sequence[Pattern]) -> Pattern:
    return lambda matching, place: (end for each in patterns for end in matching.after(each, (place,)))


def sequence(patterns: Sequence[Pattern]) -> Pattern:
    def ends(matching: Matching, place: int) -> Places:
        places = frozenset((place,))
        for each in patterns:
            places = matching.after(each, places)
        return places

    return ends


def repeated(pattern: Pattern, fewest: int, most: int | None) -> Pattern:
    def ends(matching: Matching, place: int) -> Places:
        enough = len(matching.label) + 1  # Further rounds could only match nothing again.
        places = frozenset((place,))
        for _ in range(min(fewest, enough)):
            places = matching.after(pattern, places)
        reached = places
        for _ in range(enough if most is None else min(most - fewest, enough)):
            if not (places := matching.after(pattern, places) - reached):
                break
            reached |= places
        return reached

    return ends
