"""Tickets and applications. Each has a place among its rivals, so it cannot simply be taken out or put in."""

from typing import Any

from simulator.registry.br.registry import BrRegistry
from simulator.registry.br.ticket_objects import Ticket
from simulator.registry.domains.objects import Domain
from simulator.registry.domains.pending import PendingDomain
from simulator.registry.registry import Registry


def give_up_claims(registry: Registry, client: str) -> None:
    """The next in a line moves up, and the last one in a contest wins."""
    applications = registry.launch.applications
    for key in [key for key, each in applications.objects.items() if each.sponsor == client]:
        if (application := applications.objects[key]).is_open:
            applications.withdraw(application.request, application)
    if isinstance(registry, BrRegistry):
        for key in [key for key, each in registry.tickets.objects.items() if each.sponsor == client]:
            registry.tickets.deny(registry.tickets.objects[key], None)


def is_claimed(registry: Registry, obj: Any) -> bool:
    """Whether somebody else has come before this domain, ticket or application."""
    if isinstance(obj, PendingDomain):
        if isinstance(obj, Ticket) and obj.release:  # The release process has gone on without it.
            return True
        return getattr(obj, "is_open", True) and obj.domain.id in registry.domains.objects
    if not isinstance(obj, Domain):
        return False
    if isinstance(registry, BrRegistry) and any(each.domain.id == obj.id for each in registry.tickets.line(obj.id)):
        return True
    return bool(registry.launch.applications.open_for(obj.id))


def take_place(registry: Registry, obj: Any) -> None:
    """The object has just been put back."""
    if isinstance(registry, BrRegistry):
        if isinstance(obj, Ticket):
            registry.tickets.enter(obj)
        elif isinstance(obj, Domain):
            registry.released.strike(obj.id)
