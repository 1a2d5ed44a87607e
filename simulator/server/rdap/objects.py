"""A registry's objects as RDAP shows them (RFC 9083 §5)."""

import re
from collections.abc import Iterable
from datetime import datetime
from typing import Any
from urllib.parse import quote

from simulator.registry.domains.dnssec import KeyRecord
from simulator.registry.domains.objects import Domain, NameServer
from simulator.registry.hosts import Host
from simulator.registry.names import unicode_name
from simulator.registry.numbers import PENDING_VERIFICATION
from simulator.registry.objects.base import ContactRole, ExpiringObject, RegistryObject
from simulator.registry.registry import Registry
from simulator.server.dns.records import delegation_signers
from simulator.server.rdap import cards
from simulator.world.details import Json, iso

Party = Any  # A contact, or another object that has a contact's `details`.
MEDIA_TYPE = "application/rdap+json"
# RFC 8056 §2 spells every other status as its words. The third is the E.164 draft's name for pendingCreate.
_STATUSES = {"ok": "active", "linked": "associated", PENDING_VERIFICATION: "pending create"}
ROLES = {  # RFC 9083 §10.2.4 has none for an organization's member
    "registrant": "registrant",
    "admin": "administrative",
    "tech": "technical",
    "billing": "billing",
    "routing": "technical",
    "security": "abuse",
}
_WITHHELD = {
    "title": "Data withheld",
    "type": "object truncated due to authorization",
    "description": ["The contact's disclosure preferences keep some details back."],
}


def rdap_status(value: str) -> str:
    return _STATUSES.get(value) or re.sub("([A-Z])", r" \1", value).lower()


class Presenter:
    """`base` is the URL under which this registry alone answers."""

    def __init__(self, registry: Registry, base: str) -> None:
        self.registry = registry
        self._base = base

    def domain(self, domain: Domain) -> Json:
        holder = [ContactRole("registrant", domain.registrant)] if domain.registrant else []
        return without_empty(
            objectClassName="domain",
            handle=domain.roid,
            **_names(domain.id),
            **self._state("domain", domain),
            nameservers=[self.name_server(server) for server in domain.name_servers],
            secureDNS=_secure_dns(domain),
            entities=[*self._holders(domain), *self._contacts([*holder, *domain.contacts]), self._sponsor(domain)],
            remarks=self._remarks(domain),
            links=self._links("domain", domain.id),
        )

    def name_server(self, server: NameServer | Host) -> Json:
        if isinstance(server, NameServer) and server.form == "hostObj":
            server = self.registry.hosts.objects[server.name]
        addresses: dict[str, list[str]] = {}
        for address in server.addresses:
            addresses.setdefault(address.version, []).append(address.text)
        if isinstance(server, NameServer):  # an attribute of its domain, with no state of its own
            links = self._links("nameserver", server.name) if addresses else []
            return without_empty(
                objectClassName="nameserver", **_names(server.name), ipAddresses=addresses, links=links
            )
        return without_empty(
            objectClassName="nameserver",
            handle=server.roid,
            **_names(server.id),
            ipAddresses=addresses,
            **self._state("host", server),
            entities=[self._sponsor(server)],
            links=self._links("nameserver", server.id),
        )

    def entity(self, entity: Party) -> Json:
        shown = self._entity(entity)
        return shown | {"entities": [*shown.get("entities", ()), self._sponsor(entity)]}

    def registrar(self, client: str) -> Json:
        return without_empty(
            objectClassName="entity",
            handle=client,
            roles=["registrar"],
            vcardArray=cards.card(client, cards.text("kind", "org")),
            links=self._links("entity", client) if self.is_registrar(client) else [],
        )

    def is_registrar(self, handle: str) -> bool:
        return any(account.id == handle for account in self.registry.registrars)

    def _holders(self, domain: Domain) -> list[Json]:
        """Those that hold the domain and are not contacts."""
        return []

    def _remarks(self, domain: Domain) -> list[Json]:
        return []

    def _expiry(self, obj: RegistryObject[Any]) -> datetime | None:
        return obj.expires if isinstance(obj, ExpiringObject) else None

    def _entity(self, entity: Party, roles: Iterable[str] = ()) -> Json:
        return self._party("contact", entity, roles)

    def _party(
        self,
        kind: str,
        entity: Party,
        roles: Iterable[str],
        card: Iterable[Any] = (),
        members: Iterable[ContactRole] = (),
    ) -> Json:
        state = self._state(kind, entity)
        if cards.withheld(entity.details):
            state["status"].append("removed")  # RFC 9083 §13
        return without_empty(
            objectClassName="entity",
            handle=entity.id,
            roles=list(roles),
            vcardArray=cards.contact_card(entity.details, *card),
            **state,
            entities=self._contacts(members),
            remarks=[_WITHHELD] if cards.withheld(entity.details) else [],
            links=[] if self.is_registrar(entity.id) else self._links("entity", entity.id),  # that URL is taken
        )

    def _contacts(self, contacts: Iterable[ContactRole]) -> list[Json]:
        roles: dict[str, list[str]] = {}
        for contact in contacts:
            roles.setdefault(contact.id, []).extend([ROLES[contact.role]] if contact.role in ROLES else [])
        return [self._entity(self.registry.contacts.objects[key], each) for key, each in roles.items()]

    def _sponsor(self, obj: RegistryObject[Any]) -> Json:
        return self.registrar(obj.sponsor)

    def _state(self, kind: str, obj: RegistryObject[Any]) -> Json:
        view = self.registry.stores[kind].view(obj)
        statuses = (*(status.value for status in view.statuses), *view.grace_statuses)
        times = {
            "registration": obj.created,
            "last changed": obj.updated,
            "transfer": obj.transferred,
            "expiration": self._expiry(obj),
        }
        return {
            "status": list(dict.fromkeys(map(rdap_status, statuses))),
            "events": [{"eventAction": action, "eventDate": iso(time)} for action, time in times.items() if time],
        }

    def _links(self, kind: str, key: str) -> list[Json]:
        url = f"{self._base}/{kind}/{quote(key, safe='')}"
        return [{"value": url, "rel": "self", "href": url, "type": MEDIA_TYPE}]


def _names(name: str) -> Json:
    readable = unicode_name(name)
    return {"ldhName": name} if readable == name else {"ldhName": name, "unicodeName": readable}


def _secure_dns(domain: Domain) -> Json:
    signers = delegation_signers(domain.id, domain.dnssec)
    keys = [*domain.dnssec.keys, *(each.key for each in domain.dnssec.ds if each.key)]
    return without_empty(
        zoneSigned=False,
        delegationSigned=bool(signers),
        maxSigLife=domain.dnssec.max_signature_life,
        dsData=[
            {"keyTag": each.key_tag, "algorithm": each.algorithm, "digestType": each.digest_type, "digest": each.digest}
            for each in signers
        ],
        keyData=[_key(key) for key in dict.fromkeys(keys)],
    )


def _key(key: KeyRecord) -> Json:
    return {"flags": key.flags, "protocol": key.protocol, "algorithm": key.algorithm, "publicKey": key.public_key}


def without_empty(**members: Any) -> Json:
    return {name: value for name, value in members.items() if value not in (None, [], {})}
