"""The `br` profile."""

from typing import Any

from simulator.registry.br.asns import Asns
from simulator.registry.br.contacts import BrContacts
from simulator.registry.br.domains import BrDomains
from simulator.registry.br.name_servers import NameServerAnswers
from simulator.registry.br.organizations import Organizations
from simulator.registry.br.policy import CATEGORIES, BrPolicy
from simulator.registry.br.release import ReleaseList
from simulator.registry.br.tickets import Tickets
from simulator.registry.hosts import Hosts
from simulator.registry.registry import Registry
from simulator.registry.repository import Repository


class BrRegistry(Registry):
    profile = "br"
    default_port = 7701
    default_zones = tuple(CATEGORIES)
    policy_type = BrPolicy
    takes_idn_tables = False
    policy: BrPolicy
    domains: BrDomains
    contacts: BrContacts

    def open_stores(self) -> list[Repository[Any]]:
        self.answers = NameServerAnswers()
        self.domains, self.hosts, self.contacts = BrDomains(self), Hosts(self), BrContacts(self)
        self.organizations, self.tickets = Organizations(self), Tickets(self)
        self.released, self.asns = ReleaseList(self), Asns(self)
        return [self.domains, self.hosts, self.contacts, self.organizations, self.tickets, self.released, self.asns]
