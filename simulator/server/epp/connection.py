"""EPP over TCP (RFC 5734): one protocol object per connection."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from twisted.internet.interfaces import IHalfCloseableProtocol, IHandshakeListener, IPushProducer
from twisted.internet.protocol import Protocol, connectionDone
from twisted.protocols.policies import TimeoutMixin
from twisted.python.failure import Failure
from zope.interface import implementer

from simulator.epp.framing import HEADER_BYTES, FrameReader
from simulator.registry import refusals
from simulator.registry.refusals.codes import Refusal
from simulator.scenario.channel import Channel
from simulator.scenario.handshake import note_failed_handshake
from simulator.scenario.simulation import Simulation
from simulator.server.epp.states import BEHIND, CLOSING, DONE, DONE_AND_BEHIND, OPENING, SENDING, SERVING, WAITING
from simulator.server.tls.contexts import handshake_failure, peer_fingerprint

FRAMES_PER_TURN = 64  # After this many frames from one connection, the others get their turn.
LINGER_SECONDS = 30  # A client has this long to read the last replies and close its side.
HANDSHAKE_SECONDS = 30
FRAME_SECONDS = 60  # A frame may take this long from its first byte to its last.
REFUSAL_SECONDS = 5  # A connection that is over a limit has only this long for the handshake, and again to close.


@implementer(IHalfCloseableProtocol, IHandshakeListener, IPushProducer)
class EppConnection(Protocol, TimeoutMixin):
    """Twisted calls the methods in camel case. `send`, `close`, `reset` and `later` are the channel's `Wire`."""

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
        """A `refusal` is sent in place of the greeting. The connection is in `counted_in` while it holds a socket."""
        self._simulation = simulation
        self._registry = registry
        self._secure = secure
        self._reactor = reactor
        self._untrusted = untrusted
        self._refusal = refusal
        self._counted_in = set() if counted_in is None else counted_in
        self._frames = FrameReader()
        self._unread_bytes = 0
        self._server = OPENING
        self._client = SENDING
        self._channel: Channel | None = None  # It is made for the greeting.
        self._frame_timer: Any = None  # This runs only while the rest of a frame is all that we wait for.
        self._fault_timer: Any = None  # This runs while a fault holds a reply back.
        self._reading_paused = False  # This is what we last told the transport.

    @property
    def is_logged_in(self) -> bool:
        return self._channel is not None and self._channel.session.client is not None

    def callLater(self, period: float, func: Any) -> Any:
        return self._reactor.callLater(period, func)

    def connectionMade(self) -> None:
        self._counted_in.add(self)
        if self._registry not in self._simulation.world.registries:  # The port is left from an earlier scenario.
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
        if self._server is not CLOSING:
            self._frames.feed(data)
            self._unread_bytes += len(data)
            self._serve()

    def readConnectionLost(self) -> None:
        """The client has no more to say, but may still be waiting for its replies."""
        self._client = self._client.after("end_input")
        if self._server in (OPENING, CLOSING):
            self._tcp.loseConnection()
        else:
            self._serve()

    def writeConnectionLost(self) -> None:
        pass

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        self._server = self._server.after("close")
        self._counted_in.discard(self)
        self.setTimeout(None)
        self._stop_frame_timer()
        if self._fault_timer is not None:
            self._fault_timer.cancel()
            self._fault_timer = None
        if self._channel is not None:
            self._channel.closed()
        elif cause := handshake_failure(reason.value):
            self._note_failure(cause)

    def timeoutConnection(self) -> None:
        if self._channel is None:
            self._note_failure(f"no TLS handshake in {self.timeOut} seconds: plain TCP needs --no-tls")
            self.transport.abortConnection()
        elif self._server is CLOSING:
            self.transport.abortConnection()
        elif self._server is WAITING:  # The client is not idle: it is waiting for us.
            self.setTimeout(self.timeOut)
        else:
            self._channel.close_as_idle()

    def send(self, data: bytes) -> None:
        self.transport.write(data)
        if not self._unread_bytes and self._server is not CLOSING:
            self._tcp.doWrite()  # The client is waiting for this reply, so it is not left to the reactor's next turn.

    def close(self) -> None:
        """Close our side, and keep reading until the client closes its own.

        Closing a socket that has unread input resets the connection, and the client could lose the last reply.
        """
        self._server = self._server.after("close")
        self.setTimeout(REFUSAL_SECONDS if self._refusal else LINGER_SECONDS)
        self._stop_frame_timer()
        self._pause_reading(False)
        self.transport.unregisterProducer()
        if self._secure:
            self.transport.loseConnection()  # This sends TLS's close_notify, and waits for the client's.
        else:
            self.transport.loseWriteConnection()
        if self._client in (DONE, DONE_AND_BEHIND):
            self._tcp.loseConnection()

    def reset(self) -> None:
        self._server = self._server.after("close")
        self._tcp.doWrite()  # An abort would drop whatever Twisted has not yet handed to the system.
        self._tcp.abortConnection()

    def later(self, seconds: float, then: Callable[[], None]) -> None:
        def resume() -> None:
            self._fault_timer = None
            self._server = self._server.after("resume")
            self.resetTimeout()
            then()
            self._serve()

        self._server = self._server.after("wait")
        self._fault_timer = self._reactor.callLater(seconds, resume)

    def pauseProducing(self) -> None:
        """The client is not reading its replies, so its commands wait."""
        self._client = self._client.after("fall_behind")

    def resumeProducing(self) -> None:
        self._client = self._client.after("catch_up")
        self._reactor.callLater(0, self._serve)

    def stopProducing(self) -> None:
        self._client = self._client.after("fall_behind")

    @cached_property
    def _tcp(self) -> Any:
        return self.transport.transport if self._secure else self.transport

    def _note_failure(self, cause: str) -> None:
        # A handshake with a bad certificate is meant to fail, and its fault is in the journal already.
        if not self._untrusted and not self._refusal:
            note_failed_handshake(self._simulation, self._registry, cause)

    def _greet(self) -> None:
        registry = self._simulation.world.registries.get(self._registry)
        if registry is None:
            self.transport.abortConnection()
            return
        self.setTimeout(registry.policy.idle_timeout.real_seconds or None)
        self._server = self._server.after("greet")
        self._channel = Channel(
            self._simulation.play, self._registry, self, peer_fingerprint(self.transport), self._untrusted
        )
        if self._refusal:
            self._channel.refuse_connection(self._refusal)
        else:
            self._channel.greet()

    def _serve(self) -> None:
        """Give the channel each whole frame that has arrived, for as long as both sides are ready for another."""
        channel = self._channel
        if channel is None:
            return
        for _ in range(FRAMES_PER_TURN):
            if self._server is not SERVING or self._client in (BEHIND, DONE_AND_BEHIND):
                self._hold_frames(channel)
                return
            try:
                frame = self._frames.next_frame() if self._unread_bytes else None
            except Refusal as refusal:
                channel.refuse_stream(refusal)
                return
            if frame is None:
                self._await_input(channel)
                return
            self._unread_bytes -= HEADER_BYTES + len(frame)
            if self._frame_timer is not None:
                self._stop_frame_timer()
            channel.receive(frame)
            self.resetTimeout()  # This comes after the reply, so that the client does not wait for it.
        if self._server is not CLOSING:
            self._pause_reading(True)
            self._reactor.callLater(0, self._serve)

    def _hold_frames(self, channel: Channel) -> None:
        """No frame can be served now. Stop reading where the input would otherwise pile up."""
        if self._server is CLOSING:
            return
        if self._client in (BEHIND, DONE_AND_BEHIND):
            self._pause_reading(True)
            return
        if self._client is DONE and not self._unread_bytes:
            channel.client_gave_up()
        # While a fault waits, we go on reading in order to notice a client that leaves.
        self._pause_reading(self._frames.is_full)

    def _await_input(self, channel: Channel) -> None:
        """Every whole frame has been served. Wait for more, unless the client has said that no more will come."""
        if self._client is DONE:
            channel.closed()
            self.close()
            return
        if self._reading_paused:
            self._pause_reading(False)
        if self._unread_bytes and self._frame_timer is None:
            self._frame_timer = self._reactor.callLater(FRAME_SECONDS, self._give_up_on_frame)

    def _give_up_on_frame(self) -> None:
        self._frame_timer = None
        if self._channel is not None and self._server is not CLOSING:
            self._channel.refuse_stream(refusals.FrameTimeout(seconds=FRAME_SECONDS, count=self._unread_bytes))

    def _stop_frame_timer(self) -> None:
        if self._frame_timer is not None:
            self._frame_timer.cancel()
            self._frame_timer = None

    def _pause_reading(self, paused: bool) -> None:
        if paused != self._reading_paused:
            self._reading_paused = paused
            (self.transport.pauseProducing if paused else self.transport.resumeProducing)()
