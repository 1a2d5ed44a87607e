"""The TLS settings for the connection to the registry: whom to trust, and which certificate to show."""

from ipaddress import ip_address
from pathlib import Path
from typing import Any

from OpenSSL import SSL, crypto
from service_identity import CertificateError, VerificationError
from service_identity.cryptography import verify_certificate_hostname, verify_certificate_ip_address
from twisted.internet.interfaces import IOpenSSLClientConnectionCreator
from zope.interface import implementer  # type: ignore[import-untyped, unused-ignore]

from simulator.server.tls.certificates import Credentials, TlsError, read_chain
from simulator.server.tls.contexts import reason_of, use_certificate

_OUT_OF_DATE = (9, 10)  # OpenSSL's X509_V_ERR_CERT_NOT_YET_VALID and X509_V_ERR_CERT_HAS_EXPIRED


@implementer(IOpenSSLClientConnectionCreator)
class Upstream:
    def __init__(self, host: str, port: int, ca_file: Path | None, credentials: Credentials | None) -> None:
        self.host, self.port = host, port
        self._context = context = SSL.Context(SSL.TLS_CLIENT_METHOD)
        context.set_min_proto_version(SSL.TLS1_2_VERSION)
        context.set_verify(SSL.VERIFY_PEER, self._verify)
        if ca_file is None:
            context.set_default_verify_paths()
        elif (store := context.get_cert_store()) is not None:
            store.set_flags(crypto.X509StoreFlags.PARTIAL_CHAIN)  # Registries often hand out only an intermediate.
            for certificate in read_chain(ca_file):
                store.add_cert(crypto.X509.from_cryptography(certificate))
        if credentials is not None:
            try:
                use_certificate(context, *credentials.load())
            except (SSL.Error, TypeError) as error:
                raise TlsError(f"{credentials.certificate_file}: not usable for TLS ({reason_of(error)})") from error

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    def clientConnectionForTLS(self, tlsProtocol: Any) -> SSL.Connection:
        connection = SSL.Connection(self._context, None)
        connection.set_app_data(tlsProtocol)
        if not _is_address(self.host):
            connection.set_tlsext_host_name(self.host.encode("idna"))
        return connection

    def _verify(self, connection: SSL.Connection, certificate: crypto.X509, error: int, depth: int, ok: int) -> bool:
        """The name is checked during the handshake, so a wrong server sees nothing of the client."""
        doubt = None
        if not ok:
            doubt = "is out of date" if error in _OUT_OF_DATE else "is not trusted: name its issuer's file with --ca"
        elif depth == 0:
            verify = verify_certificate_ip_address if _is_address(self.host) else verify_certificate_hostname
            try:
                verify(certificate.to_cryptography(), self.host)
            except (CertificateError, VerificationError, ValueError):
                doubt = f"is not for the name {self.host}"
        if doubt:
            connection.get_app_data().wrappedProtocol.doubt = f"its certificate {doubt}"
        return doubt is None


def _is_address(host: str) -> bool:
    try:
        ip_address(host)
    except ValueError:
        return False
    return True
