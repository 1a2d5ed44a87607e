"""A domain's life on the clock: grace periods, auto-renew, redemption, restore and purge (RFC 3915)."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.billing.money import ZERO
from simulator.registry.billing.prices import Quote
from simulator.registry.billing.statements import Billed
from simulator.registry.domains.objects import Deletion, DeletionPhase, Domain, Grace, GraceStatus
from simulator.registry.messages import OutcomeNotice, RestoreNotice
from simulator.registry.objects.base import Request
from simulator.registry.objects.statuses import PROHIBITIONS, SERVER_LOCK, Operation
from simulator.registry.refusals.text import say
from simulator.timespec import Duration

if TYPE_CHECKING:
    from simulator.registry.domains.rules import Domains

_PHASE_ENDINGS = {"redemptionPeriod": "redemption_end", "pendingRestore": "restore_lapse", "pendingDelete": "purge"}
PAID_FOR: dict[GraceStatus, Billed] = {
    "addPeriod": "create",
    "renewPeriod": "renew",
    "autoRenewPeriod": "auto_renew",
    "transferPeriod": "transfer",
}


class Lifecycle:
    def __init__(self, domains: "Domains") -> None:
        self.domains, self.policy = domains, domains.policy

    @property
    def now(self) -> datetime:
        return self.domains.now

    def grace_statuses(self, domain: Domain) -> tuple[str, ...]:
        if domain.deletion:
            return (domain.deletion.phase,)
        return tuple(dict.fromkeys([grace.status for grace in domain.graces_at(self.now)]))

    def next_step(self, domain: Domain) -> tuple[str, datetime] | None:
        """The event that moves the domain on, and its time."""
        if domain.deletion:
            return _PHASE_ENDINGS[domain.deletion.phase], domain.deletion.phase_ends
        if domain.review is not None or (domain.in_transfer and not self.renews_itself(domain)):
            return None  # the expiry waits until that is decided
        return "expiry", domain.expires if self.renews_itself(domain) else self.lapses_at(domain)

    def lapses_at(self, domain: Domain) -> datetime:
        """When a name that nobody renews can no longer be renewed."""
        return max(domain.expires, self.policy.expired_period.after(domain.expires))

    def renews_itself(self, domain: Domain) -> bool:
        return self.policy.auto_renew

    def with_grace(
        self,
        domain: Domain,
        status: GraceStatus,
        length: Duration,
        start: datetime,
        months: int = 0,
        paid: Decimal = ZERO,
    ) -> Domain:
        graces, now = (*domain.graces, Grace(status, length.after(start), months, paid)), self.now
        return replace(domain, graces=tuple([grace for grace in graces if grace.ends > now]))

    def refund(self, domain: Domain, graces: Iterable[Grace], server_trid: str | None) -> None:
        """Give the sponsor back what it paid then, whatever the price is today."""
        for grace in graces:
            self.domains.registry.till.refund(
                domain.sponsor, PAID_FOR[grace.status], domain.id, grace.paid, server_trid
            )

    def on_expiry(self, domain: Domain) -> None:
        if self.renews_itself(domain):
            months = self.policy.default_period.months
            paid = self.domains.registry.till.collect_renewal(domain.sponsor, domain.id, months, None)
            domain = self.with_grace(
                domain, "autoRenewPeriod", self.policy.auto_renew_grace, domain.expires, months, paid
            )
            domain = self.domains.save(replace(domain, expires=self.policy.expiry_style.after(domain.expires, months)))
            self.domains.report_change(domain, "autoRenew", say("The registry renewed {id}.", id=domain.id))
        else:
            self.lapse(domain)

    def lapse(self, domain: Domain) -> None:
        """End a registration that nobody renewed. No prohibition holds it back."""
        if not self.policy.redemption_period:
            self.on_purge(domain)
            return
        statuses = tuple(status for status in domain.statuses if status.value not in PROHIBITIONS[Operation.DELETE])
        domain = self._begin_redemption(replace(domain, statuses=statuses), None)
        self.domains.report_change(domain, "autoDelete", say("{id} expired and was deleted.", id=domain.id))

    def erase(self, obj: Domain, requested: datetime, request: Request, unanswered: Request | None) -> bool:
        graces = obj.graces_at(requested)
        self.refund(obj, graces, request.server_trid)
        if any(grace.status == "addPeriod" for grace in graces):
            self.free(obj)
            return False
        if not self.policy.redemption_period:
            self.release(obj)
            return False
        expires = self.policy.expiry_style.after(obj.expires, -sum(grace.months for grace in graces))
        if self.policy.delete_is_an_update:
            obj = replace(obj, updater=obj.sponsor, updated=self.now)
        self._begin_redemption(replace(obj, expires=expires), unanswered)
        return True

    def release(self, domain: Domain) -> None:
        """Give the name up for good, in the way that the registry has for names that were in use."""
        self.free(domain)

    def free(self, domain: Domain) -> None:
        """Make the name available at once."""
        for _, host in self.domains.users(domain.id):
            self.domains.registry.hosts.purge(host)
        self.domains.discard(domain)

    def request_restore(self, request: Request, spelled: str) -> Domain:
        """The request is what costs money. It is not refunded if no report follows."""
        domain, deletion = self._restorable(request.client, spelled, "redemptionPeriod")
        self.domains.charge(request, "restore", domain.id, 0)
        if not (self.policy.restore_report_limit and self.policy.restore_reports):
            return self._restore(request, domain, deletion)
        due = self.policy.restore_report_limit.after(self.now)
        return self._enter_phase(domain, "pendingRestore", due, self.reminder_due(self.now))

    def reminder_due(self, requested: datetime) -> datetime | None:
        """When the sponsor is reminded of the report, if that time lies ahead and before the report's limit."""
        if self.policy.restore_reminder is None:
            return None
        due = self.policy.restore_reminder.after(requested)
        return due if self.now <= due < self.policy.restore_report_limit.after(requested) else None

    def renewal_in_restore_fee(self, domain: Domain) -> Quote | None:
        """The price of the renewal that a restore would bring now, where the client has to agree to that too."""
        count = len(self._renewals_at_restore(domain))
        if not count or not self.policy.fee_style.restore_with_renewal:
            return None
        each = self.domains.registry.till.quote("renew", domain.id, self.policy.default_period.months)
        return Quote(each.amount * count, each.is_standard)

    def _renewals_at_restore(self, domain: Domain) -> list[datetime]:
        """A name comes back with time to run. This gives its expiry after each renewal that it needs for that."""
        expiries = [self._restored_expiry(domain)]
        while expiries[-1] <= self.now:
            expiries.append(self.policy.expiry_style.after(expiries[-1], self.policy.default_period.months))
        return expiries[1:]

    def _restored_expiry(self, domain: Domain) -> datetime:
        """A name with no room for the restore's period comes back without it."""
        expires = self.policy.expiry_style.after(domain.expires, self.policy.restore_period.months)
        return expires if expires <= self.domains.periods.latest_expiry else domain.expires

    def report_restore(self, request: Request, spelled: str) -> Domain:
        domain = self.domains.sponsored_by(request.client, spelled)
        if domain.deletion is None and domain.report_open_until and self.now < domain.report_open_until:
            return domain  # §4.2.5: a report may be sent again, with corrections
        domain, deletion = self._restorable(request.client, spelled, "pendingRestore")
        return self._restore(request, replace(domain, report_open_until=deletion.phase_ends), deletion)

    def on_restore_reminder(self, domain: Domain) -> None:
        assert domain.deletion is not None
        due = domain.deletion.phase_ends
        notice = RestoreNotice(self.policy.restore_report_limit.before(due), due)
        domain = self._enter_phase(domain, "pendingRestore", due)
        self.domains.notify(domain.sponsor, domain, say("The restore of {id} needs its report.", id=domain.id), notice)

    def on_restore_lapse(self, domain: Domain) -> None:
        assert domain.deletion is not None
        if (ends := domain.deletion.redemption_ends) > self.now:
            domain = self._enter_phase(domain, "redemptionPeriod", ends)
        else:
            domain = self.on_redemption_end(domain)
        self.domains.report_change(domain, "update", say("No restore report came for {id}.", id=domain.id))

    def on_redemption_end(self, domain: Domain) -> Domain:
        return self._enter_phase(domain, "pendingDelete", self.policy.pending_delete_period.after(self.now))

    def on_purge(self, domain: Domain) -> None:
        if domain.deletion and domain.deletion.unanswered:
            self.domains.report_outcome(domain, OutcomeNotice(True, domain.deletion.unanswered))
        else:
            self.domains.report_purge(domain, was_pending=domain.deletion is not None)
        self.release(domain)

    def _begin_redemption(self, domain: Domain, unanswered: Request | None) -> Domain:
        ends = self.policy.redemption_period.after(self.now)
        return self.domains.save(
            replace(domain, graces=(), deletion=Deletion("redemptionPeriod", ends, ends, unanswered))
        )

    def _enter_phase(
        self, domain: Domain, phase: DeletionPhase, ends: datetime, reminder: datetime | None = None
    ) -> Domain:
        assert domain.deletion is not None
        deletion = replace(domain.deletion, phase=phase, phase_ends=ends, reminder_due=reminder)
        return self.domains.save(replace(domain, deletion=deletion))

    def _restorable(self, client: str, spelled: str, phase: DeletionPhase) -> tuple[Domain, Deletion]:
        domain = self.domains.sponsored_by(client, spelled)
        if domain.deletion is None or domain.deletion.phase != phase:
            raise refusals.NotRestorable("restore", id=domain.id, phase=phase)
        if domain.has_status(SERVER_LOCK):  # the client's own lock cannot be lifted in redemption, so it does not count
            self.policy.refuse(self.domains.blocked_by(domain, SERVER_LOCK))
        return domain, domain.deletion

    def _restore(self, request: Request, domain: Domain, deletion: Deletion) -> Domain:
        renewals, months = self._renewals_at_restore(domain), self.policy.default_period.months
        for _ in renewals:
            self.domains.registry.till.collect_renewal(domain.sponsor, domain.id, months, request.server_trid)
        expires = max(renewals, default=self._restored_expiry(domain))
        domain = self.domains.save(
            replace(domain, deletion=None, expires=expires, updater=domain.sponsor, updated=self.now)
        )
        if deletion.unanswered and (self.policy.poll_style.tells_actor or deletion.unanswered.client != request.client):
            self.domains.report_outcome(
                domain, OutcomeNotice(False, deletion.unanswered, say("the domain was restored"))
            )
        return domain
