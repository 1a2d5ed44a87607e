"""The certificates that a registry trusts to sign marks, beside the test CA."""

from typing import ClassVar

from msgspec import Struct

from simulator.documents.problems import InputError, at


class CertificateSeed(Struct, frozen=True, kw_only=True):
    """One or more certificates in PEM form, as a `file` or as `text`."""

    shorthand: ClassVar[str] = "text"
    file: str | None = None
    text: str | None = None


def load_certificates(seeds: tuple[CertificateSeed, ...]) -> tuple[bytes, ...]:
    """Return each certificate in DER form."""
    certificates: list[bytes] = []
    for index, seed in enumerate(seeds):
        with at(index):
            certificates += _load(seed)
    return tuple(certificates)


def _load(seed: CertificateSeed) -> list[bytes]:
    from cryptography import x509  # It is slow to import, and most scenarios list no certificate.
    from cryptography.hazmat.primitives.serialization import Encoding

    if seed.text is None and seed.file is None:
        raise ValueError("give either file or text")
    if seed.text is None:
        raise InputError(("file",), "only a scenario that was itself read from a file may name one: give its text")
    try:
        return [each.public_bytes(Encoding.DER) for each in x509.load_pem_x509_certificates(seed.text.encode())]
    except (ValueError, x509.InvalidVersion):
        if seed.file is not None:
            raise InputError(("file",), f"{seed.file} holds no readable PEM certificate") from None
        raise ValueError("this is no readable PEM certificate: to name a file, write {file: NAME}") from None
