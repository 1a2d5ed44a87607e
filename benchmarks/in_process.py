"""Commands without a socket, so that the figure does not depend on how fast the machine wakes a process."""

import time
from collections.abc import Iterator
from itertools import islice

from benchmarks import frames
from benchmarks.harness import START
from simulator.epp import grammar
from simulator.epp.framing import HEADER_BYTES
from simulator.scenario.direct import DirectSession, StillSite
from simulator.scenario.format import DEFAULT, Script, shipped
from simulator.scenario.simulation import Simulation
from simulator.timespec import Moment


class TimedSession:
    def __init__(self, script: Script | None = None) -> None:
        simulation = Simulation(script or shipped(DEFAULT), StillSite(time.time()), Moment(START))
        self._session = DirectSession(simulation.play, "gtld")
        self._session.exchange(None)
        self.cost(iter([frames.login("gtld")]), 1)

    def cost(self, steps: Iterator[frames.Step], count: int) -> float:
        """Seconds for each command, from its bytes to those of its reply."""
        prepared = _unframed(steps, count)
        began = time.perf_counter()
        replies = [self._session.exchange(frame) for frame, _ in prepared]
        took = time.perf_counter() - began
        for (_, wanted), reply in zip(prepared, replies, strict=True):
            if wanted not in reply:
                raise SystemExit(f"expected {wanted!r} in {reply!r}")
        return took / count


def reading_cost(steps: Iterator[frames.Step], count: int) -> float:
    """Seconds for parsing and validating each command, which any registry must do."""
    prepared = _unframed(steps, count)
    began = time.perf_counter()
    for frame, _ in prepared:
        grammar.violation(grammar.parse(frame))
    return (time.perf_counter() - began) / count


def _unframed(steps: Iterator[frames.Step], count: int) -> list[frames.Step]:
    return [(frame[HEADER_BYTES:], wanted) for frame, wanted in islice(steps, count)]
