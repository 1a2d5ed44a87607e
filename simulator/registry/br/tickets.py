"""Tickets: first come, first served, among equivalent names."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.br.domain_objects import BrDomain, BrDomainChange, BrDomainDraft, br
from simulator.registry.br.domains import lame_delegation
from simulator.registry.br.name_servers import DnsAnswer
from simulator.registry.br.names import equivalence
from simulator.registry.br.policy import BrPolicy
from simulator.registry.br.terms import DocumentStatus, Flag
from simulator.registry.br.ticket_objects import DocumentPending, Ticket
from simulator.registry.domains import pending
from simulator.registry.messages import OutcomeNotice
from simulator.registry.objects.base import Reference, Request
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import Operation
from simulator.registry.refusals.text import Text, say

if TYPE_CHECKING:
    from simulator.registry.br.registry import BrRegistry

COUNTER = "ticket"


class Tickets(Repository[Ticket]):
    kind = "ticket"
    object_type = Ticket
    id_field = "ticketNumber"
    reviewable = ()
    registry: "BrRegistry"
    policy: BrPolicy

    def references(self, obj: Ticket) -> Iterable[Reference]:
        return self.registry.domains.references(obj.domain)

    def groups(self, obj: Ticket) -> Iterable[str]:
        yield (line := equivalence(obj.domain.id))
        yield f"from {obj.domain.organization} for {obj.domain.id}"
        yield from (f"host {answer.host}" for answer in obj.dns_failures if answer.host)
        if obj.release_status != "denied":
            yield f"running {line}"
        if obj.due is not None:
            yield f"due {line}"

    def rank(self, obj: Ticket) -> tuple[int]:
        return (int(obj.id),)

    def pending_operation(self, obj: Ticket) -> Operation:
        return Operation.CREATE

    def identified(self, obj: Ticket) -> Ticket:
        return pending.with_roid(self.registry, obj)

    def line(self, name: str) -> list[Ticket]:
        """The tickets for a name and its equivalents, oldest first."""
        return self.grouped(equivalence(name))

    def leader(self, name: str) -> Ticket | None:
        """The first in the line that is still in the running."""
        return next(iter(self.grouped(f"running {equivalence(name)}", most=1)), None)

    def concurrent(self, ticket: Ticket) -> list[Ticket]:
        return [other for other in self.line(ticket.domain.id) if other.id != ticket.id]

    def held_by(self, client: str, name: str, number: str) -> Ticket:
        ticket = self.objects.get(number)
        if ticket is None or ticket.domain.id != self.registry.domains.key(name):
            raise refusals.TicketNotFound("ticketNumber", name=name, value=number)
        self.require_sponsor(client, ticket)
        return ticket

    def require_first_of(self, client: str, organization: str, name: str) -> None:
        for ticket in self.grouped(f"from {organization} for {name}"):
            if ticket.sponsor != client:
                raise refusals.TicketExistsElsewhere("name", id=organization, value=name)
            raise refusals.TicketExists("name", id=organization, number=ticket.id, value=name)

    def build(self, request: Request, draft: BrDomainDraft) -> Ticket:
        """Build the ticket for a create command, complete except for its number and roid."""
        domains = self.registry.domains
        self._require_offered(draft.flags)
        drafted, months = domains.drafted(request.client, domains.free_name(draft.name), draft)
        domain = br(drafted)
        self.require_first_of(request.client, domain.organization, domain.id)
        return Ticket(
            id="",
            sponsor=request.client,
            creator=request.client,
            created=self.now,
            domain=domain,
            request=request,
            months=months,
            flags=draft.flags,
            documents=tuple(map(DocumentPending, dict.fromkeys(self.policy.documents(domain.id)))),
            document_limit=self.policy.document_pending_limit.after(self.now),
            dns=self._checked(domain),
            dns_limit=self.policy.dns_pending_limit.after(self.now),
            release=self.registry.released.entry_for(domain.id, domain.organization),
        )

    def create(self, request: Request, draft: BrDomainDraft) -> Ticket:
        ticket = self.build(request, draft)
        paid = self.registry.domains.charge(request, "create", ticket.domain.id, ticket.months)
        return self.enter(self.identified(replace(ticket, id=str(self.registry.ledger.next(COUNTER)), paid=paid)))

    def enter(self, ticket: Ticket) -> Ticket:
        """Save a ticket, and see whose turn it is."""
        self.save(ticket)
        self._move_line(ticket.domain.id)
        return self.objects[ticket.id]

    def amend(self, client: str, name: str, number: str, change: BrDomainChange) -> Ticket:
        """Update a ticket. Its name servers are checked again even if the update changes nothing."""
        ticket = self.held_by(client, name, number)
        self._require_in_the_running(ticket)
        if change.add_statuses or change.remove_statuses or change.withdrawn is not None:
            self.policy.refuse(refusals.TicketHasNoStatuses("status"))
            change = replace(change, withdrawn=None)
        holder = ticket.domain.organization
        if self.registry.organizations.key(change.organization or holder) != holder:
            self.policy.refuse(refusals.TicketHolderFixed("organization"))
            change = replace(change, organization=None)
        domain = br(self.registry.domains.revised(ticket.domain, change)).keeping(
            change.kept, self.registry.policy.refuse
        )
        flags = set(ticket.flags)
        if change.flags is not None:
            self._require_offered(change.flags.raised + change.flags.lowered)
            flags = flags.union(change.flags.raised).difference(change.flags.lowered)
        return self.reenter(
            replace(ticket, domain=domain, flags=tuple(sorted(flags)), updater=client, updated=self.now)
        )

    def reenter(self, ticket: Ticket) -> Ticket:
        """Save a ticket whose domain has changed, and check its name servers again."""
        self._require_in_the_running(ticket)
        ticket = replace(ticket, dns=self._checked(ticket.domain))
        if ticket.dns_failures and ticket.dns_limit <= self.now:  # accepting it would deny the ticket on the spot
            self.registry.domains.require_delegation(ticket.domain)
            raise lame_delegation(ticket.dns_failures)
        return self.enter(ticket)

    def _require_offered(self, flags: tuple[Flag, ...]) -> None:
        for flag in flags:
            if flag not in self.policy.release_flags:
                self.policy.refuse(refusals.ReleaseFlagNotOffered("releaseProcessFlags", flag=flag))

    def recheck(self, host: str) -> list[Ticket]:
        """Ask a name server again for the tickets that have a pending on it. Others are left alone."""
        answer = self.registry.answers.answer
        tickets = self.grouped(f"host {host}")
        for number in (ticket.id for ticket in tickets):
            # Saving an earlier ticket may have changed this one.
            ticket = self.objects[number]
            dns = (answer(host, ticket.domain) if each.host == host and each.fails else each for each in ticket.dns)
            self.enter(replace(ticket, dns=_worth_showing(dns)))
        return tickets

    def set_document(self, number: str, status: DocumentStatus, only: str | None) -> Ticket:
        ticket = self.get(number)
        documents = tuple(
            replace(each, status=status) if only in (None, each.type) else each for each in ticket.documents
        )
        return self.enter(replace(ticket, documents=documents))

    def decide(self, spelled: str, approve: bool, reason: Text | None = None) -> OutcomeNotice:
        """Apply the operator's decision. An approval waives documents and name servers, but not the ticket's turn."""
        ticket = self.get(spelled)
        if not approve:
            return self.deny(ticket, reason)
        self._require_in_the_running(ticket)
        self.registry.domains.require_delegation(ticket.domain)
        self.enter(replace(ticket, documents=(), dns=()))
        return OutcomeNotice(True, ticket.request)

    def deny(self, ticket: Ticket, reason: Text | None) -> OutcomeNotice:
        self.discard(ticket)
        pending.refund(self.registry, ticket, ticket.request)
        pending.note_outcome(self, ticket, "denied", reason)
        outcome = self.report_outcome(ticket, OutcomeNotice(False, ticket.request, reason))
        self._move_line(ticket.domain.id)
        self.registry.released.take_back(ticket.domain.id)
        return outcome

    def deadlines(self, obj: Ticket) -> Iterator[tuple[str, datetime]]:
        if obj.dns_failures:
            yield "dns_limit", obj.dns_limit
        if obj.missing_documents:
            yield "document_limit", obj.document_limit
        if obj.release is not None and obj.release.status == "denied":
            yield "release_denial", self.policy.registration_delay.after(obj.release.limit)
        if obj.due is not None:
            yield "registration", obj.due

    def on_dns_limit(self, ticket: Ticket) -> None:
        if hosts := [answer.host for answer in ticket.dns_failures if answer.host]:
            self.deny(ticket, say("no authoritative answer came in time from {hosts}", hosts=hosts))
        else:
            self.deny(ticket, say("the name servers were not informed in time"))

    def on_document_limit(self, ticket: Ticket) -> None:
        self.deny(ticket, say("these documents were not accepted in time: {types}", types=ticket.missing_documents))

    def on_release_denial(self, ticket: Ticket) -> None:
        self.deny(ticket, say("the release process gave the name to another organization"))

    def on_registration(self, ticket: Ticket) -> None:
        self.discard(ticket)
        domain = br(pending.register(self.registry, ticket))
        pending.note_outcome(self, ticket, "registered")
        self.registry.released.strike(domain.id)
        self.report_outcome(ticket, OutcomeNotice(True, ticket.request))
        for rival in self.line(domain.id):
            if rival.domain.organization == domain.organization:
                continue
            if rival.release_status == "denied":
                self.on_release_denial(self.objects[rival.id])
            else:
                self.deny(self.objects[rival.id], say("{name} was registered by another organization", name=domain.id))
        self._move_line(domain.id)

    def _require_in_the_running(self, ticket: Ticket) -> None:
        if ticket.release_status == "denied":
            raise self.blocked_by(ticket, "denied")

    def _move_line(self, name: str) -> None:
        """Only the first ticket that is still in the running can be due, and only while it is clean."""
        first = self.leader(name)
        for ticket in self.grouped(f"due {equivalence(name)}"):
            if ticket is not first or not ticket.is_clean:
                self.save(replace(ticket, due=None))
        if first and first.is_clean and first.due is None:
            self.save(replace(first, due=self.policy.registration_delay.after(self.now)))

    def _checked(self, domain: BrDomain) -> tuple[DnsAnswer, ...]:
        asked = domain.name_servers if self.policy.enforces(refusals.LameDelegation) else ()
        answers = [self.registry.answers.answer(server.name, domain) for server in asked]
        if len(domain.name_servers) < self.policy.min_name_servers and self.policy.enforces(
            refusals.WrongNameServerCount
        ):
            answers.append(DnsAnswer(None, "notInformed"))
        return _worth_showing(answers)


def _worth_showing(answers: Iterable[DnsAnswer]) -> tuple[DnsAnswer, ...]:
    return tuple(answer for answer in answers if answer.status != "authoritativeAnswer")
