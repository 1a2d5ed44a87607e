"""Resource records, made from what a registry stores."""

import hashlib
import struct
from base64 import b64decode
from collections.abc import Iterable
from typing import Any, NamedTuple

from simulator.registry.addresses import Address
from simulator.registry.domains.dnssec import Dnssec, DsRecord, KeyRecord
from simulator.registry.numbers import Naptr

TTL = 60
LONGEST_STRING = 255  # RFC 1035 §3.3
_RSA_MD5, _SHA_256 = 1, 2


class Record(NamedTuple):
    """Names have no trailing dot. In `data`, a str is a name or an address, and bytes are a text or a digest."""

    name: str
    type: str
    data: tuple[Any, ...]


def address_records(host: str, addresses: Iterable[Address]) -> list[Record]:
    return [Record(host, "AAAA" if each.version == "v6" else "A", (each.text,)) for each in addresses]


def ds_records(name: str, dnssec: Dnssec) -> list[Record]:
    return [
        Record(name, "DS", (each.key_tag, each.algorithm, each.digest_type, bytes.fromhex(each.digest)))
        for each in delegation_signers(name, dnssec)
    ]


def delegation_signers(name: str, dnssec: Dnssec) -> list[DsRecord]:
    return [*dnssec.ds, *(_signer(name, key) for key in dnssec.keys)]


def naptr_record(name: str, naptr: Naptr) -> Record | None:
    """Return the NAPTR record, or None if one of its texts is too long for DNS.

    Shortening the text would send calls to the wrong place.
    """
    texts = [text.encode() for text in (naptr.flags, naptr.service, naptr.regex)]
    if max(map(len, texts)) > LONGEST_STRING:
        return None
    return Record(name, "NAPTR", (naptr.order, naptr.preference, *texts, naptr.replacement.removesuffix(".")))


def _signer(name: str, key: KeyRecord) -> DsRecord:
    """RFC 4034 §5.1.4."""
    owner = b"".join(bytes([len(label)]) + label for label in name.encode().split(b".")) + b"\0"
    data = struct.pack("!HBB", key.flags, key.protocol, key.algorithm) + b64decode(key.public_key)
    return DsRecord(_key_tag(key, data), key.algorithm, _SHA_256, hashlib.sha256(owner + data).hexdigest())


def _key_tag(key: KeyRecord, data: bytes) -> int:
    """RFC 4034, appendix B."""
    if key.algorithm == _RSA_MD5:
        return int.from_bytes(data[-3:-1])
    total = (sum(data[::2]) << 8) + sum(data[1::2])
    return (total + (total >> 16)) & 0xFFFF
