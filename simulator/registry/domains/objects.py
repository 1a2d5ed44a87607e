"""A domain, and what a create or an update asks of one."""

from datetime import datetime
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from simulator.registry.addresses import Address
from simulator.registry.billing.money import ZERO
from simulator.registry.domains.dnssec import UNSIGNED, Dnssec, DnssecChange
from simulator.registry.domains.idn import IdnChoice
from simulator.registry.launch.filings import Filing, LaunchRecord
from simulator.registry.objects.base import Change, ContactRole, Draft, ExpiringObject, Request
from simulator.registry.objects.statuses import HOLDS

GraceStatus = Literal["addPeriod", "renewPeriod", "autoRenewPeriod", "transferPeriod"]
DeletionPhase = Literal["redemptionPeriod", "pendingRestore", "pendingDelete"]


class NameServer(Struct, frozen=True, gc=False):
    name: str
    form: Literal["hostObj", "hostAttr"] = "hostObj"
    addresses: tuple[Address, ...] = ()


class Delegation(Struct, frozen=True):
    """What the zone holds for a domain."""

    name_servers: tuple[NameServer, ...]
    dnssec: Dnssec


class Grace(Struct, frozen=True, gc=False):
    status: GraceStatus
    ends: datetime
    months: int  # what a delete takes back
    paid: Decimal = ZERO  # what a delete refunds


class Deletion(Struct, frozen=True):
    """The way from a delete to the purge (RFC 3915 §2)."""

    phase: DeletionPhase
    phase_ends: datetime
    redemption_ends: datetime
    unanswered: Request | None  # the delete that got 1001 and awaits its outcome
    reminder_due: datetime | None = None  # in pendingRestore, until the sponsor has been reminded of the report


class Sync(Struct, frozen=True, gc=False):
    """A move of the expiry to a chosen day."""

    time: datetime
    expires: datetime


class DomainDraft(Draft, frozen=True, kw_only=True):
    name: str
    months: int | None = None
    name_servers: tuple[NameServer, ...] = ()
    registrant: str | None = None
    contacts: tuple[ContactRole, ...] = ()
    auth_info: str = ""
    dnssec: Dnssec = UNSIGNED
    idn: IdnChoice | None = None
    launch: Filing | None = None


class DomainChange(Change, frozen=True, kw_only=True):
    """None leaves a value as it is, and the empty string removes it."""

    add_name_servers: tuple[NameServer, ...] = ()
    remove_name_servers: tuple[NameServer, ...] = ()
    add_contacts: tuple[ContactRole, ...] = ()
    remove_contacts: tuple[ContactRole, ...] = ()
    registrant: str | None = None
    auth_info: str | None = None
    dnssec: DnssecChange | None = None


class Domain(ExpiringObject[DomainChange], frozen=True, kw_only=True):
    registrant: str | None = None
    contacts: tuple[ContactRole, ...] = ()
    name_servers: tuple[NameServer, ...] = ()
    dnssec: Dnssec = UNSIGNED
    graces: tuple[Grace, ...] = ()
    deletion: Deletion | None = None
    idn_table: str = ""
    launch: LaunchRecord | None = None  # None if it was made in the open phase
    report_open_until: datetime | None = None  # how long the report of a completed restore can be corrected
    last_sync: Sync | None = None

    @property
    def is_held(self) -> bool:
        return any(status.value in HOLDS for status in self.statuses)

    def with_name_server_replaced(self, old: str, new: str | None) -> "Domain":
        names = (new if server.name == old else server.name for server in self.name_servers)
        return replace(self, name_servers=tuple(NameServer(name) for name in names if name))

    def graces_at(self, time: datetime) -> list[Grace]:
        return [grace for grace in self.graces if grace.ends > time]

    def end_of(self, grace_status: str) -> datetime:
        """When one of the statuses of RFC 3915 that the domain has will end."""
        if self.deletion:
            return self.deletion.phase_ends
        return max(grace.ends for grace in self.graces if grace.status == grace_status)
