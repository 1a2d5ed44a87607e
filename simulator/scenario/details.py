"""What the control API shows of each kind of object. These keys are public: add to them, never rename."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any

from simulator.registry.br.asns import Asn
from simulator.registry.br.domain_objects import BrDomain
from simulator.registry.br.organizations import Organization
from simulator.registry.br.release import ReleasedName
from simulator.registry.br.ticket_objects import Ticket
from simulator.registry.contacts import Contact, ContactDetails
from simulator.registry.domain_objects import Domain
from simulator.registry.hosts import Host
from simulator.registry.names import unicode_name
from simulator.registry.numbers import Number, dialled
from simulator.registry.objects import ContactRole, View
from simulator.scenario.decoding import plain

Json = dict[str, Any]


def iso(time: datetime | None) -> str | None:
    return (
        None if time is None else time.isoformat(timespec="milliseconds" if time.microsecond else "seconds")[:-6] + "Z"
    )


def _name(domain: Domain) -> Json:
    return {
        "name": domain.id,
        "unicode_name": unicode_name(domain.id),
        "registrant": domain.registrant,
        "contacts": _roles(domain.contacts),
        "nameservers": [server.name for server in domain.name_servers],
        "glue": {server.name: list(map(str, server.addresses)) for server in domain.name_servers if server.addresses},
        "ds": plain(domain.dnssec.ds),
        "keys": plain(domain.dnssec.keys),
        "auth_info": domain.auth_info,
    }


def _domain(view: View[Any]) -> Json:
    return {
        **_name(view.object),
        "expires": iso(view.object.expires),
        "grace_statuses": list(view.grace_statuses),
        "hosts": list(view.subordinates),
        "idn_table": view.object.idn_table or None,
    }


def _number(view: View[Number]) -> Json:
    return {**_domain(view), "number": dialled(view.object.id), "naptrs": plain(view.object.naptrs)}


def _br_domain(view: View[BrDomain]) -> Json:
    domain = view.object
    return {
        **_domain(view),
        "organization": domain.organization,
        "auto_renew": domain.auto_renew,
        "publication": domain.publication,
        "holds": list(domain.hold_reasons),
        "frozen": domain.frozen,
    }


def _ticket(view: View[Ticket]) -> Json:
    ticket, release = view.object, view.object.release
    pendings: list[Json] = [
        *({"kind": "doc", **plain(each), "limit": iso(ticket.document_limit)} for each in ticket.documents),
        *({"kind": "dns", **plain(each), "limit": iso(ticket.dns_limit)} for each in ticket.dns),
        *([{"kind": "releaseProc", "status": release.status, "limit": iso(release.limit)}] if release else []),
    ]
    return {
        "number": int(ticket.id),
        **_name(ticket.domain),
        "organization": ticket.domain.organization,
        "auto_renew": ticket.domain.auto_renew,
        "flags": list(ticket.flags),
        "pendings": pendings,
        "due": iso(ticket.due),
    }


def _released(view: View[ReleasedName]) -> Json:
    entry = view.object
    return {"name": entry.id, "state": entry.state, "until": iso(entry.until), "offers": entry.offers}


def _asn(view: View[Asn]) -> Json:
    asn = view.object
    return {
        "number": int(asn.id),
        "organization": asn.organization,
        "contacts": _roles(asn.contacts),
        "expires": iso(asn.expires),
        "as_in": list(asn.as_in),
        "as_out": list(asn.as_out),
    }


def _organization(view: View[Organization]) -> Json:
    organization = view.object
    return {
        **_contact_details(organization.details),
        "contact_id": organization.contact_id,
        "contacts": _roles(organization.contacts),
        "responsible": organization.responsible,
        "suspended": organization.suspended,
        "expires": iso(organization.expires),
    }


def _host(view: View[Host]) -> Json:
    return {"name": view.object.id, "addresses": list(map(str, view.object.addresses)), "domain": view.object.parent}


def _contact(view: View[Contact]) -> Json:
    return {**_contact_details(view.object.details), "auth_info": view.object.auth_info}


def _contact_details(details: ContactDetails) -> Json:
    postal = details.postal[0]
    return {
        "name": postal.name,
        "organization": postal.organization,
        **plain(postal.address),
        "voice": details.voice.number,
        "fax": details.fax.number,
        "email": details.email,
    }


def _roles(contacts: Iterable[ContactRole]) -> dict[str, list[str]]:
    roles: dict[str, list[str]] = {}
    for contact in contacts:
        roles.setdefault(contact.role, []).append(contact.id)
    return roles


DETAILS: dict[type, Callable[[Any], Json]] = {
    Domain: _domain,
    Host: _host,
    Contact: _contact,
    Number: _number,
    BrDomain: _br_domain,
    Ticket: _ticket,
    ReleasedName: _released,
    Organization: _organization,
    Asn: _asn,
}
