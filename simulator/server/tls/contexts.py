"""The server's side of a TLS connection, for Twisted."""

from typing import Any, cast

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from OpenSSL import SSL
from twisted.internet.interfaces import IHalfCloseableProtocol, IOpenSSLServerConnectionCreator
from twisted.protocols.tls import TLSMemoryBIOFactory, TLSMemoryBIOProtocol
from zope.interface import implementer  # type: ignore[import-untyped, unused-ignore]

from simulator.server.tls.certificates import Credentials, TlsError, fingerprint_of, is_current

# Each key is a part of OpenSSL's reason for the failure.
_REMEDIES = {
    "unknown ca": "the client must trust the CA file",
    "certificate": "the client must trust the CA file, and connect to a name that the certificate has (--tls-name)",
    "wrong version number": "plain TCP needs --no-tls",
    "http request": "this port serves EPP, and HTTP is on the control port",
    "unsupported protocol": "use TLS 1.2 or later",
    "no shared cipher": "the test certificate has an EC key, so offer an ECDSA suite or use --cert",
}


class _HalfCloseableConnection(SSL.Connection):
    """Hides the peer's close_notify, which Twisted would answer at once, with replies still to be written."""

    peer_has_finished = False

    def recv(self, bufsiz: int, flags: int | None = None) -> bytes:
        try:
            return super().recv(bufsiz, flags)
        except SSL.ZeroReturnError:
            self.peer_has_finished = True
            raise SSL.WantReadError from None


@implementer(IHalfCloseableProtocol)
class _HalfCloseableTls(TLSMemoryBIOProtocol):
    """Passes on the end of the peer's input, whether TLS or TCP marks it.

    Unlike Twisted's default subclass, it does not hold each write back for a turn of the reactor.
    """

    wrappedProtocol: Any

    def dataReceived(self, data: bytes) -> None:
        tls = self.getHandle()
        if not tls.peer_has_finished:
            super().dataReceived(data)
            if tls.peer_has_finished:
                self.readConnectionLost()

    def readConnectionLost(self) -> None:
        self.wrappedProtocol.readConnectionLost()

    def writeConnectionLost(self) -> None:
        self.wrappedProtocol.writeConnectionLost()


@implementer(IOpenSSLServerConnectionCreator)
class _ConnectionCreator:
    """Twisted's CertificateOptions cannot ask for a client certificate without also insisting on its issuer."""

    def __init__(self, context: SSL.Context) -> None:
        self._context = context

    def serverConnectionForTLS(self, tlsProtocol: object) -> SSL.Connection:
        kind = _HalfCloseableConnection if isinstance(tlsProtocol, _HalfCloseableTls) else SSL.Connection
        return kind(self._context, None)


def server_context(credentials: Credentials, asks_for_certificate: bool = True) -> IOpenSSLServerConnectionCreator:
    """The contextFactory of a TLSMemoryBIOFactory: TLS 1.2 or later, with any client certificate or none."""
    try:
        return context_for(*credentials.load(), asks_for_certificate)
    except (SSL.Error, TypeError) as error:
        raise TlsError(f"{credentials.certificate_file}: not usable for TLS ({reason_of(error)})") from error


def context_for(
    chain: list[x509.Certificate], key: PrivateKeyTypes, asks_for_certificate: bool = True
) -> IOpenSSLServerConnectionCreator:
    context = SSL.Context(SSL.TLS_SERVER_METHOD)
    context.set_min_proto_version(SSL.TLS1_2_VERSION)
    # Who may use which certificate is decided at login, where a refusal can give its reason.
    context.set_verify(SSL.VERIFY_PEER if asks_for_certificate else SSL.VERIFY_NONE, lambda *_: True)
    # Without this, a server that asks for certificates aborts every handshake that resumes a session.
    context.set_session_id(b"eppsim")
    use_certificate(context, chain, key)
    return cast(IOpenSSLServerConnectionCreator, _ConnectionCreator(context))


def use_certificate(context: SSL.Context, chain: list[x509.Certificate], key: PrivateKeyTypes) -> None:
    context.use_certificate(chain[0])
    for certificate in chain[1:]:
        context.add_extra_chain_cert(certificate)
    context.use_privatekey(key)  # type: ignore[arg-type]  # a kind of key that cannot sign is a TypeError


def secured(factory: Any, context: IOpenSSLServerConnectionCreator, reactor: Any) -> TLSMemoryBIOFactory:
    """Wrap a factory in TLS, so that its protocols can still reply after the client has closed its side."""
    wrapper = TLSMemoryBIOFactory(context, False, factory, reactor)
    wrapper.protocol = _HalfCloseableTls
    return wrapper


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


def handshake_failure(error: BaseException | None) -> str | None:
    """Describe why a TLS handshake failed, or return None if the peer merely left, as a port probe does."""
    if not isinstance(error, SSL.Error) or isinstance(error, SSL.SysCallError):
        return None
    reason = reason_of(error)
    remedy = next((f": {words}" for part, words in _REMEDIES.items() if part in reason), "")
    return f"the TLS handshake failed ({reason}){remedy}"


def reason_of(error: Exception) -> str:
    match error.args:
        case [[*_, (_, _, str(reason))]]:  # OpenSSL's queue of (library, function, reason)
            return reason
    return str(error)
