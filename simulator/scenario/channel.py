"""One connection as the simulation sees it. Every exchange passes through here."""

from datetime import datetime
from typing import NamedTuple, Protocol

from simulator.epp.command import Command
from simulator.epp.framing import framed
from simulator.epp.session import Reply, Session
from simulator.registry.errors import Refusal
from simulator.scenario.simulation import Simulation


class Wire(Protocol):
    def send(self, data: bytes) -> None: ...

    def close(self) -> None: ...


class Exchange(NamedTuple):
    time: datetime
    registry: str
    session: int
    client: str | None
    command: Command
    reply: Reply


class Channel:
    def __init__(self, simulation: Simulation, registry: str, wire: Wire, certificate: str | None = None) -> None:
        self.session = Session(simulation.world.registries[registry], certificate)
        self.is_open = True
        self._simulation = simulation
        self._wire = wire
        self._clock = simulation.world.clock
        simulation.sessions_opened += 1
        self.number = simulation.sessions_opened
        simulation.channels[self.number] = self

    def greet(self) -> None:
        self._clock.catch_up()
        self._deliver(Command("connect"), self.session.greeting())

    def receive(self, frame: bytes) -> None:
        self._clock.catch_up()
        command = self.session.read(frame)
        self._deliver(command, self.session.answer(command))

    def refuse_stream(self, refusal: Refusal) -> None:
        command = Command()
        self._deliver(command, self.session.refuse(refusal, command))

    def hang_up(self) -> None:
        self.closed()
        self._wire.close()

    def closed(self) -> None:
        if self.is_open:
            self.is_open = False
            self.session.close()
            del self._simulation.channels[self.number]

    def _deliver(self, command: Command, reply: Reply) -> None:
        self._wire.send(framed(reply.frame))
        for observe in self._simulation.observers:
            observe(
                Exchange(self._clock.now, self.session.registry.name, self.number, self.session.client, command, reply)
            )
        if reply.result is not None and reply.result.ends_session:
            self.hang_up()
