"""The release process, through which a deleted name returns to the public (brdomain §2.3)."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Literal

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.br.names import equivalence
from simulator.registry.br.policy import BrPolicy
from simulator.registry.br.ticket_objects import ReleasePending, Ticket
from simulator.registry.names import ascii_name, dns_name
from simulator.registry.objects.base import Change, RegistryObject
from simulator.registry.objects.repository import OPERATOR, Repository
from simulator.registry.refusals.text import say
from simulator.timespec import add_months

if TYPE_CHECKING:
    from simulator.registry.br.registry import BrRegistry

Outcome = Literal["freed", "assigned", "carried_over"]


class ReleasedName(RegistryObject[Change], frozen=True, kw_only=True):
    state: Literal["waiting", "offered", "assigned"] = "waiting"
    until: datetime | None = None  # when it is offered, or when the offer ends
    offers: int = 0


def next_opening(after: datetime, policy: BrPolicy) -> datetime:
    month = after.replace(day=1, hour=0, minute=0, second=0, microsecond=0)
    while True:
        days = (policy.release_weekday - month.isoweekday()) % 7 + 7 * (policy.release_week - 1)
        if (opening := month + timedelta(days=days)) > after:
            return opening
        month = add_months(month, 1)


class ReleaseList(Repository[ReleasedName]):
    """The names on the release list. Each carries its own dates, so a month with no names needs no work."""

    kind = "released"
    object_type = ReleasedName
    reviewable = ()
    registry: "BrRegistry"
    policy: BrPolicy

    @property
    def plural(self) -> str:
        return self.kind

    def key(self, spelled: str) -> str:
        return dns_name(spelled, refuse=self.policy.refuse)

    def as_typed(self, spelled: str) -> str:
        return ascii_name(spelled)

    def groups(self, obj: ReleasedName) -> Iterable[str]:
        return (equivalence(obj.id),)

    def covering(self, name: str) -> ReleasedName | None:
        return next(iter(self.grouped(equivalence(name))), None)

    def enlist(self, name: str) -> ReleasedName:
        entry = ReleasedName(id=name, sponsor=OPERATOR, creator=OPERATOR, created=self.now)
        if self.registry.tickets.line(name):  # its last holder asked for an equivalent name in time
            return self.save(replace(entry, state="assigned"))
        return self._wait(entry)

    def strike(self, name: str) -> None:
        if entry := self.covering(name):
            self.discard(entry)

    def take_back(self, name: str) -> None:
        """A name whose winner fails is offered again."""
        entry = self.covering(name)
        if entry and entry.state == "assigned" and self.registry.tickets.leader(name) is None:
            self._wait(entry)

    def require_open(self, name: str) -> ReleasedName | None:
        entry = self.covering(name)
        if entry is not None and entry.state == "waiting":
            raise refusals.AwaitingRelease("name", value=name, time=entry.until)
        if entry is not None and entry.state == "assigned":
            raise refusals.AssignedInRelease("name", value=name)
        return entry

    def entry_for(self, name: str, organization: str) -> ReleasePending | None:
        """The pending of a new ticket. Refuses a ticket that the process has no room for."""
        entry = self.require_open(name)
        if entry is None:
            return None
        assert entry.until is not None
        tickets, most = self.registry.tickets.objects, self.policy.max_release_tickets
        numbers = self.registry.organizations.holdings(organization, "ticket")
        if sum(tickets[number].release_status == "waiting" for number in numbers) >= most:
            self.policy.refuse(refusals.TooManyReleaseTickets("organization", id=organization, most=most))
        return ReleasePending("waiting", entry.until)

    def open_process(self) -> list[str]:
        return [self.on_offer(entry).id for entry in self._in_state("waiting")]

    def close_process(self) -> dict[Outcome, list[str]]:
        outcomes: dict[Outcome, list[str]] = {"freed": [], "assigned": [], "carried_over": []}
        for entry in self._in_state("offered"):
            outcomes[self.on_offer_end(entry)].append(entry.id)
        return outcomes

    def award(self, number: str) -> Ticket:
        """Stands for an auction, which happens outside EPP."""
        ticket = self.registry.tickets.get(number)
        entry = self.covering(ticket.domain.id)
        if entry is None or ticket.release_status != "waiting":
            raise refusals.TicketNotInRelease("ticketNumber", id=ticket.id)
        self._assign(entry, ticket.domain.organization)
        return self.registry.tickets.objects[ticket.id]

    def deadlines(self, obj: ReleasedName) -> Iterator[tuple[str, datetime]]:
        if obj.until is not None:
            yield "offer" if obj.state == "waiting" else "offer_end", obj.until

    def on_offer(self, entry: ReleasedName) -> ReleasedName:
        until = self.policy.release_length.after(self.now)
        return self.save(replace(entry, state="offered", until=until, offers=entry.offers + 1))

    def on_offer_end(self, entry: ReleasedName) -> Outcome:
        tickets = self._candidates(entry)
        if not tickets:
            self.discard(entry)
            return "freed"
        if winner := _winner(tickets):
            self._assign(entry, winner)
            return "assigned"
        self._wait(entry)
        for ticket in tickets:
            self.registry.tickets.deny(
                ticket, say("several organizations asked for the name: it will be offered again")
            )
        return "carried_over"

    def _assign(self, entry: ReleasedName, organization: str) -> None:
        self.save(replace(entry, state="assigned", until=None))
        tickets = self.registry.tickets
        for number in [ticket.id for ticket in self._candidates(entry)]:
            ticket = tickets.objects[number]
            won = ticket.domain.organization == organization
            tickets.enter(replace(ticket, release=ReleasePending("resolved" if won else "denied", self.now)))

    def _candidates(self, entry: ReleasedName) -> list[Ticket]:
        return [ticket for ticket in self.registry.tickets.line(entry.id) if ticket.release_status == "waiting"]

    def _wait(self, entry: ReleasedName) -> ReleasedName:
        return self.save(replace(entry, state="waiting", until=next_opening(self.now, self.policy)))

    def _in_state(self, state: str) -> list[ReleasedName]:
        return sorted((entry for entry in self.objects.values() if entry.state == state), key=lambda entry: entry.id)


def _winner(tickets: list[Ticket]) -> str | None:
    """The only candidate, or the only one with the lowest-numbered flag that any has raised."""
    lowest = min((flag for ticket in tickets for flag in ticket.flags), default=None)
    best = {ticket.domain.organization for ticket in tickets if lowest is None or lowest in ticket.flags}
    return best.pop() if len(best) == 1 else None
