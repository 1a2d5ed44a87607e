"""What every kind of object has. Objects never change: a command stores a revised copy."""

from datetime import datetime
from decimal import Decimal
from typing import Any, Generic, Literal, Self, TypeVar

from msgspec import UNSET, Struct
from msgspec.structs import replace

from simulator.registry.billing.money import ZERO
from simulator.registry.objects.kept import Fields, Kept, KeptList, after
from simulator.registry.objects.statuses import Operation, Status
from simulator.registry.refusals.codes import Refuse, always

TransferStatus = Literal[
    "pending", "clientApproved", "clientCancelled", "clientRejected", "serverApproved", "serverCancelled"
]


Reference = tuple[str, str]  # an object's kind and id


class Offer(Struct, frozen=True, gc=False):
    """The price that a client agrees to in a command."""

    amount: Decimal
    currency: str | None = None
    must_be_exact: bool = False  # Some versions of the fee extension do not let a client offer more.
    is_rate: bool = False  # It is the listed price of one year, whatever the command's period.


class Request(Struct, frozen=True, gc=False):
    """Who asks, and the transaction ids that a later outcome must quote."""

    client: str
    server_trid: str
    client_trid: str | None = None
    via: str = ""  # the mapping, so that news of an object with two of them comes in the one that was used
    offer: Offer | None = None
    token: str | None = None  # the allocation token that came with the command
    has_ignored_parts: bool = False  # whether it carried an extension that is not simulated
    kept: KeptList = UNSET  # what a transfer request asks to store


class AuthInfo(Struct, frozen=True, gc=False):
    """A password as proof. With `roid` it is that of one of the object's contacts."""

    password: str
    roid: str | None = None


class ContactRole(Struct, frozen=True, gc=False):
    role: str
    id: str

    def __str__(self) -> str:
        return f"{self.id} ({self.role})"


class Transfer(Struct, frozen=True, gc=False):
    status: TransferStatus
    gaining: str
    losing: str
    requested: datetime
    settled: datetime  # while pending: when the server will act
    expires: datetime | None = None
    months: int = 0
    via: str = ""  # as in Request
    paid: Decimal = ZERO  # by the gaining registrar
    request: Request | None = None  # kept only where the news of its end quotes it
    kept: KeptList = UNSET  # while pending: what its approval will store on the object


class Draft(Struct, frozen=True, kw_only=True):
    """What a create asks for."""

    kept: KeptList = UNSET


class Change(Struct, frozen=True, kw_only=True):
    """What an update asks for."""

    add_statuses: tuple[Status, ...] = ()
    remove_statuses: tuple[Status, ...] = ()
    kept: KeptList = UNSET  # Each edits or replaces the data of its namespace, and an empty one removes it.


ChangeT = TypeVar("ChangeT", bound=Change)
AskedT = TypeVar("AskedT", bound=Draft | Change)


def with_kept(asked: AskedT, namespace: str, value: str) -> AskedT:
    """A draft or a change that also asks to store an extension's value."""
    return replace(asked, kept=(*(asked.kept or ()), Kept(namespace, value)))


class Review(Struct, Generic[ChangeT], frozen=True, kw_only=True):
    """A command that waits for the operator (RFC 4931 §3.3)."""

    operation: Operation
    request: Request
    requested: datetime
    due: datetime | None
    change: ChangeT | None = None
    months: int = 0
    paid: Decimal = ZERO


class RegistryObject(Struct, Generic[ChangeT], frozen=True, kw_only=True, gc=False):
    """The base class of the objects that a registry stores.

    They are immutable and cannot form reference cycles, so `gc=False` spares the garbage collector from walking them.
    """

    id: str
    sponsor: str
    creator: str
    created: datetime
    roid: str = ""
    updater: str | None = None
    updated: datetime | None = None
    transferred: datetime | None = None
    statuses: tuple[Status, ...] = ()  # only those that someone set; the rest follow from the state
    auth_info: str = ""
    transfer: Transfer | None = None
    review: Review[ChangeT] | None = None
    kept: KeptList = UNSET

    def kept_for(self, namespace: str) -> str | None:
        return next((each.value for each in self.kept or () if each.namespace == namespace), None)

    def kept_as(self, name: str) -> Kept | None:
        return next((each for each in self.kept or () if each.namespace == name), None)

    def fields_of(self, name: str) -> Fields:
        return kept.fields if (kept := self.kept_as(name)) else ()

    def keeping(self, changes: KeptList, refuse: Refuse = always) -> Self:
        return replace(self, kept=after(self.kept, changes, refuse)) if changes else self

    def has_status(self, value: str) -> bool:
        return any(status.value == value for status in self.statuses)

    @property
    def in_transfer(self) -> bool:
        return self.transfer is not None and self.transfer.status == "pending"


class ExpiringObject(RegistryObject[ChangeT], frozen=True, kw_only=True):
    expires: datetime


ObjectT = TypeVar("ObjectT", bound=RegistryObject[Any])


class View(Struct, Generic[ObjectT], frozen=True, gc=False):
    """An object with all that is derived for it, as it stood at one time."""

    object: ObjectT
    statuses: tuple[Status, ...]
    grace_statuses: tuple[str, ...] = ()
    subordinates: tuple[str, ...] = ()
