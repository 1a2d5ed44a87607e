"""Registered .br domains: their holder and their publication."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import TYPE_CHECKING, ClassVar

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.br import tax_ids
from simulator.registry.br.domain_objects import BrDomain, BrDomainChange, BrDomainDraft, br
from simulator.registry.br.lifecycle import BrLifecycle
from simulator.registry.br.name_servers import DnsAnswer
from simulator.registry.br.names import equivalence, require_label
from simulator.registry.br.policy import BrPolicy
from simulator.registry.br.terms import HoldReason
from simulator.registry.domains.objects import Delegation, Domain, DomainChange, DomainDraft
from simulator.registry.domains.rules import Domains
from simulator.registry.objects.base import Change, ContactRole, Reference, Transfer
from simulator.registry.objects.edits import edited
from simulator.registry.objects.statuses import Operation
from simulator.registry.refusals.codes import Refusal
from simulator.registry.refusals.text import Text, say

if TYPE_CHECKING:
    from simulator.registry.br.registry import BrRegistry


def lame_delegation(answers: tuple[DnsAnswer, ...]) -> Refusal:
    """Build a refusal that carries the DNS answers, so that the reply can list them in <brdomain:hostStatus>."""
    first = answers[0]
    return refusals.LameDelegation("hostName", value=first.host, answer=first.words).at(answers)


class BrDomains(Domains):
    object_type = BrDomain
    lifecycle_type = BrLifecycle
    reviewable = (Operation.UPDATE, Operation.DELETE, Operation.RENEW)  # a create is a ticket
    check_reasons: ClassVar = Domains.check_reasons | dict.fromkeys(
        (refusals.CharacterNotAllowed, refusals.WrongLabelLength, refusals.LabelAllDigits),
        say("Breaks the rules for .br names"),
    )
    registry: "BrRegistry"
    policy: BrPolicy

    def references(self, obj: Domain) -> Iterable[Reference]:
        return [*super().references(obj), ("organization", br(obj).organization)]

    def groups(self, obj: Domain) -> Iterable[str]:
        return (equivalence(obj.id),)

    def equivalents(self, name: str) -> list[BrDomain]:
        """The domains with this name or an equivalent one. They all have the same holder."""
        return [br(domain) for domain in self.grouped(equivalence(name))]

    def withheld(self, key: str) -> Text | None:
        """A reservation covers the equivalent names too."""
        return super().withheld(key) or super().withheld(equivalence(key))

    def require_registrable(self, name: str) -> None:
        super().require_registrable(name)
        require_label(name, self.policy)

    def require_eligible(self, name: str, organization: str) -> None:
        holders = self.policy.holders(name)
        if tax_ids.kind_of(organization) not in holders:
            self.policy.refuse(
                refusals.HolderNotEligible("organization", name=name, kinds=[kind.upper() for kind in holders])
            )

    def require_no_rival(self, name: str, organization: str) -> None:
        for domain in self.equivalents(name):
            if domain.organization != organization:
                raise refusals.EquivalentNameTaken("name", value=name, other=domain.id)

    def filled(self, blank: Domain, draft: DomainDraft) -> Domain:
        assert isinstance(draft, BrDomainDraft)
        holder = self.registry.organizations.holder(blank.sponsor, draft.organization)
        self.require_eligible(blank.id, holder.id)
        self.require_no_rival(blank.id, holder.id)
        given = {contact.role for contact in draft.contacts}
        stand_ins = [ContactRole(role, holder.admin) for role in self.policy.required_contacts if role not in given]
        auto_renew = self.policy.auto_renew if draft.auto_renew is None else draft.auto_renew
        domain = replace(br(blank), organization=holder.id, auto_renew=auto_renew)
        return super().filled(domain, replace(draft, contacts=(*draft.contacts, *stand_ins)))

    def revised(self, obj: Domain, change: DomainChange) -> Domain:
        if change.registrant:
            self.policy.refuse(refusals.RegistrantNotAllowed("registrant"))
            change = replace(change, registrant=None)
        domain = br(super().revised(obj, change))
        if not isinstance(change, BrDomainChange):
            return domain
        return replace(
            domain,
            auto_renew=domain.auto_renew if change.auto_renew is None else change.auto_renew,
            withdrawn=domain.withdrawn if change.withdrawn is None else change.withdrawn,
            organization=self._next_holder(domain, change.organization),
        )

    def fewest_name_servers(self) -> int:
        return 0  # a ticket may have too few. A domain is checked in `require_delegation`

    def require_delegation(self, domain: Domain) -> None:
        if len(domain.name_servers) < self.policy.min_name_servers:
            self.refuse_name_server_count(len(domain.name_servers))

    def verify_update(self, obj: Domain, change: Change) -> Domain:
        assert isinstance(change, BrDomainChange)
        if change.flags is not None:
            self.policy.refuse(refusals.ReleaseFlagsWithoutTicket("releaseProcessFlags"))
        domain = super().verify_update(obj, change)
        self.require_delegation(domain)
        if not self.policy.enforces(refusals.LameDelegation):
            return domain
        added = {server.name.lower() for server in change.add_name_servers}
        if failures := self.registry.answers.failures((s for s in domain.name_servers if s.name in added), domain):
            raise lame_delegation(failures)  # §2.4
        return domain

    def _next_holder(self, domain: BrDomain, spelled: str | None) -> str:
        if spelled is None or self.registry.organizations.key(spelled) == domain.organization:
            return domain.organization
        holder = self.registry.organizations.holder(domain.sponsor, spelled)
        self.require_eligible(domain.id, holder.id)
        others = [each.id for each in self.equivalents(domain.id) if each.id != domain.id]
        others += [ticket.domain.id for ticket in self.registry.tickets.line(domain.id)]
        if others:
            raise refusals.EquivalentsNeedSameHolder("organization", id=domain.id, others=others)
        return holder.id

    def save(self, obj: Domain) -> Domain:
        """Whatever changed the domain, the zone follows after the delay."""
        domain = br(obj)
        if domain.frozen and domain.expires > self.now:
            domain = replace(domain, frozen=False)
        due = None
        if domain.in_zone != domain.wanted_in_zone:
            due = domain.publication_due or self.policy.publication_delay.after(self.now)
        return super().save(replace(domain, publication_due=due))

    def published(self, domain: Domain) -> Delegation | None:
        return br(domain).in_zone

    def on_publication(self, domain: BrDomain) -> None:
        self.save(replace(domain, in_zone=domain.wanted_in_zone))

    def hand_over(self, domain: Domain, gaining: str) -> Domain:
        """The holder has chosen another provider on the registry's web site. It is a transfer that costs nothing."""
        if pending := self.pending_operation(domain):
            raise self.blocked_by(domain, self.pending_status(pending))
        transfer = Transfer("pending", gaining, domain.sponsor, self.now, self.now)
        return self.transfers.settle(replace(domain, transfer=transfer), "serverApproved")

    def set_holds(self, spelled: str, add: tuple[HoldReason, ...], remove: tuple[HoldReason, ...]) -> Domain:
        domain = br(self.get(spelled))
        return self.save_as_operator(replace(domain, holds=edited("hold", domain.holds, add, remove)), None)

    def deadlines(self, obj: Domain) -> Iterator[tuple[str, datetime]]:
        yield from super().deadlines(obj)
        if (due := br(obj).publication_due) is not None:
            yield "publication", due
