"""A portfolio as it was read, before its rows are checked against any registry."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from msgspec import Struct

from simulator.documents.problems import InputError
from simulator.documents.tables import cell_error
from simulator.registry.br.terms import HoldReason
from simulator.registry.domains.idn import is_idn
from simulator.world.portfolio.cells import Servers
from simulator.world.portfolio.source import Column
from simulator.world.portfolio.statuses import Statuses
from simulator.world.seeding.seeds import DsSeed, KeySeed, NaptrSeed

# Under a country's code, these labels are zones and not somebody's domain, as in co.uk. The list is ours.
_SECOND_LEVELS = frozenset(("ac", "co", "com", "edu", "gob", "gov", "ltd", "me", "ne", "net", "or", "org", "plc"))


class Row(Struct, frozen=True, gc=False):
    """Each field after `line` has the name of its column."""

    line: int
    name: str
    expires: datetime | None = None
    created: datetime | None = None
    updated: datetime | None = None
    transferred: datetime | None = None
    since: datetime | None = None
    statuses: Statuses = Statuses()
    lock: bool | None = None
    nameservers: Servers = Servers()
    glue: Servers = Servers()
    auth_info: str | None = None
    sponsor: str | None = None
    registrar: str | None = None
    creator: str | None = None
    updater: str | None = None
    transfer_to: str | None = None
    registrant: tuple[str, ...] = ()
    admin: tuple[str, ...] = ()
    tech: tuple[str, ...] = ()
    billing: tuple[str, ...] = ()
    ds: tuple[DsSeed, ...] = ()
    keys: tuple[KeySeed, ...] = ()
    idn_table: str | None = None
    organization: str | None = None
    auto_renew: bool | None = None
    holds: tuple[HoldReason, ...] = ()
    naptrs: tuple[NaptrSeed, ...] = ()

    @property
    def zone(self) -> str:
        return self.name.partition(".")[2]


def is_usual_zone(name: str) -> bool:
    label, _, above = name.partition(".")
    return not above or (label in _SECOND_LEVELS and len(above) == 2)


@dataclass(eq=False)
class Sheet:
    """The rows of a portfolio. What is computed from them is cached, because every reset needs it again."""

    source: str
    titles: dict[Column, str]
    rows: dict[str, Row]  # by name
    notices: list[str]

    def error(self, row: Row, column: Column, message: str) -> InputError:
        return cell_error(self.source, row.line, self.titles.get(column) or self.titles["name"], message)

    @cached_property
    def zones(self) -> dict[str, list[Row]]:
        zones: dict[str, list[Row]] = {}
        for row in self.rows.values():
            zones.setdefault(row.zone, []).append(row)
        return zones

    @cached_property
    def server_zones(self) -> list[str]:
        """The zones like co.uk that name servers are in."""
        names = _unique(server.name for row in self.rows.values() for server in row.nameservers.named)
        endings = _unique(".".join(name.split(".")[-2:]) for name in names)
        return list(filter(is_usual_zone, endings))

    @cached_property
    def sponsors(self) -> dict[str, list[str | None]]:
        return {zone: list(dict.fromkeys(row.sponsor for row in rows)) for zone, rows in self.zones.items()}

    @cached_property
    def other_registrars(self) -> dict[str, list[str]]:
        return {
            zone: _unique(each for row in rows for each in (row.creator, row.updater, row.transfer_to) if each)
            for zone, rows in self.zones.items()
        }

    @cached_property
    def idns(self) -> list[Row]:
        return [row for row in self.rows.values() if is_idn(row.name)]


def _unique(values: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(values))
