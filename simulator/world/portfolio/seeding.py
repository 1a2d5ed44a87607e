"""Turns a registry's share of a portfolio into seeds, and adds them together with the scenario's own."""

from contextlib import suppress
from typing import Any

from msgspec.structs import replace

from simulator.documents.problems import InputError
from simulator.registry.credentials.auth_info import require_form
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry
from simulator.world.portfolio.cells import read_line
from simulator.world.portfolio.delegations import Delegations
from simulator.world.portfolio.histories import Histories
from simulator.world.portfolio.parties import ROLES
from simulator.world.portfolio.shares import Share
from simulator.world.portfolio.sheet import Row
from simulator.world.portfolio.source import Column
from simulator.world.profiles import PROFILES, seeder
from simulator.world.seeding.domain_states import TRANSFER
from simulator.world.seeding.seeds import DomainSeed, HostSeed, Seeds, spellings_of

_PROFILE_COLUMNS: tuple[Column, ...] = ("idn_table", "organization", "auto_renew", "holds", "naptrs")
_CONTACT_COLUMNS: tuple[Column, ...] = ("registrant", *ROLES)  # type: ignore[assignment]
_Sown = list[tuple[Any, Row]]  # seeds, each with the row to blame if it is refused


class PortfolioSeeder:
    def __init__(self, registry: Registry, own: Seeds, share: Share) -> None:
        self._registry, self._own, self._sheet = registry, own, share.sheet
        self._seeder, self._remarks = seeder(registry), share.remarks
        self._listed: set[str] = set()
        for seed in (*own.domains, *own.numbers):
            with suppress(Refusal):  # The seeder reports that.
                self._listed.add(self._seeder.name(seed).lower())
        rows = share.rows()
        self._remarks.add("used the scenario's own entry for", *(row.name for row in rows if row.name in self._listed))
        self._rows = [row for row in rows if row.name not in self._listed]
        self._parties = PROFILES[registry.profile].parties(registry, own, self._rows, self._remarks)
        self._histories = Histories(registry, self._remarks)
        self._delegations = Delegations(registry, self._remarks)
        self._plain_columns = [
            column
            for column in ("ds", "keys", "auto_renew", "holds", "naptrs")
            if column in self._sheet.titles and (column not in _PROFILE_COLUMNS or column in self._seeder.domain_keys)
        ]

    def add(self) -> list[str]:
        """Add the portfolio's objects and the scenario's own to the registry. Returns notes for the user."""
        self._note_idle_columns()
        domains: _Sown = [(self._domain(row), row) for row in self._rows]
        hosts = self._delegations.hosts({name for seed in self._own.hosts for name in spellings_of(seed.name)})
        sown: dict[str, _Sown] = {
            "domains": domains + self._parents(hosts, domains),
            "hosts": [(host, self._delegations.first_users[host.name]) for host in hosts],
            "contacts": self._parties.contacts,
            "organizations": self._parties.organizations,
        }
        lists = {key: (*getattr(self._own, key), *[seed for seed, _ in each]) for key, each in sown.items()}
        try:
            self._seeder.add(replace(self._own, **lists))
        except InputError as error:
            for each in error.each:
                self._lead_to_its_row(each, sown)
            raise
        self._histories.finish()
        return self._remarks.lines(f"{self._sheet.source} in {self._registry.name}")

    def _note_idle_columns(self) -> None:
        idle = [column for column in _PROFILE_COLUMNS if column not in self._seeder.domain_keys]
        idle += _CONTACT_COLUMNS if self._registry.policy.thin else ()
        for column in idle:
            if column in self._sheet.titles and any(getattr(row, column) not in (None, ()) for row in self._rows):
                self._remarks.add("has no use for the columns", self._sheet.titles[column], in_full=True)

    def _domain(self, row: Row) -> DomainSeed:
        sponsor = self._parties.sponsor(row)
        keys = self._histories.of_domain(row) | self._parties.of_domain(row, sponsor)
        for column in self._plain_columns:
            keys[column] = getattr(row, column)
        if row.auth_info is not None and self._is_fit(row.auth_info, row):
            keys["auth_info"] = row.auth_info
        if row.idn_table and self._has_table(row):
            keys["idn_table"] = row.idn_table
        if row.creator:
            keys["creator"] = self._parties.account(row.creator)
        if row.updater and "updated" in keys:
            keys["updater"] = self._parties.account(row.updater)
        if row.transfer_to and TRANSFER in keys.get("statuses", ()):
            keys["transfer_to"] = self._parties.account(row.transfer_to)
        return DomainSeed(name=row.name, sponsor=sponsor, nameservers=self._delegations.name_servers(row), **keys)

    def _is_fit(self, auth_info: str, row: Row) -> bool:
        try:
            require_form(read_line(auth_info), self._registry.policy)
        except (Refusal, InputError):
            self._remarks.add("put the default in place of an auth code that the policy refuses, for", row.name)
            return False
        return True

    def _has_table(self, row: Row) -> bool:
        tables = self._registry.idn_tables
        if tables is None:
            return False
        if (row.idn_table or "").lower() in (table.id.lower() for table in tables.of_zone(row.name)):
            return True
        self._remarks.add("ignored the IDN tables that the registry lacks", row.idn_table or "")
        return False

    def _parents(self, hosts: list[HostSeed], domains: _Sown) -> _Sown:
        """Make up the domains that hosts within the zones need.

        Each gets the longest period, so that it does not expire in the middle of a test.
        """
        sponsors = {seed.name: seed.sponsor for seed, _ in domains}
        taken = set(sponsors.values())
        parents: dict[str, tuple[DomainSeed, Row]] = {}
        for host in hosts:
            name, user = self._registry.domains.holding(host.name), self._delegations.first_users[host.name]
            if name and name not in sponsors and name not in self._listed and name not in parents:
                sponsor = self._parties.outsider(taken, sponsors[user.name])
                keys = self._parties.of_domain(Row(user.line, name), sponsor)
                expires = self._histories.moment(self._histories.latest)
                parents[name] = DomainSeed(name=name, sponsor=sponsor, expires=expires, **keys), user
                self._remarks.add(f"made up the domains of name servers, held by {sponsor}", name)
        return list(parents.values())

    def _lead_to_its_row(self, error: InputError, sown: dict[str, _Sown]) -> None:
        key, index, *inner = (*error.path, "", "")
        if key not in sown or not isinstance(index, int) or (index := index - len(getattr(self._own, key))) < 0:
            return
        seed, row = sown[key][index]
        column: Any = {"contacts": "registrant", "organizations": "organization"}.get(key, "nameservers")
        if key == "domains" and seed.name == row.name:
            column = inner[0] if inner else "name"
        placed = self._sheet.error(row, column, error.message)
        error.path, error.place, error.column = ("portfolio",), placed.place, placed.column
