"""Decides what a new TCP connection to a registry meets: EPP, a bad certificate, or a reset."""

from collections.abc import Callable
from typing import Any

from twisted.internet.protocol import Factory, Protocol

from simulator.scenario.channel import fault_before_tls
from simulator.scenario.faults.connection import BadCertificate, CertificateFlaw
from simulator.scenario.simulation import Simulation
from simulator.server.listener import EppConnection
from simulator.server.tls import secured

Contexts = Callable[[CertificateFlaw | None], Any]


class _TurnedAway(Protocol):
    transport: Any

    def connectionMade(self) -> None:
        self.transport.abortConnection()


class Doorway(Factory):
    """`contexts` gives the TLS context with a flaw, or with none. Without it, EPP is served over plain TCP."""

    def __init__(
        self, simulation: Callable[[], Simulation], registry: str, reactor: Any, contexts: Contexts | None
    ) -> None:
        self._simulation, self._registry, self._reactor, self._contexts = simulation, registry, reactor, contexts
        self._factories: dict[CertificateFlaw | None, Any] = {}

    def buildProtocol(self, addr: Any) -> Any:
        fault = fault_before_tls(self._simulation(), self._registry)
        if fault is not None and not isinstance(fault, BadCertificate):
            return _TurnedAway()
        flaw = fault.kind if fault else None
        if flaw not in self._factories:
            self._factories[flaw] = self._factory(flaw)
        return self._factories[flaw].buildProtocol(addr)

    def _factory(self, flaw: CertificateFlaw | None) -> Any:
        secure = self._contexts is not None
        factory: Any = Factory.forProtocol(
            lambda: EppConnection(self._simulation(), self._registry, secure, self._reactor, untrusted=flaw is not None)
        )
        return factory if self._contexts is None else secured(factory, self._contexts(flaw), self._reactor)
