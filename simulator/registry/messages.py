"""Each registrar's poll queue (RFC 5730 §2.9.2.3)."""

from collections import OrderedDict, defaultdict
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Any, Generic, Literal

from msgspec import Struct

from simulator.registry import refusals
from simulator.registry.objects.base import ObjectT, Request, View
from simulator.registry.objects.ledger import Ledger
from simulator.registry.refusals.text import Text

ChangeOperation = Literal["update", "transfer", "autoRenew", "autoDelete", "autoPurge", "custom"]


class TransferNotice(Struct, frozen=True, tag="transfer"):
    """The subject's transfer has begun or ended."""


class OutcomeNotice(Struct, frozen=True, tag="outcome"):
    """The end of a command that was answered with 1001."""

    approved: bool
    request: Request
    reason: Text | None = None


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


Notice = BalanceNotice | TransferNotice | OutcomeNotice | ChangeNotice


class Message(Struct, Generic[ObjectT], frozen=True, gc=False):
    id: str
    client: str
    queued: datetime
    text: Text
    kind: str | None = None
    subject: View[ObjectT] | None = None
    notice: Notice | None = None
    code: int | None = None  # for a registry whose messages have one, where the rest does not imply it


class Mailbox:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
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
    ) -> Message[Any]:
        message = Message(str(self._ledger.next("message")), client, now, text, kind, subject, notice, code)
        self.put(message)
        return message

    def put(self, message: Message[Any]) -> None:
        queue = self._queues[message.client]
        queue[message.id] = message
        self._ledger.on_failure(queue.pop, message.id)

    def put_back(self, message: Message[Any]) -> None:
        queue = [message, *self._queues[message.client].values()]
        self._queues[message.client] = OrderedDict((each.id, each) for each in sorted(queue, key=lambda m: int(m.id)))

    def get(self, client: str, message_id: str) -> Message[Any] | None:
        return self._queues[client].get(message_id)

    def oldest(self, client: str) -> Message[Any] | None:
        return next(iter(self._queues[client].values()), None)

    def count(self, client: str) -> int:
        return len(self._queues[client])

    def acknowledge(self, client: str, message_id: str) -> None:
        if self._queues[client].pop(message_id, None) is None:
            raise refusals.MessageNotFound("poll", id=message_id, client=client)

    def __iter__(self) -> Iterator[Message[Any]]:
        messages = [message for queue in self._queues.values() for message in queue.values()]
        return iter(sorted(messages, key=lambda message: int(message.id)))
