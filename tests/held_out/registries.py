"""The registry under judgement, in this process or behind a socket. Frames are bytes, and None is no reply."""

from contextlib import contextmanager, suppress
from pathlib import Path

from simulator.documents.reading import Document
from simulator.epp.framing import HEADER_BYTES
from simulator.scenario.composing.scenarios import composed
from simulator.scenario.direct import DirectSession, StillSite
from simulator.scenario.format import parse
from simulator.scenario.simulation import Simulation
from simulator.timespec import format_time
from tests.support.server import Server, SocketClient, framed


class InProcess:
    def __init__(self, scenario):
        (self._name,) = scenario["registries"]
        self._simulation = Simulation(parse(composed(Document("scenario", scenario), Path.cwd())), StillSite(0))
        self.registry = self._simulation.world.registries[self._name]

    def move_to(self, time):
        self._simulation.world.clock.advance_to(time)

    def connect(self):
        return _Direct(DirectSession(self._simulation.play, self._name))


class _Direct:
    def __init__(self, session):
        self._session = session
        self.greeting = self.ask(None)

    def ask(self, frame):
        return self._session.exchange(frame)[HEADER_BYTES:] or None

    def close(self):
        self._session.channel.closed()


class Served:
    def __init__(self, server):
        self._server, self._port = server, server.port()

    def move_to(self, time):
        self._server.do("advance_clock", to=format_time(time))

    def connect(self):
        return _Socket(self._server.info["host"], self._port, self._server.tls_context())


class _Socket(SocketClient):
    def receive(self):
        header = self._stream.read(HEADER_BYTES)
        return self._stream.read(int.from_bytes(header) - HEADER_BYTES) if header else None

    def ask(self, frame):
        with suppress(OSError):  # The server has ended the session.
            self.socket.sendall(framed(frame))
            return self.receive()


@contextmanager
def registry_of(scenario, tls_dir=None):
    """With `tls_dir`, it is a process of `eppsim serve`."""
    if tls_dir is None:
        yield InProcess(scenario)
    else:
        with Server("--quiet", tls_dir=tls_dir, scenario=scenario) as server:
            yield Served(server)
