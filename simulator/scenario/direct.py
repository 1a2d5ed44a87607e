"""A site, a wire and a session that need no socket. Frames go straight into a `Channel`, and nothing ever waits."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from simulator.registry.registry import Registry
from simulator.scenario.channel import Channel
from simulator.scenario.play import Play
from simulator.scenario.site import ClientCertificate, MarkValidator


def _no_validator() -> MarkValidator:
    raise ValueError("this simulation has no test CA to sign or verify marks")


@dataclass
class StillSite:
    """Opens no port and writes no file. Real time passes only when somebody changes `seconds`."""

    seconds: float  # since the epoch
    validator: Callable[[], MarkValidator] = _no_validator
    has_tls: bool = True

    def wall(self) -> float:
        return self.seconds

    def open_ports(self, registries: Mapping[str, Registry]) -> None:
        """There are none to open."""

    def client_certificate(self, client: str) -> ClientCertificate:
        """No such files exist. The fingerprint is made of the id, so that each registrar has its own."""
        return ClientCertificate(f"{client}.pem", f"{client}-key.pem", client.encode().hex().rjust(64, "0")[-64:])

    def mark_validator(self) -> MarkValidator:
        return self.validator()


class MemoryWire:
    """Collects what a channel sends. What a fault puts off stays undone until `skip_waits`."""

    def __init__(self) -> None:
        self.data = b""
        self.is_closed = False  # by the server
        self.seconds_skipped = 0.0
        self._waiting: list[Callable[[], None]] = []

    def send(self, data: bytes) -> None:
        self.data += data

    def close(self) -> None:
        self.is_closed = True

    reset = close

    def later(self, seconds: float, then: Callable[[], None]) -> None:
        self.seconds_skipped += seconds
        self._waiting.append(then)

    def skip_waits(self) -> None:
        while self._waiting:
            self._waiting.pop()()


class DirectSession:
    def __init__(self, play: Play, registry: str, certificate: str | None = None, scripted: bool = False) -> None:
        self.wire = MemoryWire()
        self.channel = Channel(play, registry, self.wire, certificate, scripted=scripted)

    def exchange(self, frame: bytes | None) -> bytes:
        """Send a frame without its header, or None to get the greeting.

        Returns the bytes that a socket would carry, header and all. A fault may have spoiled or withheld them.
        """
        wire = self.wire
        wire.data = b""
        self.channel.receive(frame)
        wire.skip_waits()
        return wire.data
