"""Gives an object the content that `change_object` asks for, through the rules of an update. Nothing is stored."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from msgspec.structs import asdict, replace

from simulator.documents.problems import InputError, at
from simulator.registry.br.asns import AsnChange
from simulator.registry.br.domain_objects import BrDomainChange
from simulator.registry.br.organizations import OrganizationChange
from simulator.registry.contacts import ContactDetails, Phone
from simulator.registry.domains.dnssec import DnssecChange
from simulator.registry.domains.idn import IdnChoice
from simulator.registry.domains.objects import DomainChange
from simulator.registry.hosts import HostChange
from simulator.registry.numbers import Naptr, NumberChange
from simulator.registry.objects.base import ContactRole
from simulator.world.seeding.change_keys import Changes
from simulator.world.seeding.seeder import Seeder, addresses_of, dnssec_of, roles
from simulator.world.seeding.seeds import NameSeed

T = TypeVar("T")


def _domain(seeder: Seeder, domain: Any, asked: Changes) -> Any:
    registry, domains = seeder.registry, seeder.registry.domains
    seed = NameSeed(name=domain.id, **asked.given("nameservers", "ds", "keys"))
    if asked.nameservers is not None:
        with at("nameservers"):
            change = DomainChange(add_name_servers=seeder.name_servers(seed))
            domain = domains.revised(replace(domain, name_servers=()), change)
    if asked.given("registrant", "contacts"):
        add, remove = _roles(domain.contacts, asked, "admin", "tech", "billing")
        registrant = None if asked.registrant == domain.registrant else asked.registrant
        with at("contacts" if registrant is None else "registrant"):
            change = DomainChange(registrant=registrant, add_contacts=add, remove_contacts=remove)
            domain = domains.revised(domain, change)
    if asked.given("ds", "keys"):  # A domain has one of the two forms, so either replaces both.
        with at("keys" if asked.ds is None else "ds"):
            domain = domains.revised(domain, DomainChange(dnssec=DnssecChange(remove_all=True, add=dnssec_of(seed))))
    if asked.idn_table is not None and registry.idn_tables:
        with at("idn_table"):
            table = registry.idn_tables.verified(domain.id, IdnChoice(asked.idn_table), registry.policy.refuse)
            domain = replace(domain, idn_table=table)
    if asked.naptrs is not None:
        with at("naptrs"):
            added, removed = _difference(domain.naptrs, [Naptr(**asdict(each)) for each in asked.naptrs])
            domain = domains.revised(domain, NumberChange(add_naptrs=added, remove_naptrs=removed))
    if own := asked.given("organization", "auto_renew"):
        with at("organization"):
            domain = domains.revised(domain, BrDomainChange(**own))
    return domain if asked.holds is None else replace(domain, holds=tuple(dict.fromkeys(asked.holds)))


def _host(seeder: Seeder, host: Any, asked: Changes) -> Any:
    if asked.addresses is None:
        return host
    with at("addresses"):  # Without its parent, the host is not held back by that domain's lock.
        blank = replace(host, addresses=(), parent=None)
        change = HostChange(add_addresses=addresses_of(asked.addresses, glue=False))
        return replace(seeder.registry.hosts.revised(blank, change), parent=host.parent)


def _contact(seeder: Seeder, contact: Any, asked: Changes) -> Any:
    return replace(contact, details=seeder.registry.contacts.verified(_details(contact.details, asked)))


def _organization(seeder: Seeder, organization: Any, asked: Changes) -> Any:
    add, remove = _roles(organization.contacts, asked, "admin", "billing", "member")
    change = OrganizationChange(add_contacts=add, remove_contacts=remove, **asked.given("responsible", "suspended"))
    return seeder.registry.stores["organization"].revised(_contact(seeder, organization, asked), change)


def _asn(seeder: Seeder, asn: Any, asked: Changes) -> Any:
    add, remove = _roles(asn.contacts, asked, "routing", "security")
    change = AsnChange(organization=asked.organization, add_contacts=add, remove_contacts=remove)
    return replace(seeder.registry.stores["asn"].revised(asn, change), **asked.given("as_in", "as_out"))


def _details(details: ContactDetails, asked: Changes) -> ContactDetails:
    """A contact may have its address in two forms, and each gets the change that it can hold."""
    names = asked.given("name", "organization")
    place = asked.given("street", "city", "province", "postal_code", "country")
    postal = [replace(each, **names, address=replace(each.address, **place)) for each in details.postal]
    if not all("".join(words).isascii() for words in (names | place).values()):
        is_local = any(each.form == "loc" for each in postal)
        pairs = zip(details.postal, postal, strict=True)
        postal = [old if is_local and old.form == "int" else replace(new, form="loc") for old, new in pairs]
    phones = {key: Phone(number) for key, number in asked.given("voice", "fax").items()}
    return replace(details, postal=tuple(postal), **phones, **asked.given("email"))


def _roles(
    current: tuple[ContactRole, ...], asked: Changes, *known: str
) -> tuple[tuple[ContactRole, ...], tuple[ContactRole, ...]]:
    for role in asked.contacts or ():
        if role not in known:
            raise InputError(("contacts", role), f"is not a role here: choose from {', '.join(known)}")
    return _difference(current, current if asked.contacts is None else roles(asked.contacts))


def _difference(old: Sequence[T], new: Sequence[T]) -> tuple[tuple[T, ...], tuple[T, ...]]:
    """What to add, and what to remove."""
    return tuple(each for each in new if each not in old), tuple(each for each in old if each not in new)


WITH_CONTENT: dict[str, Callable[[Seeder, Any, Changes], Any]] = {
    "domain": _domain,
    "host": _host,
    "contact": _contact,
    "organization": _organization,
    "asn": _asn,
}
