"""The real registry's refusals, sorted by their cause. Two have the same cause if they say the same of other values."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from simulator.epp.reading import collapsed, local_name
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import FEWEST_FOR_A_CHANGE
from simulator.registry.refusals import WrongAuthInfo
from simulator.replay.playing.frames import Heard, below, child, children, text

_VALUE = re.compile(r"[^\s,;()]*(?:[0-9@]|\w\.\w)[^\s,;()]*")  # a number, a date, a name or an address
_WORD = re.compile(r"[^\s,;()'\"]+")
_NUMBER = re.compile(r"(?<![\w.:])(?<![0-9]{4}-)[0-9]{1,3}(?![0-9:]|\.[0-9])")
_OF_THE_STATE = (2105, 2106, 2201, 2202, 2300, 2301, 2302, 2303, 2304, 2305)  # RFC 5730 §3


class Action(NamedTuple):
    command: str
    op: str

    def __str__(self) -> str:
        return f"{self.command} {self.op}".strip()

    def when(self) -> dict[str, object]:
        return {"command": self.command} | ({"op": self.op} if self.op else {})


def action_of(seen: Observation) -> Action:
    return Action(seen.command, seen.theirs.op if seen.theirs.verb in ("transfer", "poll") else "")


def we_accept(seen: Observation) -> bool:
    return seen.refusal is None and seen.ours.succeeded


def our_ground(seen: Observation) -> str:
    """The name of our refusal, or of the rule that refused. Empty if we accept."""
    if seen.refusal:
        return seen.refusal.name
    return "" if we_accept(seen) else next(iter(seen.outcome.rules), "?")


def words_of(heard: Heard) -> str:
    result = child(heard.response, "result")
    return f"{text(result, 'msg')} {text(result, 'extValue', 'reason')}".strip()


@dataclass
class Cause:
    action: Action
    code: int
    members: list[Observation] = field(default_factory=list)

    @cached_property
    def words(self) -> str:
        """With the elements that the reply blames, and those that we blame where we refuse alike."""
        last = self.members[-1].theirs
        blamed = [
            local_name(each)
            for value in below(child(last.response, "result"), "value")
            for each in children(value, "*")
        ]
        blamed += [each.refusal.field for each in self.members if each.refusal and each.ours.code == self.code]
        return " ".join((words_of(last), *dict.fromkeys(blamed))).lower()

    @cached_property
    def numbers(self) -> list[int]:
        """Those that its words always have, such as a limit."""
        found = [list(map(int, _NUMBER.findall(words_of(each.theirs)))) for each in self.members[-10:]]
        return [number for number in found[0] if all(number in each for each in found)]

    @cached_property
    def unexplained(self) -> list[Observation]:
        return [each for each in self.members if we_accept(each)]

    @property
    def is_confirmed(self) -> bool:
        """Whether it is frequent, or we refuse with their code."""
        return len(self.members) >= FEWEST_FOR_A_CHANGE or any(each.ours.code == self.code for each in self.members)

    @cached_property
    def ground(self) -> str:
        """What we most often make of it."""
        return Counter(map(our_ground, self.members)).most_common(1)[0][0]


class Verdicts:
    """What passed and what failed at the real registry."""

    def __init__(self, evidence: Evidence) -> None:
        self.passed: dict[Action, list[Observation]] = defaultdict(list)
        causes: dict[object, Cause] = {}
        excused: dict[object, Cause] = {}
        for seen in evidence.observations:
            if seen.outcome.verdict == "skipped" or not seen.theirs.code or seen.theirs.command is None:
                continue
            action, code = action_of(seen), seen.theirs.code
            if seen.theirs.succeeded:
                self.passed[action].append(seen)
                continue
            key = action, code, _pattern(seen.theirs)
            if seen.is_compared:
                causes.setdefault(key, Cause(action, code)).members.append(seen)
            elif code not in _OF_THE_STATE and (known := causes.get(key)):
                known.members.append(seen)  # The replay has blamed an unknown object, but the words are known.
            elif we_accept(seen) and code != WrongAuthInfo.code:  # A log's secrets are often masked.
                excused.setdefault(key, Cause(action, code)).members.append(seen)
        self.causes = list(causes.values())
        # The replay has put these down to state that the log lacks. That is only its guess.
        self.excused = [cause for key, cause in excused.items() if key not in causes]
        self.explanations: list[Any] | None = None  # of strict.py

    def passes(self, action: Action) -> list[Observation]:
        return self.passed.get(action, [])

    def refused_for(self, name: str) -> list[Observation]:
        """Where both sides refuse, and evidently for the same cause."""
        causes = [cause for cause in self.causes if cause.ground == name]
        # Commands that fail one of our checks by the way get all kinds of answers, and each of them rarely.
        is_scattered = len({cause.code for cause in causes}) > 1
        causes = [each for each in causes if not is_scattered or each.is_confirmed]
        return [each for cause in causes for each in cause.members if our_ground(each) == name]


def verdicts_of(evidence: Evidence) -> Verdicts:
    """Worked out once for each replay."""
    if "verdicts" not in vars(evidence):
        vars(evidence)["verdicts"] = Verdicts(evidence)
    found: Verdicts = vars(evidence)["verdicts"]
    return found


def _pattern(heard: Heard) -> str:
    elements = () if heard.command is None else heard.command.iter("{*}*")
    sent = {collapsed(value).lower() for each in elements for value in (each.text, each.get("s"))}
    words = _WORD.sub(lambda word: "0" if word[0].rstrip(".:") in sent else word[0], words_of(heard).lower())
    return _VALUE.sub("#", words)
