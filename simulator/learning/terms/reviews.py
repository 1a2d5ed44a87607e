"""Commands that wait for a review, and how that ends."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.terms.bounds import Bound, ends, fitted, is_over, lasts
from simulator.learning.terms.settings import voted
from simulator.registry import refusals
from simulator.replay.evidence.news import news_in
from simulator.replay.playing.frames import Heard, below, child, children, is_true, moment, text

_LONGEST_REVIEW = timedelta(days=90)  # What ends later has had another cause, such as a purge.
_REVIEWED = ("create", "update", "renew", "delete")


def successes_by_command(evidence: Evidence) -> dict[str, list[Observation]]:
    found = defaultdict(list)
    for seen in evidence.observations:
        heard = seen.theirs
        if heard.succeeded and heard.kind and heard.changes_objects and not below(heard.asked_extension, "restore"):
            found[seen.command].append(seen)
    return found


@learner("terms")
def reviewed_commands(evidence: Evidence) -> Iterator[Proposal]:
    """A domain's delete may get 1001 for its redemption alone. It has waited for a review if it had no grace status."""
    for command, successes in successes_by_command(evidence).items():
        found = habit((seen, seen.theirs.code == 1001) for seen in successes)
        if not found or successes[0].theirs.verb not in _REVIEWED or evidence.registry.why_unreviewable(command):
            continue
        is_reviewed = _is_reviewed(evidence, successes[0].theirs)
        if found.value and not is_reviewed and (command != "domain:delete" or _deletes_wait(evidence)):
            yield Proposal(
                "policy.review",
                command,
                found.support,
                found.remark,
                appends=True,
                topic=f"review {command}",
                is_stated=True,
            )
        elif not found.value and command in evidence.policy.review:
            others = [each for each in evidence.policy.review if each != command]
            yield Proposal("policy.review", others, found.support, found.remark, is_stated=True)


def _deletes_wait(evidence: Evidence) -> bool:
    infos = [seen for seen in evidence.of("domain:info") if _is_pending(seen.theirs, "delete")]
    is_plain = [
        bool(below(seen.ours.extension, "rgpStatus")) and not below(seen.theirs.extension, "rgpStatus")
        for seen in infos
    ]
    return any(is_plain) and any(below(seen.theirs.extension, "rgpStatus") for seen in evidence.of("domain:info"))


def _is_pending(heard: Heard, verb: str) -> bool:
    return any(each.get("s") == f"pending{verb.title()}" for each in children(heard.data, "status"))


@learner("terms")
def end_of_reviews(evidence: Evidence) -> Iterator[Proposal]:
    """How long a review takes, and how it ends, from its message (RFC 5731 §3.3) and from the object's statuses."""
    waiting: dict[tuple[str, str], Observation] = {}
    by_transaction: dict[str, Observation] = {}
    bounds: list[Bound] = []
    outcomes = []
    for seen in evidence.observations:
        heard, key = seen.theirs, (seen.theirs.kind, seen.theirs.subject.lower())
        if heard.code == 1001 and _is_reviewed(evidence, heard):
            waiting[key] = by_transaction[text(heard.response, "trID", "svTRID")] = seen
        elif heard.code == 1301 and (news := news_in(heard)).form == "panData":
            asked = by_transaction.pop(text(news.data, "paTRID", "svTRID"), None)
            if asked and (decided := moment(news.data, "paDate")) and (name := child(news.data, "*")) is not None:
                bounds.append(ends(seen, decided - asked.time, "review_after"))
                outcomes.append((seen, "approve" if is_true(name.get("paResult")) else "deny"))
        elif (asked := waiting.get(key)) and heard.verb == "info" and _is_pending(heard, asked.theirs.verb):
            if not below(heard.extension, "rgpStatus") or asked.theirs.verb != "delete":
                bounds.append(lasts(seen, seen.time - asked.time, "review_after"))
        elif asked and _shows_the_end(heard):
            bounds.append(is_over(seen, seen.time - waiting.pop(key).time, "review_after"))
    if any(each.high < _LONGEST_REVIEW.total_seconds() for each in bounds):
        yield from fitted(evidence, {"review_after": (1,)}, bounds)
        yield from voted(evidence, "review_outcome", outcomes)


def _shows_the_end(heard: Heard) -> bool:
    if heard.verb == "info":
        return heard.code == refusals.ObjectNotFound.code or bool(children(heard.data, "status"))
    return heard.succeeded and heard.changes_objects


def _is_reviewed(evidence: Evidence, heard: Heard) -> bool:
    reviews = getattr(evidence.registry.stores.get(heard.kind), "reviews", None)
    return reviews is not None and heard.verb in reviews.reviewed
