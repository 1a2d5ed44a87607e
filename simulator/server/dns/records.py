"""Resource records, made from what a registry stores."""

import hashlib
import struct
from base64 import b64decode
from collections.abc import Iterable
from typing import Any, NamedTuple

from simulator.registry.addresses import Address
from simulator.registry.domains.dnssec import Dnssec, DsRecord, KeyRecord
from simulator.registry.numbers import Naptr
from simulator.registry.policy.ttls import USUAL_TTL
from simulator.server.dns.substitutions import is_substitution

_LONGEST_STRING = 255  # RFC 1035 §3.3
_RSA_MD5, _SHA_256 = 1, 2


class Record(NamedTuple):
    """Names have no trailing dot. In `data`, a str is a name or an address, and bytes are a text or a digest."""

    name: str
    type: str
    data: tuple[Any, ...]
    ttl: int = USUAL_TTL


def address_records(host: str, addresses: Iterable[Address]) -> list[Record]:
    return [Record(host, "AAAA" if each.version == "v6" else "A", (each.text,)) for each in addresses]


def ds_records(name: str, dnssec: Dnssec) -> list[Record]:
    return [
        Record(name, "DS", (each.key_tag, each.algorithm, each.digest_type, bytes.fromhex(each.digest)))
        for each in delegation_signers(name, dnssec)
    ]


def delegation_signers(name: str, dnssec: Dnssec) -> list[DsRecord]:
    keys = dict.fromkeys(dnssec.keys)  # An older snapshot may hold two keys that now count as the same.
    return [*dnssec.ds, *(_signer(name, key) for key in keys)]


def naptr_records(name: str, naptrs: Iterable[Naptr]) -> list[Record]:
    """The records that DNS can carry. A flawed one is left out, because repairing it could misdirect calls."""
    records = (
        Record(name, "NAPTR", (each.order, each.preference, *_texts(each), each.replacement.removesuffix(".")))
        for each in naptrs
        if _flaw(each) is None
    )
    return list(dict.fromkeys(records))  # two may differ only in their quotes


def naptr_omissions(name: str, naptrs: Iterable[Naptr]) -> list[str]:
    return [f"{name}. NAPTR {each.order} {each.preference} {flaw}" for each in naptrs if (flaw := _flaw(each))]


def _texts(naptr: Naptr) -> tuple[bytes, bytes, bytes]:
    """The examples of RFC 4114 §3.1.2 put a regex in quotes, as a zone file does. They are not part of it."""
    regex = naptr.regex.encode()
    if len(regex) > 1 and regex[0] == regex[-1] == ord('"') and not is_substitution(regex):
        regex = regex[1:-1]
    return naptr.flags.encode(), naptr.service.encode(), regex


def _flaw(naptr: Naptr) -> str | None:
    flags, service, regex = _texts(naptr)
    if max(map(len, (flags, service, regex))) > _LONGEST_STRING:
        return f"has a text over {_LONGEST_STRING} bytes"
    if regex and not is_substitution(regex):
        return "has an invalid regex"
    return None


def _signer(name: str, key: KeyRecord) -> DsRecord:
    """Compute the SHA-256 DS record of a key (RFC 4034 §5.1.4)."""
    owner = b"".join(bytes([len(label)]) + label for label in name.encode().split(b".")) + b"\0"
    data = struct.pack("!HBB", key.flags, key.protocol, key.algorithm) + b64decode(key.public_key)
    return DsRecord(_key_tag(key, data), key.algorithm, _SHA_256, hashlib.sha256(owner + data).hexdigest())


def _key_tag(key: KeyRecord, data: bytes) -> int:
    """Compute a key's tag (RFC 4034, appendix B)."""
    if key.algorithm == _RSA_MD5:
        return int.from_bytes(data[-3:-1])
    total = (sum(data[::2]) << 8) + sum(data[1::2])
    return (total + (total >> 16)) & 0xFFFF
