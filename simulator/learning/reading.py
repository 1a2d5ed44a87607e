"""The first replay of a log. It gives the figures before learning, and the exchanges to learn from."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, islice

from simulator.learning.sampling import Sampler
from simulator.learning.search.replays import Keys, Replays
from simulator.progress import counted
from simulator.recordings.exchanges import Exchange
from simulator.recordings.log import Log
from simulator.replay.outcomes import LEVELS
from simulator.replay.player import Player
from simulator.replay.report.tally import Score

SAMPLE = 1500  # exchanges. A log of no more than this is learnt from whole.
_FEWEST_TO_HOLD_OUT = 40  # commands
_OF_THE_SESSION = ("connect", "hello", "login", "logout")
_GIVEN, _SKIPPED = len(LEVELS) + 1, len(LEVELS) + 2


class FirstReading:
    def __init__(self, log: Iterable[Exchange], given: Keys) -> None:
        self._given_log, self._sampler = log, Sampler()
        beginning = list(islice(rest := iter(log), SAMPLE + 1))
        self.log = beginning if len(beginning) <= SAMPLE else log
        Replays(beginning[:1], {"schemas": given.get("schemas", [])}, bool).player({}, ())  # They fail here, and early.
        self._marks = bytearray()  # for each exchange, at how many levels it agrees
        self.sources: dict[str, None] = {}
        self.commands = 0
        exchanges = chain(iter(beginning), rest)
        del beginning
        for outcome in Player(given.get("like"), exchanges).play():
            self._sampler.add(outcome)
            self.sources[outcome.exchange.source] = None
            self.commands += outcome.command not in _OF_THE_SESSION and outcome.verdict != "skipped"
            mark = {"given": _GIVEN, "skipped": _SKIPPED}.get(outcome.verdict)
            self._marks.append(mark or sum(map(outcome.agrees, LEVELS)))
        self.count = len(self._marks)
        self.cut = self.count - self.count // 4  # where the later part begins

    def close(self) -> None:
        self._sampler.close()

    def score(self, start: int = 0) -> Score:
        marks = Counter(self._marks[start:])
        given, skipped = marks.pop(_GIVEN, 0), marks.pop(_SKIPPED, 0)
        agree = {level: sum(n for mark, n in marks.items() if mark > index) for index, level in enumerate(LEVELS)}
        return Score(marks.total(), given, skipped, agree)

    def samples(self) -> tuple[list[Exchange], list[Exchange]]:
        """One of the early part, which is empty if the log is too short to be divided, and one of the whole."""
        early = self._sampler.choose(SAMPLE * 3 // 4, self.cut) if self.commands >= _FEWEST_TO_HOLD_OUT else set()
        whole = self._sampler.choose(SAMPLE, self.count)
        read = enumerate(counted(self.log, "taking a sample", self.count))
        chosen = [(place, each) for place, each in read if place in early or place in whole]
        return [each for place, each in chosen if place in early], [each for place, each in chosen if place in whole]

    def remarks(self) -> list[str]:
        log = self._given_log
        return [*log.findings.remarks(), *log.findings.omissions()] if isinstance(log, Log) else []
