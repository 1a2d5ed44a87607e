"""The phases of a launch, and which one is in force (RFC 8334 §2.3)."""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal

from msgspec import Struct

from simulator.registry import refusals
from simulator.registry.refusals.codes import Refuse, always
from simulator.registry.refusals.text import Text, say
from simulator.timespec import EARLIEST

PhaseKind = Literal["sunrise", "landrush", "claims", "open", "custom"]


class PhaseName(Struct, frozen=True, gc=False):
    """`name` is a sub-phase, or the whole name of a custom phase."""

    kind: str
    name: str | None = None

    def means(self, phase: "PhaseName") -> bool:
        """A client may leave a sub-phase out, but `custom` says nothing without its name."""
        return self == phase or (self.name is None and self.kind == phase.kind != "custom")

    def __str__(self) -> str:
        return self.kind if self.name is None else f"{self.kind} ({self.name})"


class Phase(Struct, frozen=True):
    id: PhaseName
    starts: datetime = EARLIEST
    ends: datetime | None = None
    takes_applications: bool = False
    needs_mark: bool = False
    needs_notice: bool = False


OPEN = PhaseName("open")


class Calendar:
    """The planned phases come in order and do not overlap. After the last of them, the registry is open for good."""

    def __init__(self, planned: tuple[Phase, ...] = ()) -> None:
        self.planned = planned
        self.takes_applications = any(phase.takes_applications for phase in planned)
        last_end = planned[-1].ends if planned else EARLIEST
        self.phases = planned if last_end is None else (*planned, Phase(OPEN, last_end))

    def at(self, time: datetime) -> Phase | None:
        """None in a quiet period: before the first phase, or between two."""
        phase = self.current_or_next(time)
        return phase if phase.starts <= time else None

    def in_force(self, time: datetime, asked: PhaseName | None, refuse: Refuse = always) -> Phase:
        """The phase of a command, which is refused if it names another."""
        phase = self.current_or_next(time)
        if time < phase.starts:
            refuse(refusals.QuietPeriod("phase" if asked else "name", phase=phase.id, time=phase.starts))
        if asked is not None and not asked.means(phase.id):
            refuse(refusals.WrongPhase("phase", asked=asked, phase=phase.id, end=_end_of(phase)))
        return phase

    def current_or_next(self, time: datetime) -> Phase:
        return next(self.from_now(time))

    def from_now(self, time: datetime) -> Iterator[Phase]:
        """The phases that have not ended."""
        return (phase for phase in self.phases if phase.ends is None or time < phase.ends)


def _end_of(phase: Phase) -> Text:
    return say("with no end") if phase.ends is None else say("until {time}", time=phase.ends)
