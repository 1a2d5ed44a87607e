"""What every fault has, and what an effect may do with a command."""

from collections.abc import Callable
from dataclasses import dataclass, field
from http import HTTPStatus
from random import Random
from typing import Annotated, ClassVar, Literal, NamedTuple, TypeVar

import msgspec
from msgspec import Struct

from simulator.documents.decoding import must_be
from simulator.documents.problems import InputError, at
from simulator.epp.command import Command
from simulator.epp.session import Reply, Session
from simulator.epp.xpath.expressions import BEFORE_THE_REPLY, Expression, Language
from simulator.epp.xpath.reshaping import Edit
from simulator.journal.matching import Count, Times, When

Ending = Literal["close", "reset", "hang"]


class FaultWhen(When, frozen=True, kw_only=True):
    condition: str | None = msgspec.field(default=None, name="if")


class XPaths(NamedTuple):
    """A fault's expressions, compiled with one registry's prefixes."""

    of_command: tuple[Expression, ...] = ()  # conditions
    of_reply: tuple[Expression, ...] = ()
    edits: tuple[Edit, ...] = ()


@dataclass(slots=True)
class Turn:
    """The state that a fault's effect works on while it handles one command."""

    command: Command
    session: Session
    answer: Callable[[Command], Reply]
    random: Random
    # What the fault remembers between commands.
    memory: set[str]
    xpaths: XPaths
    reply: Reply | None = None
    ran: bool = False
    notes: list[str] = field(default_factory=list)

    def run(self) -> bytes:
        """Carry the command out, and return the reply that it has earned."""
        self.reply, self.ran = self.answer(self.command), True
        return self.reply.frame


class Delivery(NamedTuple):
    """What goes on the wire. Times are real seconds."""

    pieces: tuple[bytes, ...] = ()
    ending: Ending | None = None
    wait: float = 0
    gap: float = 0
    is_readable: bool = True


class Mishap(NamedTuple):
    """What a fault does to a WHOIS or RDAP look-up. Times are real seconds."""

    status: HTTPStatus | None = None  # of an error that takes the place of the answer
    words: str = ""
    retry_after: int | None = None
    wait: float = 0
    ending: Ending | None = None  # in place of any answer


class Fault(Struct, frozen=True, kw_only=True):
    """Arm one fault, written as in a scenario."""

    chosen_by: ClassVar[str] = "effect"
    variants: ClassVar[dict[str, "type[Fault]"]] = {}
    never_blank: ClassVar = ("when",)
    only_command: ClassVar[str | None] = None
    never_on: ClassVar[tuple[str, ...]] = ()  # commands that the effect can do nothing with
    precedes_tls: ClassVar[bool] = False

    effect: str
    when: FaultWhen = FaultWhen()
    skip: Count = 0
    times: Times | None = None
    probability: Annotated[float, must_be("0 to 1", ge=0, le=1)] = 1

    def xpaths(self, language: Language) -> XPaths:
        if self.when.condition is None:
            return XPaths()
        with at("when", "if"):
            return XPaths((Expression(self.when.condition, language._replace(variables=BEFORE_THE_REPLY), "boolean"),))

    def suits(self, turn: Turn) -> bool:
        """A command that the effect could do nothing with does not count as a match."""
        return turn.command.verb not in self.never_on

    def apply(self, turn: Turn) -> Delivery:
        raise NotImplementedError

    def mishap(self) -> Mishap:
        """Raises InputError if the effect can do nothing with a look-up."""
        raise InputError(("effect",), "a look-up takes the effects result, delay, disconnect, reset and hang")

    def require_fit_for_epp(self) -> None:
        """Raises InputError if the effect can do nothing but with a look-up."""


FaultT = TypeVar("FaultT", bound=Fault)


def effect(name: str) -> Callable[[type[FaultT]], type[FaultT]]:
    def register(definition: type[FaultT]) -> type[FaultT]:
        Fault.variants[name] = definition
        return definition

    return register
