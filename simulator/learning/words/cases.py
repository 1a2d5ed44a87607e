"""Where one refusal is answered in several ways, finds the simplest conditions that tell them apart."""

from collections.abc import Hashable, Iterator, Mapping
from fnmatch import fnmatchcase
from typing import Any, NamedTuple, TypeVar

from simulator.learning.words.refused import VOCABULARY, Refused

T = TypeVar("T", bound=Hashable)
Condition = dict[str, Any]  # the keys of a case that say when it fits

_OPS = ("request", "query", "approve", "reject", "cancel", "req", "ack")


class Situation(NamedTuple):
    """All that a case can ask about."""

    command: str
    op: str
    element: str
    values: tuple[tuple[str, str], ...]
    is_about_a_part: bool  # The fault lies in another element than the command's own name or id.

    def fits(self, case: Mapping[str, Any]) -> bool:
        patterns = case.get("command") or "*"
        return (
            any(fnmatchcase(self.command, each) for each in ([patterns] if isinstance(patterns, str) else patterns))
            and case.get("op") in (None, self.op)
            and case.get("element") in (None, self.element)
            and case.get("values", {}).items() <= set(self.values)
        )


def situation_of(each: Refused) -> Situation:
    values = each.values
    words = tuple((name, values[name]) for name in VOCABULARY if name in values)
    is_about_a_part = values["culprit"] != values["object"] and values["element"] not in each.seen.command
    return Situation(
        each.seen.command, values["op"] if values["op"] in _OPS else "", values["element"], words, is_about_a_part
    )


def cases_for(answers: Mapping[Situation, T], usual: T | None) -> list[tuple[Condition, T]]:
    """No condition fits a situation that has another answer, so the order matters only for those not seen."""
    waiting = [situation for situation, answer in answers.items() if answer != usual]
    cases: list[tuple[Condition, T]] = []
    while waiting:
        answer = answers[waiting[0]]
        others = [situation for situation in answers if answers[situation] != answer]
        conditions = _conditions(waiting[0], is_bold=usual is None)
        sound = [each for each in conditions if not any(situation.fits(each) for situation in others)]
        best = max(sound, key=lambda each: sum(situation.fits(each) for situation in waiting), default=None)
        if best is not None:
            cases.append((best, answer))
        waiting = [situation for situation in waiting[1:] if best is None or not situation.fits(best)]
    return _joined(sorted(cases, key=lambda case: (-len(case[0]), "*" in case[0].get("command", "*"))))


def _conditions(situation: Situation, is_bold: bool) -> Iterator[Condition]:
    """The likeliest comes first. Where no answer is usual, the same verb on another kind of object is a fair guess."""
    command, (kind, _, verb) = situation.command, situation.command.rpartition(":")
    op, element = (
        {"op": situation.op} if situation.op else {},
        {"element": situation.element} if situation.element else {},
    )
    values = {"values": dict(situation.values)} if situation.values else {}
    details: list[Condition] = [element] * situation.is_about_a_part + [{}, op, element, values, op | element | values]
    commands = [command, f"*:{verb}", f"{kind}:*"] if kind else [command]
    if is_bold and kind:
        yield {"command": f"*:{verb}"} | details[0]
    for each in commands:
        yield from ({"command": each} | detail for detail in details)
    yield from filter(None, (element, values))


def _joined(cases: list[tuple[Condition, T]]) -> list[tuple[Condition, T]]:
    """Cases that differ only in their command become one."""
    joined: dict[tuple[str, T], Condition] = {}
    for condition, answer in cases:
        rest = repr({key: value if key != "command" else "*" in value for key, value in condition.items()})
        if (first := joined.setdefault((rest, answer), condition)) is not condition:
            commands = first["command"]
            first["command"] = [*([commands] if isinstance(commands, str) else commands), condition["command"]]
    return [(condition, answer) for (_, answer), condition in joined.items()]
