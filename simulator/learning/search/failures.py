"""Tells an outage from a mistake that the registry always answers with 2400."""

from collections import defaultdict
from dataclasses import replace

from simulator.learning.evidence import Observation
from simulator.registry.refusals.codes import CommandFailed
from simulator.replay.outcomes import Difference

_FEWEST = 2


def compare_habitual_failures(observations: list[Observation]) -> None:
    """They become differences in the code, so that learners treat them as any other refusal."""
    mistakes: dict[tuple[str, str, str], list[Observation]] = defaultdict(list)
    for seen in observations:
        if seen.refusal and seen.theirs.code:
            mistakes[seen.command, seen.refusal.name, seen.refusal.field].append(seen)
    for group in mistakes.values():
        if len(group) >= _FEWEST and all(map(_has_failed, group)) and _has_worked_between(group, observations):
            for seen in group:
                found = Difference("code", "code", "result/@code", str(seen.theirs.code), str(seen.ours.code))
                seen.outcome = replace(
                    seen.outcome, verdict="compared", reason="", differences=[found], is_outage=False
                )


def _has_failed(seen: Observation) -> bool:
    return seen.outcome.is_outage and seen.theirs.code == CommandFailed.code


def _has_worked_between(group: list[Observation], observations: list[Observation]) -> bool:
    first, last = group[0], group[-1]
    between = (seen for seen in observations if first.index < seen.index < last.index)
    return any(seen.command == first.command and seen.theirs.succeeded for seen in between)
