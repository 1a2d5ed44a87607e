"""EPP over TCP (RFC 5734): one protocol object per connection."""

from collections.abc import Callable
from typing import Any

from twisted.internet.interfaces import IHalfCloseableProtocol, IHandshakeListener, IPushProducer
from twisted.internet.protocol import Protocol, connectionDone
from twisted.protocols.policies import TimeoutMixin
from twisted.python.failure import Failure
from zope.interface import implementer

from simulator.epp.framing import HEADER_BYTES, FrameReader
from simulator.registry import refusals
from simulator.registry.refusals.codes import Refusal
from simulator.scenario.channel import Channel, note_failed_handshake
from simulator.scenario.simulation import Simulation
from simulator.server.tls.contexts import handshake_failure, peer_fingerprint

FRAMES_PER_TURN = 64  # then the other connections get theirs
LINGER_SECONDS = 30  # for a peer to take the last replies and close its side
HANDSHAKE_SECONDS = 30
FRAME_SECONDS = 60  # from a frame's first byte to its last
REFUSAL_SECONDS = 5  # in place of the handshake's and the linger's, for a connection past a limit


@implementer(IHalfCloseableProtocol, IHandshakeListener, IPushProducer)
class EppConnection(Protocol, TimeoutMixin):
    transport: Any

    def __init__(
        self,
        simulation: Simulation,
        registry: str,
        secure: bool,
        reactor: Any,
        untrusted: bool = False,
        refusal: Refusal | None = None,
        counted_in: "set[EppConnection] | None" = None,
    ) -> None:
        """`refusal` is sent in place of the greeting. The connection is in `counted_in` while it holds a socket."""
        self._simulation = simulation
        self._registry = registry
        self._secure = secure
        self._reactor = reactor
        self._untrusted = untrusted
        self._refusal = refusal
        self._counted_in = set() if counted_in is None else counted_in
        self._frames = FrameReader()
        self._unread_bytes = 0
        self._frame_timer: Any = None  # runs only while the rest of a frame is all that we wait for
        self._pause: Any = None  # the timer of a fault that holds a reply back
        self._channel: Channel | None = None
        self._closing = self._input_ended = self._client_is_behind = self._reading_paused = False

    @property
    def is_logged_in(self) -> bool:
        return self._channel is not None and self._channel.session.client is not None

    def callLater(self, period: float, func: Any) -> Any:
        return self._reactor.callLater(period, func)

    def connectionMade(self) -> None:
        self._counted_in.add(self)
        if self._registry not in self._simulation.world.registries:  # the port outlives a scenario that had it
            self.transport.abortConnection()
            return
        self.setTimeout(REFUSAL_SECONDS if self._refusal else HANDSHAKE_SECONDS)
        self.transport.setTcpNoDelay(True)
        self.transport.registerProducer(self, True)
        if not self._secure:
            self._greet()

    def handshakeCompleted(self) -> None:
        self._greet()

    def dataReceived(self, data: bytes) -> None:
        if not self._closing:
            self._frames.feed(data)
            self._unread_bytes += len(data)
            self._serve()

    def readConnectionLost(self) -> None:
        """The client has no more to say, but may still be waiting for its replies."""
        self._input_ended = True
        if self._closing or self._channel is None:
            self._tcp.loseConnection()
        else:
            self._serve()

    def writeConnectionLost(self) -> None:
        pass

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        self._closing = True
        self._counted_in.discard(self)
        self.setTimeout(None)
        self._stop_frame_timer()
        if self._pause is not None:
            self._pause.cancel()
            self._pause = None
        if self._channel is not None:
            self._channel.closed()
        elif cause := handshake_failure(reason.value):
            self._note_failure(cause)

    def timeoutConnection(self) -> None:
        if self._closing or self._channel is None:
            if self._channel is None:
                self._note_failure(f"no TLS handshake in {self.timeOut} seconds: plain TCP needs --no-tls")
            self.transport.abortConnection()
        elif self._pause is not None:  # it is the server that is slow
            self.setTimeout(self.timeOut)
        else:
            self._channel.hang_up()

    def send(self, data: bytes) -> None:
        self.transport.write(data)
        if not self._unread_bytes and not self._closing:
            self._tcp.doWrite()  # the client is waiting: do not leave this to the reactor's next turn

    def close(self) -> None:
        """Keep reading until the peer closes too: closing on unread input resets TCP, and the last reply is lost."""
        self._closing = True
        self.setTimeout(REFUSAL_SECONDS if self._refusal else LINGER_SECONDS)
        self._stop_frame_timer()
        self._pause_reading(False)
        self.transport.unregisterProducer()
        if self._secure:
            self.transport.loseConnection()  # sends close_notify, and waits for the peer's
        else:
            self.transport.loseWriteConnection()
        if self._input_ended:
            self._tcp.loseConnection()

    def reset(self) -> None:
        self._closing = True
        self._tcp.doWrite()  # an abort drops what Twisted has not yet handed to the system
        self._tcp.abortConnection()

    def later(self, seconds: float, then: Callable[[], None]) -> None:
        def resume() -> None:
            self._pause = None
            self.resetTimeout()
            then()
            self._serve()

        self._pause = self._reactor.callLater(seconds, resume)

    def pauseProducing(self) -> None:
        """The client is not reading its replies, so its commands wait."""
        self._client_is_behind = True

    def resumeProducing(self) -> None:
        self._client_is_behind = False
        self._reactor.callLater(0, self._serve)

    def stopProducing(self) -> None:
        self._client_is_behind = True

    @property
    def _tcp(self) -> Any:
        return self.transport.transport if self._secure else self.transport

    def _note_failure(self, cause: str) -> None:
        if not self._untrusted and not self._refusal:  # a bad certificate is meant to fail, and has its entry
            note_failed_handshake(self._simulation, self._registry, cause)

    def _greet(self) -> None:
        registry = self._simulation.world.registries.get(self._registry)
        if registry is None:
            self.transport.abortConnection()
            return
        self.setTimeout(registry.policy.idle_timeout.real_seconds or None)
        self._channel = Channel(
            self._simulation.play, self._registry, self, peer_fingerprint(self.transport), self._untrusted
        )
        if self._refusal:
            self._channel.refuse_connection(self._refusal)
        else:
            self._channel.greet()

    def _serve(self) -> None:
        for _ in range(FRAMES_PER_TURN):
            if self._closing or self._channel is None:
                return
            if self._client_is_behind:
                self._pause_reading(True)
                return
            if self._pause is not None:
                if self._input_ended and not self._unread_bytes:
                    self._channel.given_up()
                self._pause_reading(self._frames.is_full)
                return
            try:
                frame = self._frames.next_frame()
            except Refusal as refusal:
                self._channel.refuse_stream(refusal)
                return
            if frame is None:
                if self._input_ended:
                    self._channel.closed()
                    self.close()
                else:
                    self._pause_reading(False)
                    if self._unread_bytes and self._frame_timer is None:
                        self._frame_timer = self._reactor.callLater(FRAME_SECONDS, self._give_up_on_frame)
                return
            self._unread_bytes -= HEADER_BYTES + len(frame)
            if self._frame_timer is not None:
                self._stop_frame_timer()
            self.resetTimeout()
            self._channel.receive(frame)
        if not self._closing:
            self._pause_reading(True)
            self._reactor.callLater(0, self._serve)

    def _give_up_on_frame(self) -> None:
        self._frame_timer = None
        if self._channel is not None and not self._closing:
            self._channel.refuse_stream(refusals.FrameTimeout(seconds=FRAME_SECONDS, count=self._unread_bytes))

    def _stop_frame_timer(self) -> None:
        if self._frame_timer is not None:
            self._frame_timer.cancel()
            self._frame_timer = None

    def _pause_reading(self, paused: bool) -> None:
        if paused != self._reading_paused:
            self._reading_paused = paused
            (self.transport.pauseProducing if paused else self.transport.resumeProducing)()
