"""Puts a scenario's objects into a registry, through the rules that commands go through."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import nullcontext
from functools import cached_property, partial
from random import Random
from typing import Any

from msgspec.structs import replace

from simulator.documents.decoding import plain
from simulator.documents.problems import Errors, InputError, at, unknown
from simulator.progress import counted
from simulator.registry.addresses import Address
from simulator.registry.contacts import ContactDetails, Phone, PostalAddress, PostalInfo
from simulator.registry.credentials.auth_info import DEFAULT_AUTH_INFO, default_auth_info
from simulator.registry.domains.dnssec import UNSIGNED, Dnssec, DsRecord, KeyRecord
from simulator.registry.domains.idn import IdnChoice, is_idn
from simulator.registry.domains.objects import Domain, DomainChange, DomainDraft, NameServer
from simulator.registry.names import ascii_name, dns_name, is_within
from simulator.registry.objects.base import ContactRole
from simulator.registry.plain import PlainObjects, plain_stores
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry
from simulator.world.credentials import add_token
from simulator.world.given_messages import post_given
from simulator.world.kept.seeding import from_values, keeping_for
from simulator.world.seeding.blame import blamed
from simulator.world.seeding.bulk import Generator
from simulator.world.seeding.domain_states import enter_state, settable_only
from simulator.world.seeding.failures import Failures
from simulator.world.seeding.history import History
from simulator.world.seeding.references import registrar
from simulator.world.seeding.seeds import (
    ContactSeed,
    DomainSeed,
    HostSeed,
    MessageSeed,
    NameSeed,
    NameServerSeed,
    ObjectSeed,
    PlainSeed,
    Seeds,
)

Steps = list[tuple[str, Callable[[Any], None]]]
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstv" for vowel in "aeiou"]
DEFAULT_GLUE = ("192.0.2.1",)  # RFC 5737

PROFILE_KEYS = ("idn_table", "organization", "auto_renew", "holds", "naptrs")


class Seeder:
    """Creates the seeded objects of a `gtld` registry. The seeders of the other profiles extend this class."""

    domain_keys: tuple[str, ...] = ("idn_table",)  # those of PROFILE_KEYS that it takes
    has_registrants = True
    has_tokens = True

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.now = registry.clock.now
        self.history = History(registry)
        self._delegations: dict[tuple[NameServerSeed, ...], tuple[NameServer, ...]] = {}

    def add(self, seeds: Seeds, first: Callable[[], None] = lambda: None) -> dict[str, int]:
        """Add all the seeds, or none if one of them fails. Returns how many there were of each kind.

        What `first` does is undone with them.
        """
        steps = self.steps()
        self._require_own_kinds(seeds)
        with self.registry.ledger.batch():
            first()
            self._add_listed(seeds, steps)
            count = seeds.generate.domains if seeds.generate else 0
            with at("generate", "domains"):
                generator = Generator(self, count) if count else None
                if generator:
                    self.require_room(count)
                    generator.make_models()
                    generator.make_copies()
        added = {key: len(getattr(seeds, key)) for key, _ in steps if getattr(seeds, key)}
        return added | ({"domains": added.get("domains", 0) + count} if count else {})

    def _add_listed(self, seeds: Seeds, steps: list[tuple[str, Callable[[Any], None]]]) -> None:
        """A seed that fails only because an earlier one did is not reported."""
        errors, failed = Errors(), Failures()
        self.history.reserve_roids(seed for key, _ in steps for seed in getattr(seeds, key))
        for key, step in steps:
            listed = getattr(seeds, key)
            for index, seed in enumerate(counted(listed, f"Adding {key} to {self.registry.name}", len(listed))):
                try:
                    with at(key, index):
                        self._take_step(step, seed)
                except InputError as error:
                    if not failed.explain(error):
                        errors.add(error)
                    failed.add(error.path[:2], plain(seed))
        errors.raise_any()

    def _take_step(self, step: Callable[[Any], None], seed: object) -> None:
        try:
            step(seed)
        except Refusal as refusal:
            raise blamed(refusal, seed, self.registry) from None

    def foreign_kinds(self, seeds: Seeds) -> list[str]:
        own = (*dict(self.steps()), "generate")
        return [key for key in Seeds.__struct_fields__ if getattr(seeds, key) and key not in own]

    def check_references(self, seeds: Seeds, promised: Collection[str]) -> None:
        """Check what depends on no object, ahead of `add`: the kinds, and the registrars that are not `promised`."""
        self._require_own_kinds(seeds)
        for key in dict(self.steps()):
            for index, seed in enumerate(getattr(seeds, key)):
                for role in ("sponsor", "creator", "updater", "client"):
                    if (named := getattr(seed, role, None)) and named not in promised:
                        with at(key, index):
                            registrar(self.registry, named, role)

    def _require_own_kinds(self, seeds: Seeds) -> None:
        if foreign := self.foreign_kinds(seeds):
            raise InputError((foreign[0],), f"the registry {self.registry.name} has no {foreign[0]}")

    def require_room(self, count: int) -> None:
        """Raise ValueError if `count` random names would not fit. Only profiles with few names override this."""

    def random_name(self, random: Random, zone: str) -> str:
        bits = random.getrandbits(30)
        return f"{''.join([_SYLLABLES[bits >> shift & 63] for shift in (0, 6, 12, 18, 24)])}.{zone}"

    def is_free(self, name: str) -> bool:
        registry = self.registry
        is_withheld = registry.is_reserved(name) or registry.tokens.guards(name)
        if registry.domains.variants.apply and any(registry.domains.variants.registered(name)):
            return False
        return name not in registry.domains.objects and name not in registry.zones and not is_withheld

    def steps(self) -> Steps:
        """Return each list of seeds by name, with the function that adds one item, in the order of seeding.

        A host needs its domain, so domains get their host objects in a second pass.
        """
        steps: list[tuple[str, Callable[[Any], None]]] = [
            ("reserved", self.reserve),
            *self.plain_steps(),
            ("contacts", self.contact),
            ("domains", self.domain),
            ("messages", self.message),
        ]
        if self.has_tokens:
            steps.append(("tokens", partial(add_token, self.registry)))
        if self.registry.serves("host"):
            steps += [("hosts", self.host), ("domains", self.delegate)]
        steps.append(("domains", self.state))
        return steps if self.registry.serves("contact") else [step for step in steps if step[0] != "contacts"]

    def reserve(self, spelled: str) -> None:
        # A label may be all digits, though the last label of a name may not.
        name = spelled if re.fullmatch("[0-9]{1,63}", spelled) else dns_name(ascii_name(spelled), fewest_labels=1)
        if "." in name and self.registry.domains.holding(name) != name:
            raise ValueError(f"{name} is not a name in the zones served: {', '.join(self.registry.zones.names)}")
        self.registry.ledger.add_to(self.registry.reserved, name)

    def message(self, seed: MessageSeed) -> None:
        client = registrar(self.registry, seed.client, "client")
        post_given(self.registry, client, seed.text, seed.xml, queued=self.history.past(seed.queued, "queued"))

    def contact(self, seed: ContactSeed) -> None:
        contacts = self.registry.contacts
        contact = contacts.build(self.sponsor(seed), seed.id, contact_details(seed), self.auth_info(seed.auth_info))
        contacts.save(self.history.applied(contacts, contact, seed))

    @cached_property
    def _plain_stores(self) -> dict[str, PlainObjects]:
        return {store.kind: store for store in plain_stores(self.registry)}

    def plain_steps(self) -> Steps:
        return [("objects", self.plain_object)] if self._plain_stores else []

    def plain_object(self, seed: PlainSeed) -> None:
        if (store := self._plain_stores.get(seed.kind)) is None:
            raise InputError(("kind",), unknown("kind", seed.kind, self._plain_stores))
        obj = store.build(self.sponsor(seed), seed.id)
        with at("data"):
            obj = obj.keeping((from_values(keeping_for(store, None), seed.data),))
        store.save(self.history.applied(store, obj, seed))

    def host(self, seed: HostSeed) -> None:
        hosts, domains = self.registry.hosts, self.registry.domains
        name = hosts.typed_key(seed.name)
        parent = domains.objects.get(domains.holding(name) or "")
        sponsor = parent.sponsor if parent and seed.sponsor is None else self.sponsor(seed)
        host = hosts.build(sponsor, name, addresses_of(seed.addresses, glue=parent is not None))
        hosts.save(self.history.applied(hosts, host, seed))

    def domain(self, seed: DomainSeed) -> None:
        for key in PROFILE_KEYS:
            if key not in self.domain_keys and getattr(seed, key) not in (None, ()):
                raise InputError((key,), f"the profile {self.registry.profile} has no {key}")
        self.save_domain(self.registry.domains.build(self.sponsor(seed), self.domain_draft(seed)), settable_only(seed))

    def domain_draft(self, seed: DomainSeed) -> DomainDraft:
        draft, tables = self.draft(seed), self.registry.idn_tables
        table = seed.idn_table
        if table is None and tables and is_idn(name := self.registry.domains.key(draft.name)):
            fitting = tables.admitting(name)
            if fitting is None:
                raise InputError(("name",), f"no IDN table of the zone admits {seed.name}")
            table = fitting.id
        return replace(draft, idn=IdnChoice(table)) if table else draft

    def save_domain(self, domain: Domain, seed: DomainSeed) -> None:
        domains = self.registry.domains
        domain = self.history.with_term(domains, domain, seed, seed.expires)
        if domain.transferred is None:
            domain = domains.lifecycle.with_grace(domain, "addPeriod", self.registry.policy.add_grace, domain.created)
        domains.save(self.history.with_graces(domain, seed.graces) if seed.graces else domain)

    def name(self, seed: NameSeed) -> str:
        return self.registry.domains.as_typed(seed.name)

    def auth_info(self, given: str) -> str:
        """The authInfo to store: the given one, or a form of the default that fits the policy."""
        return self._default_auth_info if given == DEFAULT_AUTH_INFO else given

    @cached_property
    def _default_auth_info(self) -> str:
        policy = self.registry.policy
        return default_auth_info(policy.min_auth_info_length, policy.max_auth_info_length, policy.auth_info_needs)

    def draft(self, seed: NameSeed) -> DomainDraft:
        return DomainDraft(
            name=self.name(seed),
            name_servers=() if self.registry.serves("host") else self.name_servers(seed),
            registrant=seed.registrant,
            contacts=roles(seed.contacts),
            auth_info=self.auth_info(seed.auth_info),
            dnssec=dnssec_of(seed) if seed.ds or seed.keys else UNSIGNED,
        )

    def delegate(self, seed: DomainSeed) -> None:
        """Give a domain its name servers.

        Many domains have the same list, and a list that passes the rules for one domain passes for all, so each list is
        checked only once.
        """
        if not seed.nameservers:
            return
        domains = self.registry.domains
        servers = self._delegations.get(seed.nameservers)
        if servers and not (domain := domains.get(self.name(seed))).name_servers:  # It has some if it is listed twice.
            domains.save(replace(domain, name_servers=servers))
        else:
            change = DomainChange(add_name_servers=self.name_servers(seed))
            domain = domains.save(domains.revised(domains.get(self.name(seed)), change))
            self._delegations[seed.nameservers] = domain.name_servers[-len(seed.nameservers) :]

    def state(self, seed: DomainSeed) -> None:
        """Put a domain into the deletion or transfer that its seed asks for.

        This comes last, because a domain that is pending can get no more hosts or name servers.
        """
        if seed.statuses or seed.since or seed.transfer_to:
            gaining = seed.transfer_to and registrar(self.registry, seed.transfer_to, "transfer_to")
            since = self.history.past(seed.since, "since") or self.now
            with self.registry.mailbox.muted() if seed.quiet else nullcontext():
                enter_state(self.registry, self.name(seed), seed, gaining, since)

    def name_servers(self, seed: NameSeed) -> tuple[NameServer, ...]:
        form = self.registry.policy.name_server_form
        if form == "hostObj" and any(server.addresses for server in seed.nameservers):
            raise InputError(("nameservers",), "this registry has host objects: give the addresses under hosts")
        domain = self.name(seed).lower()
        names = [(ascii_name(each.name, "hostName").lower(), each.addresses) for each in seed.nameservers]
        return tuple(NameServer(name, form, addresses_of(given, is_within(name, domain))) for name, given in names)

    def sponsor(self, seed: ObjectSeed) -> str:
        return registrar(self.registry, seed.sponsor, "sponsor")


def roles(contacts: Mapping[Any, tuple[str, ...]]) -> tuple[ContactRole, ...]:
    return tuple([ContactRole(role, each) for role, ids in contacts.items() for each in ids])


def contact_details(seed: ContactSeed) -> ContactDetails:
    address = PostalAddress(
        street=seed.street, city=seed.city, province=seed.province, postal_code=seed.postal_code, country=seed.country
    )
    words = "".join((seed.name, seed.organization, *seed.street, seed.city, seed.province, seed.postal_code))
    postal = PostalInfo(
        form="int" if words.isascii() else "loc", name=seed.name, organization=seed.organization, address=address
    )
    return ContactDetails(postal=(postal,), voice=Phone(seed.voice), fax=Phone(seed.fax), email=seed.email)


def dnssec_of(seed: NameSeed) -> Dnssec:
    return Dnssec(
        tuple(DsRecord(ds.key_tag, ds.algorithm, ds.digest_type, ds.digest) for ds in seed.ds),
        tuple(KeyRecord(key.flags, 3, key.algorithm, key.public_key) for key in seed.keys),
    )


def addresses_of(given: tuple[str, ...] | None, glue: bool) -> tuple[Address, ...]:
    texts = given if given is not None else DEFAULT_GLUE if glue else ()
    return tuple(Address(text, "v6" if ":" in text else "v4") for text in texts)
