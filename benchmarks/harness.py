"""Processes on loopback, and a client that costs as little as it can."""

import json
import socket
import ssl
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import frames
from simulator.server.tls.certificates import Authority
from simulator.testing.control import Control

START = "2026-01-05T12:00:00Z"


class Bench:
    """A folder with a test CA, as it is from the second start on."""

    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)
        authority = Authority(self.folder)
        authority.server_credentials()
        self.tls = ssl.create_default_context(cafile=authority.ca_file)

    @contextmanager
    def floor(self) -> Iterator[int]:
        with _running([sys.executable, "-m", "benchmarks.floor", str(self.folder)], subprocess.PIPE) as process:
            assert process.stdout is not None
            yield int(process.stdout.readline())

    @contextmanager
    def simulator(self, scenario: Path | str = "default") -> Iterator["Served"]:
        with tempfile.TemporaryDirectory() as folder:
            ready = Path(folder, "ready.json")
            options = ["--port", "0", "--quiet", "--start", START, "--tls-dir", str(self.folder), "--ready-file"]
            began = time.perf_counter()
            with _running(
                [sys.executable, "-m", "simulator", "serve", str(scenario), *options, str(ready)], None
            ) as process:
                while not ready.exists():
                    if process.poll() is not None:
                        raise SystemExit("the simulator did not start")
                    time.sleep(0.002)
                yield Served(self, process.pid, time.perf_counter() - began, json.loads(ready.read_text()))


class Served:
    def __init__(self, bench: Bench, pid: int, start_seconds: float, info: dict[str, Any]) -> None:
        self._bench, self._pid, self.start_seconds = bench, pid, start_seconds
        self.ports = {name: registry["port"] for name, registry in info["registries"].items()}
        self.control = Control(info["control_url"])

    def session(self, registry: str = "gtld", thin: bool = False, extensions: tuple[str, ...] = ()) -> "Session":
        session = Session(self._bench, self.ports[registry])
        session.rate(iter([frames.login(registry, thin, extensions)]), 1)
        return session

    def cpu_seconds(self) -> float:
        """Only Linux has this file. `ps` counts too coarsely."""
        return int(Path(f"/proc/{self._pid}/schedstat").read_text().split()[0]) / 1e9

    def resident_bytes(self) -> int:
        return 1024 * int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self._pid)]))


class Session:
    def __init__(self, bench: Bench, port: int, checks_replies: bool = True) -> None:
        plain = socket.create_connection(("127.0.0.1", port), 600)
        plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self._socket = bench.tls.wrap_socket(plain, server_hostname="localhost")
        self._checks_replies = checks_replies
        self._receive()

    def rate(self, steps: Iterator[frames.Step], count: int) -> float:
        """Commands a second, each sent when the one before is answered."""
        prepared = list(islice(steps, count))
        began = time.perf_counter()
        for frame, wanted in prepared:
            self._socket.sendall(frame)
            reply = self._receive()
            if wanted not in reply and self._checks_replies:
                raise SystemExit(f"expected {wanted!r} in {reply!r}")
        return count / (time.perf_counter() - began)

    def _receive(self) -> bytes:
        data = b""
        while len(data) < 4 or len(data) < int.from_bytes(data[:4]):
            data += (piece := self._socket.recv(65536))
            if not piece:
                raise SystemExit("the server closed the connection")
        return data


@contextmanager
def _running(command: list[str], stdout: int | None) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, stdout=stdout) as process:
        try:
            yield process
        finally:
            process.kill()


def seconds(job: Callable[[], object]) -> float:
    began = time.perf_counter()
    job()
    return time.perf_counter() - began


def in_turn(rounds: int, first: Callable[[], float], second: Callable[[], float]) -> tuple[float, float]:
    """The median of each. They alternate, so that a busy moment of the machine falls on both."""
    pairs = [(first(), second()) for _ in range(rounds + 1)][1:]
    return median(pair[0] for pair in pairs), median(pair[1] for pair in pairs)
