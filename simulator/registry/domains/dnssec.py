"""DS and key records of a domain (RFC 5910)."""

import re

from msgspec import Struct
from msgspec.structs import force_setattr

from simulator.registry import refusals
from simulator.registry.objects.edits import edited
from simulator.registry.policy import Policy

DIGEST_BYTES = {1: 20, 2: 32, 3: 32, 4: 48}  # SHA-1, SHA-256, GOST, SHA-384
_OUTSIDE_BASE64 = re.compile("[^A-Za-z0-9+/=]")


class KeyRecord(Struct, frozen=True):
    flags: int
    protocol: int
    algorithm: int
    public_key: str

    def __post_init__(self) -> None:
        # A command's key may hold white space. An older snapshot's may hold any character that libxml2 skipped.
        force_setattr(self, "public_key", _OUTSIDE_BASE64.sub("", self.public_key))

    def __str__(self) -> str:
        return f"{self.flags} {self.protocol} {self.algorithm} {self.public_key}"


class DsRecord(Struct, frozen=True):
    key_tag: int
    algorithm: int
    digest_type: int
    digest: str
    key: KeyRecord | None = None

    def __post_init__(self) -> None:
        force_setattr(self, "digest", self.digest.upper())

    def __str__(self) -> str:
        return f"{self.key_tag} {self.algorithm} {self.digest_type} {self.digest}"


class Dnssec(Struct, frozen=True):
    ds: tuple[DsRecord, ...] = ()
    keys: tuple[KeyRecord, ...] = ()
    max_signature_life: int | None = None


UNSIGNED = Dnssec()


class DnssecChange(Struct, frozen=True, kw_only=True):
    add: Dnssec = UNSIGNED
    remove: Dnssec = UNSIGNED
    remove_all: bool = False
    remove_key_tags: tuple[int, ...] = ()  # how secDNS-1.0 names records
    urgent: bool = False


def revised_dnssec(old: Dnssec, change: DnssecChange, policy: Policy) -> Dnssec:
    add, remove = change.add, change.remove
    for option, used, field in (
        ("urgent", change.urgent, "update"),
        ("maxSigLife", add.max_signature_life, "maxSigLife"),
    ):
        if used and option not in policy.dnssec_options:
            policy.refuse(refusals.DnssecOptionNotOffered(field, option=option))
    for record in add.ds:
        _verify_ds(record, policy)
    for key in add.keys:
        _verify_key(key, policy)
    kept = UNSIGNED if change.remove_all else old
    # §5.2.5: removals come first, and a DS is known by its four fields, whatever key came with it.
    tags = edited("keyTag", (record.key_tag for record in kept.ds), (), change.remove_key_tags, refuse=policy.refuse)
    ds = edited(
        "dsData",
        (record for record in kept.ds if record.key_tag in tags),
        add.ds,
        remove.ds,
        key=str,
        replaceable=True,
        refuse=policy.refuse,
    )
    keys = edited("keyData", kept.keys, add.keys, remove.keys, key=str, replaceable=True, refuse=policy.refuse)
    field = "dsData" if add.ds else "keyData"
    if (ds or remove.ds) and (keys or remove.keys):  # §4: only <secDNS:all> leads from one to the other
        raise refusals.MixedDnssecInterfaces(field)
    if (ds and policy.dnssec_interface == "key") or (keys and policy.dnssec_interface == "ds"):
        policy.refuse(refusals.DnssecInterfaceNotOffered(field, field=field))
    if len(ds + keys) > policy.max_dnssec_records:
        policy.refuse(refusals.TooManyDnssecRecords(field, most=policy.max_dnssec_records))
    return Dnssec(ds, keys, add.max_signature_life or old.max_signature_life)


def _verify_ds(record: DsRecord, policy: Policy) -> None:
    _require_among("alg", record.algorithm, policy.dnssec_algorithms, policy)
    _require_among("digestType", record.digest_type, policy.dnssec_digest_types, policy)
    digits = 2 * DIGEST_BYTES.get(record.digest_type, 0)
    if digits and len(record.digest) != digits:
        policy.refuse(
            refusals.WrongDigestLength(
                "digest", type=record.digest_type, digits=digits, value=record.digest, actual=len(record.digest)
            )
        )
    if record.key is not None:
        _verify_key(record.key, policy)


def _verify_key(key: KeyRecord, policy: Policy) -> None:
    if key.protocol != 3:  # RFC 4034 §2.1.2
        policy.refuse(refusals.WrongKeyProtocol("protocol", value=key.protocol))
    _require_among("flags", key.flags, policy.dnssec_key_flags, policy)
    _require_among("alg", key.algorithm, policy.dnssec_algorithms, policy)


def _require_among(field: str, value: int, accepted: tuple[int, ...], policy: Policy) -> None:
    if value not in accepted:
        policy.refuse(refusals.DnssecValueNotAccepted(field, field=field, value=value, accepted=accepted))
