"""The grace periods (RFC 3915 §3.1)."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta

from simulator.learning.evidence import Evidence
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.terms.bounds import Bound, ends, fitted, is_over, lasts
from simulator.learning.terms.deletion import deletes
from simulator.learning.terms.lives import Sight, graces_in, sights
from simulator.learning.terms.prices import fees_in
from simulator.learning.terms.settings import client_of, voted
from simulator.replay.playing.frames import below, moment, text
from simulator.timespec import Duration, add_months, parse_time

_KEYS = {
    "addPeriod": "add_grace",
    "renewPeriod": "renew_grace",
    "transferPeriod": "transfer_grace",
    "autoRenewPeriod": "auto_renew_grace",
}
_USUAL = dict.fromkeys(_KEYS.values(), (5, 0)) | {"auto_renew_grace": (45, 30, 0)}
_REFUNDED_IN = {"create": "add_grace", "renew": "renew_grace", "transfer": "transfer_grace"}


@learner("terms")
def grace_periods(evidence: Evidence) -> Iterator[Proposal]:
    bounds = [*_from_statuses(evidence), *_from_deletes(evidence), *_from_fees(evidence)]
    return fitted(evidence, _USUAL, sorted(bounds, key=lambda each: each.seen.index))


@learner("terms")
def grace_ends(evidence: Evidence) -> Iterator[Proposal]:
    shown = ((seen, each) for seen in evidence.of("domain:info") for each in below(seen.theirs.extension, "rgpStatus"))
    return voted(
        evidence, "reply_style.grace_ends", ((seen, text(each).startswith("endDate=")) for seen, each in shown)
    )


@learner("terms")
def only_the_latest_grace(evidence: Evidence) -> Iterator[Proposal]:
    pairs = ((seen, graces_in(seen.theirs)) for seen in evidence.of("domain:info"))
    overlaps = [(seen, theirs) for seen, theirs in pairs if theirs and len(graces_in(seen.ours)) > 1]
    found = habit((seen, theirs == graces_in(seen.ours)[-1:]) for seen, theirs in overlaps)
    if found and found.value:
        earlier = "//rgp:rgpStatus[following-sibling::rgp:rgpStatus]"
        rule = {"name": "only the latest grace period", "when": "domain:info", "remove": earlier}
        yield Proposal("rules", rule, found.support, found.remark, appends=True)


def _from_statuses(evidence: Evidence) -> Iterator[Bound]:
    infos = [each for each in sights(evidence) if each.event in ("info", "autoRenew")]
    infos = [each for each in infos if "pendingDelete" not in each.statuses]
    shows_any = any(each.graces for each in sights(evidence) if each.event == "info")
    shows_several = any(len(each.graces) > 1 for each in infos)
    for sight in infos:
        shown = {each.get("s"): text(each) for each in below(sight.seen.theirs.extension, "rgpStatus")}
        is_the_sponsors = sight.event == "info" and text(sight.data, "clID") == client_of(sight.seen)
        would_show = is_the_sponsors and (shows_any or bool(graces_in(sight.seen.ours)))
        for status, start in _starts(sight, evidence.policy.default_period.months).items():
            if status in shown:
                end = _stated_end(shown[status])
                yield (ends if end else lasts)(sight.seen, (end or sight.time) - start, _KEYS[status])
            elif (shows_several and shown) or (would_show and not shown):
                yield is_over(sight.seen, sight.time - start, _KEYS[status])


def _starts(sight: Sight, months: int) -> dict[str, datetime]:
    """A transfer ends the periods that began before it, and so does a delete."""
    life, expires = sight.life, moment(sight.data, "exDate")
    transferred = moment(sight.data, "trDate") or life.transferred
    starts = {"addPeriod": life.created or moment(sight.data, "crDate"), "renewPeriod": life.renewed}
    starts["transferPeriod"] = transferred
    if expires and ("autoRenewPeriod" in sight.graces or (life.expires and life.expires < sight.time < expires)):
        starts["autoRenewPeriod"] = None if life.unshown and sight.event == "info" else add_months(expires, -months)
    ended = max(filter(None, (transferred, life.restored)), default=None)
    return {status: time for status, time in starts.items() if time and time <= sight.time and time >= (ended or time)}


def _stated_end(words: str) -> datetime | None:
    with suppress(ValueError):
        return parse_time(words.removeprefix("endDate="))
    return None


def _from_deletes(evidence: Evidence) -> Iterator[Bound]:
    """Where other names wait after their delete, one that went at once was in its add grace period."""
    found = deletes(evidence)
    has_redemption = any(lingers for _, lingers in found)
    for sight, lingers in found:
        if (created := sight.life.created) and has_redemption and not (sight.life.transferred or sight.life.restored):
            yield (is_over if lingers else lasts)(sight.seen, sight.time - created, "add_grace")


def _from_fees(evidence: Evidence) -> Iterator[Bound]:
    """Each stated period counts once: it is a claim, and what the registry did weighs more."""
    stated = {
        (fee.command, fee.element.get("grace-period"), fee.element.get("refundable")): fee for fee in fees_in(evidence)
    }
    for (command, period, is_refundable), fee in stated.items():
        if command in _REFUNDED_IN and (period or is_refundable in ("0", "false")) and fee.amount:
            with suppress(ValueError):
                yield ends(
                    fee.seen, timedelta(seconds=Duration.parse(period or "0").real_seconds), _REFUNDED_IN[command]
                )
