"""Puts a simulation on the network."""

import secrets
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cached_property
from ipaddress import ip_address
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twisted.internet.task import LoopingCall

from simulator import __version__
from simulator.epp.menu import menu_of
from simulator.faults.connection import CertificateFlaw
from simulator.registry.plain import plain_stores
from simulator.registry.registry import Registry
from simulator.scenario.format import DEFAULT, Script, shipped
from simulator.scenario.simulation import ClientCertificate, Simulation
from simulator.scenario.site import MarkValidator
from simulator.server import ports
from simulator.server.console.routes import console_routes
from simulator.server.control.connections import QuietSite
from simulator.server.control.own import OwnPart
from simulator.server.control.routes import ControlApi
from simulator.server.control.sign_ins import SignIns
from simulator.server.control.web import RegistrarAccess, Router
from simulator.server.dns.listener import DnsListener
from simulator.server.epp.doorway import Doorway
from simulator.server.tls.certificates import (
    Authority,
    Credentials,
    TlsError,
    certificate_pem,
    default_tls_dir,
    read_chain,
)
from simulator.server.tls.contexts import secured, server_context
from simulator.server.tls.flawed import flawed_context
from simulator.server.tls.marks import new_validator
from simulator.timespec import Moment
from simulator.world.details import Json

if TYPE_CHECKING:
    from simulator.server.state.keeper import Keeper

CONTROL_PORT = 7780
DNS_PORT = 7753
_TICK_SECONDS = 0.1
_LAST_PORT = 65535


@dataclass(frozen=True)
class Settings:
    host: str = ports.LOOPBACK
    port: int | None = None
    control_port: int | None = None
    dns_port: int | None = None
    whois_port: int | None = None  # This port and the next are opened only if they are given.
    rdap_port: int | None = None
    start: Moment | None = None
    tls: bool = True
    tls_dir: Path | None = None
    tls_names: tuple[str, ...] = ()
    credentials: Credentials | None = None  # The user's own certificate and key, in place of the test CA's.
    token: str | None = None
    state: Path | None = None
    registrar_access: bool = False


class Service:
    """Raises ValueError, InputError or TlsError, each with one line for the user, if it cannot start."""

    wall = staticmethod(time.time)  # Every command reads this twice, so it is not wrapped in a method.

    def __init__(self, reactor: Any, script: Script | None, settings: Settings) -> None:
        """Without a `script`, it plays what the state file holds, or else the default scenario."""
        self._reactor = reactor
        self._settings = settings
        self._addresses = ports.addresses_of(settings.host)
        self._ports: dict[str, int] = {}
        everywhere = ip_address(self._addresses[0]).is_unspecified
        self.host = ports.LOOPBACK if everywhere else settings.host
        # Without a token everyone may do everything, and a registrar's sign-in would keep nobody out.
        private = all(map(ports.is_loopback, self._addresses)) and not settings.registrar_access
        self.token = settings.token or (None if private else secrets.token_urlsafe(18))
        self._context = server_context(self._server_credentials()) if settings.tls else None
        self.keeper: Keeper | None = None
        self.is_resumed = False
        if settings.state is None:
            self._serve(Simulation(script or shipped(DEFAULT), self, settings.start))
        else:
            self._serve_and_keep(script, settings.state)
        ticker = LoopingCall(lambda: self.simulation.world.clock.catch_up())
        ticker.clock = reactor
        ticker.start(_TICK_SECONDS, now=False)

    def info(self) -> Json:
        registries = self.simulation.world.registries
        return {
            "control_url": self.control_url,
            "host": self.host,
            "ca_file": self.ca_file and str(self.ca_file),
            "dns_port": self.dns_port,
            **({"whois_port": self.whois_port} if self.whois_port else {}),
            **({"rdap_url": self.rdap_url} if self.rdap_url else {}),
            "registries": {
                name: {"port": self._ports[name], "profile": each.profile, "thin": each.policy.thin}
                | ({"plain_objects": plain} if (plain := [store.plural for store in plain_stores(each)]) else {})
                | ({"namespaces": renaming.pairs} if (renaming := menu_of(each).renaming) else {})
                for name, each in registries.items()
            },
            "version": __version__,
            **({"own_certificate": True} if self._settings.tls and self._settings.credentials else {}),
            **({"notes": notices} if (notices := self.simulation.world.notices) else {}),
            **({"state": self.keeper.shown()} if self.keeper else {}),
        }

    @property
    def ca_file(self) -> Path | None:
        if not self._settings.tls:
            return None
        own = self._settings.credentials
        return own.certificate_file.resolve() if own else self._authority.ca_file

    @property
    def has_tls(self) -> bool:
        return self._settings.tls

    def client_certificate(self, client: str) -> ClientCertificate:
        if not self._settings.tls:
            raise ValueError("a client certificate needs TLS, and this simulator runs without")
        try:
            issued = self._authority.client_credentials(client)
        except TlsError as error:
            raise ValueError(str(error)) from None
        return ClientCertificate(str(issued.certificate_file), str(issued.key_file), issued.fingerprint)

    def mark_validator(self) -> MarkValidator:
        try:
            return self._validator
        except TlsError as error:
            raise ValueError(str(error)) from None

    def open_ports(self, registries: Mapping[str, Registry]) -> None:
        """A registry keeps its port for the life of the process, whichever scenarios come and go."""
        certified = [account.id for each in registries.values() for account in each.registrars if account.certificate]
        if certified and not self._settings.tls:
            raise ValueError(f"{certified[0]} has a client certificate on file, and could never log in without TLS")
        for name, registry in registries.items():
            if name not in self._ports:
                self._ports[name] = self._listen(self._port_for(registry), self._doorway(name), f"the registry {name}")

    def _serve(self, simulation: Simulation) -> None:
        self.simulation = simulation
        self.control_url = self._open_control()
        self.dns_port = self._open_dns()
        settings = self._settings
        self.whois_port = None if settings.whois_port is None else self._open_whois(settings.whois_port)
        self.rdap_url = None if settings.rdap_port is None else self._open_rdap(settings.rdap_port)

    def _serve_and_keep(self, script: Script | None, path: Path) -> None:
        from simulator.server.state.file import StateFile
        from simulator.server.state.keeper import Keeper
        from simulator.server.state.resuming import read_state, resume

        file, start = StateFile(path), self._settings.start
        kept = read_state(file)
        self.is_resumed = kept is not None
        self._serve(resume(kept, script, self, start) if kept else Simulation(script or shipped(DEFAULT), self, start))
        self.keeper = Keeper(file, self.simulation, self._reactor)

    def _acting(self) -> AbstractContextManager[None]:
        return self.keeper.acting() if self.keeper else nullcontext()

    @cached_property
    def _authority(self) -> Authority:
        return Authority(self._settings.tls_dir or default_tls_dir())

    @cached_property
    def _validator(self) -> MarkValidator:
        return new_validator(self._authority.issuer)

    def _server_credentials(self) -> Credentials:
        return self._settings.credentials or self._authority.server_credentials([self.host, *self._settings.tls_names])

    def _port_for(self, registry: Registry) -> int:
        port = registry.default_port if self._settings.port is None else self._settings.port
        while port in self._ports.values():
            port += 1
        if port > _LAST_PORT:
            raise ValueError(f"no port is left for the registry {registry.name}: start lower with --port")
        return port

    def _doorway(self, registry: str) -> Doorway:
        return Doorway(lambda: self.simulation, registry, self._reactor, self._tls_context if self.has_tls else None)

    def _tls_context(self, flaw: CertificateFlaw | None) -> Any:
        if flaw is None:
            return self._context
        return flawed_context(flaw, self._authority.issuer, [self.host, *self._settings.tls_names])

    def _open_control(self) -> str:
        api = ControlApi(self.simulation, self.info, self._trust, self._acting)
        registrars = None
        if self._settings.registrar_access:
            sign_ins = SignIns(lambda: self.simulation.world, self._reactor)
            registrars = RegistrarAccess(sign_ins, OwnPart(self.simulation, api).handlers)
        port = self._listen(
            self._side_port(self._settings.control_port, CONTROL_PORT),
            QuietSite(Router([*api.routes, *console_routes()], self.token, registrars), reactor=self._reactor),
            "the control API",
        )
        address = "127.0.0.1" if self.host == ports.LOOPBACK else self._addresses[0]
        return f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"

    def _open_dns(self) -> int:
        listener = DnsListener(self.simulation, self._reactor)
        settings = self._settings
        try:
            return self._listen(self._side_port(settings.dns_port, DNS_PORT), listener, "DNS", listener.datagrams)
        except ValueError:
            if settings.dns_port is not None or not settings.port:
                raise
            # With --port, this may be a second simulator, and the first has the default. Any free port will do.
            return self._listen(0, listener, "DNS", listener.datagrams)

    def _open_whois(self, port: int) -> int:
        from simulator.server.look_ups import LookUpPort
        from simulator.server.whois.port import WhoisDesk

        return self._listen(port, LookUpPort(self.simulation, WhoisDesk(), self._reactor), "WHOIS")

    def _open_rdap(self, port: int) -> str:
        from simulator.server.look_ups import LookUpPort
        from simulator.server.rdap.port import RdapDesk

        factory: Any = LookUpPort(self.simulation, RdapDesk(lambda: url), self._reactor)
        if self.has_tls:  # A browser that is asked for a certificate would ask its user.
            context = server_context(self._server_credentials(), asks_for_certificate=False)
            factory = secured(factory, context, self._reactor)
        host = f"[{self.host}]" if ":" in self.host else self.host
        url: str = f"{'https' if self.has_tls else 'http'}://{host}:{self._listen(port, factory, 'RDAP')}/"
        return url

    def _side_port(self, named: int | None, default: int) -> int:
        if named is not None:
            return named
        return 0 if self._settings.port == 0 else default

    def _listen(self, port: int, factory: Any, purpose: str, udp: Callable[[], Any] | None = None) -> int:
        return int(ports.listen(self._reactor, self._addresses, port, factory, purpose, udp)[0].getHost().port)

    def _trust(self) -> bytes | None:
        return None if self.ca_file is None else b"".join(map(certificate_pem, read_chain(self.ca_file)))
