"""Each registrar's poll queue (RFC 5730 §2.9.2.3)."""

from collections import OrderedDict, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal
from itertools import takewhile
from typing import Any, Generic, Literal

from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.maintenance.objects import MaintenanceNotice
from simulator.registry.objects.base import ObjectT, Request, View
from simulator.registry.objects.ledger import Ledger
from simulator.registry.objects.parts import Part
from simulator.registry.policy.polls import PollStyle
from simulator.registry.refusals.text import Text, filled, verbatim

ChangeOperation = Literal["update", "delete", "transfer", "autoRenew", "autoDelete", "autoPurge", "custom"]


class OutcomeNotice(Struct, frozen=True, tag="outcome"):
    """The end of a command that was answered with 1001."""

    approved: bool
    request: Request
    reason: Text | None = None


class TransferNotice(Struct, frozen=True, tag="transfer"):
    """The subject's transfer has begun or ended."""

    outcome: OutcomeNotice | None = None


class ChangeNotice(Struct, frozen=True, tag="change"):
    """A change that the sponsor did not make (RFC 8590)."""

    operation: ChangeOperation
    server_trid: str
    reason: Text | None = None
    op: str = ""  # what kind of that operation it was, such as "purge"


class BalanceNotice(Struct, frozen=True, tag="balance"):
    """A deposit has arrived or, without one, the balance has fallen to `low_balance`."""

    balance: Decimal
    credit_limit: Decimal
    low_balance: Decimal | None
    deposit: Decimal | None = None


class RestoreNotice(Struct, frozen=True, tag="restore"):
    """The subject's restore still has no report."""

    requested: datetime
    report_due: datetime


Notice = MaintenanceNotice | RestoreNotice | BalanceNotice | TransferNotice | OutcomeNotice | ChangeNotice


class Message(Struct, Generic[ObjectT], frozen=True, gc=False):
    id: str
    client: str
    queued: datetime
    text: Text
    kind: str | None = None
    subject: View[ObjectT] | None = None
    notice: Notice | None = None
    code: int | None = None  # for a registry whose messages have one, where the rest does not imply it
    xml: str | UnsetType = UNSET  # what a user gave for the reply. The registry keeps it without reading it.
    serial: int | UnsetType = UNSET  # its number, where the id does not begin with that

    @property
    def number(self) -> int:
        return int(self.id.partition("-")[0]) if self.serial is UNSET else self.serial

    @property
    def event(self) -> str | None:
        """What it tells of, in the terms of the policy key `poll_style.texts`."""
        obj, notice = self.subject and self.subject.object, self.notice
        if isinstance(notice, TransferNotice) and obj and obj.transfer:
            return obj.transfer.status
        if isinstance(notice, OutcomeNotice) and notice.approved and getattr(obj, "deletion", None):
            return "autoPurge"
        return notice.operation if isinstance(notice, ChangeNotice) else None

    @property
    def queued_by(self) -> str | None:
        """The same in the terms of `poll_style.silent`, which also tells the two ends of a pending action apart."""
        if self.event is None and isinstance(self.notice, OutcomeNotice):
            return "actionApproved" if self.notice.approved else "actionDenied"
        return self.event


class Mailbox(Part):
    saved_type = Any  # The list may be very long, so a snapshot's reader converts it an item at a time.

    def __init__(self, ledger: Ledger, style: PollStyle, identify: Callable[[str, int, str], str]) -> None:
        self._ledger, self._style = ledger, style
        self._texts: dict[Any, str] = style.texts
        self._identify, self._is_muted = identify, False
        self._queues: defaultdict[str, OrderedDict[str, Message[Any]]] = defaultdict(OrderedDict)

    def post(
        self,
        client: str,
        now: datetime,
        text: Text,
        kind: str | None = None,
        subject: View[Any] | None = None,
        notice: Notice | None = None,
        code: int | None = None,
        xml: str | None = None,
    ) -> Message[Any]:
        if self._is_muted:
            return Message("", client, now, text, kind, subject, notice, code)
        number = self._ledger.next("message")
        key = str(number) if self._style.ids == "number" else self._identify(self._style.id_form, number, "message")
        serial = UNSET if key.partition("-")[0] == str(number) else number
        message = Message(key, client, now, text, kind, subject, notice, code, xml or UNSET, serial)
        if self._texts and (words := self._texts.get(message.queued_by)):
            message = replace(message, text=verbatim(filled(words, values_of(message))))
        self.put(message)
        return message

    @contextmanager
    def muted(self, is_muted: bool = True) -> Iterator[None]:
        """What is posted in this block reaches nobody."""
        before, self._is_muted = self._is_muted, is_muted
        try:
            yield
        finally:
            self._is_muted = before

    def put(self, message: Message[Any]) -> None:
        self._ledger.assign(self._queues[message.client], message.id, message)

    def put_back(self, message: Message[Any]) -> None:
        queue = self._queues[message.client]
        older = list(takewhile(lambda each: each.number < message.number, queue.values()))
        queue[message.id] = message
        for each in reversed([*older, message]):
            queue.move_to_end(each.id, last=False)

    def get(self, client: str, message_id: str) -> Message[Any] | None:
        return self._queues[client].get(message_id)

    def oldest(self, client: str) -> Message[Any] | None:
        return next(iter(self._queues[client].values()), None)

    def head(self, client: str) -> Message[Any] | None:
        """The message that a poll gives."""
        if self._style.order == "newest":
            return next(reversed(self._queues[client].values()), None)
        return self.oldest(client)

    def waiting(self, client: str, newest_first: bool = False) -> Iterable[Message[Any]]:
        queue = self._queues[client].values()
        return reversed(queue) if newest_first else queue

    def count(self, client: str) -> int:
        return len(self._queues[client])

    def acknowledge(self, client: str, message_id: str) -> None:
        if (message := self._queues[client].pop(message_id, None)) is None:
            raise refusals.MessageNotFound("poll", id=message_id, client=client)
        self._ledger.on_failure(self.put_back, message)

    def saved(self) -> list[Message[Any]]:
        return list(self)

    def load(self, saved: Iterable[Message[Any]]) -> None:
        for message in saved:
            self.put(message)

    def release(self) -> None:
        self._queues.clear()

    def __iter__(self) -> Iterator[Message[Any]]:
        messages = [message for queue in self._queues.values() for message in queue.values()]
        return iter(sorted(messages, key=lambda message: message.number))


def values_of(message: Message[Any]) -> dict[str, str]:
    """What the policy's texts may name in braces."""
    obj = message.subject and message.subject.object
    transfer, contacts = obj and obj.transfer, getattr(obj, "contacts", ())
    return {
        "object": getattr(obj, "domain", obj).id if obj else "",  # A ticket and an application stand for their name.
        "kind": message.kind or "",
        "gaining": transfer.gaining if transfer else "",
        "losing": transfer.losing if transfer else "",
        "registrant": getattr(obj, "registrant", None) or "",
        "contacts": ", ".join(sorted({each.id for each in contacts})),
    }
