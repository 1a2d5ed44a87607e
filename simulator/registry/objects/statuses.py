"""Status values and what they forbid (RFC 4931 §2.3, RFC 5732 §2.3, RFC 5733 §2.2)."""

from collections.abc import Collection
from enum import StrEnum

from msgspec import Struct

from simulator.registry import refusals
from simulator.registry.objects.edits import edited
from simulator.registry.refusals.codes import Refuse, always


class Operation(StrEnum):
    CREATE = "create"
    DELETE = "delete"
    RENEW = "renew"
    TRANSFER = "transfer"
    UPDATE = "update"


PENDING = {
    Operation.CREATE: "pendingCreate",
    Operation.DELETE: "pendingDelete",
    Operation.RENEW: "pendingRenew",
    Operation.TRANSFER: "pendingTransfer",
    Operation.UPDATE: "pendingUpdate",
}
PROHIBITIONS: dict[Operation, tuple[str, ...]] = {
    Operation.CREATE: (),
    Operation.DELETE: ("clientDeleteProhibited", "serverDeleteProhibited"),
    Operation.RENEW: ("clientRenewProhibited", "serverRenewProhibited"),
    Operation.TRANSFER: ("clientTransferProhibited", "serverTransferProhibited"),
    Operation.UPDATE: ("clientUpdateProhibited", "serverUpdateProhibited"),
}
HOLDS = ("clientHold", "serverHold")
_, SERVER_LOCK = PROHIBITIONS[Operation.UPDATE]


class Status(Struct, frozen=True, gc=False):
    value: str
    note: str = ""
    language: str = "en"


OK, INACTIVE, LINKED = Status("ok"), Status("inactive"), Status("linked")


def edited_statuses(
    current: tuple[Status, ...],
    add: tuple[Status, ...],
    remove: tuple[Status, ...],
    settable: Collection[str],
    refuse: Refuse = always,
) -> tuple[Status, ...]:
    for status in add + remove:
        if status.value not in settable:
            refuse(refusals.StatusNotSettable("status", value=status.value, settable=sorted(settable)))
    added, removed = ([status for status in side if status.value in settable] for side in (add, remove))
    return edited("status", current, added, removed, key=lambda status: status.value, refuse=refuse)
