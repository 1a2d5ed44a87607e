"""Moving a domain's expiry forward to a month and day that its sponsor chooses."""

from calendar import monthrange
from datetime import UTC, date, datetime, time, timedelta
from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.domains.objects import Sync
from simulator.registry.objects.base import Request
from simulator.registry.objects.statuses import Operation
from simulator.timespec import add_months

if TYPE_CHECKING:
    from simulator.registry.domains.rules import Domains

_BETWEEN_SYNCS = timedelta(days=365)
_END_OF_DAY = time(23, 59, 59, tzinfo=UTC)


def sync_expiry(domains: "Domains", request: Request, spelled: str, month: int, day: int) -> None:
    """A sync has no grace period, so a delete neither takes it back nor refunds it."""
    domain = domains.sponsored_by(request.client, spelled)
    domains.require_allowed(domain, Operation.UPDATE)
    domains.require_allowed(domain, Operation.RENEW)
    last = domain.last_sync
    # A renewal or a transfer allows another sync, and either shows in the expiry.
    if last and last.expires == domain.expires and domains.now < last.time + _BETWEEN_SYNCS:
        domains.policy.refuse(refusals.SyncTooSoon("name", id=domain.id, time=last.time + _BETWEEN_SYNCS))
    target = _next_date(domain.expires.date(), month, day)
    expires = domains.periods.within_term(datetime.combine(target, _END_OF_DAY))
    months = next(count for count in range(1, 14) if add_months(domain.expires, count).date() >= target)
    domains.registry.till.collect_sync(request, domain.id, months)
    sync = Sync(domains.now, expires)
    domains.save(replace(domain, expires=expires, last_sync=sync, updater=domain.sponsor, updated=domains.now))


def _next_date(after: date, month: int, day: int) -> date:
    year = after.year + ((month, day) <= (after.month, after.day))
    if day > monthrange(year, month)[1]:
        raise refusals.SyncDayTooFar("expMonthDay", expires=after)
    return date(year, month, day)
