"""Writes a condition as a rule, in the registry's own words."""

import re
from collections import Counter
from typing import Any

from simulator.epp.reading import Element, collapsed, local_name
from simulator.epp.responses import TITLES
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Proposal
from simulator.learning.verdicts.causes import Action, Cause
from simulator.learning.verdicts.conditions import Condition
from simulator.learning.verdicts.facts import Namer, namer
from simulator.replay.playing.frames import child, children, text

SUCCESSES = [1000, 1001]
_SECRETS = ("pw", "newPW", "clTRID", "allocationToken")
_A_DATE = re.compile(r"[0-9]{4}-[0-9]{2}")


def rule_for(action: Action, condition: Condition, outcome: dict[str, Any], ending: str = "") -> dict[str, Any]:
    when = action.when() | ({"if": condition.xpath} if condition.xpath else {}) | outcome
    return {"name": f"{action} {condition.label}"[: 100 - len(ending)].strip() + ending, "when": when}


def refusing_rule(
    evidence: Evidence,
    cause: Cause,
    condition: Condition,
    covered: list[Observation],
    outcome: dict[str, Any],
    remark: str = "",
) -> Proposal:
    step = namer(evidence)
    replies = [
        [_result(seen, each, step) for each in children(seen.theirs.response, "result")] for seen in covered[-20:]
    ]
    usual = Counter(map(repr, replies)).most_common(1)[0][0]
    results = next(each for each in replies if repr(each) == usual)
    if len(results) > 1 and any(len(each) != len(results) for each in replies):  # The others had their own causes.
        results = results[:1]
    results = [{key: value for key, value in each.items() if not evidence.is_private(value)} for each in results]
    ending = f", in place of {outcome['refusal']}" if "refusal" in outcome else ""
    rule = rule_for(cause.action, condition, outcome, ending) | {"refuse": results if len(results) > 1 else results[0]}
    return Proposal("rules", rule, covered, f"{condition.remark} {remark}".strip(), appends=True)


def _result(seen: Observation, result: Element, step: Namer) -> dict[str, Any]:
    code = int(spelled) if (spelled := result.get("code", "").strip()).isdecimal() else 0
    texts = {"message": text(result, "msg"), "reason": text(result, "extValue", "reason")}
    texts = {key: _template(seen, each, step) for key, each in texts.items() if each and each != TITLES.get(code)}
    written: dict[str, Any] = {"code": code} | {key: each for key, each in texts.items() if not _A_DATE.search(each)}
    message = child(result, "msg")
    if "message" in written and message is not None and (lang := message.get("lang")):
        written["lang"] = lang
    if "reason" in written and (culprit := _culprit(seen, result, step)):
        written["culprit"] = culprit
    return written


def _culprit(seen: Observation, result: Element, step: Namer) -> str:
    """The part of the command that the reply quotes. A rule quotes the outermost by itself."""
    quoted, command, body = child(result, "extValue", "value", "*"), seen.theirs.command, seen.theirs.body
    if quoted is None or command is None or body is None or quoted.tag == body.tag:
        return ""
    sent = next(command.iter(str(quoted.tag)), None)
    return f"//{step(sent)}" if sent is not None and step(sent) else ""


def _template(seen: Observation, words: str, step: Namer) -> str:
    """Where the words repeat a value of the command, the rule takes it from there."""
    paths: dict[str, str] = {}
    for element in () if seen.theirs.command is None else seen.theirs.command.iter("{*}*"):
        value = collapsed(element.text)
        if len(value) > 3 and local_name(element) not in _SECRETS and step(element):
            paths.setdefault(value, f"{{//{step(element)}}}")
    values = "".join(rf"|(?<![\w-]){re.escape(each)}(?![\w-])" for each in sorted(paths, key=len, reverse=True))
    return re.sub("[{}]" + values, lambda found: paths.get(found[0], found[0] * 2), words)
