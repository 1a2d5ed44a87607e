"""What every fault has, and what an effect may do with a command."""

from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from typing import Annotated, ClassVar, Literal, NamedTuple, TypeVar

from msgspec import Struct

from simulator.documents.decoding import must_be
from simulator.epp.command import Command
from simulator.epp.session import Reply, Session
from simulator.journal.matching import Count, Times, When

Ending = Literal["close", "reset", "hang"]


@dataclass(slots=True)
class Turn:
    """The state that a fault's effect works on while it handles one command."""

    command: Command
    session: Session
    answer: Callable[[Command], Reply]
    random: Random
    # What the fault remembers between commands.
    memory: set[str]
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


class Fault(Struct, frozen=True, kw_only=True):
    """Arm one fault, written as in a scenario."""

    chosen_by: ClassVar[str] = "effect"
    variants: ClassVar[dict[str, "type[Fault]"]] = {}
    never_blank: ClassVar = ("when",)
    only_command: ClassVar[str | None] = None
    never_on: ClassVar[tuple[str, ...]] = ()  # commands that the effect can do nothing with
    precedes_tls: ClassVar[bool] = False

    effect: str
    when: When = When()
    skip: Count = 0
    times: Times | None = None
    probability: Annotated[float, must_be("0 to 1", ge=0, le=1)] = 1

    def suits(self, turn: Turn) -> bool:
        """A command that the effect could do nothing with does not count as a match."""
        return turn.command.verb not in self.never_on

    def apply(self, turn: Turn) -> Delivery:
        raise NotImplementedError


FaultT = TypeVar("FaultT", bound=Fault)


def effect(name: str) -> Callable[[type[FaultT]], type[FaultT]]:
    def register(definition: type[FaultT]) -> type[FaultT]:
        Fault.variants[name] = definition
        return definition

    return register
