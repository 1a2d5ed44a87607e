"""What a client asks about money and what it is told, in no version's XML."""

from datetime import datetime
from decimal import Decimal
from typing import Literal, NamedTuple

from msgspec import Struct

from simulator.registry.billing.prices import STANDARD
from simulator.registry.refusals.text import Text
from simulator.timespec import Duration


class Period(NamedTuple):
    number: int
    unit: Literal["y", "m"]

    @property
    def months(self) -> int:
        return self.number * (12 if self.unit == "y" else 1)

    @classmethod
    def of(cls, months: int) -> "Period | None":
        """None where the schema has no way to write it."""
        period = cls(months, "m") if months % 12 else cls(months // 12, "y")
        return period if 1 <= period.number <= 99 else None


class Phase(NamedTuple):
    name: str | None = None
    subphase: str | None = None


class Question(Struct, frozen=True, gc=False):
    """What would this command cost?"""

    command: str
    period: Period | None  # None asks for the registry's default
    phase: Phase
    custom_name: str | None = None
    price_class: str | None = None  # the class that the client believes the name to be in
    date: datetime | None = None  # when the client means to send the command


Inquiry = tuple[str, list[Question]]  # a name as the client spelled it, and what it asks about that name


class Line(Struct, frozen=True, gc=False):
    """A fee, or with a negative amount a credit."""

    description: str
    amount: Decimal
    grace: Duration | None = None  # how long a delete refunds it
    shows_grace: bool = True


class Answer(Struct, frozen=True, gc=False):
    """It has either fees or a reason."""

    question: Question
    period: Period | None
    fees: tuple[Line, ...] = ()
    is_standard: bool = False
    reason: Text | None = None


class Listing(Struct, frozen=True, gc=False):
    """The answers about one name."""

    name: str
    price_class: str
    answers: list[Answer]
    reason: Text | None  # why nobody can have the name, at any price
    is_item: bool = False  # one command's, from styles.itemized

    @property
    def draft_class(self) -> str | None:
        """In the drafts, an item names only a class that is not the standard one."""
        return None if self.is_item and self.price_class == STANDARD else self.price_class


class Receipt(Struct, frozen=True, gc=False):
    currency: str
    fees: list[Line]
    credits: list[Line]
    period: Period | None = None
    balance: Decimal | None = None
    credit_limit: Decimal | None = None
