"""Tickets and launch applications, whose ids the server chooses."""

from typing import get_type_hints

from msgspec import convert
from msgspec.structs import replace

from simulator.epp.reading import Element
from simulator.registry.br.ticket_objects import Ticket
from simulator.registry.br.tickets import COUNTER
from simulator.registry.objects.base import Reference, Request
from simulator.registry.refusals.codes import Refusal
from simulator.replay.evidence.case import Case
from simulator.replay.evidence.knowledge import EXISTENCE
from simulator.replay.evidence.shown import fields_in
from simulator.replay.evidence.state import State
from simulator.replay.playing.frames import below, moment, text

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


def take_pendings(case: Case, ref: Reference) -> None:
    """An info shows what a ticket from before the log waits for."""
    ticket, data = case.state.get(ref), case.heard.data
    if (
        not isinstance(ticket, Ticket)
        or ref not in case.state.known.presumed
        or case.heard.verb != "info"
        or data is None
    ):
        return
    documents, dns, releases = (below(case.heard.extension, name) for name in ("doc", "dns", "releaseProc"))
    shown, now = fields_in(data, case.heard.extension), case.state.now
    plain = ("name_servers", "contacts", "organization", "auto_renew", "created")
    domain = replace(ticket.domain, **{name: shown[name] for name in plain if shown[name] is not None})
    pendings = {
        "documents": [{"type": text(each, "docType"), "status": each.get("status")} for each in documents],
        "dns": [{"host": text(each, "hostName"), "status": each.get("status")} for each in dns],
        "release": next(({"status": e.get("status"), "limit": moment(e, "limit") or now} for e in releases), None),
    }
    types = get_type_hints(Ticket)
    values = {name: convert(value, types[name]) for name, value in pendings.items()}
    for name, elements in (("document_limit", documents), ("dns_limit", dns)):
        values[name] = moment(next(iter(elements), None), "limit") or getattr(ticket, name)
    case.state.revise(ref, domain=domain, created=domain.created, **values)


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
