"""DNS over UDP and TCP. The code that answers is loaded by the first query."""

from contextlib import suppress
from typing import Any

from twisted.internet.interfaces import IHalfCloseableProtocol
from twisted.internet.protocol import DatagramProtocol, Factory
from twisted.protocols.basic import Int16StringReceiver
from twisted.protocols.policies import TimeoutMixin
from zope.interface import implementer

from simulator.scenario.simulation import Simulation
from simulator.server.descriptors import descriptors_are_short

IDLE_SECONDS = 30


class DnsListener(Factory):
    noisy = False

    def __init__(self, simulation: Simulation, reactor: Any) -> None:
        self._simulation = simulation
        self.reactor = reactor

    def buildProtocol(self, addr: Any) -> "_Stream | None":
        return None if descriptors_are_short(self.reactor) else _Stream(self)

    def datagrams(self) -> DatagramProtocol:
        return _Datagrams(self)

    def reply(self, packet: bytes, over_udp: bool) -> bytes | None:
        from simulator.server.dns.messages import reply

        return reply(self._simulation, packet, over_udp)


class _Datagrams(DatagramProtocol):
    noisy = False
    transport: Any

    def __init__(self, listener: DnsListener) -> None:
        self._listener = listener

    def datagramReceived(self, datagram: bytes, addr: Any) -> None:
        if reply := self._listener.reply(datagram, over_udp=True):
            with suppress(OSError):  # a full buffer loses the reply, as UDP may
                self.transport.write(reply, addr)


@implementer(IHalfCloseableProtocol)
class _Stream(Int16StringReceiver, TimeoutMixin):
    transport: Any

    def __init__(self, listener: DnsListener) -> None:
        self._listener = listener

    def callLater(self, period: float, func: Any) -> Any:
        return self._listener.reactor.callLater(period, func)

    def connectionMade(self) -> None:
        self.transport.registerProducer(self.transport, True)  # stop reading from a client that does not read
        self.setTimeout(IDLE_SECONDS)

    def stringReceived(self, string: bytes) -> None:
        if reply := self._listener.reply(string, over_udp=False):
            self.resetTimeout()
            self.sendString(reply)

    def readConnectionLost(self) -> None:
        """The client has no more to ask, but still gets its replies."""
        self.transport.unregisterProducer()
        self.transport.loseConnection()

    def writeConnectionLost(self) -> None:
        self.transport.abortConnection()

    def timeoutConnection(self) -> None:
        self.transport.abortConnection()

    def connectionLost(self, reason: Any = None) -> None:
        self.setTimeout(None)
