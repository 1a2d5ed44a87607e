"""What the WHOIS port and the RDAP port share: one question on each connection, its limits, faults and the journal."""

import logging
import re
from collections.abc import Callable
from http import HTTPStatus
from typing import Any, NamedTuple, Protocol

from twisted.internet import protocol
from twisted.internet.interfaces import IHalfCloseableProtocol
from zope.interface import implementer

from simulator.faults.base import Mishap
from simulator.journal.entries import Entry, LookUp
from simulator.scenario.simulation import Simulation
from simulator.server.descriptors import descriptors_are_short, most_http_connections
from simulator.world.world import World

log = logging.getLogger(__name__)

PATIENCE_SECONDS = 10  # for the whole question, from the opening of the connection
MOST_CONNECTIONS = 256
_LINGER_SECONDS = 5
_LONGEST_IN_JOURNAL = 300


class Answer(NamedTuple):
    """WHOIS has no statuses of its own, so it borrows HTTP's."""

    status: HTTPStatus
    text: str
    registry: str = ""
    kind: str | None = None
    name: str | None = None


class Desk(Protocol):
    """One of the two protocols."""

    command: str  # as faults and the journal name it
    end: re.Pattern[bytes]  # of a question

    def excess(self, question: bytes) -> Answer | None:
        """The refusal of a question, whole or not, that is over a limit."""

    def answer(self, world: World, question: bytes) -> Answer: ...

    def refusal(self, status: HTTPStatus, words: str) -> Answer: ...

    def outcome(self, status: HTTPStatus) -> str:
        """In a few words, for the journal."""

    def on_the_wire(self, question: bytes, answer: Answer, retry_after: int | None) -> bytes: ...


class LookUpPort(protocol.Factory):
    noisy = False

    def __init__(self, simulation: Simulation, desk: Desk, reactor: Any) -> None:
        self._simulation, self.desk, self.reactor = simulation, desk, reactor
        self.connections: dict[_Connection, None] = {}  # oldest first

    def buildProtocol(self, addr: Any) -> "_Connection":
        return _Connection(self)

    def admit(self, connection: "_Connection") -> None:
        """The oldest connection makes room, so that silent clients cannot lock the others out."""
        self.connections[connection] = None
        if len(self.connections) > (most := min(MOST_CONNECTIONS, most_http_connections(self.reactor))):
            oldest = next(iter(self.connections))
            del self.connections[oldest]
            oldest.turn_away(HTTPStatus.SERVICE_UNAVAILABLE, f"At most {most} connections can be open at once.")

    def reply(self, question: bytes, refusal: Answer | None) -> tuple[bytes, Mishap]:
        """Only faults and the journal see a look-up. Expectations, advice and the timeline are about EPP."""
        self._simulation.world.clock.catch_up()
        play, desk = self._simulation.play, self.desk
        answer = refusal or self._answer(play.world, question)
        entry = Entry(play.world.clock.now, play.site.wall(), answer.registry, command=desk.command, kind=answer.kind)
        entry.objects = (answer.name[:_LONGEST_IN_JOURNAL],) if answer.name else ()
        mishap = Mishap()
        if not refusal and (armed := play.faults.striking(entry, lambda armed: armed.fault.when.condition is None)):
            entry.fault, mishap = armed.fault.effect, armed.fault.mishap()
        if mishap.status:
            answer = desk.refusal(mishap.status, mishap.words)
        entry.ran = not (refusal or mishap.status or mishap.ending)
        entry.reason = "no answer" if mishap.ending else desk.outcome(answer.status)
        # HTTP's headers stay out of the journal, since they may hold a client's secrets.
        asked = question.partition(b"\n")[0][:_LONGEST_IN_JOURNAL].decode(errors="replace").strip()
        entry.look_up = LookUp(asked) if mishap.ending else LookUp(asked, answer.status.value, answer.text)
        if question:  # A port probe asks nothing.
            play.record(entry)
        return desk.on_the_wire(question, answer, mishap.retry_after), mishap

    def _answer(self, world: World, question: bytes) -> Answer:
        try:
            return self.desk.answer(world, question)
        except Exception:
            log.exception("internal error in a look-up over %s", self.desk.command)
            return self.desk.refusal(HTTPStatus.INTERNAL_SERVER_ERROR, "The simulator failed: its log has the cause.")


@implementer(IHalfCloseableProtocol)
class _Connection(protocol.Protocol):
    transport: Any

    def __init__(self, port: LookUpPort) -> None:
        self._port = port
        self._question = b""
        self._timer: Any = None
        self._is_asking = True
        self._is_delayed = self._client_has_finished = self._has_hung_up = False

    @property
    def _socket(self) -> Any:
        """The TCP connection, also under TLS."""
        return getattr(self.transport, "transport", self.transport)

    def connectionMade(self) -> None:
        if descriptors_are_short(self._port.reactor):
            self._socket.abortConnection()
            return
        late = f"The whole query must arrive within {PATIENCE_SECONDS} seconds, and end with its line break."
        self._after(PATIENCE_SECONDS, lambda: self.turn_away(HTTPStatus.REQUEST_TIMEOUT, late))
        self._port.admit(self)

    def dataReceived(self, data: bytes) -> None:
        if self._is_asking:
            self._question += data
            if end := self._port.desk.end.search(self._question):
                self._question = self._question[: end.start()]
            if (refusal := self._port.desk.excess(self._question)) or end:
                self._reply(refusal)

    def readConnectionLost(self) -> None:
        """The client has no more to say, but still gets its answer."""
        self._client_has_finished = True
        if self._is_asking and self._question:
            self.turn_away(HTTPStatus.BAD_REQUEST, "The query ended before its line break.")
        elif not self._is_delayed:
            self._socket.loseConnection()

    def writeConnectionLost(self) -> None:
        pass

    def connectionLost(self, reason: Any = None) -> None:
        self._port.connections.pop(self, None)
        self._cancel_timer()

    def turn_away(self, status: HTTPStatus, words: str) -> None:
        if self._is_asking:
            self._reply(self._port.desk.refusal(status, words))
        else:
            self._hang_up(b"")

    def _reply(self, refusal: Answer | None) -> None:
        self._is_asking = False
        self._cancel_timer()
        data, mishap = self._port.reply(self._question, refusal)
        if mishap.ending == "reset":
            self._socket.abortConnection()
        elif mishap.wait:
            self._is_delayed = True
            self._after(mishap.wait, lambda: self._hang_up(data))
        elif mishap.ending != "hang":
            self._hang_up(b"" if mishap.ending else data)

    def _hang_up(self, data: bytes) -> None:
        """Input is still read and dropped for a while, because closing a socket with unread input loses the answer."""
        if self._has_hung_up:
            return
        self._is_delayed, self._has_hung_up = False, True
        self.transport.write(data)
        if self.transport is not self._socket:
            self.transport.loseConnection()  # TLS's close_notify
        (self._socket.loseConnection if self._client_has_finished else self._socket.loseWriteConnection)()
        self._after(_LINGER_SECONDS, self._socket.abortConnection)

    def _after(self, seconds: float, then: Callable[[], None]) -> None:
        self._cancel_timer()
        self._timer = self._port.reactor.callLater(seconds, then)

    def _cancel_timer(self) -> None:
        if self._timer is not None and self._timer.active():
            self._timer.cancel()
