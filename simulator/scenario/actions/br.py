"""What Registro.br's staff, and the world outside, do to a .br registry."""

from typing import Any, Literal

from simulator.documents.problems import InputError, at, unknown
from simulator.registry.br.domain_objects import br
from simulator.registry.br.registry import BrRegistry
from simulator.registry.br.terms import DocumentStatus, HoldReason
from simulator.registry.dns_statuses import DnsStatus
from simulator.registry.names import ascii_name, dns_name
from simulator.scenario.actions.base import UndoableAction, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json
from simulator.world.listings import show_object
from simulator.world.seeding.references import registrar

_NEEDS_BR = "this action needs a registry with the profile br"


def br_registry(simulation: Controls, name: str | None) -> BrRegistry:
    """Find the named registry, or else the first that has the profile br."""
    world = simulation.world
    for registry in world.registries.values() if name is None else [world.registry(name)]:
        if isinstance(registry, BrRegistry):
            return registry
    raise InputError(("registry",), _NEEDS_BR)


class BrAction(UndoableAction, frozen=True):
    """An action on one .br registry, which its field `registry` may name."""

    def check_references(self, play: Play) -> None:
        registries = play.world.chosen(getattr(self, "registry", None))
        if not any(isinstance(each, BrRegistry) for each in registries):
            raise InputError(("do",), _NEEDS_BR)


@action("set_nameserver")
class SetNameserver(UndoableAction, frozen=True, kw_only=True):
    """Set what a name server answers to .br checks, for all domains or for one.

    This holds in every .br registry. Tickets that wait for that server are checked again.
    """

    host: str
    status: DnsStatus
    domain: str | None = None

    def run(self, simulation: Controls) -> Json:
        with at("domain"):
            domain = None if self.domain is None else dns_name(ascii_name(self.domain))
        with at("host"):
            tickets = simulation.world.set_name_server(self.host, self.status, domain)
        return {"host": self.host, "status": self.status, "tickets": list(map(int, tickets))}


@action("set_document")
class SetDocument(BrAction, frozen=True, kw_only=True):
    """Set the status of a .br ticket's documents: all of them, or the one of that `type`.

    `received` and `srfOk` mean that the ticket no longer waits for the document.
    """

    registry: str | None = None
    ticket: int
    status: DocumentStatus
    type: str | None = None

    def run(self, simulation: Controls) -> Json:
        tickets = br_registry(simulation, self.registry).tickets
        with at("ticket"):
            ticket = tickets.get(str(self.ticket))
            if not ticket.documents:
                raise ValueError(f"ticket {ticket.id} needs no documents")
        types = [document.type for document in ticket.documents]
        if self.type not in (None, *types):
            raise InputError(("type",), unknown("document", self.type, types))
        return show_object(tickets, tickets.set_document(ticket.id, self.status, self.type))


@action("change_provider")
class ChangeProvider(BrAction, frozen=True, kw_only=True):
    """Move a .br domain or organization to the registrar `client`, as its holder does on the web.

    It costs nothing, and both registrars are told by poll. An organization's domains stay where they are.
    """

    registry: str | None = None
    kind: Literal["domain", "organization"] = "domain"
    id: str
    client: str

    def run(self, simulation: Controls) -> Json:
        registry = br_registry(simulation, self.registry)
        gaining = registrar(registry, self.client, "client")
        store: Any = registry.domains if self.kind == "domain" else registry.organizations
        with at("id"):
            obj = store.find(self.id)
            if obj.sponsor == gaining:
                raise ValueError(f"{gaining} is the provider of {obj.id} already")
            return show_object(store, store.hand_over(obj, gaining))


@action("set_hold")
class SetHold(BrAction, frozen=True, kw_only=True):
    """Add and remove the reasons that keep a .br domain out of the zone. Its sponsor is told by poll."""

    registry: str | None = None
    domain: str
    add: tuple[HoldReason, ...] = ()
    remove: tuple[HoldReason, ...] = ()

    def run(self, simulation: Controls) -> Json:
        domains = br_registry(simulation, self.registry).domains
        with at("domain"):
            domain = br(domains.find(self.domain))
        if not self.add and not self.remove:
            raise InputError(("add",), "give a reason to add or to remove")
        absent = [reason for reason in self.remove if reason not in domain.holds]
        if absent and absent[0] in domain.hold_reasons:
            raise InputError(("remove",), f"{absent[0]} follows from the domain's expiry or statuses: change those")
        with at("remove" if absent or not self.add else "add"):
            return show_object(domains, domains.set_holds(domain.id, self.add, self.remove))


@action("open_release")
class OpenRelease(BrAction, frozen=True, kw_only=True):
    """Start a .br release process now, which offers every name on the release list."""

    registry: str | None = None

    def run(self, simulation: Controls) -> Json:
        return {"offered": br_registry(simulation, self.registry).released.open_process()}


@action("close_release")
class CloseRelease(BrAction, frozen=True, kw_only=True):
    """End the .br release process now. Each offered name is freed, assigned or kept for the next process."""

    registry: str | None = None

    def run(self, simulation: Controls) -> Json:
        outcomes = br_registry(simulation, self.registry).released.close_process()
        return {str(outcome): names for outcome, names in outcomes.items()}


@action("award_ticket")
class AwardTicket(BrAction, frozen=True, kw_only=True):
    """Make this .br ticket the winner of the open release process, as an auction would."""

    registry: str | None = None
    ticket: int

    def run(self, simulation: Controls) -> Json:
        registry = br_registry(simulation, self.registry)
        with at("ticket"):
            return show_object(registry.tickets, registry.released.award(str(self.ticket)))
