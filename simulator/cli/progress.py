"""One line on the terminal that shows how far a long job has come."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from simulator.progress import Progress, watched_by
from simulator.testing.terminal import printable

_PATIENCE_SECONDS = 0.3  # A job that is over by then shows nothing.
_REDRAW_SECONDS = 0.1
_BAR_WIDTH, _USUAL_COLUMNS = 20, 80
_ERASE_LINE = "\r\x1b[K"


class ProgressLine:
    """It writes with no buffer, lock or hidden cursor, so that a signal's handler can end the process at any point."""

    def __init__(self) -> None:
        self._next_draw: float | None = None
        self._is_drawn = False

    @contextmanager
    def showing(self) -> Iterator[None]:
        if sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
            with watched_by(self._update):
                try:
                    yield
                finally:
                    self._update(None)
        else:
            yield

    def erase(self) -> None:
        if self._is_drawn:
            self._is_drawn = False
            _write("")

    def _update(self, progress: Progress | None) -> None:
        now = time.monotonic()
        if progress is None:
            self._next_draw = None
            self.erase()
        elif self._next_draw is None:
            self._next_draw = now + _PATIENCE_SECONDS
        elif now >= self._next_draw:
            self._next_draw, self._is_drawn = now + _REDRAW_SECONDS, True
            _write(printable(_worded(progress)))


def _worded(progress: Progress) -> str:
    what, done, total = progress
    if total is None:
        return f"{what}: {done:,}"
    return f"{what}: {done:,} of {total:,} [{'#' * (_BAR_WIDTH * done // total):{_BAR_WIDTH}}]"


def _write(line: str) -> None:
    with suppress(OSError):  # The server outlives its terminal.
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_COLUMNS
        os.write(sys.stderr.fileno(), f"{_ERASE_LINE}{line[: columns - 1]}".encode())
