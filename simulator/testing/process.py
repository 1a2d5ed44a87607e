"""A simulator or a recorder in a child process, on free ports."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import IO, Any

from simulator.testing.control import SimulatorError, as_json

Scenario = str | os.PathLike[str] | Mapping[str, Any]

SPARE_TLS_DIR = "_EPPSIM_SPARE_TLS_DIR"  # where the child may make a folder, which its parent removes

_START_SECONDS = 600  # a scenario may hold a million objects
_POLL_SECONDS = 0.005
_FINISH_SECONDS = 30
_KILLED_SECONDS = 10
_CHECK: ContextVar[Callable[[], None]] = ContextVar("check", default=lambda: None)


@contextmanager
def starts_checked_by(check: Callable[[], None]) -> Iterator[None]:
    """Call `check` again and again while a child starts. It may raise an error, which ends that child."""
    earlier = _CHECK.set(check)
    try:
        yield
    finally:
        _CHECK.reset(earlier)


class Process:
    """Starts the child, and waits until it listens. Raises SimulatorError with the child's message if it fails."""

    def __init__(self, command: str, options: Sequence[str], subject: Scenario | None) -> None:
        """`subject` is the command's argument: a scenario, or the recorder's server."""
        self._output = tempfile.TemporaryFile()  # noqa: SIM115  (a pipe that nobody reads would fill and block)
        with tempfile.TemporaryDirectory(prefix="eppsim-") as folder:
            ready_file = Path(folder, "ready.json")
            document = Path(folder, "scenario.json" if isinstance(subject, Mapping) else "scenario.yaml")
            spare = Path(f"{folder}-{os.urandom(8).hex()}")
            words = [command, "--port=0", f"--ready-file={ready_file}", *options, "--", _argument(subject, document)]
            self._child = _spawn(words, self._output, spare)
            self.stop = weakref.finalize(self, _stop, self._child, self._output, spare, os.getpid())
            try:
                self.ready: dict[str, Any] = self._wait_for(ready_file, document)
            except BaseException:
                self.stop()
                raise

    def finish(self) -> None:
        """Let the child end in its own way. Raises SimulatorError with its message if it has failed."""
        try:
            self._child.terminate()
            if self._child.wait(_FINISH_SECONDS):
                raise SimulatorError(self._printed().rpartition("Error: ")[2])
        finally:
            self.stop()

    def _printed(self) -> str:
        self._output.seek(0)
        return self._output.read().decode(errors="replace").strip()

    @property
    def pid(self) -> int:
        return self._child.pid

    @property
    def is_running(self) -> bool:
        return self._child.poll() is None

    def _wait_for(self, ready_file: Path, document: Path) -> Any:
        # The tries are counted, not timed, because the caller may have frozen time.
        for _ in range(int(_START_SECONDS / _POLL_SECONDS)):
            if ready_file.exists():
                return json.loads(ready_file.read_text("utf-8"))
            if not self.is_running:
                message = self._printed().removeprefix("Error: ")
                # The scenario was given as a dict, so line numbers would mean nothing to the user.
                if document.suffix == ".json":
                    message = message.replace(f"{document}:1", "scenario")
                message = message.replace(str(document), "scenario")
                raise SimulatorError(message or f"the simulator exited with code {self._child.returncode}")
            _CHECK.get()()
            time.sleep(_POLL_SECONDS)
        raise SimulatorError(f"the simulator did not start within {_START_SECONDS} seconds")


def is_text(scenario: str) -> bool:
    return "\n" in scenario or scenario.lstrip().startswith(("{", "version:"))


def _argument(scenario: Scenario | None, document: Path) -> str:
    if scenario is None:
        return "default"
    if isinstance(scenario, Mapping):
        scenario = as_json(scenario)
    if isinstance(scenario, str) and is_text(scenario):
        document.write_text(scenario, "utf-8", "backslashreplace")
        return str(document)
    return scenario if isinstance(scenario, str) else str(Path(scenario).absolute())


def _spawn(words: list[str], output: IO[bytes], spare: Path) -> "subprocess.Popen[bytes]":
    environment = {key: value for key, value in os.environ.items() if key != "EPPSIM_TOKEN"}
    return subprocess.Popen(
        # -P: a module in the working directory must not take the place of one of ours.
        [sys.executable, "-P", "-m", "simulator.cli.child", *words],
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=output,
        env=environment | {"PYTHONIOENCODING": "utf-8", SPARE_TLS_DIR: str(spare)},
        # Keep the child out of the reach of Ctrl-C, so that the parent can still ask it for the report.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _stop(child: "subprocess.Popen[bytes]", output: IO[bytes], spare: Path, parent: int) -> None:
    # Only the process that started the simulator ends it, and not a fork of that process.
    if os.getpid() != parent:
        return
    child.kill()
    # A Ctrl-C in the middle of `poll` can leave Popen's lock held, and a wait without a limit would then never end.
    with suppress(subprocess.TimeoutExpired):
        child.wait(_KILLED_SECONDS)
    for stream in filter(None, (child.stdin, output)):
        stream.close()
    shutil.rmtree(spare, ignore_errors=True)
