"""Commands without a socket, so that the figure does not depend on how fast the machine wakes a process."""

import time
from collections.abc import Callable, Iterator, Mapping
from itertools import islice

from benchmarks import frames
from benchmarks.harness import START
from simulator.epp import grammar
from simulator.epp.framing import HEADER_BYTES
from simulator.registry.registry import Registry
from simulator.scenario.channel import Channel
from simulator.scenario.format import DEFAULT, shipped
from simulator.scenario.simulation import ClientCertificate, Simulation
from simulator.scenario.site import MarkValidator
from simulator.timespec import Moment


class DirectSession:
    """Stands in for both the machine and the wire."""

    has_tls = False
    wall = staticmethod(time.time)

    def __init__(self) -> None:
        self._reply = b""
        self._channel = Channel(Simulation(shipped(DEFAULT), self, Moment(START)).play, "gtld", self)
        self._channel.greet()
        self.cost(iter([frames.login("gtld")]), 1)

    def cost(self, steps: Iterator[frames.Step], count: int) -> float:
        """Seconds for each command, from its bytes to those of its reply."""
        prepared, replies = _unframed(steps, count), []
        began = time.perf_counter()
        for frame, _ in prepared:
            self._channel.receive(frame)
            replies.append(self._reply)
        took = time.perf_counter() - began
        for (_, wanted), reply in zip(prepared, replies, strict=True):
            if wanted not in reply:
                raise SystemExit(f"expected {wanted!r} in {reply!r}")
        return took / count

    def send(self, data: bytes) -> None:
        self._reply = data

    def close(self) -> None:
        raise SystemExit("the simulator ended the session")

    reset = close

    def later(self, seconds: float, then: Callable[[], None]) -> None:
        then()

    def open_ports(self, registries: Mapping[str, Registry]) -> None:
        """There are none to open."""

    def mark_validator(self) -> MarkValidator:
        raise ValueError("the benchmarks issue no marks")

    def client_certificate(self, client: str) -> ClientCertificate:
        raise ValueError("there is no TLS here")


def reading_cost(steps: Iterator[frames.Step], count: int) -> float:
    """Seconds for parsing and validating each command, which any registry must do."""
    prepared = _unframed(steps, count)
    began = time.perf_counter()
    for frame, _ in prepared:
        grammar.violation(grammar.parse(frame))
    return (time.perf_counter() - began) / count


def _unframed(steps: Iterator[frames.Step], count: int) -> list[frames.Step]:
    return [(frame[HEADER_BYTES:], wanted) for frame, wanted in islice(steps, count)]
