"""One registry: its policy, accounts, objects and poll queues."""

from collections.abc import Iterable
from typing import Any

from simulator.clock import Clock, Event
from simulator.registry.billing.prices import ordinary_prices
from simulator.registry.billing.till import Till
from simulator.registry.contacts import Contacts
from simulator.registry.credentials.passwords import Passwords
from simulator.registry.credentials.tokens import Tokens
from simulator.registry.dns_statuses import DnsStatus
from simulator.registry.domains.idn import SHIPPED, IdnTables
from simulator.registry.domains.outcomes import Outcomes
from simulator.registry.domains.rules import Domains
from simulator.registry.hosts import Hosts
from simulator.registry.launch.marks import MarkTrust
from simulator.registry.launch.rules import Launch
from simulator.registry.maintenance.plan import MaintenancePlan
from simulator.registry.messages import Mailbox
from simulator.registry.names import Zones
from simulator.registry.objects.ledger import Ledger
from simulator.registry.objects.parts import Names, Part, Unused
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.roids import Roids
from simulator.registry.objects.store import Objects
from simulator.registry.policy import Policy
from simulator.registry.policy.identifiers import USUAL_TRANSACTION_IDS, identifier
from simulator.registry.registrars import Registrar, Registrars


class Registry:
    """The `gtld` profile. The others extend it."""

    profile = "gtld"
    default_port = 7700
    default_zones: tuple[str, ...] = ("com", "net", "org", "example", "test")
    policy_type: type[Policy] = Policy
    takes_idn_tables = True
    default_prices = ordinary_prices("USD", yearly="10.00", restore="40.00")
    announces_deposits = False

    def __init__(
        self, name: str, policy: Policy, zones: Iterable[str], registrars: Iterable[Registrar], clock: Clock
    ) -> None:
        self.name = name
        self.policy = policy
        self.clock = clock
        self.zones = Zones(zones)
        self.ledger = Ledger()
        self.registrars = Registrars(registrars, policy.max_sessions, self.ledger)
        self.idn_tables = IdnTables(SHIPPED) if self.takes_idn_tables else None
        self.mark_trust = MarkTrust()
        self.menu: Any = None  # What it offers over EPP. The world sets it, and no rule looks inside.
        self.seed = 0  # the scenario's
        self.roids = Roids(policy, self.ledger)
        self.mailbox = Mailbox(self.ledger, policy.poll_style, self._identifier)
        self.outcomes = Outcomes(self.ledger)
        self.maintenance = MaintenancePlan(self)
        self.till = Till(self)
        self.launch = Launch(self)
        self.passwords = Passwords(self)
        self.tokens = Tokens(self.ledger)
        self.reserved = Names()  # whole names, and labels that are reserved in every zone
        self.stores: dict[str, Repository[Any]] = {store.kind: store for store in self.open_stores()}
        self.parts = self.list_parts()

    def list_parts(self) -> dict[str, Part]:
        """All that can change, by its key in a snapshot. A part that a snapshot lacks stays as it was built."""
        return {
            "registrars": self.registrars,
            "counters": self.ledger,
            "reserved": self.reserved,
            "chosen_roids": self.roids.chosen,
            "objects": Objects(self.stores),
            "messages": self.mailbox,
            "nameservers": Unused(),
            "prices": self.till,
            "transactions": self.till.statements,
            "tokens": self.tokens,
            "outcomes": self.outcomes,
            "maintenance": self.maintenance,
        }

    @classmethod
    def zones_for(cls, policy: Policy, listed: list[str]) -> Iterable[str]:
        """The zones to serve, given those that a scenario lists."""
        return listed or cls.default_zones

    def open_stores(self) -> list[Repository[Any]]:
        self.domains, self.hosts, self.contacts = Domains(self), Hosts(self), Contacts(self)
        return [self.domains, self.hosts, self.contacts, self.launch.applications]

    def serves(self, kind: str) -> bool:
        if kind == "contact":
            return not self.policy.thin
        return kind in self.stores and (kind != "host" or self.policy.name_server_form == "hostObj")

    def is_reserved(self, name: str) -> bool:
        return name in self.reserved or name.partition(".")[0] in self.reserved

    def reviewable_commands(self) -> list[str]:
        stores = [store for store in self.stores.values() if self.serves(store.kind) and store.reviewable]
        return [name for store in stores for verb in (*store.reviewable, "*") for name in store.reviews.names(verb)]

    def why_unreviewable(self, command: str) -> str | None:
        """Explain why a command cannot be held for review, if a user might expect that it can."""
        return None

    def set_name_server(self, host: str, status: DnsStatus, domain: str | None) -> list[str]:
        """Only a profile that checks name servers takes note. It returns the ids of what was waiting for this one."""
        return []

    def next_transaction_id(self) -> str:
        number, form = self.ledger.next("transaction"), self.policy.reply_style.transaction_ids
        return f"SIM-{number:06}" if form is USUAL_TRANSACTION_IDS else self._identifier(form, number, "transaction")

    def _identifier(self, form: str, number: int, series: str) -> str:
        return identifier(form, number, self.clock.now, f"{self.seed} {self.name} {series}")

    def run(self, event: Event) -> None:
        self.stores.get(event.kind, self.maintenance).run(event)
