"""The state as the control API shows it. These keys are public: add to them, never rename."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any, NamedTuple

from simulator.clock import Clock, Event
from simulator.registry.contacts import Contact, ContactDetails
from simulator.registry.domain_objects import Domain
from simulator.registry.errors import ObjectNotFound
from simulator.registry.hosts import Host
from simulator.registry.messages import Message
from simulator.registry.objects import ContactRole, RegistryObject, View
from simulator.registry.registrars import Registrar
from simulator.registry.registry import Registry
from simulator.registry.repository import Repository
from simulator.scenario.decoding import plain
from simulator.scenario.problems import InputError, unknown

Json = dict[str, Any]


def iso(time: datetime | None) -> str | None:
    return (
        None if time is None else time.isoformat(timespec="milliseconds" if time.microsecond else "seconds")[:-6] + "Z"
    )


def show_clock(clock: Clock) -> Json:
    return {"now": iso(clock.now), "rate": int(clock.rate) if clock.rate == int(clock.rate) else clock.rate}


def show_event(event: Event) -> Json:
    return {
        "time": iso(event.time),
        "event": event.name,
        "registry": event.registry,
        "kind": event.kind,
        "id": event.id,
    }


def show_object(store: Repository[Any], obj: RegistryObject[Any]) -> Json:
    view, transfer, review = store.view(obj), obj.transfer, obj.review
    return {
        "id": obj.id,
        "roid": obj.roid,
        "statuses": [status.value for status in view.statuses],
        "sponsor": obj.sponsor,
        **DETAILS[store.kind](view),
        "creator": obj.creator,
        "created": iso(obj.created),
        "updater": obj.updater,
        "updated": iso(obj.updated),
        "transferred": iso(obj.transferred),
        "transfer": transfer
        and {
            "status": transfer.status,
            "gaining": transfer.gaining,
            "losing": transfer.losing,
            "requested": iso(transfer.requested),
            "settled": iso(transfer.settled),
        },
        "review": review
        and {"operation": review.operation, "requested": iso(review.requested), "due": iso(review.due)},
    }


def _domain(view: View[Domain]) -> Json:
    domain = view.object
    return {
        "name": domain.id,
        "expires": iso(domain.expires),
        "grace_statuses": list(view.grace_statuses),
        "registrant": domain.registrant,
        "contacts": show_roles(domain.contacts),
        "nameservers": [server.name for server in domain.name_servers],
        "glue": {server.name: list(map(str, server.addresses)) for server in domain.name_servers if server.addresses},
        "hosts": list(view.subordinates),
        "ds": plain(domain.dnssec.ds),
        "keys": plain(domain.dnssec.keys),
        "auth_info": domain.auth_info,
    }


def show_roles(contacts: Iterable[ContactRole]) -> dict[str, list[str]]:
    roles: dict[str, list[str]] = {}
    for contact in contacts:
        roles.setdefault(contact.role, []).append(contact.id)
    return roles


def _host(view: View[Host]) -> Json:
    return {"name": view.object.id, "addresses": list(map(str, view.object.addresses)), "domain": view.object.parent}


def _contact(view: View[Contact]) -> Json:
    return {**show_details(view.object.details), "auth_info": view.object.auth_info}


def show_details(details: ContactDetails) -> Json:
    postal = details.postal[0]
    return {
        "name": postal.name,
        "organization": postal.organization,
        **plain(postal.address),
        "voice": details.voice.number,
        "fax": details.fax.number,
        "email": details.email,
    }


DETAILS: dict[str, Callable[[Any], Json]] = {"domain": _domain, "host": _host, "contact": _contact}


def show_message(message: Message[Any]) -> Json:
    return {
        "id": message.id,
        "client": message.client,
        "queued": iso(message.queued),
        "text": str(message.text),
        "kind": message.kind,
        "object": message.subject and message.subject.object.id,
    }


class Listing(NamedTuple):
    items: Callable[[], Iterable[Any]]
    get: Callable[[str], Any]
    show: Callable[[Any], Json]
    owner: Callable[[Any], str]


def store_of(registry: Registry, kind: str) -> Repository[Any]:
    """By its name, in the singular or the plural."""
    kinds = [name for name in registry.stores if registry.serves(name)]
    if kind.removesuffix("s") not in kinds:
        raise InputError(("kind",), unknown("kind", kind, kinds))
    return registry.stores[kind.removesuffix("s")]


def listings(registry: Registry) -> dict[str, Listing]:
    def message(message_id: str) -> Message[Any]:
        for each in registry.mailbox:
            if each.id == message_id:
                return each
        raise ObjectNotFound("id", "{value} does not exist", value=message_id)

    def show_registrar(account: Registrar) -> Json:
        sessions, messages = registry.registrars.sessions[account.id], registry.mailbox.count(account.id)
        return {**plain(account), "sessions": sessions, "messages": messages}

    return {
        **{f"{kind}s": _objects(store) for kind, store in registry.stores.items()},
        "messages": Listing(lambda: registry.mailbox, message, show_message, lambda each: each.client),
        "registrars": Listing(
            lambda: registry.registrars, registry.registrars.get, show_registrar, lambda each: each.id
        ),
    }


def _objects(store: Repository[Any]) -> Listing:
    return Listing(store.objects.values, store.get, lambda obj: show_object(store, obj), lambda obj: obj.sponsor)
