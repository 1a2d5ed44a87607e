"""What a learner may look at: the latest replay, and the settings that it was played under."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from simulator.recordings.exchanges import Exchange
from simulator.recordings.frames import parsed
from simulator.registry.policy import Policy
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry
from simulator.replay.evidence.knowledge import Knowledge
from simulator.replay.outcomes import Difference, Level, Outcome
from simulator.replay.playing.frames import Heard
from simulator.replay.playing.survey import Survey
from simulator.world.settings import RegistrySettings


@dataclass(eq=False)
class Observation:
    """One exchange in one replay."""

    index: int  # its place among those that are played, which is the same in every replay
    outcome: Outcome
    theirs: Heard
    time: datetime  # of our clock
    before: Any = None  # the command's object in our world, as the exchange before left it. None if there was none
    after: Any = None  # the same afterwards, with what the real reply has corrected

    @cached_property
    def ours(self) -> Heard:
        """The same command with our reply. Its `code` is 0 if we made none."""
        reply = parsed(self.outcome.ours.decode(errors="replace")) if self.outcome.ours else None
        exchange = self.exchange
        return Heard(exchange, reply) if reply is not None else Heard(Exchange("", 0, None, None, None, None, None))

    @property
    def exchange(self) -> Exchange:
        return self.outcome.exchange

    @property
    def line(self) -> int:
        return self.exchange.line

    @property
    def command(self) -> str:
        return self.outcome.command

    @property
    def refusal(self) -> Refusal | None:
        return self.outcome.refusal

    @property
    def differences(self) -> Sequence[Difference]:
        return self.outcome.differences

    @property
    def is_compared(self) -> bool:
        return self.outcome.verdict == "compared"


@dataclass
class Evidence:
    observations: list[Observation]  # in the log's order, without outages. Of a long log, this is a sample
    keys: dict[str, Any]  # the operator file so far, without what it is `like`. Nobody may modify it
    settings: RegistrySettings  # the same with what it is `like`
    registry: Registry  # after the last exchange
    knowledge: Knowledge  # what the player presumed, and what others did
    survey: Survey
    is_private: Callable[[Any], bool]  # whether a text, or any text in a value, holds somebody's data from the log
    outages: list[Observation]  # The registry failed, or no reply came
    inherited: RegistrySettings | None = None  # what it is `like`, before the player has added any zone

    @property
    def policy(self) -> Policy:
        return self.registry.policy

    @cached_property
    def compared(self) -> list[Observation]:
        return [each for each in self.observations if each.is_compared]

    def of(self, *commands: str) -> list[Observation]:
        """Whatever their verdict. A command is named as in the journal, such as `domain:create`."""
        return [each for each in self.observations if each.command in commands]

    def differences(self, level: Level | None = None) -> Iterator[tuple[Observation, Difference]]:
        return ((seen, each) for seen in self.compared for each in seen.differences if level in (None, each.level))
