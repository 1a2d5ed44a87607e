"""One run of the user's command, under a time limit."""

import os
import signal
import subprocess
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from simulator.testing.drill.stop import WATCH_SECONDS, Stop

KEPT_OUTPUT_BYTES = 16 * 1024
_LAST_OUTPUT_SECONDS = 1  # a daemon that got away may hold the pipe open for ever


class Exit(NamedTuple):
    code: int | None  # None past the time limit, and negative for a signal
    seconds: float
    output: str = ""

    def __str__(self) -> str:
        if self.code is None:
            return f"still running after {self.seconds:g} s"
        if self.code < 0:
            return f"ended by signal {-self.code} ({signal.strsignal(-self.code)})"
        return f"exit code {self.code}"


def execute(command: Sequence[str], variables: Mapping[str, str], limit: float, stop: Stop | None = None) -> Exit:
    """Whatever the command started ends with it, so that nothing reaches into the next run.

    Raises StoppedError if `stop` is asked meanwhile.
    """
    began, tail = time.monotonic(), bytearray()
    process = subprocess.Popen(
        command,
        env={**os.environ, **variables},
        bufsize=0,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    )
    reader = threading.Thread(target=_keep_tail, args=(process.stdout, tail), daemon=True)
    try:
        reader.start()
        code = _wait(process, began + limit, stop)
        seconds = limit if code is None else time.monotonic() - began
    finally:
        _end_family(process.pid)
        process.wait()
    reader.join(_LAST_OUTPUT_SECONDS)
    return Exit(code, seconds, tail.decode(errors="replace"))


def _wait(process: "subprocess.Popen[bytes]", deadline: float, stop: Stop | None) -> int | None:
    while (left := deadline - time.monotonic()) > 0:
        if stop:
            stop.check()
        with suppress(subprocess.TimeoutExpired):
            return process.wait(min(left, WATCH_SECONDS))
    return process.poll()


def _keep_tail(stream: IO[bytes], tail: bytearray) -> None:
    with stream:
        while chunk := stream.read(KEPT_OUTPUT_BYTES):
            tail += chunk
            del tail[:-KEPT_OUTPUT_BYTES]


def _end_family(leader: int) -> None:
    members = _family(leader)
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)
    for pid in members:
        with suppress(ProcessLookupError, PermissionError):
            os.kill(pid, signal.SIGKILL)


def _family(leader: int) -> set[int]:
    """The processes in the leader's session, and their descendants.

    The process group is not enough, because `timeout` and job control leave it. This needs /proc.
    """
    parents, family = {}, set()
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, ValueError):
            parent, _, session = map(int, (folder / "stat").read_bytes().rpartition(b")")[2].split()[1:4])
            parents[int(folder.name)] = parent
            if session == leader:
                family.add(int(folder.name))
    while children := {pid for pid, parent in parents.items() if parent in family} - family:
        family |= children
    return family
