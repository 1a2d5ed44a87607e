"""The server's side of a TLS connection, for Twisted."""

from typing import cast

from cryptography import x509
from OpenSSL import SSL
from twisted.internet.interfaces import IOpenSSLServerConnectionCreator
from zope.interface import implementer  # type: ignore[import-untyped, unused-ignore]

from simulator.server.certificates import Credentials, TlsError, fingerprint_of, is_current


@implementer(IOpenSSLServerConnectionCreator)
class _ConnectionCreator:
    """Twisted's CertificateOptions cannot ask for a client certificate without also insisting on its issuer."""

    def __init__(self, context: SSL.Context) -> None:
        self._context = context

    def serverConnectionForTLS(self, tlsProtocol: object) -> SSL.Connection:
        return SSL.Connection(self._context, None)


def server_context(credentials: Credentials) -> IOpenSSLServerConnectionCreator:
    """The contextFactory of a TLSMemoryBIOFactory: TLS 1.2 or later, with any client certificate or none."""
    (leaf, *intermediates), key = credentials.load()
    context = SSL.Context(SSL.TLS_SERVER_METHOD)
    context.set_min_proto_version(SSL.TLS1_2_VERSION)
    # Who may use which certificate is decided at login, where a refusal can give its reason.
    context.set_verify(SSL.VERIFY_PEER, lambda *_: True)
    # Without this, a server that asks for certificates aborts every handshake that resumes a session.
    context.set_session_id(b"eppsim")
    try:
        context.use_certificate(leaf)
        for certificate in intermediates:
            context.add_extra_chain_cert(certificate)
        context.use_privatekey(key)  # type: ignore[arg-type]  # a kind of key that cannot sign is a TypeError
    except (SSL.Error, TypeError) as error:
        raise TlsError(f"{credentials.certificate_file}: not usable for TLS ({_reason(error)})") from error
    return cast(IOpenSSLServerConnectionCreator, _ConnectionCreator(context))


def peer_fingerprint(transport: object) -> str | None:
    """The fingerprint of the client's certificate, if it showed one that is valid now, in real time."""
    connection = transport.getHandle() if hasattr(transport, "getHandle") else None
    if not isinstance(connection, SSL.Connection):  # plain TCP, or already closed
        return None
    try:
        certificate = connection.get_peer_certificate(as_cryptography=True)
        return fingerprint_of(certificate) if certificate is not None and is_current(certificate) else None
    except (ValueError, x509.InvalidVersion):  # OpenSSL lets through some that cryptography finds malformed
        return None


def _reason(error: Exception) -> str:
    match error.args:
        case [[*_, (_, _, str(reason))]]:  # OpenSSL's queue of (library, function, reason)
            return reason
    return str(error)
