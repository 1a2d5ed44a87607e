"""A domain's life on the clock: grace periods, auto-renew, redemption, restore and purge (RFC 3915)."""

from collections.abc import Iterator
from datetime import datetime

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.domains.objects import Deletion, DeletionPhase, Domain, Grace, GraceStatus
from simulator.registry.messages import OutcomeNotice
from simulator.registry.objects.base import Request, Transfer
from simulator.registry.objects.periods import ExpiringRepository
from simulator.registry.objects.statuses import PROHIBITIONS, SERVER_LOCK, Operation
from simulator.registry.refusals.text import say
from simulator.timespec import Duration, add_months

_PHASE_ENDINGS = {"redemptionPeriod": "redemption_end", "pendingRestore": "restore_lapse", "pendingDelete": "purge"}


class DomainLifecycle(ExpiringRepository[Domain]):
    def pending_operation(self, obj: Domain) -> Operation | None:
        return Operation.DELETE if obj.deletion else super().pending_operation(obj)

    def grace_statuses(self, domain: Domain) -> tuple[str, ...]:
        if domain.deletion:
            return (domain.deletion.phase,)
        return tuple(dict.fromkeys(grace.status for grace in _graces_at(domain, self.now)))

    def deadlines(self, obj: Domain) -> Iterator[tuple[str, datetime]]:
        yield from super().deadlines(obj)
        if obj.deletion:
            yield _PHASE_ENDINGS[obj.deletion.phase], obj.deletion.phase_ends
        elif obj.review is None and (self.renews_itself(obj) or not obj.in_transfer):  # else expiry waits its turn
            yield "expiry", obj.expires

    def renews_itself(self, domain: Domain) -> bool:
        return self.policy.auto_renew

    def with_grace(
        self, domain: Domain, status: GraceStatus, length: Duration, start: datetime, months: int = 0
    ) -> Domain:
        graces = (*domain.graces, Grace(status, length.after(start), months))
        return replace(domain, graces=tuple(grace for grace in graces if grace.ends > self.now))

    def activate(self, obj: Domain) -> Domain:
        return self.save(self.with_grace(obj, "addPeriod", self.policy.add_grace, self.now))

    def extend(self, obj: Domain, months: int) -> None:
        super().extend(self.with_grace(obj, "renewPeriod", self.policy.renew_grace, self.now, months), months)

    def on_expiry(self, domain: Domain) -> None:
        if self.renews_itself(domain):
            months = self.policy.default_period.months
            domain = self.with_grace(domain, "autoRenewPeriod", self.policy.auto_renew_grace, domain.expires, months)
            domain = self.save(replace(domain, expires=add_months(domain.expires, months)))
            self.report_change(domain, "autoRenew", say("The registry renewed {id}.", id=domain.id))
        else:
            self.lapse(domain)

    def lapse(self, domain: Domain) -> None:
        """End a registration that nobody renewed. No prohibition holds it back."""
        if not self.policy.redemption_period:
            self.on_purge(domain)
            return
        statuses = tuple(status for status in domain.statuses if status.value not in PROHIBITIONS[Operation.DELETE])
        domain = self._begin_redemption(replace(domain, statuses=statuses), None)
        self.report_change(domain, "autoDelete", say("{id} expired and was deleted.", id=domain.id))

    def with_terms(self, obj: Domain, transfer: Transfer, months: int | None) -> Transfer:
        unlocks = self.policy.transfer_lock.after(obj.transferred or obj.created)
        if self.now < unlocks:
            raise refusals.TransferTooSoon("name", id=obj.id, time=unlocks)
        added = self.policy.transfer_period.months if months is None else self.period(months)
        expires = self._expiry_after_transfer(obj, added, transfer.settled)
        if not added or (months is None and expires > self.latest_expiry):
            return transfer  # a domain at the longest term can still move, but gains nothing
        return replace(transfer, expires=self.within_term(expires), months=added)

    def with_final_terms(self, obj: Domain, transfer: Transfer) -> Transfer:
        if not transfer.months:
            return transfer
        return replace(transfer, expires=self._expiry_after_transfer(obj, transfer.months, transfer.settled))

    def _expiry_after_transfer(self, domain: Domain, added: int, completed: datetime) -> datetime:
        """The period takes the place of an auto-renew that is still in its grace when the transfer completes."""
        expires = domain.expires
        while self.renews_itself(domain) and self.policy.auto_renew_grace.after(expires) <= completed:
            expires = self.policy.default_period.after(expires)  # an auto-renew yet to come, and final by then
        refunded = sum(grace.months for grace in _graces_at(domain, completed) if grace.status == "autoRenewPeriod")
        return add_months(expires, added - refunded)

    def handed_over(self, obj: Domain, transfer: Transfer) -> Domain:
        for _, host in self.users(obj.id):
            self.registry.hosts.follow_domain(host, transfer.gaining)
        domain = replace(super().handed_over(obj, transfer), expires=transfer.expires or obj.expires, graces=())
        return self.with_grace(domain, "transferPeriod", self.policy.transfer_grace, self.now, transfer.months)

    def erase(self, obj: Domain, requested: datetime, unanswered: Request | None) -> bool:
        graces = _graces_at(obj, requested)
        if not self.policy.redemption_period or any(grace.status == "addPeriod" for grace in graces):
            self.release(obj)
            return False
        expires = add_months(obj.expires, -sum(grace.months for grace in graces))
        self._begin_redemption(replace(obj, expires=expires, updater=obj.sponsor, updated=self.now), unanswered)
        return True

    def release(self, domain: Domain) -> None:
        """Give the name up for good."""
        for _, host in self.users(domain.id):
            self.registry.hosts.purge(host)
        self.discard(domain)

    def request_restore(self, client: str, spelled: str) -> Domain:
        domain, deletion = self._restorable(client, spelled, "redemptionPeriod")
        if not self.policy.restore_report_limit:
            return self._restore(domain, deletion)
        return self._enter_phase(domain, "pendingRestore", self.policy.restore_report_limit.after(self.now))

    def report_restore(self, client: str, spelled: str) -> Domain:
        return self._restore(*self._restorable(client, spelled, "pendingRestore"))

    def on_restore_lapse(self, domain: Domain) -> None:
        assert domain.deletion is not None
        if (ends := domain.deletion.redemption_ends) > self.now:
            domain = self._enter_phase(domain, "redemptionPeriod", ends)
        else:
            domain = self.on_redemption_end(domain)
        self.report_change(domain, "update", say("No restore report came for {id}.", id=domain.id))

    def on_redemption_end(self, domain: Domain) -> Domain:
        return self._enter_phase(domain, "pendingDelete", self.policy.pending_delete_period.after(self.now))

    def on_purge(self, domain: Domain) -> None:
        if domain.deletion and domain.deletion.unanswered:
            self.report_outcome(domain, OutcomeNotice(True, domain.deletion.unanswered))
        else:
            self.report_change(domain, "autoPurge", say("The registry purged {id}.", id=domain.id))
        self.release(domain)

    def _begin_redemption(self, domain: Domain, unanswered: Request | None) -> Domain:
        ends = self.policy.redemption_period.after(self.now)
        return self.save(replace(domain, graces=(), deletion=Deletion("redemptionPeriod", ends, ends, unanswered)))

    def _enter_phase(self, domain: Domain, phase: DeletionPhase, ends: datetime) -> Domain:
        assert domain.deletion is not None
        return self.save(replace(domain, deletion=replace(domain.deletion, phase=phase, phase_ends=ends)))

    def _restorable(self, client: str, spelled: str, phase: DeletionPhase) -> tuple[Domain, Deletion]:
        domain = self.sponsored_by(client, spelled)
        if domain.deletion is None or domain.deletion.phase != phase:
            raise refusals.NotRestorable("restore", id=domain.id, phase=phase)
        if domain.has_status(SERVER_LOCK):  # the client's own lock cannot be lifted in redemption, so it does not count
            raise self.blocked_by(domain, SERVER_LOCK)
        return domain, domain.deletion

    def _restore(self, domain: Domain, deletion: Deletion) -> Domain:
        expires = domain.expires
        while expires <= self.now:  # a name comes back with time to run
            expires = self.policy.default_period.after(expires)
        domain = self.save(replace(domain, deletion=None, expires=expires, updater=domain.sponsor, updated=self.now))
        if deletion.unanswered:
            self.report_outcome(domain, OutcomeNotice(False, deletion.unanswered, say("the domain was restored")))
        return domain


def _graces_at(domain: Domain, time: datetime) -> list[Grace]:
    return [grace for grace in domain.graces if grace.ends > time]
