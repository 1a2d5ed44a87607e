"""What a renew or a transfer does to a domain's expiry and grace periods."""

from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.domains.objects import Domain, Grace
from simulator.registry.objects.base import AuthInfo, Request, Transfer
from simulator.registry.objects.periods import Periods
from simulator.registry.objects.transfers import Transfers
from simulator.timespec import Duration

if TYPE_CHECKING:
    from simulator.registry.domains.rules import Domains


class DomainPeriods(Periods[Domain]):
    store: "Domains"

    def extend(self, obj: Domain, months: int, paid: Decimal) -> None:
        lifecycle = self.store.lifecycle
        domain = lifecycle.with_grace(obj, "renewPeriod", lifecycle.policy.renew_grace, lifecycle.now, months, paid)
        super().extend(domain, months, paid)


class DomainTransfers(Transfers[Domain]):
    store: "Domains"

    def request(self, request: Request, spelled: str, proof: AuthInfo | None, months: int | None) -> Domain:
        """RFC 8495 §3.2.4: a token is needed beside the authInfo, not in its place."""
        self.store.registry.tokens.opens(self.store.get(spelled).id, request.token, self.store.policy)
        return super().request(request, spelled, proof, months)

    def with_terms(self, obj: Domain, transfer: Transfer, months: int | None) -> Transfer:
        unlocks = self.store.policy.transfer_lock.after(obj.transferred or obj.created)
        if self.store.now < unlocks:
            self.store.policy.refuse(refusals.TransferTooSoon("name", id=obj.id, time=unlocks))
        self.store.variants.require_whole_after_transfer(obj.id, transfer.gaining)
        added = self.months(months)
        if months is None or self.store.policy.enforces(refusals.WrongTransferPeriod):  # The client had no choice.
            added = self.months_gained(obj, added, transfer.settled)
        transfer = self.with_final_terms(obj, replace(transfer, months=added))
        if transfer.expires and not self.store.policy.transfer_caps_expiry:
            self.store.periods.within_term(transfer.expires)
        return transfer

    def months_gained(self, domain: Domain, months: int, completed: datetime) -> int:
        """A domain with no room for the usual period can still move, and then gains and pays nothing."""
        policy = self.store.policy
        if months != policy.transfer_period.months or policy.transfer_caps_expiry:
            return months
        has_room = self._expiry_after_transfer(domain, months, completed) <= self.store.periods.latest_expiry
        return months if has_room or not policy.enforces(refusals.ExpiryTooFar) else 0

    def months(self, asked: int | None) -> int:
        """The period of a request, which may name none."""
        usual = self.store.policy.transfer_period
        if asked is None:
            return usual.months
        if asked != usual.months and self.store.policy.enforces(refusals.WrongTransferPeriod):
            raise refusals.WrongTransferPeriod("period", added=usual, period=Duration(asked))
        return self.store.periods.months(asked)

    def with_final_terms(self, obj: Domain, transfer: Transfer) -> Transfer:
        if not transfer.months:
            return transfer
        policy, expires = self.store.policy, self._expiry_after_transfer(obj, transfer.months, transfer.settled)
        if policy.transfer_caps_expiry:  # A scenario may have put the expiry beyond the cap, and then it stays there.
            expires = min(
                expires, max(policy.expiry_style.after(transfer.settled, policy.max_period.months), obj.expires)
            )
        return replace(transfer, expires=expires)

    def _expiry_after_transfer(self, domain: Domain, added: int, completed: datetime) -> datetime:
        """The period takes the place of an auto-renew that is still in its grace when the transfer completes."""
        expires, later = domain.expires, self.store.policy.expiry_style.after
        while (
            self.store.lifecycle.renews_itself(domain)
            and self.store.policy.auto_renew_grace.after(expires) <= completed
        ):
            # This is an auto-renew yet to come, and final by then.
            expires = later(expires, self.store.policy.default_period.months)
        refunded = sum(grace.months for grace in _auto_renews(domain, completed))
        return later(expires, added - refunded)

    def taken_back(self, domain: Domain, transfer: Transfer) -> list[Grace]:
        """The auto-renews that the transfer's period replaces if it completes now. The losing side is refunded."""
        return _auto_renews(domain, self.store.now) if transfer.months else []

    def handed_over(self, obj: Domain, transfer: Transfer, server_trid: str | None) -> Domain:
        self.store.lifecycle.refund(obj, self.taken_back(obj, transfer), server_trid)
        for _, host in self.store.users(obj.id):
            self.store.registry.hosts.follow_domain(host, transfer.gaining)
        domain = replace(
            super().handed_over(obj, transfer, server_trid),
            expires=transfer.expires or obj.expires,
            graces=(),
            report_open_until=None,
        )
        if self.store.policy.transfer_style.contacts != "keep":
            domain = self._with_own_contacts(domain)
        self.store.registry.tokens.use(domain, self.store.now)
        # A delete in the grace period takes back the months that were gained, which a cap makes fewer.
        before = self._expiry_after_transfer(obj, 0, self.store.now)
        gained = sum(
            self.store.policy.expiry_style.after(before, month + 1) <= domain.expires
            for month in range(transfer.months)
        )
        return self.store.lifecycle.with_grace(
            domain, "transferPeriod", self.store.policy.transfer_grace, self.store.now, gained, transfer.paid
        )

    def _with_own_contacts(self, domain: Domain) -> Domain:
        """A contact that fills several roles is copied once."""
        keys = dict.fromkeys(filter(None, (domain.registrant, *(contact.id for contact in domain.contacts))))
        copies = {key: self.store.registry.contacts.copied_for(domain.sponsor, key) for key in keys}
        roles = dict.fromkeys(replace(contact, id=copies[contact.id]) for contact in domain.contacts)
        return replace(domain, registrant=copies.get(domain.registrant or ""), contacts=tuple(roles))


def _auto_renews(domain: Domain, time: datetime) -> list[Grace]:
    return [grace for grace in domain.graces_at(time) if grace.status == "autoRenewPeriod"]
