"""What a check says of a .br name (brdomain §3.1.1)."""

from collections.abc import Callable
from typing import NamedTuple

from simulator.registry.br.registry import BrRegistry
from simulator.registry.objects.repository import IN_USE
from simulator.registry.refusals.codes import Refusal
from simulator.registry.refusals.text import Text, say

_NOT_OFFERED = say("Held for the release process")
_NOT_ELIGIBLE = say("Not open to this kind of holder")
_HAS_TICKET = say("Already requested by this holder")
_UNUSABLE_HOLDER = say("This holder cannot be used")
_TOO_MANY_TICKETS = say("The holder has too many tickets")


class Availability(NamedTuple):
    reason: Text | None  # None: a create would get a ticket
    is_name: bool = True  # False where there is nothing more to tell
    equivalent: str | None = None
    holder: str | None = None
    tickets: tuple[str, ...] = ()
    in_release: bool = False


def availability(registry: BrRegistry, client: str, spelled: str, organization: str | None) -> Availability:
    """`organization` is the key of the one that asks, which need not exist yet."""
    domains = registry.domains
    reason = domains.unavailable(spelled)
    if reason is not None and reason is not IN_USE:
        return Availability(reason, is_name=False)
    name = domains.key(spelled)
    held = next(iter(domains.equivalents(name)), None)
    equivalent = held.id if held and reason is None and held.organization != organization else None
    released = registry.released.covering(name)
    in_release = released is not None and released.state == "offered"
    if equivalent:
        reason = IN_USE
    elif released and not in_release:
        reason = _NOT_OFFERED
    elif reason is None and organization is not None:
        reason = _against_holder(registry, client, name, organization)
    tickets = tuple(ticket.id for ticket in registry.tickets.line(name))
    return Availability(reason, True, equivalent, held.organization if held else None, tickets, in_release)


def _against_holder(registry: BrRegistry, client: str, name: str, organization: str) -> Text | None:
    organizations = registry.organizations
    if organization in organizations.objects and _refused(lambda: organizations.holder(client, organization)):
        return _UNUSABLE_HOLDER
    if _refused(lambda: registry.domains.require_eligible(name, organization)):
        return _NOT_ELIGIBLE
    if _refused(lambda: registry.tickets.require_first_of(client, organization, name)):
        return _HAS_TICKET
    return _TOO_MANY_TICKETS if _refused(lambda: registry.released.entry_for(name, organization)) else None


def _refused(rule: Callable[[], object]) -> bool:
    try:
        rule()
    except Refusal:
        return True
    return False
