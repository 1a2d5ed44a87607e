"""Keeps the state file up with the simulation.

Capturing the state is quick and writing it is slow, so a capture is written a piece at a time between other work.
One is also taken ahead of each job that may be long: an action, or a run of clock events. If a stop cuts the job short,
that capture is what gets saved, so the file has all that clients did before the job, and nothing of the job.
"""

import logging
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from typing import Any

from simulator.journal.entries import Entry
from simulator.scenario.simulation import Simulation
from simulator.scenario.snapshot_files.pieces import pieces
from simulator.scenario.snapshots import captured, scenario_part
from simulator.server.state.file import StateFile
from simulator.server.state.resuming import stamp
from simulator.world.details import Json

log = logging.getLogger("eppsim")

_LOOK_SECONDS = 1
_REST_FOR_EACH_SECOND = 2  # Saving takes at most a third of the server's time.
_RETRY_SECONDS = 3
_WORTH_A_WORD_SECONDS = 1


class Keeper:
    def __init__(self, file: StateFile, simulation: Simulation, reactor: Any) -> None:
        """Writes the file at once if there is none yet, and raises ValueError if that fails."""
        self.file, self._simulation, self._reactor = file, simulation, reactor
        self._scenario = simulation.script.scenario
        self._scenario_part = scenario_part(self._scenario)
        self._actions = 0
        self._is_acting = False
        self._has_news = False  # Whether a client has done something since the latest capture.
        self._mark, self._marked_time = self._present_mark(), simulation.world.clock.now  # of the latest capture
        self._unsaved: Json | None = None  # The latest capture, until it is in the file.
        self._save: _Save | None = None
        self._error: str | None = None
        if not file.path.exists():
            self._capture()
            if failure := self._write_the_rest(lambda: None):
                raise ValueError(failure)
        elif simulation.play.journal.recorded or simulation.loads > 1:  # The clock has caught up with something.
            self._capture()
        simulation.observers.append(self._note)
        simulation.before_events = self._capture_news
        reactor.callLater(_LOOK_SECONDS, self._look)

    def shown(self) -> Json:
        is_saved = self._unsaved is None and self._mark == self._present_mark() and self.file.is_as_saved
        return {"file": str(self.file.path), "saved": is_saved, "error": self._error}

    @contextmanager
    def acting(self) -> Iterator[None]:
        self._capture_any_difference()
        self._is_acting = True
        try:
            yield
        finally:
            self._is_acting, self._has_news = False, True
            self._actions += 1

    @property
    def can_abandon_the_job(self) -> bool:
        is_in_a_job = self._is_acting or self._simulation.world.clock.is_running_events
        return is_in_a_job and not self._has_news and not self._is_only_in_memory

    @property
    def what_is_left(self) -> str:
        return "holds the last whole save" if self.file.is_as_saved else "was removed or changed by something else"

    def finish(self, is_in_a_job: bool, tell: Callable[[str], None]) -> str | None:
        """Save for the last time. Returns what went wrong, if anything."""
        if not is_in_a_job:
            self._capture_any_difference()
        failure = self._write_the_rest(lambda: tell(f"Saving {self.file}. Stop again to leave without saving."))
        lost = "without the changes since" if self.file.is_as_saved else "so the state is lost"
        return failure and f"{failure}. The file {self.what_is_left}, {lost}"

    @property
    def _is_only_in_memory(self) -> bool:
        """Whether the last save has gone from the disk, and no capture is on its way there."""
        return self._unsaved is None and not self.file.is_as_saved

    def _has_changed(self) -> bool:
        if self._is_only_in_memory:
            log.error("%s was removed or changed by something else, so the server saves its state again", self.file)
            return True
        return self._mark != self._present_mark()

    def _present_mark(self) -> tuple[int, ...]:
        """A value that changes whenever the state does, except when only time has passed."""
        simulation = self._simulation
        # The journal has the commands and the events. The end of a session is not in it, but the advice remembers it.
        logged_in = sum(channel.session.client is not None for channel in simulation.channels.values())
        return simulation.loads, self._actions, simulation.play.journal.recorded, len(simulation.channels), logged_in

    def _note(self, entry: Entry) -> None:
        if (entry.type == "exchange" or entry.fault) and not entry.scripted:
            self._has_news = True

    def _capture_news(self) -> None:
        """Capture the state if a client has changed it.

        Clock events alone need no capture, because a server that resumes from an earlier time runs them again.
        """
        if self._has_news:
            self._capture()

    def _capture_any_difference(self) -> None:
        clock = self._simulation.world.clock
        if self._has_changed() or (clock.rate != 1 and clock.now != self._marked_time):
            self._capture()

    def _capture(self) -> None:
        simulation, clock = self._simulation, self._simulation.world.clock
        if simulation.script.scenario is not self._scenario:
            self._scenario = simulation.script.scenario
            self._scenario_part = scenario_part(self._scenario)
        self._unsaved = captured(simulation, self._scenario_part) | stamp(clock)
        self._mark, self._marked_time, self._has_news = self._present_mark(), clock.now, False

    def _look(self) -> None:
        """Save a piece if anything has changed, and schedule the next call.

        That comes at once in the middle of a save, and otherwise after a rest.
        """
        try:
            if self._save is None and self._has_changed():
                self._capture()
            self.file.keep_locked()
            rest = self._write_a_piece()
        except Exception as error:  # The state is still in memory, and the next try may succeed.
            if self._error != (failure := self._failure(error)):
                log.error("%s. The server goes on and tries again", failure)
            self._error, rest = failure, _RETRY_SECONDS
        self._reactor.callLater(rest, self._look)

    def _write_a_piece(self) -> float:
        """Write the next piece of the latest capture. Returns the seconds to wait before the next call."""
        if self._unsaved is None:
            self._error = None  # It can only have been about the lock.
            return _LOOK_SECONDS
        save, self._save = self._save or _Save(self.file, self._unsaved), None
        if save.step():
            self._save = save
            return 0
        if self._unsaved is save.capture:
            self._unsaved = None
        if self._error:
            self._error = None
            log.error("%s is being saved again", self.file)
        return max(_LOOK_SECONDS, _REST_FOR_EACH_SECOND * save.seconds)

    def _write_the_rest(self, when_slow: Callable[[], None]) -> str | None:
        if self._save and self._save.capture is not self._unsaved:
            self._save.steps.close()
            self._save = None
        slow_from = time.monotonic() + _WORTH_A_WORD_SECONDS
        try:
            while self._unsaved is not None:
                self._write_a_piece()
                if time.monotonic() > slow_from:
                    slow_from = float("inf")
                    when_slow()
        except (OSError, MemoryError) as error:
            return self._failure(error)
        return None

    def _failure(self, error: Exception) -> str:
        return f"cannot save {self.file}: {getattr(error, 'strerror', None) or repr(error)}"


class _Save:
    """One capture on its way into the file."""

    def __init__(self, file: StateFile, capture: Json) -> None:
        self.capture = capture
        self.steps: Generator[None, None, None] = file.replacing(pieces(capture))
        self.seconds = 0.0  # The time spent on this save, without what the server did between its pieces.

    def step(self) -> bool:
        """Returns whether there is more to do."""
        began = time.monotonic()
        has_more = next(self.steps, self) is not self
        self.seconds += time.monotonic() - began
        return has_more
