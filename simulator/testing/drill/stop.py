"""Ends a drill early, at points where it can clean up."""

import os
import signal
from contextlib import suppress

from simulator.testing.handle import Simulator

WATCH_SECONDS = 0.05  # Each wait looks this often whether the drill is ending.


class StoppedError(Exception):
    """The drill is ending, so this run has no result."""


class Stop:
    """It takes no lock, so that a signal's handler can ask at any point."""

    def __init__(self) -> None:
        self.simulators: list[Simulator] = []
        self._is_asked = False

    def ask(self) -> None:
        """The simulators end at once, which frees a thread that is waiting for one's answer."""
        self._is_asked = True
        for simulator in self.simulators:
            if pid := simulator.pid:
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)

    def check(self) -> None:
        if self._is_asked:
            raise StoppedError
