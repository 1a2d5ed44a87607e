"""The `br` profile."""

from collections.abc import Iterable
from typing import Any

from simulator.registry.billing.prices import ordinary_prices
from simulator.registry.br.asns import Asns
from simulator.registry.br.contacts import BrContacts
from simulator.registry.br.domains import BrDomains
from simulator.registry.br.name_servers import NameServerAnswers
from simulator.registry.br.organizations import Organizations
from simulator.registry.br.policy import BrPolicy
from simulator.registry.br.release import ReleaseList
from simulator.registry.br.tickets import Tickets
from simulator.registry.dns_statuses import DnsStatus
from simulator.registry.hosts import Hosts
from simulator.registry.names import dns_name, is_within
from simulator.registry.objects.parts import Part
from simulator.registry.objects.repository import Repository
from simulator.registry.policy import Policy
from simulator.registry.registry import Registry


class BrRegistry(Registry):
    profile = "br"
    default_port = 7701
    policy_type = BrPolicy
    takes_idn_tables = False
    default_prices = ordinary_prices("BRL", yearly="40.00", restore="0.00")
    announces_deposits = True
    policy: BrPolicy
    domains: BrDomains
    contacts: BrContacts

    @classmethod
    def zones_for(cls, policy: Policy, listed: list[str]) -> Iterable[str]:
        assert isinstance(policy, BrPolicy)
        usual = policy.usual_categories()
        for zone in policy.categories:
            if zone in usual or zone in listed:
                continue
            if listed or not is_within(dns_name(zone, fewest_labels=1), "br"):
                raise ValueError(f"{zone} is not a zone of this registry: correct it, or list it in zones")
        return listed or policy.categories

    def why_unreviewable(self, command: str) -> str | None:
        if command == "domain:create":
            return "a .br create is a ticket: hold it with documents in categories, and decide it with review"
        return None

    def set_name_server(self, host: str, status: DnsStatus, domain: str | None) -> list[str]:
        self.answers.choose(host, status, domain)
        return [ticket.id for ticket in self.tickets.recheck(host)]

    def list_parts(self) -> dict[str, Part]:
        return super().list_parts() | {"nameservers": self.answers}

    def open_stores(self) -> list[Repository[Any]]:
        self.answers = NameServerAnswers(self.ledger)
        self.domains, self.hosts, self.contacts = BrDomains(self), Hosts(self), BrContacts(self)
        self.organizations, self.tickets = Organizations(self), Tickets(self)
        self.released, self.asns = ReleaseList(self), Asns(self)
        return [self.domains, self.hosts, self.contacts, self.organizations, self.tickets, self.released, self.asns]
