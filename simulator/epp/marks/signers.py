"""Who signed a mark, and whether the registry trusts them."""

from base64 import b64decode
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.x509.oid import ExtendedKeyUsageOID

from simulator.epp.reading import Part
from simulator.registry import refusals
from simulator.registry.launch.marks import MarkTrust
from simulator.registry.refusals.codes import Refuse

_TLS = {ExtendedKeyUsageOID.CLIENT_AUTH, ExtendedKeyUsageOID.SERVER_AUTH}


def trusted_signer(signature: Part, trust: MarkTrust, now: datetime, refuse: Refuse) -> x509.Certificate:
    """The signer's certificate must be valid on the virtual clock.

    The dates of the certificate that vouches for it do not count. The test CA's are in real time, for the sake of TLS.
    """
    try:
        signer = _signer(signature)
        names = {"signer": signer.subject.rfc4514_string(), "issuer": signer.issuer.rfc4514_string()}
        start, end = signer.not_valid_before_utc, signer.not_valid_after_utc
    except (ValueError, TypeError, KeyError, x509.InvalidVersion):  # cryptography parses a name when it is first read.
        raise refusals.MarkCertificateMissing() from None
    if not any(signer == trusted or _vouches(trusted, signer) for trusted in _trusted(trust)):
        refuse(refusals.MarkSignerUntrusted(**names))
    if not start <= now <= end:
        refuse(refusals.MarkCertificateNotCurrent(start=start, end=end, now=now))
    return signer


def _signer(signature: Part) -> x509.Certificate:
    """A chain may come in any order (RFC 3275 §4.4.4). The signer's certificate is the one that issued no other."""
    parts = signature.all("KeyInfo", "X509Data", "X509Certificate")
    chain = [x509.load_der_x509_certificate(b64decode(part.token)) for part in parts]
    issuers = {each.issuer for each in chain if each.issuer != each.subject}
    for certificate in chain:
        if certificate.subject not in issuers:
            return certificate
    raise ValueError("no certificate ends the chain")


def _trusted(trust: MarkTrust) -> Iterator[x509.Certificate]:
    yield from map(x509.load_der_x509_certificate, trust.listed)
    if trust.test_ca is not None:
        with suppress(ValueError):  # Where there can be no test CA, it has signed nothing.
            yield x509.load_der_x509_certificate(trust.test_ca())


def _vouches(issuer: x509.Certificate, signer: x509.Certificate) -> bool:
    """The test CA also issues registrars' TLS certificates, and those do not make them validators."""
    try:
        signer.verify_directly_issued_by(issuer)
        purposes = [each.value for each in signer.extensions if isinstance(each.value, x509.ExtendedKeyUsage)]
    except (InvalidSignature, TypeError, UnsupportedAlgorithm, ValueError, x509.DuplicateExtension):
        return False
    return not any(set(each) <= _TLS for each in purposes)
