"""Limits on the control port: how many connections, how large a body, and how many requests in a row."""

import json
from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from twisted.web.http import HTTPChannel
from twisted.web.server import Request, Site

from simulator.documents.reading import LARGEST_DOCUMENT
from simulator.server.control.web import Problem, Router
from simulator.server.descriptors import descriptors_are_short, most_http_connections


class _BoundedRequest(Request):
    """Refuses a body as soon as it is known to be too large.

    The rest is still read and dropped, because closing a socket with unread input could lose the reply.
    """

    channel: Any
    _received = 0
    _is_refused = False

    def gotLength(self, length: int | None) -> None:
        super().gotLength(length)
        self._admit(length or 0)

    def handleContentChunk(self, data: bytes) -> None:
        self._received += len(data)
        if self._admit(self._received):
            super().handleContentChunk(data)

    def process(self) -> None:
        if self._is_refused:
            self.channel.loseConnection()
        else:
            self.channel.in_turn(super().process)

    def _admit(self, size: int) -> bool:
        if size > LARGEST_DOCUMENT and not self._is_refused:
            self._is_refused = True
            status = HTTPStatus.REQUEST_ENTITY_TOO_LARGE
            body = json.dumps(Problem(status, f"a body has at most {LARGEST_DOCUMENT >> 20} MiB").body).encode()
            headers = f"Content-Type: application/problem+json\r\nContent-Length: {len(body)}\r\nConnection: close"
            self.channel.write(f"HTTP/1.1 {status.value} {status.phrase}\r\n{headers}\r\n\r\n".encode() + body)
        return not self._is_refused


class _Connection(HTTPChannel):
    """Handles one pipelined request in each turn of the reactor, and none while the client is not reading."""

    factory: Any
    transport: Any
    _has_had_its_turn = _client_is_behind = False
    _waiting: Callable[[], None] | None = None

    def connectionMade(self) -> None:
        super().connectionMade()
        self.factory.heard_from(self)

    def dataReceived(self, data: bytes) -> None:
        self.factory.heard_from(self)
        self._has_had_its_turn = False
        super().dataReceived(data)

    def connectionLost(self, reason: Any = None) -> None:
        self._waiting = None
        self.factory.connections.pop(self, None)
        super().connectionLost(reason)

    def pauseProducing(self) -> None:
        self._client_is_behind = True
        super().pauseProducing()

    def resumeProducing(self) -> None:
        self._client_is_behind = False
        super().resumeProducing()
        self.callLater(0, self._go_on)

    def in_turn(self, answer: Callable[[], None]) -> None:
        self._waiting = answer
        if self._has_had_its_turn:
            self.callLater(0, self._go_on)
        else:
            self._go_on()

    def _go_on(self) -> None:
        if self._waiting is not None and not self._client_is_behind:
            answer, self._waiting, self._has_had_its_turn = self._waiting, None, True
            answer()


class QuietSite(Site):
    protocol: Any = _Connection

    def __init__(self, router: Router, reactor: Any) -> None:
        super().__init__(router, requestFactory=_BoundedRequest, parsePOSTFormSubmission=False, reactor=reactor)
        # The connection that has been silent longest comes first.
        self.connections: dict[_Connection, None] = {}

    def heard_from(self, connection: _Connection) -> None:
        self.connections.pop(connection, None)
        self.connections[connection] = None
        if len(self.connections) > most_http_connections(self.reactor):
            silent = next(iter(self.connections))
            del self.connections[silent]
            silent.transport.abortConnection()

    def buildProtocol(self, addr: Any) -> Any:
        return None if descriptors_are_short(self.reactor) else super().buildProtocol(addr)

    def log(self, request: Any) -> None:
        pass
