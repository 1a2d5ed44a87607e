"""The signals that end a process, which must work in the middle of a long job too.

Such a job is not unwound. The process ends where it stands, because freeing millions of objects takes seconds.
"""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import TYPE_CHECKING, Any, NoReturn

from simulator.cli.progress import ProgressLine

if TYPE_CHECKING:
    from simulator.server.state.keeper import Keeper

_GRACE_SECONDS = 0.5  # A job that ends within this time is finished, and its client gets the reply.
_RETRY_SECONDS = 0.1
_ECHO_SECONDS = 1  # `make` forwards a signal that we also got directly, so two within this time count as one.
_STDERR = 2
_ENDINGS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGXCPU", "SIGPWR", "SIGBREAK")
# Only these abandon a save. The system repeats others by itself, as when a terminal closes or processor time is up.
_INSISTENT = (signal.SIGINT, signal.SIGTERM)


def ending_signals() -> list[signal.Signals]:
    """The signals from outside that would end this process.

    One that is ignored stays so: `nohup` ignores SIGHUP, and a shell's background job ignores Ctrl-C.
    """
    numbers = [signal.Signals[name] for name in _ENDINGS if hasattr(signal, name)]
    return [number for number in numbers if signal.getsignal(number) is not signal.SIG_IGN]


@contextmanager
def handling(numbers: Iterable[signal.Signals], handler: Callable[[int, Any], None]) -> Iterator[None]:
    earlier = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, former in earlier.items():
            signal.signal(number, former)


def unwound_by(numbers: Iterable[signal.Signals]) -> AbstractContextManager[None]:
    """Turn each of these signals into an ordinary exit, so that the clean-up runs.

    The exit is raised at any point, where it may leave a lock held or a child unknown. Work with threads or child
    processes needs `asked_to_stop`.
    """
    return handling(numbers, lambda number, frame: sys.exit(128 + number))


@contextmanager
def asked_to_stop(ask: Callable[[], None]) -> Iterator[None]:
    """Call `ask` on an ending signal, and exit once the block has ended, however it ends. `ask` must take no lock."""
    received: list[int] = []

    def note(number: int, frame: object) -> None:
        received.append(number)
        ask()

    try:
        with handling(ending_signals(), note):
            yield
    finally:
        if received:
            raise KeyboardInterrupt if received[0] == signal.SIGINT else SystemExit(128 + received[0])


def aborted_by_signals(line: ProgressLine) -> AbstractContextManager[None]:
    """Exit at once on an ending signal. Use this only for work that needs no clean-up."""

    def abort(number: int, frame: object) -> None:
        line.erase()
        if number == signal.SIGINT:
            _exit(1, "\nAborted!")  # as Click does for the other commands
        _exit(128 + number)

    return handling({signal.SIGTERM, *ending_signals()}, abort)


class Stopper:
    """Runs the reactor until a signal comes. `tidy` runs however the server stops, and `failure` says what was lost."""

    def __init__(self, reactor: Any, keeper: "Keeper | None", line: ProgressLine, tidy: Callable[[], None]) -> None:
        self._reactor, self._keeper, self._line, self._tidy = reactor, keeper, line, tidy
        self._asked_at: float | None = None
        self._is_finishing = False
        self.failure: str | None = None

    def run(self) -> None:
        # The last save comes in the same turn as the closing of the connections, so that no command follows it.
        self._reactor.addSystemEventTrigger("before", "shutdown", self._finish)
        _handle(self._ask)
        self._reactor.run(installSignalHandlers=False)
        _set_alarm(None)
        _handle(signal.SIG_IGN)  # The exit is under way, and a repeated signal must not change its code.
        _drop_undeliverable_output()

    def _ask(self, number: int, frame: object) -> None:
        if self._asked_at is None:
            self._asked_at = time.monotonic()
            self._reactor.callFromThread(self._reactor.stop)
            _set_alarm(self._abandon_the_job)
        elif self._keeper and number in _INSISTENT and time.monotonic() - self._asked_at > _ECHO_SECONDS:
            self._line.erase()
            self._tidy()
            _exit(1, f"Error: stopped without saving: {self._keeper.file} {self._keeper.what_is_left}")

    def _abandon_the_job(self, number: int, frame: object) -> None:
        if not self._is_finishing and (self._keeper is None or self._keeper.can_abandon_the_job):
            self._finish(is_in_a_job=True)
            _exit(int(self.failure is not None), self.failure and f"Error: {self.failure}")

    def _finish(self, is_in_a_job: bool = False) -> None:
        self._is_finishing = True
        self._line.erase()
        if self._keeper:
            self.failure = self._keeper.finish(is_in_a_job, _tell)
        self._tidy()


def _handle(handler: Any) -> None:
    for number in {signal.SIGTERM, *ending_signals()}:
        signal.signal(number, handler)


def _drop_undeliverable_output() -> None:
    """Python would exit with 120 if it could not flush to a terminal or a pipe that is gone."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _set_alarm(handler: Callable[[int, object], None] | None) -> None:
    if hasattr(signal, "setitimer"):  # Windows has no alarm, so there a stop waits for the job.
        if handler:
            signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, _GRACE_SECONDS if handler else 0, _RETRY_SECONDS)


def _tell(message: str) -> None:
    with suppress(OSError):  # The signal may have come in the middle of a write to sys.stderr.
        os.write(_STDERR, f"{message}\n".encode(errors="backslashreplace"))


def _exit(code: int, message: str | None = None) -> NoReturn:
    if message:
        _tell(message)
    os._exit(code)
