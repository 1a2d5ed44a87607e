"""Tickets and launch applications, whose ids the server chooses."""

from msgspec.structs import replace

from simulator.epp.reading import Element
from simulator.registry.br.ticket_objects import Ticket
from simulator.registry.br.tickets import COUNTER
from simulator.registry.objects.base import Reference, Request
from simulator.registry.refusals.codes import Refusal
from simulator.replay.evidence.case import Case
from simulator.replay.evidence.knowledge import EXISTENCE
from simulator.replay.evidence.state import State
from simulator.replay.playing.frames import below, text

_KINDS = {"ticketNumber": "ticket", "applicationID": "application"}


def request_in(state: State, extension: Element | None) -> Reference | None:
    """The ticket or the application that an extension names."""
    for tag, kind in _KINDS.items():
        for element in below(extension, tag)[:1] if kind in state.registry.stores else ():
            is_usable = text(element).isdecimal() if kind == "ticket" else text(element)
            return (kind, text(element)) if is_usable else None
    return None


def take_their_id(state: State, ours: Reference, theirs: Reference) -> None:
    state.rename(ours, theirs[1])
    _count_past(state, theirs)


def _count_past(state: State, ref: Reference) -> None:
    """Our next ticket must stand behind this one, and not in its place."""
    counters = state.registry.ledger.counters
    if ref[0] == "ticket":
        counters[COUNTER] = max(counters.get(COUNTER, 0), int(ref[1]))


def the_ticket_exists(case: Case, refusal: Refusal) -> bool:
    state, name = case.state, case.subject
    ref = request_in(state, case.heard.asked_extension)
    if ref is None or name is None or state.get(ref) or not case.may_change(ref, EXISTENCE):
        return False
    old = state.get(name)
    domain = replace(state.presume(name, case.client), sponsor=case.client)
    if old is None:
        state.registry.domains.discard(domain)
    ticket = Ticket(
        id=ref[1],
        sponsor=case.client,
        creator=case.client,
        created=state.now,
        domain=domain,
        request=Request(case.client, "unknown"),
        months=state.registry.policy.default_period.months,
        document_limit=state.now,
        dns_limit=state.now,
    )
    state.known.presume(ref, (*ticket.__struct_fields__, EXISTENCE))
    state.save("ticket", state.registry.stores["ticket"].identified(ticket))
    _count_past(state, ref)
    return True
