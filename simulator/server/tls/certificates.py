"""The test CA and the certificates it issues, kept in a folder that several servers may share.

    ca.pem                               what clients trust
    ca-key.pem                           the CA's key, with its certificate so that the two appear together
    server[-HASH].pem, …-key.pem         one pair for each set of host names
    clients/ID-HASH.pem, …-key.pem       one pair for each registrar

Readers take no lock. Writers take one, look again, and replace whole files, the key before its certificate.
Validity is in real time, because that is the clock a client's TLS library checks it against.
"""

import hashlib
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.asymmetric.types import CertificateIssuerPublicKeyTypes, PrivateKeyTypes
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

LOCAL_NAMES = ("localhost", "127.0.0.1", "::1")
CA_LIFE = timedelta(days=20 * 365)
LEAF_LIFE = timedelta(days=365)  # Apple's and Chrome's verifiers refuse long-lived leaves
RENEW_BEFORE = timedelta(days=30)  # a server keeps the certificate it started with
BACKDATE = timedelta(days=1)  # the clock of a container or a virtual machine may lag
LOCK_TIMEOUT_SECONDS = 30

# Underscores are not legal in host names, but container networks use them.
_DNS_NAME = re.compile(r"(\*\.)?((?!-)[a-z0-9_-]{1,63}(?<!-)\.)*(?!-|\d+$)[a-z0-9_-]{1,63}(?<!-)")


class TlsError(Exception):
    """TLS cannot be set up. The message is one line that names the file and the cause."""


@dataclass(frozen=True)
class Credentials:
    """A PEM certificate chain, leaf first, and its key. The two may be the same file."""

    certificate_file: Path
    key_file: Path

    @property
    def fingerprint(self) -> str:
        return fingerprint_of(read_chain(self.certificate_file)[0])

    def load(self) -> tuple[list[x509.Certificate], PrivateKeyTypes]:
        chain, key = read_chain(self.certificate_file), read_key(self.key_file)
        try:
            matches = chain[0].public_key() == key.public_key()
        except (ValueError, UnsupportedAlgorithm):
            matches = False
        if not matches:
            raise TlsError(f"{self.key_file}: the key does not match the first certificate in {self.certificate_file}")
        return chain, key


@dataclass(frozen=True)
class Issuer:
    """A CA in memory."""

    certificate: x509.Certificate
    key: ec.EllipticCurvePrivateKey


class Authority:
    """The CA in a folder: made on first use, and never replaced, since clients trust it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        self.ca_file = self.folder / "ca.pem"
        self._key_file = self.folder / "ca-key.pem"
        if not _exists(self.ca_file):
            self._create()
        self.issuer = self._open()

    def server_credentials(self, names: Sequence[str] = ()) -> Credentials:
        """A certificate for the loopback names and for `names`, which are DNS names or IP addresses."""
        further = sorted({_canonical_name(name) for name in names}.difference(LOCAL_NAMES))
        stem = f"server-{_short_hash(' '.join(further))}" if further else "server"
        return self._credentials(stem, "localhost", [*LOCAL_NAMES, *further], ExtendedKeyUsageOID.SERVER_AUTH)

    def client_credentials(self, client_id: str) -> Credentials:
        """A registrar's certificate: the same one on every call, until it nears expiry."""
        if not 3 <= len(client_id) <= 16:
            raise TlsError(f"cannot issue a certificate to {client_id!r}: a client id has 3 to 16 characters")
        # The hash keeps ids apart when they read the same here, or on a file system that ignores case.
        stem = f"clients/{re.sub(r'[^A-Za-z0-9-]|^-', '_', client_id)}-{_short_hash(client_id)}"
        return self._credentials(stem, client_id, [], ExtendedKeyUsageOID.CLIENT_AUTH)

    def _create(self) -> None:
        with self._writing():
            if _exists(self.ca_file):
                return
            if not _exists(self._key_file):
                issuer = new_issuer()
                _write(self._key_file, key_pem(issuer.key) + certificate_pem(issuer.certificate), private=True)
            _write(self.ca_file, certificate_pem(self._read_issuer().certificate))

    def _open(self) -> Issuer:
        issuer = self._read_issuer()
        remedy = "delete this file, and it is restored from ca-key.pem"
        try:
            published = read_chain(self.ca_file)[0]
        except TlsError as error:
            raise TlsError(f"{error}; {remedy}") from error
        if published != issuer.certificate:
            raise TlsError(f"{self.ca_file}: not the certificate of this folder's CA; {remedy}")
        return issuer

    def _read_issuer(self) -> Issuer:
        remedy = "use another --tls-dir, or delete ca.pem and ca-key.pem for a new CA that clients must trust again"
        try:
            (certificate, *_), key = Credentials(self._key_file, self._key_file).load()
        except TlsError as error:
            raise TlsError(f"{error}; {remedy}") from error
        if not isinstance(key, ec.EllipticCurvePrivateKey) or not _issued_by(certificate, certificate):
            raise TlsError(f"{self._key_file}: not a self-signed EC certificate; {remedy}")
        if not is_current(certificate):
            period = f"{certificate.not_valid_before_utc:%Y-%m-%d} to {certificate.not_valid_after_utc:%Y-%m-%d}"
            raise TlsError(f"{self.ca_file}: the CA is valid only from {period}; check the system clock, {remedy}")
        return Issuer(certificate, key)

    def _credentials(
        self, stem: str, common_name: str, names: Sequence[str], purpose: x509.ObjectIdentifier
    ) -> Credentials:
        credentials = Credentials(self.folder / f"{stem}.pem", self.folder / f"{stem}-key.pem")
        if self._is_usable(credentials, common_name, names):
            return credentials
        with self._writing():
            if not self._is_usable(credentials, common_name, names):
                key = _kept_or_new_key(credentials.key_file)
                leaf = issue_leaf(self.issuer, key.public_key(), common_name, names=names, purpose=purpose)
                _write(credentials.certificate_file, certificate_pem(leaf))
        return credentials

    def _is_usable(self, credentials: Credentials, common_name: str, names: Sequence[str]) -> bool:
        try:
            (leaf, *_), _ = credentials.load()
        except TlsError:
            return False
        return (
            _issued_by(leaf, self.issuer.certificate)
            and is_current(leaf, margin=RENEW_BEFORE)
            and leaf.subject == _subject(common_name)
            and _names_in(leaf) == set(names)
        )

    @contextmanager
    def _writing(self) -> Iterator[None]:
        from filelock import FileLock, Timeout  # slow to import, and the usual start writes nothing

        lock_file = self.folder / ".lock"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with FileLock(lock_file, timeout=LOCK_TIMEOUT_SECONDS):
                yield
        except Timeout as error:
            raise TlsError(f"{lock_file}: held by another process; stop it, or use another --tls-dir") from error
        except OSError as error:
            path = error.filename2 or error.filename or self.folder
            cause = error.strerror or error
            raise TlsError(
                f"{path}: cannot write ({cause}); name a folder you can write to in EPPSIM_TLS_DIR or --tls-dir"
            ) from error


def default_tls_dir() -> Path:
    from platformdirs import user_cache_path  # not needed when --tls-dir is given

    return user_cache_path("eppsim", appauthor=False)


def new_key() -> ec.EllipticCurvePrivateKey:
    return ec.generate_private_key(ec.SECP256R1())


def new_issuer() -> Issuer:
    key = new_key()
    # Trust stores look a CA up by name, so the CAs of two folders must not share one.
    subject = _subject(f"eppsim test CA {os.urandom(4).hex()}")
    start = datetime.now(UTC) - BACKDATE
    builder = _builder(subject, key.public_key(), start, start + CA_LIFE, is_ca=True).issuer_name(subject)
    return Issuer(_sign(builder, key), key)


def issue_leaf(
    issuer: Issuer,
    public_key: ec.EllipticCurvePublicKey,
    common_name: str,
    *,
    names: Sequence[str] = (),
    purpose: x509.ObjectIdentifier = ExtendedKeyUsageOID.SERVER_AUTH,
    not_before: datetime | None = None,
    not_after: datetime | None = None,
) -> x509.Certificate:
    """Build a leaf in memory. It starts a little before now and lasts LEAF_LIFE, unless told otherwise."""
    start = not_before or datetime.now(UTC) - BACKDATE
    builder = (
        _builder(_subject(common_name), public_key, start, not_after or start + LEAF_LIFE, is_ca=False)
        .issuer_name(issuer.certificate.subject)
        .add_extension(x509.ExtendedKeyUsage([purpose]), critical=False)
    )
    if names:
        builder = builder.add_extension(x509.SubjectAlternativeName(map(_general_name, names)), critical=False)
    return _sign(builder, issuer.key)


def issue_signer(
    issuer: Issuer, public_key: CertificateIssuerPublicKeyTypes, common_name: str, start: datetime, end: datetime
) -> x509.Certificate:
    """Build a leaf that signs documents, and so has none of the purposes of TLS."""
    builder = _builder(_subject(common_name), public_key, start, end, is_ca=False)
    return _sign(builder.issuer_name(issuer.certificate.subject), issuer.key)


def fingerprint_of(certificate: x509.Certificate) -> str:
    """SHA-256 of the DER form, in lower-case hex without colons."""
    return certificate.fingerprint(hashes.SHA256()).hex()


def is_current(certificate: x509.Certificate, margin: timedelta = timedelta(0)) -> bool:
    """Whether it is valid now, in real time, and stays so for `margin`."""
    now = datetime.now(UTC)
    return certificate.not_valid_before_utc <= now and now + margin <= certificate.not_valid_after_utc


def certificate_pem(certificate: x509.Certificate) -> bytes:
    return certificate.public_bytes(serialization.Encoding.PEM)


def key_pem(key: PrivateKeyTypes) -> bytes:
    return key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )


def read_chain(path: Path) -> list[x509.Certificate]:
    try:
        return x509.load_pem_x509_certificates(_read(path))
    except (ValueError, x509.InvalidVersion) as error:
        raise TlsError(f"{path}: holds no readable PEM certificate") from error


def read_key(path: Path) -> PrivateKeyTypes:
    try:
        return serialization.load_pem_private_key(_read(path), password=None)
    except TypeError as error:
        raise TlsError(f"{path}: the key is encrypted (openssl pkey writes a copy without a passphrase)") from error
    except (ValueError, UnsupportedAlgorithm) as error:
        raise TlsError(f"{path}: holds no readable PEM private key") from error


def _builder(
    subject: x509.Name, public_key: CertificateIssuerPublicKeyTypes, start: datetime, end: datetime, *, is_ca: bool
) -> x509.CertificateBuilder:
    usage = x509.KeyUsage(
        digital_signature=not is_ca,
        key_cert_sign=is_ca,
        crl_sign=is_ca,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .public_key(public_key)
        .serial_number(x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(end)
        .add_extension(x509.BasicConstraints(ca=is_ca, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(public_key), critical=False)
    )


def _sign(builder: x509.CertificateBuilder, key: ec.EllipticCurvePrivateKey) -> x509.Certificate:
    identifier = x509.AuthorityKeyIdentifier.from_issuer_public_key(key.public_key())
    return builder.add_extension(identifier, critical=False).sign(key, hashes.SHA256())


def _issued_by(certificate: x509.Certificate, issuer: x509.Certificate) -> bool:
    try:
        certificate.verify_directly_issued_by(issuer)
    except (InvalidSignature, TypeError, UnsupportedAlgorithm, ValueError):
        return False
    return True


def _subject(common_name: str) -> x509.Name:
    return x509.Name(
        [x509.NameAttribute(NameOID.ORGANIZATION_NAME, "eppsim"), x509.NameAttribute(NameOID.COMMON_NAME, common_name)]
    )


def _canonical_name(name: str) -> str:
    """One spelling for each host name or address, so that equal sets of names share their files."""
    with suppress(ValueError):
        address = ip_address(name[1:-1] if name.startswith("[") and name.endswith("]") else name)
        return str(ip_address(address.packed))  # a certificate has no place for an IPv6 zone
    host = name.lower().removesuffix(".")
    if not host.isascii():
        import idna  # its tables are slow to load

        wildcard = "*." if host.startswith("*.") else ""
        with suppress(UnicodeError):
            host = wildcard + idna.encode(host.removeprefix(wildcard), uts46=True).decode()
    if len(host) > 253 or not _DNS_NAME.fullmatch(host):
        raise TlsError(f"cannot issue a certificate for {name!r}: it is neither a host name nor an IP address")
    return host


def _general_name(name: str) -> x509.GeneralName:
    canonical = _canonical_name(name)
    try:
        return x509.IPAddress(ip_address(canonical))
    except ValueError:
        return x509.DNSName(canonical)


def _names_in(leaf: x509.Certificate) -> set[str]:
    try:
        return {str(name.value) for name in leaf.extensions.get_extension_for_class(x509.SubjectAlternativeName).value}
    except x509.ExtensionNotFound:
        return set()


def _short_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _kept_or_new_key(path: Path) -> ec.EllipticCurvePrivateKey:
    """A renewal keeps the key, so that whoever reads the two files meanwhile still gets a pair."""
    with suppress(TlsError):
        if isinstance(kept := read_key(path), ec.EllipticCurvePrivateKey):
            return kept
    key = new_key()
    _write(path, key_pem(key), private=True)
    return key


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError as error:
        raise TlsError(f"{path}: cannot read ({error.strerror}); use another --tls-dir") from error


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise TlsError(f"{path}: cannot read ({error.strerror})") from error


def _write(path: Path, content: bytes, *, private: bool = False) -> None:
    path.parent.mkdir(exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}")
    mode = 0o600 if private else 0o644
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())  # or a power cut could leave an empty CA under the final name
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
