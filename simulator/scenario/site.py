"""What a simulation needs of the machine that it runs on. The server provides it."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from simulator.registry.registry import Registry


class ClientCertificate(NamedTuple):
    certificate_file: str
    key_file: str
    fingerprint: str


class Site(Protocol):
    """A method raises ValueError when the machine cannot provide what is asked for."""

    @property
    def has_tls(self) -> bool: ...

    def wall(self) -> float: ...

    def open_ports(self, registries: Mapping[str, Registry]) -> None: ...

    def client_certificate(self, client: str) -> ClientCertificate: ...
