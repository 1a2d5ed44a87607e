"""Commands that get 1001 only with some mark, because they wait for a consent that never comes in a log."""

import re
from collections.abc import Iterator
from statistics import median
from typing import Any

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.terms.reviews import successes_by_command
from simulator.learning.terms.success_codes import mark_of
from simulator.learning.words.templates import shareable, templates, usual_template
from simulator.replay.evidence.news import news_in
from simulator.replay.playing.frames import children, text

_WAITING = ("domain:update", "domain:delete")
_LONGEST_WAIT = 31  # days


@learner("terms", step=1)
def consents_that_never_come(evidence: Evidence) -> Iterator[Proposal]:
    """The name stays as it was. For a while it has a status of its own, and then a message tells of the lapse."""
    for command, successes in successes_by_command(evidence).items():
        waiting = [seen for seen in successes if seen.theirs.code == 1001]
        if command not in _WAITING or (mark := mark_of(1001, successes)) is None:
            continue
        shown = [(info, _statuses(info)) for seen in waiting if (info := _next_info(evidence, seen))]
        if not shown or any("pendingDelete" in statuses for _, statuses in shown):  # An ordinary delete has that.
            continue
        label = f"consent to {command}"
        when = {"command": command, "result": [1000, 1001], "if": mark}
        rule: dict[str, Any] = {"name": f"{command} gets 1001", "when": when, "code": 1001, "instead": True}
        if lapse := _lapse(evidence, waiting):
            rule["do"] = [lapse | {"as": label}]
        yield Proposal("rules", rule, waiting, appends=True, topic=str(rule["name"]), is_stated=True)
        found = habit((seen, [each for each in statuses if each.startswith("pending")]) for seen, statuses in shown)
        if lapse and found and len(found.value) == 1 and found.value[0].isalpha():
            yield Proposal("rules", _status_rule(label, found.value[0]), found.support, appends=True, is_stated=True)


def _next_info(evidence: Evidence, asked: Observation) -> Observation | None:
    later = (seen for seen in evidence.of("domain:info") if seen.index > asked.index and _statuses(seen))
    return next((seen for seen in later if seen.theirs.subject == asked.theirs.subject), None)


def _statuses(seen: Observation) -> list[str]:
    return [each.get("s", "") for each in children(seen.theirs.data, "status")]


def _lapse(evidence: Evidence, waiting: list[Observation]) -> dict[str, str] | None:
    """The action that queues the message which followed these commands."""
    told, days = [], []
    for seen in (each for each in evidence.observations if each.theirs.code == 1301):
        news, words = news_in(seen.theirs), text(seen.theirs.queue, "msg")
        for asked in waiting if news.data is None and news.time else ():
            name, wait = asked.theirs.subject, ((news.time or seen.time) - asked.time).days
            if 0 <= wait <= _LONGEST_WAIT and re.search(rf"(?<![\w.-]){re.escape(name)}(?![\w-])", words):
                told.append((seen, shareable(evidence, seen, templates(words, {"object": name}))))
                days.append(wait)
    if not (found := usual_template(told)) or "{" in found.value.replace("{object}", ""):
        return None
    words = found.value.replace("{object}", "{//domain:name}")
    return {"do": "queue_message", "after": f"{max(1, int(median(days)))}d", "text": words}


def _status_rule(label: str, status: str) -> dict[str, Any]:
    return {
        "name": f"{status} until the {label} lapses",
        "when": {"command": "domain:info", "if": f"due('{label}')"},
        "add": {"after //domain:roid": f'<domain:status s="{status}"/>'},
        "remove": "//domain:status[@s = 'ok']",
    }
