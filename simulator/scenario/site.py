"""What a simulation needs of the machine that it runs on. The server provides it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple, Protocol

from simulator.registry.registry import Registry

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
    from cryptography.x509 import Certificate


class ClientCertificate(NamedTuple):
    certificate_file: str
    key_file: str
    fingerprint: str


class MarkValidator(NamedTuple):
    """Who signs the marks that the simulator issues."""

    key: "RSAPrivateKey"
    certificate: "Certificate"
    ca: bytes  # The certificate of the test CA, in DER form.


class Site(Protocol):
    """A method raises ValueError when the machine cannot provide what is asked for."""

    @property
    def has_tls(self) -> bool: ...

    def wall(self) -> float: ...

    def open_ports(self, registries: Mapping[str, Registry]) -> None: ...

    def client_certificate(self, client: str) -> ClientCertificate: ...

    def mark_validator(self) -> MarkValidator: ...
