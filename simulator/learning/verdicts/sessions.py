"""How many logins may fail on one connection, and how many sessions a registrar may have."""

from collections import Counter
from collections.abc import Iterator

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit, range_remark, usual_within
from simulator.learning.proposals import Proposal, learner
from simulator.registry import refusals
from simulator.replay.playing.survey import session_key

_WRONG, _CLOSING = refusals.WrongPassword.code, refusals.TooManyFailedLogins.code
_USUAL_FAILURES = (3, 5, 4, 10)


@learner("verdicts")
def login_failures(evidence: Evidence) -> Iterator[Proposal]:
    counts: Counter[object] = Counter()
    failures: list[tuple[Observation, int]] = []
    for seen in evidence.observations:
        key = session_key(seen.exchange)
        if seen.exchange.request is None:
            del counts[key]
        elif seen.command == "login" and seen.theirs.code in (_WRONG, _CLOSING):
            counts[key] += 1
            failures.append((seen, counts[key] if seen.theirs.code == _WRONG else counts.pop(key)))
    support = [seen for seen, _ in failures if seen.theirs.code != seen.ours.code]
    if not support:
        return
    if last := habit((seen, count) for seen, count in failures if seen.theirs.code == _CLOSING):
        yield Proposal("policy.max_login_failures", last.value, support, last.remark)
        return
    lowest = max(count for _, count in failures) + 1
    if usual := usual_within(lowest, None, _USUAL_FAILURES):
        yield Proposal("policy.max_login_failures", usual, support, range_remark(lowest, None))
    else:
        yield Proposal(f"policy.checks.{refusals.TooManyFailedLogins.name}", False, support)


@learner("verdicts")
def session_limit(evidence: Evidence) -> Iterator[Proposal]:
    """To a replay a 2502 is an outage. It is a limit if it comes just where a login would exceed the most sessions."""
    most = max(
        (each.outcome.standing.sessions + 1 for each in evidence.of("login") if each.theirs.succeeded), default=0
    )
    full = [each for each in evidence.outages if each.theirs.code == refusals.TooManySessions.code]
    support = [each for each in full if each.command == "login" and each.outcome.standing.sessions == most]
    if most and len(support) * 2 > len(full):
        yield Proposal("policy.max_sessions", most, support)
