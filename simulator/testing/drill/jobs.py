"""Shares the runs out among several simulators."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from queue import SimpleQueue
from typing import Any

from simulator.testing.drill.runs import Run, Runner
from simulator.testing.drill.stop import WATCH_SECONDS, Stop
from simulator.testing.handle import Simulator
from simulator.testing.process import starts_checked_by


class Jobs:
    """Each simulator serves one run at a time."""

    def __init__(self, new_runner: Callable[[], Runner], pool: ThreadPoolExecutor, most: int) -> None:
        self._new_runner, self._pool, self._spare = new_runner, pool, most - 1
        self._idle: SimpleQueue[Runner] = SimpleQueue()
        first = new_runner()
        self.notes = first.notes
        self._idle.put(first)

    def run(self, fault: dict[str, Any] | None = None) -> Run:
        runner = self._idle.get()
        try:
            return runner.run(fault)
        finally:
            self._idle.put(runner)

    def run_each(self, faults: Sequence[dict[str, Any]]) -> Iterator[Run]:
        """Yield the runs in the order of their faults, whichever ends first."""
        futures = [self._pool.submit(self.run, fault) for fault in faults]
        # Simulators start in this thread, while the first runs are under way.
        started = 1
        while self._spare and sum(not future.done() for future in futures) > started:
            self._idle.put(self._new_runner())
            self._spare, started = self._spare - 1, started + 1
        for future in futures:
            while not future.done():  # A wait without end would miss a signal that came just before it.
                wait([future], WATCH_SECONDS)
            yield future.result()


@contextmanager
def open_jobs(
    new_simulator: Callable[[], Simulator],
    command: Sequence[str],
    limit: float,
    most: int,
    stop: Stop,
    verify: str | None = None,
) -> Iterator[Jobs]:
    """However the block is left, every simulator and every run has ended by then."""
    pool, simulators = ThreadPoolExecutor(most), ExitStack()

    def new_runner() -> Runner:
        with starts_checked_by(stop.check):
            simulator = simulators.enter_context(new_simulator())
        stop.simulators.append(simulator)
        stop.check()
        return Runner(simulator.control, command, simulator.environment(), limit, stop, verify)

    with pool, simulators:
        try:
            yield Jobs(new_runner, pool, most)
        finally:
            stop.ask()
            pool.shutdown(wait=False, cancel_futures=True)
