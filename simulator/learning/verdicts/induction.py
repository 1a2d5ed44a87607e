"""Chooses the condition that best tells two sets of exchanges apart, unless chance would do as well."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import comb
from typing import NamedTuple

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.verdicts.conditions import Condition, conditions, presence
from simulator.learning.verdicts.facts import Facts, namer

BELIEVABLE = 0.3  # the most conditions that chance may be expected to fit as well
_MOST_FAILED, _MOST_PASSED, _MOST_GUARDS = 40, 300, 4
_NAMED = 8  # how much likelier a condition is if the registry's words speak of it
_PAIRS = 6  # how many more pairs of conditions there are than single ones


class Finding(NamedTuple):
    condition: Condition
    covered: list[Observation]
    doubt: float  # how many conditions would fit as well by chance


def chance(covered: int, failed: int, passed: int) -> float:
    """That so many exchanges, drawn blindly from all, are all among those that failed."""
    return comb(failed, covered) / comb(failed + passed, covered)


class Inducer:
    def __init__(self, evidence: Evidence) -> None:
        self._step, self._facts = namer(evidence), dict[int, Facts]()

    def facts(self, seen: Observation) -> Facts:
        if seen.index not in self._facts:
            self._facts[seen.index] = Facts(seen, self._step)
        return self._facts[seen.index]

    def parts_of(self, seen: Observation) -> Iterator[Condition]:
        """That the command has an element, for each that it has."""
        return presence([self.facts(seen)], ())

    def best(
        self,
        failed: Sequence[Observation],
        passed: Sequence[Observation],
        words: str = "",
        stated: Sequence[int] = (),
        wanted: Sequence[Observation] = (),
    ) -> Finding | None:
        """It must cover one of `wanted`, if that is given. One example is enough only where `words` point to it."""
        bad, good = ([*map(self.facts, each)] for each in (failed[-_MOST_FAILED:], passed[-_MOST_PASSED:]))
        found = list(self._findings(bad, good, words, stated, None))
        if not any(len(each.covered) == len(bad) for each in found):
            for guard, guarded in _guards(bad, good):
                found += self._findings(bad, guarded, words, stated, guard)
        for each in sorted(found, key=lambda each: (len(each.covered) < len(bad), each.doubt)):  # one cause, one rule
            holds = each.condition.holds
            covered = [seen for seen in failed if holds(self.facts(seen))]
            is_wanted = not wanted or not set(wanted).isdisjoint(covered)
            if is_wanted and not any(holds(self.facts(seen)) for seen in passed[:-_MOST_PASSED]):
                condition = _narrowed(each.condition, self.facts(covered[0])) if len(covered) == 1 else each.condition
                return Finding(condition, covered, each.doubt)
        return None

    def _findings(
        self, bad: list[Facts], good: list[Facts], words: str, stated: Sequence[int], guard: Condition | None
    ) -> Iterator[Finding]:
        for condition in conditions(bad, good, stated) if good else ():
            covered = [each.seen for each in bad if condition.holds(each)]
            is_named = bool(condition.hint and re.search(condition.hint, words))
            rivals = condition.rivals / (_NAMED if is_named else 1) * (_PAIRS if guard else 1)
            is_spelled_out = is_named and condition.kind_hint and re.search(condition.kind_hint, words)
            rivals /= _NAMED / 2 if is_spelled_out else 1
            doubt = rivals * chance(len(covered), len(bad), len(good))
            one_is_enough = is_spelled_out if guard else is_named
            if len(covered) >= (1 if one_is_enough else 2) and doubt <= BELIEVABLE:
                yield Finding(_both(guard, condition) if guard else condition, covered, doubt)


def _narrowed(condition: Condition, example: Facts) -> Condition:
    """One bad text says nothing of elements with other attributes, and to refuse wrongly spoils all that follows."""
    paths = (path for path in example.texts if condition.xpath.startswith(f"{path}[") and example.counts[path] == 1)
    if not (path := max(paths, key=len, default="")):
        return condition
    kinds = [each for each in example.counts if each.startswith(f"{path}[@")]
    return replace(
        condition,
        xpath=path + "".join(each.removeprefix(path) for each in kinds) + condition.xpath.removeprefix(path),
        holds=lambda facts: condition.holds(facts) and all(each in facts.counts for each in kinds),
    )


def _guards(bad: list[Facts], good: list[Facts]) -> list[tuple[Condition, list[Facts]]]:
    """Elements that all the failures have, each with the passes that have it too."""
    guards: dict[tuple[int, ...], tuple[Condition, list[Facts]]] = {}
    for guard in presence(bad, ()):
        if all(map(guard.holds, bad)) and len(guarded := list(filter(guard.holds, good))) < len(good):
            guards.setdefault(tuple(each.seen.index for each in guarded), (guard, guarded))
    return sorted(guards.values(), key=lambda each: len(each[1]))[:_MOST_GUARDS]


def _both(first: Condition, second: Condition) -> Condition:
    return Condition(
        f"{first.xpath} and {second.xpath}",
        f"{first.label}, {second.label}",
        lambda facts: first.holds(facts) and second.holds(facts),
        second.rivals,
        remark=second.remark,
    )
