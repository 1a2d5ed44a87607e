"""What became of one exchange in a replay."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, get_args

from simulator.epp.reading import Element, local_name
from simulator.recordings.exchanges import Exchange
from simulator.registry.messages import Message
from simulator.registry.objects.base import View
from simulator.registry.refusals.codes import Refusal

Level = Literal["code", "data", "words"]
LEVELS: tuple[Level, ...] = get_args(Level)
Verdict = Literal["compared", "given", "skipped"]


@dataclass(frozen=True, slots=True)
class Difference:
    """One place where two replies differ. Its texts are as the replies have them, secrets included."""

    level: Level
    way: str  # the name of the function in ways.py that found it
    path: str  # below <response>, such as `resData/domain:infData/domain:status[@s='ok']` or `msgQ/@count`
    theirs: str | None  # None where that side lacks the element or the attribute
    ours: str | None
    their_element: Element | None = field(default=None, compare=False, repr=False)
    our_element: Element | None = field(default=None, compare=False, repr=False)

    @property
    def name(self) -> str:
        """The local name of the element."""
        element = self.our_element if self.their_element is None else self.their_element
        return "" if element is None else local_name(element)

    @property
    def attribute(self) -> str:
        """Its name, if an attribute is what differs."""
        return "" if self.path.endswith("]") or "/@" not in self.path else self.path.rpartition("/@")[2]


class Standing(NamedTuple):
    """What a command met in our world, before its reply corrected anything."""

    client: str = ""
    subject: View[Any] | None = None
    linked: tuple[tuple[str, Any], ...] = ()  # the other objects that a create or an update names, each with its kind
    sessions: int = 0  # at a login, how many the registrar had
    message: Message[Any] | None = None  # at a poll, the first of the registrar's queue


@dataclass(slots=True)
class Outcome:
    exchange: Exchange
    command: str  # as in the journal, such as `domain:create`
    verdict: Verdict
    reason: str = ""  # why it is given or skipped. The report counts by it, so it names no object
    ours: bytes | None = None  # our reply, if we made one
    refusal: Refusal | None = None  # ours: `name`, and `reason.values`
    differences: Sequence[Difference] = ()
    is_outage: bool = False  # It is skipped because the real registry failed.
    rules: Sequence[str] = ()  # the operator's rules that shaped our reply
    standing: Standing = field(default_factory=Standing)
    waived: Sequence[Refusal] = ()  # the checks that had to be off for us to follow the real registry

    @property
    def level(self) -> Level | None:
        """The first level that differs."""
        return min((each.level for each in self.differences), key=LEVELS.index, default=None)

    def agrees(self, level: Level) -> bool:
        """Whether it was compared, and agrees at this level and at those before it."""
        first = self.level
        return self.verdict == "compared" and (first is None or LEVELS.index(first) > LEVELS.index(level))
