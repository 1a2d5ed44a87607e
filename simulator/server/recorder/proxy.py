"""Joins each client's connection to one of its own with the registry, and passes the bytes on as they come."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import Any, cast

from OpenSSL import SSL
from twisted.internet.endpoints import HostnameEndpoint
from twisted.internet.interfaces import IHalfCloseableProtocol, IHandshakeListener, IPushProducer
from twisted.internet.protocol import Factory, Protocol, connectionDone
from twisted.protocols.tls import TLSMemoryBIOFactory, TLSMemoryBIOProtocol
from twisted.python.failure import Failure
from zope.interface import implementer  # type: ignore[import-untyped, unused-ignore]

from simulator.server.recorder.tape import Dialogue, Tape
from simulator.server.recorder.upstream import Upstream
from simulator.server.tls.contexts import handshake_failure, reason_of

_PATIENCE_SECONDS = 30  # to connect, and again for the handshake
_LINGER_SECONDS = 5
_TLS_RECORD_BYTES = 1 << 15


class Recorder(Factory):
    noisy = False
    tape: Tape

    def __init__(self, reactor: Any, upstream: Upstream, warn: Callable[[str], None]) -> None:
        self.reactor, self.upstream, self.warn = reactor, upstream, warn
        self.sessions = count(1)
        self.last_failure: str | None = None

    def buildProtocol(self, addr: object) -> Protocol:
        return _ToClient(self)

    def report(self, cause: str) -> None:
        self.last_failure = f"cannot connect to {self.upstream}: {cause}"
        self.warn(self.last_failure)


@implementer(IPushProducer)
class _Side(Protocol):
    """Reads only while the other side can write, so that nothing piles up here."""

    transport: Any

    def pauseProducing(self) -> None:
        self.transport.transport.pauseProducing()

    def resumeProducing(self) -> None:
        self.transport.transport.resumeProducing()

    def stopProducing(self) -> None:
        pass

    def hang_up(self) -> None:
        """What is still to be written goes first. Closing with unread input could destroy it on its way."""
        self.transport.unregisterProducer()
        self.resumeProducing()
        self.transport.loseConnection()


@implementer(IHalfCloseableProtocol, IHandshakeListener)
class _ToClient(_Side):
    def __init__(self, recorder: Recorder) -> None:
        self.recorder = recorder
        self.dialogue: Dialogue | None = None
        self._server: _ToServer | None = None
        self._early: list[bytes] = []
        self._has_finished = self._is_closing = self.is_gone = False

    def handshakeCompleted(self) -> None:
        """Only now is the registry troubled, so a probe of the port costs none of the user's connections."""
        recorder = self.recorder
        self.dialogue = Dialogue(recorder.tape, next(recorder.sessions), recorder.warn)
        self.pauseProducing()
        factory: Any = Factory.forProtocol(lambda: _ToServer(self))
        secured: Any = TLSMemoryBIOFactory(cast(Any, recorder.upstream), True, factory, recorder.reactor)
        secured.protocol = TLSMemoryBIOProtocol  # The default holds writes back, and a half close could pass them.
        endpoint = HostnameEndpoint(recorder.reactor, recorder.upstream.host, recorder.upstream.port, _PATIENCE_SECONDS)
        endpoint.connect(secured).addErrback(self._unreachable)

    def _unreachable(self, failure: Failure) -> None:
        self.recorder.report(failure.getErrorMessage().rstrip(".") or "no answer")
        self.hang_up()

    def join(self, server: "_ToServer") -> None:
        self._server = server
        self.transport.registerProducer(server, True)
        server.transport.registerProducer(self, True)
        if not self._has_finished:
            self.resumeProducing()
        self.dataReceived(b"".join(self._early))
        self._early.clear()
        if self._has_finished:
            server.finish_writing()

    def dataReceived(self, data: bytes) -> None:
        if self._is_closing or not data:
            return
        if self._server is None or self.dialogue is None:
            self._early.append(data)
        else:
            self._server.transport.write(data)
            self.dialogue.from_client(data)

    def readConnectionLost(self) -> None:
        had_finished, self._has_finished = self._has_finished, True
        if self._is_closing or self.dialogue is None:
            self.transport.transport.loseConnection()
        elif self._server is not None and not had_finished:
            self._server.finish_writing()

    def writeConnectionLost(self) -> None:
        pass

    def hang_up(self) -> None:
        if not self.is_gone:
            self._is_closing = True
            super().hang_up()
            self.recorder.reactor.callLater(
                0 if self._has_finished else _LINGER_SECONDS, self.transport.transport.loseConnection
            )

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        self.is_gone = True
        if self.dialogue is None and handshake_failure(reason.value):
            cause = reason_of(cast(Exception, reason.value))
            self.recorder.warn(f"a client's TLS handshake failed ({cause}): it must speak TLS, and trust the CA file")
        if self._server is not None and not self._is_closing:
            self._server.hang_up()


@implementer(IHandshakeListener)
class _ToServer(_Side):
    def __init__(self, client: _ToClient) -> None:
        assert client.dialogue is not None
        self._client, self._dialogue, self._recorder = client, client.dialogue, client.recorder
        self.doubt: str | None = None  # why the handshake was given up
        self._has_spoken = False
        self._timer = self._recorder.reactor.callLater(_PATIENCE_SECONDS, self._give_up)

    def _give_up(self) -> None:
        self.doubt = f"no TLS handshake within {_PATIENCE_SECONDS} s"
        if self.transport is not None:
            self.transport.abortConnection()

    def handshakeCompleted(self) -> None:
        self._timer.cancel()
        if self._client.is_gone:
            self.transport.abortConnection()
        else:
            self._client.join(self)

    def dataReceived(self, data: bytes) -> None:
        self._has_spoken = True
        try:
            self._dialogue.from_server(data)  # first, so that a reply which the client has seen is on the disk
        finally:
            if not self._client.is_gone:
                self._client.transport.write(data)

    def finish_writing(self) -> None:
        """Twisted's TLS has no half close, so send the close_notify by hand, and go on reading."""
        tls, tcp = self.transport.getHandle(), self.transport.transport
        with suppress(SSL.Error):
            tls.shutdown()
            tcp.write(tls.bio_read(_TLS_RECORD_BYTES))

    def hang_up(self) -> None:
        super().hang_up()
        self._recorder.reactor.callLater(_LINGER_SECONDS, self.transport.transport.loseConnection)

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        if self._timer.active():
            self._timer.cancel()
        self._dialogue.end()
        if not self._has_spoken and not self._client.is_gone:
            cause = reason_of(reason.value) if isinstance(reason.value, SSL.Error) else "it closed the connection"
            self._recorder.report(self.doubt or f"{cause}, before any greeting. It may want another --cert")
        self._client.hang_up()
