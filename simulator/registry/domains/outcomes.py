"""What became of tickets and applications. Most are gone once they end, and so is an acknowledged poll message."""

from collections import deque
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Annotated, Literal

from msgspec import Meta, Struct

from simulator.registry.objects.ledger import Ledger
from simulator.registry.objects.parts import Part

MOST_OUTCOMES = 10_000
Ending = Literal["registered", "denied", "allocated", "rejected", "withdrawn"]


class Outcome(Struct, frozen=True, gc=False):
    kind: str
    id: str
    name: str
    sponsor: str
    time: Annotated[datetime, Meta(tz=True)]
    status: Ending
    reason: str | None


class Outcomes(Part):
    """The latest ones, oldest first."""

    saved_type = list[Outcome]

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._latest: deque[Outcome] = deque(maxlen=MOST_OUTCOMES)

    def add(self, outcome: Outcome) -> None:
        self._ledger.append(self._latest, outcome)

    def forget(self, client: str) -> None:
        """No batch undoes this."""
        self._latest = deque((each for each in self._latest if each.sponsor != client), MOST_OUTCOMES)

    def saved(self) -> list[Outcome]:
        return list(self._latest)

    def load(self, saved: Iterable[Outcome]) -> None:
        self._latest.extend(saved)

    def __iter__(self) -> Iterator[Outcome]:
        return iter(self._latest)
