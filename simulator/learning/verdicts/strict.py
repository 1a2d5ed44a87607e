"""They refuse and we accept. A key of the policy and a rule compete to explain each cause, and a key has the odds."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Proposal, learner
from simulator.learning.verdicts.causes import Cause, our_ground, verdicts_of, we_accept
from simulator.learning.verdicts.conditions import Condition
from simulator.learning.verdicts.induction import BELIEVABLE, Finding, Inducer, chance
from simulator.learning.verdicts.limits import LIMITS, Limit, setting
from simulator.learning.verdicts.rules import SUCCESSES, refusing_rule
from simulator.learning.verdicts.switches import Switch, switches
from simulator.registry.refusals.codes import PolicyViolation, Refusal

_RIVALS, _RIVALS_IF_NAMED = 2, 0.2  # of a key, as for a condition
_ODDS = 10  # A key brings the right behaviour for other commands too, so it wins against a rule that fits as well.
_UNIMPLEMENTED = (2000, 2101, 2102, 2103, 2307)
_NOT_IN_AN_UPDATE = re.compile(r":id\b|(domain|host):name|period| and ")  # or means something else there
_ENOUGH = 3  # failures without a pass, or after the last pass, to show that the registry has this habit now
_MOST_PER_CAUSE = 4
_CERTAIN = BELIEVABLE / 10

_Key = tuple[Limit | Switch, list[Observation], type[Refusal]]  # with the failures that it covers


class Explanation(NamedTuple):
    by: Limit | Switch | Condition
    covered: list[Observation]
    doubt: float
    remark: str = ""


@learner("verdicts")
def stricter_keys(evidence: Evidence) -> Iterator[Proposal]:
    limits: dict[Limit, list[Observation]] = defaultdict(list)
    keys: dict[str, list[tuple[Switch, Cause, list[Observation]]]] = defaultdict(list)
    for cause, found in _explanations(evidence):
        if isinstance(found.by, Limit):
            limits[found.by] += found.covered
        elif isinstance(found.by, Switch):
            keys[found.by.key].append((found.by, cause, found.covered))
    for limit, failed in limits.items():
        if proposal := limit.proposal(evidence, failed, failed):
            yield proposal
    for key, chosen in keys.items():
        support = [seen for _, _, covered in chosen for seen in covered]
        yield Proposal(f"policy.{key}", _value(evidence, key, chosen), support)


@learner("terms", step=1)  # A period that is still wrong would look like a rule.
def refusing_rules(evidence: Evidence) -> Iterator[Proposal]:
    inducer = Inducer(evidence)
    for cause, found in _explanations(evidence):
        if isinstance(condition := found.by, Condition):
            outcome: dict[str, Any] = {} if _comes_first(evidence, inducer, cause, condition) else {"result": SUCCESSES}
            remark = found.remark
            if sibling := _sibling(evidence, inducer, cause, condition):
                outcome["command"] = [cause.action.command, sibling]
                remark = f"{remark} We assume the same of {sibling}.".strip()
            yield refusing_rule(evidence, cause, condition, found.covered, outcome, remark)


def _sibling(evidence: Evidence, inducer: Inducer, cause: Cause, condition: Condition) -> str | None:
    """A value that a create may not bring is hardly let in by an update or a renew, unless the log has one with it."""
    kind, _, verb = cause.action.command.partition(":")
    is_a_period = condition.xpath.startswith("//domain:period[") and " and " not in condition.xpath
    is_a_value = re.search(r"object\(|\(\.[,)]|\[\. ", condition.xpath) and not _NOT_IN_AN_UPDATE.search(
        condition.xpath
    )
    if verb != "create" or kind not in ("domain", "contact", "host") or not (is_a_value or is_a_period):
        return None
    others = evidence.of(sibling := f"{kind}:{'renew' if is_a_period else 'update'}")
    return None if any(condition.holds(inducer.facts(each)) for each in others) else sibling


def _explanations(evidence: Evidence) -> list[tuple[Cause, Explanation]]:
    """Both learners ask, so it is worked out once for each replay."""
    verdicts = verdicts_of(evidence)
    if verdicts.explanations is None:
        explainer = _Explainer(evidence)
        causes = [cause for cause in verdicts.causes if cause.unexplained and ":" in cause.action.command]
        causes += [cause for cause in verdicts.causes if cause.unexplained and cause.action.command == "login"]
        verdicts.explanations = [(cause, found) for cause in causes for found in explainer.explain(cause)]
        verdicts.explanations += [(cause, found) for cause in verdicts.excused for found in explainer.expose(cause)]
    return verdicts.explanations


class _Explainer:
    def __init__(self, evidence: Evidence) -> None:
        self._evidence, self._verdicts, self._inducer = evidence, verdicts_of(evidence), Inducer(evidence)
        self._switches = list(switches(evidence))
        self._furthest: dict[Limit, int | None] = {}

    def explain(self, cause: Cause) -> Iterator[Explanation]:
        """Words that say little may stand for several causes."""
        # What one of our checks explains must not be stretched over, by some condition that it shares by chance.
        unsettled = [each for each in cause.members if not (each.refusal and each.ours.code == cause.code)]
        failed = cause.unexplained if cause.ground else unsettled
        for _ in range(_MOST_PER_CAUSE):
            if not (wanted := list(filter(we_accept, failed))):
                return
            found = [each for each in self._by_keys(cause, failed) if any(map(we_accept, each.covered))]
            found += self._by_rules(cause, failed, wanted)
            if not found:
                return
            yield (best := min(found, key=lambda each: (-len(each.covered), each.doubt)))
            covered = set(best.covered)
            failed = [each for each in failed if each not in covered]

    def expose(self, cause: Cause) -> Iterator[Explanation]:
        """What the state seems to explain may be a check. It then fits every such refusal, and far beyond chance."""
        if ":" in cause.action.command and len(cause.members) > 1:
            found = islice(self.explain(cause), 1)
            yield from (each for each in found if len(each.covered) == len(cause.members) and each.doubt <= _CERTAIN)

    def _by_keys(self, cause: Cause, failed: list[Observation]) -> Iterator[Explanation]:
        passed = self._verdicts.passes(cause.action)
        for by, covered, refusal in (*self._limits(cause, failed), *self._unused_switches(failed)):
            is_named = re.search(by.hint, cause.words) or cause.code == refusal.code != PolicyViolation.code
            doubt = (_RIVALS_IF_NAMED if is_named else _RIVALS) * chance(len(covered), len(failed), len(passed))
            if doubt <= BELIEVABLE and (is_named or len(covered) > 1 or not self._blames_an_element(cause)):
                yield Explanation(by, covered, doubt / _ODDS)

    def _blames_an_element(self, cause: Cause) -> bool:
        """Then one failure is no evidence of a key that their words do not speak of."""
        return any(re.search(each.hint, cause.words) for each in self._inducer.parts_of(cause.members[-1]))

    def _limits(self, cause: Cause, failed: list[Observation]) -> Iterator[_Key]:
        for limit in LIMITS:
            if not limit.sizes(failed) or not self._evidence.policy.enforces(limit.refusals[0]):
                continue
            if limit not in self._furthest:
                self._furthest[limit] = limit.furthest_passed(self._evidence)
            if (bound := self._furthest[limit]) is None:  # Nothing has passed, but their words may state the limit.
                stated = limit.stated_in(cause) if re.search(limit.hint, cause.words) else []
                bound = (min if limit.is_upper else max)(stated or limit.usual)
            if covered := [each for each in failed if limit.exceeds(limit.measure(each), bound)]:
                yield limit, covered, limit.refusals[0]

    def _unused_switches(self, failed: list[Observation]) -> Iterator[_Key]:
        for switch in self._switches:
            if (covered := list(filter(switch.refuses, failed))) and _spares_all_passes(self._evidence, switch):
                yield switch, covered, switch.refusal

    def _by_rules(self, cause: Cause, failed: list[Observation], wanted: list[Observation]) -> Iterator[Explanation]:
        passed, remark = self._verdicts.passes(cause.action), ""
        if cause.action.command == "login":
            return
        found = self._inducer.best(failed, passed, cause.words, cause.numbers, wanted)
        if not passed and len(wanted) >= (1 if cause.code in _UNIMPLEMENTED else _ENOUGH):
            found = Finding(Condition("", "is not served", lambda facts: True, 1), failed, BELIEVABLE)
        if not found and len(wanted) >= _ENOUGH:
            later = [each for each in passed if each.index > failed[0].index]
            remark = f"The log differs before line {failed[0].line}, and the later part is preferred."
            found = self._inducer.best(failed, later, cause.words, cause.numbers, wanted)
            found = found if found and len(found.covered) == len(failed) else None
        if found:
            yield Explanation(*found, remark)


def _spares_all_passes(evidence: Evidence, switch: Switch) -> bool:
    return not any(switch.refuses(each) for passes in verdicts_of(evidence).passed.values() for each in passes)


def _value(evidence: Evidence, key: str, chosen: list[tuple[Switch, Cause, list[Observation]]]) -> Any:
    if key.startswith("checks.") or not isinstance(old := setting(evidence.policy, key), tuple):
        return chosen[0][0].value
    items = dict.fromkeys(switch.value for switch, _, _ in chosen)
    if key == "auth_info_needs":  # Their words may list more needs than the failures show.
        words = " ".join(cause.words for _, cause, _ in chosen)
        named = (each for each in switches(evidence) if each.key == key and re.search(each.hint, words))
        items |= dict.fromkeys(each.value for each in named if _spares_all_passes(evidence, each))
    return [*(item for item in old if item not in items), *(item for item in items if item not in old)]


def _comes_first(evidence: Evidence, inducer: Inducer, cause: Cause, condition: Condition) -> bool:
    """Whether the cause wins over our own refusals. Without evidence, only a fault of the frame does."""
    rivals = (other for other in verdicts_of(evidence).causes if other.action == cause.action)
    wins = losses = 0
    for other in rivals:
        met = sum(bool(our_ground(each) and condition.holds(inducer.facts(each))) for each in other.members)
        wins, losses = (wins + met, losses) if other is cause else (wins, losses + met)
    needs_the_state = re.search(r"\$|object\(|has-status", condition.xpath)
    return wins > losses or not (losses or needs_the_state)
