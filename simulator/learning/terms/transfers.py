"""When a transfer may begin, how long it waits, and what it leaves behind."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import get_args, get_type_hints

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Place, Proposal, learner
from simulator.learning.terms.bounds import Bound, ends, fitted, is_over, lasts
from simulator.learning.terms.lives import Sight, months_between, months_in, sights
from simulator.learning.terms.prices import periods_in_checks
from simulator.learning.terms.settings import differing_in, other_values, voted
from simulator.learning.verdicts.causes import words_of
from simulator.registry import refusals
from simulator.registry.policy import Policy
from simulator.replay.leeway import CLOCK_SLACK, instant
from simulator.replay.playing.frames import Heard, below, moment, text
from simulator.timespec import Duration

_OF_OTHER_CAUSES = (2202, 2300, 2303)  # a wrong authInfo, a transfer that is pending already, and no such name
_LONGEST_LOCK = timedelta(days=366)
_TIME = re.compile(r"[0-9-]{10}T[0-9:]{8}(?:\.[0-9]+)?(?:Z|[+-][0-9:]{5})?")


def _transfers(evidence: Evidence) -> list[Observation]:
    return [
        seen for seen in evidence.observations if seen.theirs.verb == "transfer" and text(seen.theirs.data, "trStatus")
    ]


@learner("terms")
def immediate_transfers(evidence: Evidence) -> Iterator[Proposal]:
    requests = (seen for seen in _transfers(evidence) if seen.theirs.op == "request")
    votes = ((seen, text(seen.theirs.data, "trStatus").endswith("Approved")) for seen in requests)
    return voted(evidence, "transfer_style.immediate", votes)


@learner("terms")
def transfer_approval(evidence: Evidence) -> Iterator[Proposal]:
    """RFC 5731 §3.1.3: while a transfer is pending, `acDate` is when the server will act."""
    bounds = []
    for seen in evidence.observations:
        asked, due = moment(seen.theirs.data, "reDate"), moment(seen.theirs.data, "acDate")
        if asked and due and text(seen.theirs.data, "trStatus") == "pending":
            bounds.append(ends(seen, due - asked, "transfer_approval"))
    return fitted(evidence, {"transfer_approval": (5, 7)}, bounds)


@learner("terms")
def transfer_lock(evidence: Evidence) -> Iterator[Proposal]:
    """A request that we would take, and they refuse, may have come too soon after the create or the last transfer."""
    passed, refused = [], []
    # A registrar often sees the age of another's domain only when it has become its own.
    births = {each.name: moment(each.data, "crDate") for each in sights(evidence) if text(each.data, "crDate")}
    for sight in sights(evidence):
        seen, born = sight.seen, births.get(sight.name)
        since = sight.life.transferred or sight.life.created or (born if born and born < sight.time else None)
        if since is None or seen.theirs.op != "request":
            continue
        if seen.theirs.succeeded:
            passed.append(is_over(seen, sight.time - since, "transfer_lock"))
        elif _has_no_other_cause(seen) and sight.time - since < _LONGEST_LOCK:
            refused.append(_lock_shown(sight, since))
    youngest = min((each.high for each in passed), default=_LONGEST_LOCK.total_seconds())
    bounds = [*passed, *(each for each in refused if each.low < youngest)]
    return fitted(evidence, {"transfer_lock": (0, 60, 30)}, sorted(bounds, key=lambda each: each.seen.index))


def _lock_shown(sight: Sight, since: datetime) -> Bound:
    """A refusal may say when the lock ends."""
    for end in filter(None, map(instant, _TIME.findall(words_of(sight.seen.theirs)))):
        if sight.time < end < since + _LONGEST_LOCK:
            return ends(sight.seen, end - since, "transfer_lock")
    return lasts(sight.seen, sight.time - since, "transfer_lock")


def _has_no_other_cause(seen: Observation) -> bool:
    if seen.refusal:
        return isinstance(seen.refusal, refusals.TransferTooSoon)
    is_likely = seen.is_compared or seen.theirs.code == refusals.TransferTooSoon.code
    return is_likely and seen.ours.succeeded and seen.theirs.code not in _OF_OTHER_CAUSES


@learner("terms")
def transfer_period(evidence: Evidence) -> Iterator[Proposal]:
    """What a request that names no period adds. Where all name one, it is the only one that passes."""
    requests = [each for each in sights(evidence) if each.seen.theirs.op == "request" and each.seen.theirs.succeeded]
    named = [(each.seen, months) for each in requests if (months := months_in(each.seen.theirs.body))]
    unnamed = (each for each in requests if months_in(each.seen.theirs.body) is None)
    votes = [(each.seen, added) for each in unnamed if (added := _months_added(each, evidence)) is not None]
    if not votes and len({months for _, months in named}) == 1:
        votes = [each for each in named if isinstance(each[0].refusal, refusals.WrongTransferPeriod)]
    votes = votes or [(seen, period.months) for seen, period in periods_in_checks(evidence, "transfer")]
    if found := habit(votes):
        has_choice = any(months != found.value for _, months in named)
        has_choice &= evidence.policy.enforces(refusals.WrongTransferPeriod)
        along: dict[Place, bool] = {f"policy.checks.{refusals.WrongTransferPeriod.name}": False} if has_choice else {}
        yield from voted(evidence, "transfer_period", ((seen, Duration(months)) for seen, months in votes), along)


def _months_added(sight: Sight, evidence: Evidence) -> int | None:
    """A name that is near its expiry, or near the longest term, may gain something else."""
    old = getattr(sight.seen.before, "expires", None) if sight.life.expires else None
    new, policy = moment(sight.data, "exDate"), evidence.policy
    if old is None or (
        policy.auto_renew and any(each.status == "autoRenewPeriod" for each in sight.seen.before.graces)
    ):
        return None
    if new is None or (months := months_between(old, new)) == 0:
        return 0 if months_between(sight.time, old) + 12 < policy.max_period.months else None
    return months if months > 0 else None


@learner("terms")
def expiry_in_transfer_data(evidence: Evidence) -> Iterator[Proposal]:
    votes = []
    for seen in _transfers(evidence):
        theirs, ours = (moment(each.data, "exDate") for each in (seen.theirs, seen.ours))
        is_called_off = text(seen.theirs.data, "trStatus").endswith(("Rejected", "Cancelled"))
        old = getattr(seen.before, "expires", None)
        if old is None or not seen.ours.succeeded:
            continue
        if theirs and months_between(old, theirs) == 0 and not (ours and months_between(old, ours) == 0):
            votes += [(seen, "always")] if is_called_off or ours is None else []
        elif theirs and is_called_off and seen.theirs.op != "query" and months_between(old, theirs) > 0:
            votes.append((seen, "asked"))
        elif ours and theirs is None and (is_called_off or months_between(old, ours) == 0):
            votes.append((seen, "changed"))
    # A message repeats the data, and is all that a log may have of a transfer that another registrar has ended.
    told = [seen for seen in differing_in(evidence, "trnData/domain:exDate") if seen.theirs.code == 1301]
    yield from voted(evidence, "transfer_style.shows_expiry", votes)
    yield from other_values(evidence, "transfer_style.shows_expiry", [] if votes else _with_one_expiry(told))


def _with_one_expiry(told: list[Observation]) -> list[Observation]:
    return [seen for seen in told if bool(text(seen.theirs.data, "exDate")) != bool(text(seen.ours.data, "exDate"))]


@learner("terms")
def actor_of_a_cancel(evidence: Evidence) -> Iterator[Proposal]:
    """RFC 5731 §3.1.3 has the registrar that acted as `acID`. Some registries leave the sponsor there."""
    cancels = [seen for seen in _transfers(evidence) if text(seen.theirs.data, "trStatus") == "clientCancelled"]
    found = habit((seen, text(seen.theirs.data, "acID") != text(seen.theirs.data, "reID")) for seen in cancels)
    for kind in ("domain", "contact") if found and found.value else ():
        if found and evidence.registry.serves(kind):
            when = {"command": f"{kind}:transfer", "if": f"$reply//{kind}:trStatus = 'clientCancelled'", "result": 1000}
            name, sponsor = f"a cancelled {kind} transfer names the sponsor", f"{{$object/{kind}:clID}}"
            rule = {"name": name, "when": when, "set": {f"//{kind}:acID": sponsor}}
            yield Proposal("rules", rule, found.support, found.remark, appends=True, is_stated=True)


@learner("terms")
def capped_transfers(evidence: Evidence) -> Iterator[Proposal]:
    longest = evidence.policy.max_period
    at_the_cap = [
        seen
        for seen in differing_in(evidence, "trnData/domain:exDate", "result/@code")
        if (expires := moment(seen.theirs.data, "exDate")) and (due := moment(seen.theirs.data, "acDate"))
        if abs(expires - longest.after(due)) < timedelta(days=1)
    ]
    return other_values(evidence, "transfer_caps_expiry", at_the_cap)


@learner("terms")
def updater_after_a_transfer(evidence: Evidence) -> Iterator[Proposal]:
    votes = []
    for seen in evidence.of("domain:info", "contact:info"):
        data = seen.theirs.data
        transferred, updated = (
            moment(data, "trDate") or getattr(seen.before, "transferred", None),
            moment(data, "upDate"),
        )
        if transferred and text(data, "crID") and (updated is None or updated <= transferred + CLOCK_SLACK):
            is_by_it = updated is not None and abs(updated - transferred) < timedelta(seconds=2)
            side = "gaining" if text(data, "upID") == text(data, "clID") else "losing"
            votes.append((seen, side if is_by_it and text(data, "upID") else "none"))
    return voted(evidence, "transfer_style.updater", votes)


@learner("terms")
def contacts_after_a_transfer(evidence: Evidence) -> Iterator[Proposal]:
    """`reuse` shows where a transfer brings a contact that an earlier reply or command had."""
    held: dict[str, set[str]] = {}
    known: set[str] = set()
    moved: set[str] = set()
    votes, is_reused = [], False
    for sight in sights(evidence):
        contacts = _contacts_in(sight.seen.theirs)
        if sight.is_approval or sight.event == "pending":
            moved.add(sight.name)
        elif sight.event in ("update", "gone") and (contacts or sight.event == "gone"):
            held.pop(sight.name, None)
        elif sight.event in ("create", "info") and contacts:
            if sight.name in moved and sight.life.transferred and (old := held.get(sight.name)):
                votes.append((sight.seen, contacts != old))
                is_reused |= not known.isdisjoint(contacts - old)
            moved -= {sight.name} if not sight.life.transfer_due else set()
            held[sight.name] = contacts
        known |= contacts
    copies = "reuse" if is_reused else "copy"
    return voted(evidence, "transfer_style.contacts", ((seen, copies if is_new else "keep") for seen, is_new in votes))


def _contacts_in(heard: Heard) -> set[str]:
    holder = heard.data if heard.verb == "info" else heard.body
    return {text(each).lower() for each in below(holder, "registrant", "contact")} - {""}


@learner("terms")
def commands_during_a_transfer(evidence: Evidence) -> Iterator[Proposal]:
    pending = [seen for seen in evidence.compared if seen.before and seen.before.in_transfer]
    allowed, support = list(evidence.policy.during_transfer), []
    for verb in get_args(get_args(get_type_hints(Policy)["during_transfer"])[0]):
        found = habit(
            (seen, seen.theirs.succeeded)
            for seen in pending
            if seen.theirs.verb == verb and seen.theirs.succeeded != seen.ours.succeeded
        )
        if found and found.value != (verb in allowed):
            allowed = [*allowed, verb] if found.value else [each for each in allowed if each != verb]
            support += found.support
    if support:
        yield Proposal("policy.during_transfer", allowed, support)


@learner("terms")
def no_date_of_a_transfer(evidence: Evidence) -> Iterator[Proposal]:
    """A replay takes the first info after a transfer as given, so this shows in no difference."""
    infos = (each for each in sights(evidence) if each.event == "info" and text(each.data, "crID"))
    moved = (each for each in infos if each.life.transferred and each.life.transferred < each.time)
    found = habit(((each.seen, moment(each.data, "trDate") is None) for each in moved), fewest=2)
    if found and found.value:
        rule = {"name": "domain:info lacks domain:trDate", "when": "domain:info", "remove": "//domain:trDate"}
        yield Proposal("rules", rule, found.support, found.remark, appends=True, is_stated=True)
