"""What the control API shows of each kind of object. These keys are public: add to them, never rename."""

from collections.abc import Callable, Iterable
from datetime import datetime
from operator import attrgetter
from typing import Any

from simulator.documents.decoding import plain
from simulator.registry.br.asns import Asn
from simulator.registry.br.domain_objects import BrDomain
from simulator.registry.br.organizations import Organization
from simulator.registry.br.release import ReleasedName
from simulator.registry.br.ticket_objects import Ticket
from simulator.registry.contacts import Contact, PostalAddress
from simulator.registry.domains.objects import Domain
from simulator.registry.hosts import Host
from simulator.registry.launch.applications import Application
from simulator.registry.names import unicode_name
from simulator.registry.numbers import Number, dialled
from simulator.registry.objects.base import ContactRole, RegistryObject, Review, Transfer, View

Json = dict[str, Any]
Keys = dict[str, Callable[[View[Any]], Any]]  # a table, so that a scenario's keys can be checked with no object at hand


def iso(time: datetime | None) -> str | None:
    return (
        None if time is None else time.isoformat(timespec="milliseconds" if time.microsecond else "seconds")[:-6] + "Z"
    )


def _of(path: str, shown: Callable[[Any], Any] = plain) -> Callable[[View[Any]], Any]:
    value = attrgetter(f"object.{path}")
    return lambda view: shown(value(view))


def _roles(contacts: Iterable[ContactRole]) -> dict[str, list[str]]:
    roles: dict[str, list[str]] = {}
    for contact in contacts:
        roles.setdefault(contact.role, []).append(contact.id)
    return roles


def _texts(values: Iterable[object]) -> list[str]:
    return list(map(str, values))


def _name(domain: str = "") -> Keys:
    """`domain` is the path from the object to its domain."""
    return {
        "name": _of(f"{domain}id"),
        "unicode_name": _of(f"{domain}id", unicode_name),
        "registrant": _of(f"{domain}registrant"),
        "contacts": _of(f"{domain}contacts", _roles),
        "nameservers": _of(f"{domain}name_servers", lambda servers: [each.name for each in servers]),
        "glue": _of(
            f"{domain}name_servers", lambda servers: {s.name: _texts(s.addresses) for s in servers if s.addresses}
        ),
        "ds": _of(f"{domain}dnssec.ds"),
        "keys": _of(f"{domain}dnssec.keys"),
        "auth_info": _of(f"{domain}auth_info"),
    }


def _pendings(view: View[Ticket]) -> list[Json]:
    ticket, release = view.object, view.object.release
    return [
        *({"kind": "doc", **plain(each), "limit": iso(ticket.document_limit)} for each in ticket.documents),
        *({"kind": "dns", **plain(each), "limit": iso(ticket.dns_limit)} for each in ticket.dns),
        *([{"kind": "releaseProc", "status": release.status, "limit": iso(release.limit)}] if release else []),
    ]


def _postal(path: str) -> Callable[[View[Any]], Any]:
    value = attrgetter(path)
    return _of("details.postal", lambda forms: plain(value(forms[0])))


def _transfer(transfer: Transfer | None) -> Json | None:
    if transfer is None:
        return None
    parties = {"status": transfer.status, "gaining": transfer.gaining, "losing": transfer.losing}
    return {**parties, "requested": iso(transfer.requested), "settled": iso(transfer.settled)}


def _review(review: Review[Any] | None) -> Json | None:
    if review is None:
        return None
    return {"operation": review.operation, "requested": iso(review.requested), "due": iso(review.due)}


def _grace_ends(view: View[Domain]) -> Json:
    """When each grace status ends. Two renewals share one status, which lasts until the later one's grace ends."""
    domain = view.object
    if domain.deletion:
        return {domain.deletion.phase: iso(domain.deletion.phase_ends)}
    return {
        status: iso(max(grace.ends for grace in domain.graces if grace.status == status))
        for status in view.grace_statuses
    }


def _object(**details: Callable[[View[Any]], Any]) -> Keys:
    return {
        "id": _of("id"),
        "roid": _of("roid"),
        "statuses": lambda view: [status.value for status in view.statuses],
        "sponsor": _of("sponsor"),
        **details,
        "creator": _of("creator"),
        "created": _of("created", iso),
        "updater": _of("updater"),
        "updated": _of("updated", iso),
        "transferred": _of("transferred", iso),
        "transfer": _of("transfer", _transfer),
        "review": _of("review", _review),
    }


_DOMAIN: Keys = {
    **_name(),
    "expires": _of("expires", iso),
    "grace_statuses": lambda view: list(view.grace_statuses),
    "grace_ends": _grace_ends,
    "hosts": lambda view: list(view.subordinates),
    "idn_table": _of("idn_table", lambda table: table or None),
}
_PERSON: Keys = {
    **{key: _postal(key) for key in ("name", "organization")},
    **{key: _postal(f"address.{key}") for key in PostalAddress.__struct_fields__},
    "voice": _of("details.voice.number"),
    "fax": _of("details.fax.number"),
    "email": _of("details.email"),
}
KEYS: dict[type[RegistryObject[Any]], Keys] = {
    Domain: _object(**_DOMAIN),
    Host: _object(name=_of("id"), addresses=_of("addresses", _texts), domain=_of("parent")),
    Contact: _object(**_PERSON, auth_info=_of("auth_info")),
    Number: _object(**_DOMAIN, number=_of("id", dialled), naptrs=_of("naptrs")),
    BrDomain: _object(
        **_DOMAIN,
        organization=_of("organization"),
        auto_renew=_of("auto_renew"),
        publication=_of("publication"),
        holds=_of("hold_reasons", list),
        frozen=_of("frozen"),
    ),
    Ticket: _object(
        number=_of("id", int),
        **_name("domain."),
        organization=_of("domain.organization"),
        auto_renew=_of("domain.auto_renew"),
        flags=_of("flags", list),
        pendings=_pendings,
        due=_of("due", iso),
    ),
    Application: _object(
        **_name("domain."),
        phase=_of("domain.launch", lambda record: record.phase.kind if record else "open"),
        phase_name=_of("domain.launch", lambda record: record and record.phase.name),
        status=_of("status"),
        reason=_of("reason", lambda reason: reason and str(reason)),
        until=_of("closes", iso),
    ),
    ReleasedName: _object(name=_of("id"), state=_of("state"), until=_of("until", iso), offers=_of("offers")),
    Organization: _object(
        **_PERSON,
        contact_id=_of("contact_id"),
        contacts=_of("contacts", _roles),
        responsible=_of("responsible"),
        suspended=_of("suspended"),
        expires=_of("expires", iso),
    ),
    Asn: _object(
        number=_of("id", int),
        organization=_of("organization"),
        contacts=_of("contacts", _roles),
        expires=_of("expires", iso),
        as_in=_of("as_in", list),
        as_out=_of("as_out", list),
    ),
}
