"""The validator that signs marks under the test CA. It stays in memory: each mark carries its certificate."""

from datetime import UTC, datetime
from functools import cache

from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding

from simulator.scenario.site import MarkValidator
from simulator.server.tls.certificates import Issuer, issue_signer, new_issuer
from simulator.timespec import EARLIEST

_NO_END = datetime(9999, 12, 31, 23, 59, 59, tzinfo=UTC)  # RFC 5280 §4.1.2.5


def new_validator(issuer: Issuer) -> MarkValidator:
    """Its certificate is valid at every time that the virtual clock can show, and so at the real time too."""
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)  # RFC 7848 §5
    certificate = issue_signer(issuer, key.public_key(), "eppsim test validator", EARLIEST, _NO_END)
    return MarkValidator(key, certificate, issuer.certificate.public_bytes(Encoding.DER))


@cache
def throwaway_validator() -> MarkValidator:
    """A validator under a CA that exists only in memory, for a simulation that must write no file."""
    return new_validator(new_issuer())
