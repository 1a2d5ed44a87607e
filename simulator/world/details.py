"""What the control API shows of each kind of object. These keys are public: add to them, never rename."""

from collections.abc import Callable, Iterable
from datetime import datetime
from operator import attrgetter
from typing import Any, NamedTuple

from simulator.documents.decoding import plain
from simulator.registry.contacts import Contact, PostalAddress
from simulator.registry.domains.objects import Domain
from simulator.registry.hosts import Host
from simulator.registry.launch.applications import Application
from simulator.registry.names import unicode_name
from simulator.registry.objects.base import ContactRole, RegistryObject, Review, Transfer, View
from simulator.registry.objects.repository import Repository
from simulator.registry.plain import PlainObject
from simulator.registry.ttls import chosen_ttls
from simulator.world.kept.values import show_fields, show_kept

Json = dict[str, Any]
# A table of key to function, so that a scenario's keys can be checked without an object.
Keys = dict[str, Callable[[View[Any]], Any]]


class Listing(NamedTuple):
    items: Callable[[], Iterable[Any]]
    get: Callable[[str], Any]
    show: Callable[[Any], Json]
    owner: Callable[[Any], str]
    words: Callable[[Any], str] = lambda item: str(item.id)  # what a search looks in


def iso(time: datetime | None) -> str | None:
    return (
        None if time is None else time.isoformat(timespec="milliseconds" if time.microsecond else "seconds")[:-6] + "Z"
    )


def value_at(path: str, shown: Callable[[Any], Any] = plain) -> Callable[[View[Any]], Any]:
    value = attrgetter(f"object.{path}")
    return lambda view: shown(value(view))


def by_role(contacts: Iterable[ContactRole]) -> dict[str, list[str]]:
    roles: dict[str, list[str]] = {}
    for contact in contacts:
        roles.setdefault(contact.role, []).append(contact.id)
    return roles


def _texts(values: Iterable[object]) -> list[str]:
    return list(map(str, values))


def name_keys(domain: str = "") -> Keys:
    """`domain` is the path from the object to its domain."""
    return {
        "name": value_at(f"{domain}id"),
        "unicode_name": value_at(f"{domain}id", unicode_name),
        "registrant": value_at(f"{domain}registrant"),
        "contacts": value_at(f"{domain}contacts", by_role),
        "nameservers": value_at(f"{domain}name_servers", lambda servers: [each.name for each in servers]),
        "glue": value_at(
            f"{domain}name_servers", lambda servers: {s.name: _texts(s.addresses) for s in servers if s.addresses}
        ),
        "ds": value_at(f"{domain}dnssec.ds"),
        "keys": value_at(f"{domain}dnssec.keys"),
        "auth_info": value_at(f"{domain}auth_info"),
    }


def _postal(path: str) -> Callable[[View[Any]], Any]:
    value = attrgetter(path)
    return value_at("details.postal", lambda forms: plain(value(forms[0])))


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


def object_keys(**details: Callable[[View[Any]], Any]) -> Keys:
    return {
        "id": value_at("id"),
        "roid": value_at("roid"),
        "statuses": lambda view: [status.value for status in view.statuses],
        "sponsor": value_at("sponsor"),
        **details,
        "creator": value_at("creator"),
        "created": value_at("created", iso),
        "updater": value_at("updater"),
        "updated": value_at("updated", iso),
        "transferred": value_at("transferred", iso),
        "transfer": value_at("transfer", _transfer),
        "review": value_at("review", _review),
        "kept": lambda view: show_kept(view.object),
    }


def _ttls(view: View[Any]) -> dict[str, int]:
    return chosen_ttls(view.object)


DOMAIN: Keys = {
    **name_keys(),
    "expires": value_at("expires", iso),
    "grace_statuses": lambda view: list(view.grace_statuses),
    "grace_ends": _grace_ends,
    "hosts": lambda view: list(view.subordinates),
    "idn_table": value_at("idn_table", lambda table: table or None),
    "ttls": _ttls,
}
PERSON: Keys = {
    **{key: _postal(key) for key in ("name", "organization")},
    **{key: _postal(f"address.{key}") for key in PostalAddress.__struct_fields__},
    "voice": value_at("details.voice.number"),
    "fax": value_at("details.fax.number"),
    "email": value_at("details.email"),
}
_PLAIN = object_keys(data=value_at("kept", lambda kept: show_fields(kept[0].fields if kept else ())))
KEYS: dict[type[RegistryObject[Any]], Keys] = {
    PlainObject: {key: value for key, value in _PLAIN.items() if key != "kept"},
    Domain: object_keys(**DOMAIN),
    Host: object_keys(
        name=value_at("id"), addresses=value_at("addresses", _texts), domain=value_at("parent"), ttls=_ttls
    ),
    Contact: object_keys(**PERSON, auth_info=value_at("auth_info")),
    Application: object_keys(
        **name_keys("domain."),
        phase=value_at("domain.launch", lambda record: record.phase.kind if record else "open"),
        phase_name=value_at("domain.launch", lambda record: record and record.phase.name),
        status=value_at("status"),
        reason=value_at("reason", lambda reason: reason and str(reason)),
        until=value_at("closes", iso),
    ),
}


def shown_by(keys: Keys, store: Repository[Any], obj: RegistryObject[Any]) -> Json:
    view = store.view(obj)
    return {key: value(view) for key, value in keys.items()} | store.related(obj)
