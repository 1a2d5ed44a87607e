"""The registrars and contacts that a portfolio's rows name or need."""

from __future__ import annotations

import re
from itertools import count
from typing import TYPE_CHECKING, Any

from simulator.registry.registry import Registry
from simulator.world.seeding.seeds import ContactSeed, OrganizationSeed, Seeds

if TYPE_CHECKING:  # Every start imports this file, and few read a portfolio.
    from simulator.world.portfolio.remarks import Remarks
    from simulator.world.portfolio.sheet import Row

ROLES = ("admin", "tech", "billing")
_ID = re.compile(r".{3,16}")
_STAND_IN = ("",)  # the cell of a contact that the policy requires and the row lacks


class Parties:
    """Each seed that is made up is kept with the first row that needs it."""

    has_registrants = True

    def __init__(self, registry: Registry, own: Seeds, rows: list[Row], remarks: Remarks) -> None:
        self._registry, self._remarks = registry, remarks
        self._required: tuple[str, ...] = registry.policy.required_contacts
        self._accounts = [account.id for account in registry.registrars]
        self._spellings = {each.lower(): each for each in self._accounts} | {each: each for each in self._accounts}
        self._key = registry.contacts.key
        self._ids = {self._key(seed.id): seed.id for seed in own.contacts}
        named = set(
            map(self._key, {cell for row in rows for cell in row.registrant + row.admin + row.tech + row.billing})
        )
        self._free_ids = (each for n in count(1) if (each := f"contact{n}") not in named and each not in self._ids)
        self._known_cells: dict[tuple[tuple[str, ...], ...], dict[str, Any]] = {}
        self.contacts: list[tuple[ContactSeed, Row]] = []
        self.organizations: list[tuple[OrganizationSeed, Row]] = []

    def account(self, cell: str | None) -> str | None:
        found = cell and (self._spellings.get(cell) or self._spellings.get(cell.lower()))
        if cell and not found:
            self._remarks.add("ignored the registrars that have no account", cell)
        return found or None

    def sponsor(self, row: Row) -> str:
        return self.account(row.sponsor or row.registrar) or self._accounts[0]

    def outsider(self, sponsors: set[str | None], user: str) -> str:
        """Choose the registrar for a made-up domain that a name server needs.

        If there is another, it is not `user`, whose domain uses that server.
        """
        others = [each for each in self._accounts[1:] + self._accounts[:1] if each != user] or [user]
        return next((each for each in others if each not in sponsors), others[0])

    def of_domain(self, row: Row, sponsor: str) -> dict[str, Any]:
        """The keys of the domain's seed that name other parties."""
        cells = (row.registrant, row.admin, row.tech, row.billing)
        keys = self._known_cells.get(cells)
        if keys is None:
            keys = self._known_cells[cells] = {} if self._registry.policy.thin else self._contact_keys(row, sponsor)
        return keys

    def _contact_keys(self, row: Row, sponsor: str) -> dict[str, Any]:
        keys: dict[str, Any] = {}
        if self.has_registrants and (ids := self._contacts(row, "registrant", sponsor)):
            keys["registrant"] = ids[0]
            self._remarks.add("ignored the registrants after a domain's first", *ids[1:])
        keys["contacts"] = {role: ids for role in ROLES if (ids := self._contacts(row, role, sponsor))}
        return keys

    def _contacts(self, row: Row, role: str, sponsor: str) -> tuple[str, ...]:
        cells = getattr(row, role) or (_STAND_IN if role in self._required else ())
        return tuple([self._ids.get(self._key(cell)) or self._new_contact(cell, row, sponsor) for cell in cells])

    def _new_contact(self, cell: str, row: Row, sponsor: str) -> str:
        """A cell that cannot be an id is taken for the contact's name."""
        id = self._ids[self._key(cell)] = cell if _ID.fullmatch(cell) else next(self._free_ids)
        name: dict[str, Any] = {"name": cell} if cell and (cell != id or " " in cell) else {}
        self.contacts.append((ContactSeed(id=id, sponsor=sponsor, **name), row))
        self._remarks.add("made up the contacts", id)
        return id
