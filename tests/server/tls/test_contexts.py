"""Real handshakes over memory: the standard library's strict client against Twisted's TLS layer."""

import ssl
import warnings
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.x509.oid import ExtendedKeyUsageOID
from twisted.internet.protocol import Factory, Protocol
from twisted.internet.task import Clock
from twisted.internet.testing import StringTransport
from twisted.protocols.tls import TLSMemoryBIOFactory

from simulator.server.tls.certificates import (
    Authority,
    Credentials,
    Issuer,
    TlsError,
    certificate_pem,
    issue_leaf,
    key_pem,
    new_issuer,
    new_key,
    read_chain,
)
from simulator.server.tls.contexts import peer_fingerprint, server_context

pytestmark = pytest.mark.filterwarnings("error")
each_version = pytest.mark.parametrize("version", [ssl.TLSVersion.TLSv1_2, ssl.TLSVersion.TLSv1_3], ids=["1.2", "1.3"])


class Greeter(Protocol):
    def connectionMade(self):
        self.transport.write(b"greeting")


class Link:
    """A connection on which the handshake is done and the greeting has arrived."""

    def __init__(self, server, client, host="localhost", session=None):
        clock, wire, incoming, outgoing = Clock(), StringTransport(), ssl.MemoryBIO(), ssl.MemoryBIO()
        protocol = TLSMemoryBIOFactory(server, False, Factory.forProtocol(Greeter), clock).buildProtocol(None)
        protocol.makeConnection(wire)
        self.transport = protocol.wrappedProtocol.transport
        self.client = client.wrap_bio(incoming, outgoing, server_hostname=host, session=session)
        for _ in range(5):
            with suppress(ssl.SSLWantReadError):
                assert self.client.read() == b"greeting"
                return
            if data := outgoing.read():
                protocol.dataReceived(data)
            clock.advance(0)
            incoming.write(wire.value())
            wire.clear()
        pytest.fail("the handshake stalled")


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path / "tls")


@pytest.fixture
def server(authority):
    return server_context(authority.server_credentials(["epp.example"]))


def client_of(authority, version=ssl.TLSVersion.TLSv1_3, credentials=None):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(authority.ca_file)
    context.verify_flags |= ssl.VERIFY_X509_STRICT
    context.minimum_version = context.maximum_version = version
    if credentials:
        context.load_cert_chain(credentials.certificate_file, credentials.key_file)
    return context


def bundle(path, key, *chain):
    path.write_bytes(key_pem(key) + b"".join(map(certificate_pem, chain)))
    return Credentials(path, path)


def foreign_certificate(issuer, key, name, extension):
    now = datetime.now(UTC)
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    day = timedelta(days=1)
    builder = x509.CertificateBuilder(issuer.certificate.subject, subject, key.public_key(), 1, now - day, now + day)
    return builder.add_extension(extension, critical=True).sign(issuer.key, hashes.SHA256())


@each_version
@pytest.mark.parametrize("host", ["localhost", "127.0.0.1", "::1", "epp.example"])
def test_a_strict_client_without_a_certificate_connects(authority, server, version, host):
    assert peer_fingerprint(Link(server, client_of(authority, version), host).transport) is None


def test_the_certificate_serves_no_other_name(authority, server):
    with pytest.raises(ssl.SSLCertVerificationError, match="mismatch"):
        Link(server, client_of(authority), "other.example")


def test_tls_1_1_is_refused_by_the_server(authority, server):
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        client = client_of(authority, ssl.TLSVersion.TLSv1_1)
    client.set_ciphers("ALL:@SECLEVEL=0")  # or the client would give up before it said hello
    with pytest.raises(ssl.SSLError, match="ALERT_PROTOCOL_VERSION"):
        Link(server, client)


@each_version
@pytest.mark.parametrize("shown", [True, False])
def test_a_resumed_session_keeps_its_fingerprint(authority, server, version, shown):
    credentials = authority.client_credentials("ClientX") if shown else None
    client = client_of(authority, version, credentials)
    first = Link(server, client)
    second = Link(server, client, session=first.client.session)
    assert second.client.session_reused
    expected = credentials.fingerprint if shown else None
    assert peer_fingerprint(first.transport) == peer_fingerprint(second.transport) == expected


def test_a_client_certificate_is_fit_for_client_authentication(authority):
    [leaf] = read_chain(authority.client_credentials("ClientX").certificate_file)
    assert list(leaf.extensions.get_extension_for_class(x509.ExtendedKeyUsage).value) == [
        ExtendedKeyUsageOID.CLIENT_AUTH
    ]
    leaf.verify_directly_issued_by(read_chain(authority.ca_file)[0])


@each_version
@pytest.mark.parametrize(("age", "counts"), [(1, True), (400, False), (-1, False)], ids=["valid", "expired", "future"])
def test_any_certificate_connects_but_only_a_current_one_counts(authority, server, tmp_path, version, age, counts):
    key = new_key()
    leaf = issue_leaf(new_issuer(), key.public_key(), "stranger", not_before=datetime.now(UTC) - timedelta(days=age))
    credentials = bundle(tmp_path / "client.pem", key, leaf)
    link = Link(server, client_of(authority, version, credentials))
    assert peer_fingerprint(link.transport) == (credentials.fingerprint if counts else None)


def test_a_plain_transport_has_no_fingerprint():
    assert peer_fingerprint(StringTransport()) is None


@each_version
@pytest.mark.parametrize("kind", ["rsa", "ec"])
def test_the_users_own_chain_is_sent_whole(authority, tmp_path, version, kind):
    middle_key = new_key()
    middle = foreign_certificate(authority.issuer, middle_key, "middle", x509.BasicConstraints(True, None))
    key = rsa.generate_private_key(65537, 2048) if kind == "rsa" else ec.generate_private_key(ec.SECP384R1())
    names = x509.SubjectAlternativeName([x509.DNSName("own.example")])
    leaf = foreign_certificate(Issuer(middle, middle_key), key, "own", names)
    client = client_of(authority, version)
    client.verify_flags &= ~ssl.VERIFY_X509_STRICT
    link = Link(server_context(bundle(tmp_path / "own.pem", key, leaf, middle)), client, "own.example")
    assert link.client.getpeercert(binary_form=True) == leaf.public_bytes(serialization.Encoding.DER)


def test_a_key_that_openssl_finds_too_weak_is_reported(authority, tmp_path):
    key = rsa.generate_private_key(65537, 1024)
    leaf = foreign_certificate(authority.issuer, key, "weak", x509.BasicConstraints(False, None))
    with pytest.raises(TlsError, match=r"weak\.pem: not usable for TLS \(ee key too small\)"):
        server_context(bundle(tmp_path / "weak.pem", key, leaf))


def encrypted(form):
    encryption = serialization.BestAvailableEncryption(b"secret")
    return new_key().private_bytes(serialization.Encoding.PEM, form, encryption)


@pytest.mark.parametrize(
    ("part", "content", "cause"),
    [
        ("certificate_file", None, "cannot read"),
        ("certificate_file", b"\x30\x82\xff", "no readable PEM certificate"),
        ("certificate_file", key_pem(new_key()), "no readable PEM certificate"),
        ("key_file", None, "cannot read"),
        ("key_file", b"", "no readable PEM private key"),
        ("key_file", encrypted(serialization.PrivateFormat.PKCS8), "is encrypted"),
        ("key_file", encrypted(serialization.PrivateFormat.TraditionalOpenSSL), "is encrypted"),
        ("key_file", key_pem(new_key()), "does not match"),
        ("key_file", key_pem(rsa.generate_private_key(65537, 2048)), "does not match"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_cause(authority, part, content, cause):
    credentials = authority.server_credentials()
    path = getattr(credentials, part)
    if content is None:
        path.unlink()
    else:
        path.write_bytes(content)
    with pytest.raises(TlsError, match=cause) as caught:
        server_context(credentials)
    assert str(caught.value).startswith(f"{path}: ")
    assert "\n" not in str(caught.value)
