"""Each registrar's latest transactions."""

import heapq
from collections import defaultdict, deque
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from itertools import takewhile
from typing import Literal

from msgspec import Struct

from simulator.registry.billing.prices import Priced
from simulator.registry.objects.ledger import Ledger
from simulator.registry.objects.parts import Part

MOST_TRANSACTIONS = 10_000  # for each registrar. The balance is kept apart, so it stays exact when older ones go
Billed = Priced | Literal["auto_renew", "sync"]


class Transaction(Struct, frozen=True, gc=False):
    id: int
    client: str
    time: datetime
    type: Literal["charge", "refund", "deposit"]
    command: Billed | None  # what is charged or refunded
    object: str | None
    amount: Decimal  # what it adds to the balance, so a charge is negative
    balance: Decimal | None
    server_trid: str | None  # of the command that caused it

    def __str__(self) -> str:
        return " ".join(str(word) for word in (self.type, self.command, self.object, self.amount) if word is not None)


class Statements(Part):
    saved_type = list[Transaction]

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._by_client: defaultdict[str, deque[Transaction]] = defaultdict(lambda: deque(maxlen=MOST_TRANSACTIONS))

    def saved(self) -> list[Transaction]:
        return list(self)

    def load(self, saved: list[Transaction]) -> None:
        for transaction in saved:
            self.add(transaction)

    def add(self, transaction: Transaction) -> None:
        self._ledger.append(self._by_client[transaction.client], transaction)

    def forget(self, client: str) -> list[Transaction]:
        """Empty the client's statement, and return what it held. No batch undoes this."""
        return list(self._by_client.pop(client, ()))

    def caused_by(self, client: str, server_trid: str) -> list[Transaction]:
        """What the client's latest command has cost or refunded."""
        latest = reversed(self._by_client.get(client, ()))
        return list(takewhile(lambda each: each.server_trid == server_trid, latest))[::-1]

    def __iter__(self) -> Iterator[Transaction]:
        return heapq.merge(*self._by_client.values(), key=lambda each: each.id)
