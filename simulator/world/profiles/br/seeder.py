"""Puts a scenario's organizations, tickets, released names and AS numbers into a .br registry."""

from msgspec.structs import asdict, replace

from simulator.documents.problems import InputError
from simulator.registry.br import tax_ids
from simulator.registry.br.asns import AsnChange
from simulator.registry.br.domain_objects import BrDomainDraft, br
from simulator.registry.br.names import equivalence
from simulator.registry.br.organizations import OrganizationDraft
from simulator.registry.br.registry import BrRegistry
from simulator.registry.br.tickets import COUNTER
from simulator.registry.domains.objects import Domain, NameServer
from simulator.registry.names import ascii_name
from simulator.registry.objects.base import ContactRole, Request
from simulator.world.seeding.seeder import Seeder, Steps, contact_details, roles
from simulator.world.seeding.seeds import (
    AsnSeed,
    ContactSeed,
    DomainSeed,
    NameSeed,
    OrganizationSeed,
    ReleasedSeed,
    TicketSeed,
)


class BrSeeder(Seeder):
    has_registrants = False
    domain_keys = ("organization", "auto_renew", "holds")
    registry: BrRegistry

    def steps(self) -> Steps:
        return [
            ("reserved", self.reserve),
            *self.plain_steps(),
            ("contacts", self.contact),
            ("organizations", self.organization),
            ("domains", self.domain),
            ("released", self.released),
            ("tickets", self.ticket),
            ("asns", self.asn),
            ("messages", self.message),
            ("domains", self.state),
        ]

    def reserve(self, spelled: str) -> None:
        super().reserve(spelled)
        super().reserve(equivalence(ascii_name(spelled).lower()).removesuffix("."))

    def organization(self, seed: OrganizationSeed) -> None:
        organizations, contacts = self.registry.organizations, roles(seed.contacts)
        if not seed.contacts.get("admin"):
            contacts = (ContactRole("admin", self._any_contact(self.sponsor(seed))), *contacts)
        draft = OrganizationDraft(
            id=seed.id,
            contact_id=tax_ids.digits(organizations.key(seed.id))[:16],
            details=contact_details(seed),
            contacts=contacts,
            responsible=seed.responsible,
            auth_info=seed.auth_info,
        )
        organization = replace(organizations.build(self.sponsor(seed), draft), suspended=seed.suspended)
        organizations.save(self.history.applied(organizations, organization, seed))

    def name_servers(self, seed: NameSeed) -> tuple[NameServer, ...]:
        count = max(2, self.registry.policy.min_name_servers)
        stand_ins = tuple(NameServer(f"ns{number + 1}.example.net", "hostAttr") for number in range(count))
        return super().name_servers(seed) or stand_ins[: self.registry.policy.max_name_servers]

    def domain_draft(self, seed: DomainSeed | TicketSeed) -> BrDomainDraft:
        draft = self.draft(seed)
        holder = seed.organization or self._any_holder(self.sponsor(seed), draft.name.lower())
        return BrDomainDraft(**asdict(draft), organization=holder, auto_renew=seed.auto_renew)

    def save_domain(self, domain: Domain, seed: DomainSeed) -> None:
        """Store a seeded domain without querying its name servers, which may have failed since it was registered."""
        domains = self.registry.domains
        domains.require_delegation(domain)
        if seed.graces:
            raise InputError(("graces",), "the profile br has no grace periods")
        if self.registry.tickets.line(domain.id) or self.registry.released.covering(domain.id):
            raise InputError(("name",), f"{domain.id} or an equivalent name has a ticket, or is on the release list")
        seeded = replace(
            br(self.history.with_term(domains, domain, seed, seed.expires)), holds=tuple(dict.fromkeys(seed.holds))
        )
        has_left_zone = (
            not seeded.auto_renew and self.registry.policy.publication_delay.after(seeded.expires) <= self.now
        )
        domains.save(replace(seeded, in_zone=None if has_left_zone else seeded.wanted_in_zone))

    def is_free(self, name: str) -> bool:
        registry = self.registry
        taken = registry.domains.equivalents(name) or registry.tickets.line(name) or registry.released.covering(name)
        return not taken and super().is_free(name)

    def released(self, seed: ReleasedSeed) -> None:
        domains, released = self.registry.domains, self.registry.released
        name = domains.typed_key(seed.name)
        domains.require_registrable(name)
        if domains.equivalents(name) or self.registry.tickets.line(name) or released.covering(name):
            raise InputError(("name",), f"{name} or an equivalent name is in use, or on the release list already")
        entry = released.enlist(name)
        if seed.offered:
            released.on_offer(entry)

    def ticket(self, seed: TicketSeed) -> None:
        tickets, policy, counters = self.registry.tickets, self.registry.policy, self.registry.ledger.counters
        last = counters.get(COUNTER, 0)
        number = counters[COUNTER] = seed.number or last + 1
        if number <= last:
            raise InputError(("number",), f"tickets are numbered in order: this one must be above {last}")
        if seed.transferred:
            raise InputError(("transferred",), "a ticket cannot have been transferred")
        draft = replace(self.domain_draft(seed), flags=tuple(sorted(set(seed.flags))))
        ticket = tickets.build(Request(self.sponsor(seed), self.registry.next_transaction_id()), draft)
        if seed.documents and not ticket.documents:
            raise InputError(("documents",), f"{ticket.domain.id} needs no documents")
        ticket = self.history.applied(tickets, replace(ticket, id=str(number)), seed)
        ticket = replace(
            ticket,
            documents=tuple(replace(each, status=seed.documents or each.status) for each in ticket.documents),
            document_limit=policy.document_pending_limit.after(ticket.created),
            dns_limit=policy.dns_pending_limit.after(ticket.created),
        )
        tickets.enter(ticket)

    def asn(self, seed: AsnSeed) -> None:
        asns, sponsor = self.registry.asns, self.sponsor(seed)
        holder = self.registry.organizations.holder(sponsor, seed.organization or self._any_holder(sponsor, None))
        content = AsnChange(
            organization=holder.id,
            add_contacts=roles(seed.contacts) or (ContactRole("routing", holder.admin),),
            add_in=seed.as_in,
            add_out=seed.as_out,
        )
        asns.save(
            self.history.with_term(asns, asns.build(sponsor, asns.as_typed(seed.number), content), seed, seed.expires)
        )

    def _any_contact(self, sponsor: str) -> str:
        contacts = self.registry.contacts
        if not contacts.objects:
            self.contact(ContactSeed(id="admin1", sponsor=sponsor))
        return next(iter(contacts.objects))

    def _any_holder(self, sponsor: str, name: str | None) -> str:
        """The first organization that may hold the name, or a new one."""
        policy = self.registry.policy
        kinds = policy.holders(name or "")
        for organization in self.registry.organizations.objects.values():
            if policy.own_organizations_only and organization.sponsor != sponsor:
                continue
            if not organization.suspended and (name is None or tax_ids.kind_of(organization.id) in kinds):
                return organization.id
        organizations = self.registry.organizations
        stand_in = next(
            each for each in tax_ids.made_up(kinds[-1]) if organizations.key(each) not in organizations.objects
        )
        self.organization(OrganizationSeed(id=stand_in, sponsor=sponsor))
        return stand_in
