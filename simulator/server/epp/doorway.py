"""Decides what a new TCP connection to a registry gets: EPP, a 2502, a bad certificate, or a reset."""

from collections.abc import Callable
from typing import Any

from twisted.internet.protocol import Factory, Protocol

from simulator.faults.connection import BadCertificate, CertificateFlaw
from simulator.scenario.handshake import fault_before_tls
from simulator.scenario.simulation import Simulation
from simulator.server.descriptors import descriptors_are_short
from simulator.server.epp.capacity import Capacity, process_capacity
from simulator.server.epp.connection import EppConnection
from simulator.server.tls.contexts import secured

Contexts = Callable[[CertificateFlaw | None], Any]


class _TurnedAway(Protocol):
    transport: Any

    def connectionMade(self) -> None:
        self.transport.abortConnection()


class Doorway(Factory):
    """`contexts` makes the TLS context for a flawed or a sound certificate. If it is None, EPP runs over plain TCP."""

    def __init__(
        self,
        simulation: Callable[[], Simulation],
        registry: str,
        reactor: Any,
        contexts: Contexts | None,
        capacity: Capacity | None = None,
    ) -> None:
        self._simulation, self._registry, self._reactor, self._contexts = simulation, registry, reactor, contexts
        self._capacity = capacity or process_capacity(reactor)
        self._wrappers: dict[CertificateFlaw | None, Any] = {}

    def buildProtocol(self, addr: Any) -> Any:
        simulation, refusal = self._simulation(), self._capacity.refusal()
        if (refusal and not self._capacity.can_explain) or descriptors_are_short(self._reactor):
            return None  # Twisted then closes this socket before it accepts another.
        fault = None if refusal else fault_before_tls(simulation, self._registry)
        if fault is not None and not isinstance(fault, BadCertificate):
            return _TurnedAway()
        flaw = fault.kind if fault else None
        connection = EppConnection(
            simulation,
            self._registry,
            self._contexts is not None,
            self._reactor,
            untrusted=flaw is not None,
            refusal=refusal,
            counted_in=self._capacity.being_refused if refusal else self._capacity.served,
        )
        if self._contexts is None:
            return connection
        if flaw not in self._wrappers:
            self._wrappers[flaw] = secured(self, self._contexts(flaw), self._reactor)
        return self._wrappers[flaw].protocol(self._wrappers[flaw], connection)
