"""Both sides accept, with different codes."""

from collections.abc import Iterator
from statistics import median

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.verdicts.causes import Action, verdicts_of, we_accept
from simulator.learning.verdicts.conditions import Condition
from simulator.learning.verdicts.induction import Inducer
from simulator.learning.verdicts.rules import rule_for
from simulator.replay.playing.frames import below, id_in, is_true, moment

_PENDING = 1001


def _recoded(evidence: Evidence) -> Iterator[tuple[Action, int, list[Observation], list[Observation]]]:
    """Each command and code of theirs, with where we differ from it, and with all that command's successes."""
    for action, passes in verdicts_of(evidence).passed.items():
        if ":" in action.command:
            differing = [e for e in passes if e.is_compared and not e.outcome.agrees("code") and we_accept(e)]
            for code in dict.fromkeys(each.theirs.code for each in differing):
                yield action, code, [each for each in differing if each.theirs.code == code], passes


@learner("verdicts")
def reviews(evidence: Evidence) -> Iterator[Proposal]:
    """A command that always gets 1001, and whose outcome then comes as a message (RFC 5731 §3.3)."""
    for action, code, differing, passes in _recoded(evidence):
        usual = habit((each, each.theirs.code) for each in passes)
        if code != _PENDING or action.op or action.command == "domain:delete" or not usual or usual.value != code:
            continue
        if not (decisions := _decisions(evidence, differing)):
            continue
        minutes = max(round(median(seconds for seconds, _ in decisions) / 60), 1)
        along = {"policy.review_after": f"{minutes // 60}h" if not minutes % 60 else f"{minutes}m"}
        if not any(is_approved for _, is_approved in decisions):
            along["policy.review_outcome"] = "deny"
        yield Proposal(
            "policy.review", action.command, differing, usual.remark, appends=True, along=dict(along.items())
        )


def _decisions(evidence: Evidence, requests: list[Observation]) -> list[tuple[float, bool]]:
    """How long each took, and whether it was approved."""
    asked = {each.theirs.subject.lower(): each.time for each in requests}
    found = []
    for seen in evidence.of("poll"):
        for data in below(seen.theirs.response, "panData"):
            began, ended = asked.get(id_in(data).lower()), moment(data, "paDate")
            if began and ended and ended >= began:
                found.append(((ended - began).total_seconds(), is_true(data[0].get("paResult"))))
    return found


@learner("words")  # A period or a review may yet account for the code, and would bring the right state with it.
def success_codes(evidence: Evidence) -> Iterator[Proposal]:
    inducer = Inducer(evidence)
    for action, code, differing, passes in _recoded(evidence):
        alike = [each for each in passes if each.theirs.code == code]
        others = [each for each in passes if each.theirs.code != code]
        usual = habit(((each, each.theirs.code) for each in passes), fewest=2)
        if others and (found := inducer.best(alike, others, wanted=differing)):
            condition, remark = found.condition, found.condition.remark
        elif usual and usual.value == code:
            condition, remark = Condition("", "", lambda facts: True, 1), usual.remark
        else:
            continue
        rule = rule_for(action, condition, {}, f" gets {code}") | {"code": code}
        support = [each for each in differing if condition.holds(inducer.facts(each))]
        yield Proposal("rules", rule, support, remark, appends=True)
