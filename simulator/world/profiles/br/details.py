"""What the control API shows of a .br registry. These keys are public: add to them, never rename."""

from collections.abc import Iterable
from typing import Any

from simulator.documents.decoding import plain
from simulator.registry.br.asns import Asn
from simulator.registry.br.domain_objects import BrDomain
from simulator.registry.br.names import equivalence
from simulator.registry.br.organizations import Organization
from simulator.registry.br.registry import BrRegistry
from simulator.registry.br.release import ReleasedName
from simulator.registry.br.ticket_objects import Ticket
from simulator.registry.names import unicode_name
from simulator.registry.objects.base import RegistryObject, View
from simulator.registry.objects.repository import Repository
from simulator.world.details import (
    DOMAIN,
    PERSON,
    Json,
    Keys,
    Listing,
    by_role,
    iso,
    name_keys,
    object_keys,
    shown_by,
    value_at,
)


def _pendings(view: View[Ticket]) -> list[Json]:
    ticket, release = view.object, view.object.release
    return [
        *({"kind": "doc", **plain(each), "limit": iso(ticket.document_limit)} for each in ticket.documents),
        *({"kind": "dns", **plain(each), "limit": iso(ticket.dns_limit)} for each in ticket.dns),
        *([{"kind": "releaseProc", "status": release.status, "limit": iso(release.limit)}] if release else []),
    ]


BR_KEYS: dict[type[RegistryObject[Any]], Keys] = {
    BrDomain: object_keys(
        **DOMAIN,
        organization=value_at("organization"),
        auto_renew=value_at("auto_renew"),
        publication=value_at("publication"),
        holds=value_at("hold_reasons", list),
        frozen=value_at("frozen"),
    ),
    Ticket: object_keys(
        number=value_at("id", int),
        **name_keys("domain."),
        organization=value_at("domain.organization"),
        auto_renew=value_at("domain.auto_renew"),
        flags=value_at("flags", list),
        pendings=_pendings,
        due=value_at("due", iso),
    ),
    ReleasedName: object_keys(
        name=value_at("id"), state=value_at("state"), until=value_at("until", iso), offers=value_at("offers")
    ),
    Organization: object_keys(
        **PERSON,
        contact_id=value_at("contact_id"),
        contacts=value_at("contacts", by_role),
        responsible=value_at("responsible"),
        suspended=value_at("suspended"),
        expires=value_at("expires", iso),
    ),
    Asn: object_keys(
        number=value_at("id", int),
        organization=value_at("organization"),
        contacts=value_at("contacts", by_role),
        expires=value_at("expires", iso),
        as_in=value_at("as_in", list),
        as_out=value_at("as_out", list),
    ),
}


def lines(registry: BrRegistry) -> Listing:
    """A .br name, registered or not, with the tickets that stand in line for it and its equivalents."""
    tickets, domains, released = registry.tickets, registry.domains, registry.released

    def names() -> Iterable[str]:
        return {equivalence(each.domain.id): each.domain.id for each in tickets.objects.values()}.values()

    def show(name: str) -> Json:
        domain, entry = domains.objects.get(name), released.covering(name)
        return {
            "id": name,
            "unicode_name": unicode_name(name),
            "domain": domain and _shown(domains, domain),
            "released": entry and _shown(released, entry),
            "tickets": [_shown(tickets, ticket) for ticket in tickets.line(name)],
        }

    def get(typed: str) -> str:
        return released.typed_key(typed)

    return Listing(names, get, show, lambda name: tickets.line(name)[0].sponsor, str)


def _shown(store: Repository[Any], obj: RegistryObject[Any]) -> Json:
    return shown_by(BR_KEYS[type(obj)], store, obj)
