"""What becomes of a name that is deleted, or that nobody renews (RFC 3915 §2)."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Proposal, learner
from simulator.learning.terms.bounds import Bound, ends, fitted, is_over, lasts
from simulator.learning.terms.lives import Sight, months_between, sights
from simulator.learning.terms.settings import expected, voted
from simulator.replay.evidence.queues import LATEST_JOB
from simulator.replay.leeway import CLOCK_SLACK
from simulator.replay.playing.frames import below, moment, text
from simulator.timespec import Duration

_EXPIRED, _REDEMPTION, _PENDING = "expired_period", "redemption_period", "pending_delete_period"
_USUAL = {_REDEMPTION: (30, 0, 40), _PENDING: (5, 0), _EXPIRED: (0, 30, 45)}
_ONE_COMMAND = timedelta(seconds=3)
_AT_ONCE = timedelta(days=1)
_NEEDS_A_LIVE_NAME = ("renew", "delete", "pending", "clientApproved")


def deletes(evidence: Evidence) -> list[tuple[Sight, bool]]:
    """Each delete, and whether the name stayed for a while. Where nothing showed that, its code may tell."""
    all_of_them = {(each.name, each.time): each for each in sights(evidence) if each.event == "delete"}
    shown: dict[tuple[str, datetime], bool] = {}
    for sight in sights(evidence):
        if deleted := sight.life.deleted:
            if sight.event in ("taken", "restore", "purge") or "pendingDelete" in sight.statuses:
                shown.setdefault((sight.name, deleted), True)
            elif sight.event == "gone" and sight.time - deleted < _AT_ONCE:
                shown.setdefault((sight.name, deleted), False)
    # RFC 5730 §3 has 1001 for an action that is pending, but some registries have one code for every delete.
    is_pending = {key: each.seen.theirs.code == 1001 for key, each in all_of_them.items()}
    if all(is_pending[key] == lingers for key, lingers in shown.items()):
        shown = is_pending
    return [(each, shown[key]) for key, each in all_of_them.items() if key in shown]


@learner("terms")
def periods_before_the_purge(evidence: Evidence) -> Iterator[Proposal]:
    """Without the periods that follow an expiry, to turn `auto_renew` off may fit worse than to leave it on."""
    votes = _renewals(evidence)
    periods = list(fitted(evidence, _USUAL, _bounds(evidence, expected(evidence, "auto_renew", votes))))
    switches = list(voted(evidence, "auto_renew", votes, {each.place: each.value for each in periods}))
    for each in switches:
        remarks = (
            f"Of {str(period.place).removeprefix('policy.')}: {period.remark}" for period in periods if period.remark
        )
        each.remark = " ".join(filter(None, (each.remark, *remarks)))
    yield from switches or periods


def _bounds(evidence: Evidence, renews_itself: bool) -> list[Bound]:
    found = deletes(evidence)
    lingering = {(each.name, each.time) for each, lingers in found if lingers}
    bounds: list[Bound] = []
    for sight in sights(evidence):
        life = sight.life
        if life.deleted and (sight.name, life.deleted) in lingering:
            bounds += _in_deletion(sight, life.deleted)
        elif not life.deleted and not renews_itself:
            bounds += _after_expiry(sight)
    if not lingering:  # What goes at once in the add grace period says nothing of redemption.
        final = [each for each, _ in found if not _may_be_new(each, evidence.policy.add_grace)]
        bounds += [ends(each.seen, timedelta(), _REDEMPTION) for each in final]
    return bounds


def _may_be_new(sight: Sight, grace: Duration) -> bool:
    return not sight.life.transferred and sight.time < grace.after(sight.life.created or sight.time)


def _in_deletion(sight: Sight, start: datetime, *before: str) -> Iterator[Bound]:
    """`before` has the periods that lie between `start` and redemption."""
    seen, elapsed, graces = sight.seen, sight.time - start, sight.graces if sight.event == "info" else []
    redemption, whole = (*before, _REDEMPTION), (*before, _REDEMPTION, _PENDING)
    if sight.life.restore_asked:  # That may have put the end off, or have brought the name back.
        return
    if sight.event == "restore" or "redemptionPeriod" in graces:
        yield lasts(seen, elapsed, *redemption)
    elif "pendingDelete" in graces:
        yield from (is_over(seen, elapsed, *redemption), lasts(seen, elapsed, *whole))
    elif sight.event == "taken" or "pendingDelete" in sight.statuses:
        yield lasts(seen, elapsed, *whole)
    elif sight.event in ("purge", "decided"):
        yield ends(seen, elapsed, *whole)
    elif sight.event == "gone":
        yield is_over(seen, elapsed, *whole)


def _after_expiry(sight: Sight) -> Iterator[Bound]:
    life = sight.life
    expires = sight.found_expiry or (None if life.unshown else life.expires)
    if expires is None or expires > sight.time or life.transfer_due or life.restore_asked:
        return
    if sight.event == "renew" and life.expires and not life.unshown:
        expires = life.expires
    elapsed, is_deleted = sight.time - expires, "pendingDelete" in sight.statuses or sight.event == "restore"
    if sight.event == "autoDelete":
        yield ends(sight.seen, elapsed, _EXPIRED)
    elif sight.event in _NEEDS_A_LIVE_NAME or (sight.event == "info" and sight.statuses and not is_deleted):
        yield lasts(sight.seen, elapsed, _EXPIRED)
    elif life.expires:  # Otherwise its sponsor may have deleted it before the log began.
        yield from [is_over(sight.seen, elapsed, _EXPIRED)] if is_deleted else []
        yield from _in_deletion(sight, expires, _EXPIRED)


def _renewals(evidence: Evidence) -> list[tuple[Observation, bool]]:
    votes = ((each.seen, _has_renewed_itself(each)) for each in sights(evidence) if not each.life.deleted)
    return [(seen, vote) for seen, vote in votes if vote is not None]


def _has_renewed_itself(sight: Sight) -> bool | None:
    known, found = None if sight.life.unshown else sight.life.expires, sight.found_expiry
    is_deleted = "pendingDelete" in sight.statuses or sight.event in ("gone", "purge", "autoDelete", "restore")
    if sight.event in ("autoRenew", "renData") or "autoRenewPeriod" in sight.graces:
        return True
    if known and known <= sight.time and (is_deleted or (found and months_between(known, found) > 0)):
        return not is_deleted
    return False if found and found + LATEST_JOB < sight.time and not is_deleted else None


@learner("terms")
def delete_is_an_update(evidence: Evidence) -> Iterator[Proposal]:
    votes = []
    for sight in sights(evidence):
        deleted, updated = sight.life.deleted, moment(sight.data, "upDate")
        is_whole = sight.event == "info" and "pendingDelete" in sight.statuses and text(sight.data, "crID")
        if deleted and is_whole and (updated is None or updated <= deleted + CLOCK_SLACK):
            votes.append((sight.seen, updated is not None and deleted - updated < _ONE_COMMAND))
    return voted(evidence, "delete_is_an_update", votes)


@learner("terms")
def restore_report_limit(evidence: Evidence) -> Iterator[Proposal]:
    key, bounds = "restore_report_limit", []
    for sight in sights(evidence):
        asked = sight.life.restore_asked
        is_back = sight.event == "info" and bool(sight.statuses) and "pendingDelete" not in sight.statuses
        if sight.event == "restore" and sight.graces:
            bounds.append(lasts(sight.seen, _AT_ONCE, key))
        elif asked and (sight.event == "report" or "pendingRestore" in sight.graces):
            bounds.append(lasts(sight.seen, max(sight.time - asked, _AT_ONCE), key))
        elif asked and sight.event == "info" and sight.graces and "pendingDelete" in sight.statuses:
            bounds.append(is_over(sight.seen, sight.time - asked, key))
        elif asked and sight.event == "change" and "pendingDelete" in sight.statuses:
            bounds.append(ends(sight.seen, sight.time - asked, key))
        elif asked and (is_back or sight.event == "renew"):
            bounds.append(ends(sight.seen, timedelta(), key))
    return fitted(evidence, {key: (7, 5)}, bounds)


@learner("terms")
def restore_reminder(evidence: Evidence) -> Iterator[Proposal]:
    bounds = []
    for seen in evidence.observations:
        queued, asked = moment(seen.theirs.queue, "qDate"), moment(seen.theirs.data, "reqDate")
        if queued and asked and (due := moment(seen.theirs.data, "reportDueDate")) and queued < due:
            bounds.append(ends(seen, queued - asked, "restore_reminder"))
    return fitted(evidence, {"restore_reminder": (5,)}, bounds)


@learner("terms")
def restore_reports(evidence: Evidence) -> Iterator[Proposal]:
    reports = [seen for seen in evidence.of("domain:update") if below(seen.theirs.asked_extension, "report")]
    votes = [(seen, seen.theirs.succeeded) for seen in reports if seen.theirs.succeeded or seen.theirs.code == 2101]
    return voted(evidence, "restore_reports", votes)


@learner("terms")
def restore_period(evidence: Evidence) -> Iterator[Proposal]:
    """A name that had expired is renewed by its restore in any case, so it shows nothing."""
    votes = []
    for sight in sights(evidence):
        life, found = sight.life, sight.found_expiry
        is_back = "restore" in life.unshown and "transfer" not in life.unshown and "pendingDelete" not in sight.statuses
        if is_back and found and life.expires and life.expires > sight.time and not _may_be_taken_back(sight, evidence):
            votes.append((sight.seen, Duration(max(0, months_between(life.expires, found)))))
    return voted(evidence, "restore_period", votes)


def _may_be_taken_back(sight: Sight, evidence: Evidence) -> bool:
    """A delete in a grace period shortens the expiry, and no reply has shown it since."""
    life, policy = sight.life, evidence.policy
    graces = ((life.renewed, policy.renew_grace), (life.transferred, policy.transfer_grace))
    deleted = life.last_deleted or sight.time
    return "delete" in life.unshown and any(start and deleted < grace.after(start) for start, grace in graces)
