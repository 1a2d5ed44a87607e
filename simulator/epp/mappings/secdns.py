"""secDNS-1.1 (RFC 5910)."""

from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Audience, Call, Extension
from simulator.epp.namespaces import SECDNS
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry import refusals
from simulator.registry.domains.dnssec import UNSIGNED, Dnssec, DnssecChange, DsRecord, KeyRecord
from simulator.registry.domains.objects import Domain, DomainChange, DomainDraft
from simulator.registry.objects.base import View


class SecDns(Extension):
    namespace = SECDNS
    extends: ClassVar = {"domain:create": "create", "domain:update": "update"}
    describes = ("domain",)
    xml = Writer(SECDNS)

    def read_create(self, call: Call, part: Part, draft: DomainDraft) -> DomainDraft:
        require_one_version(part, draft.dnssec != UNSIGNED)
        return replace(draft, dnssec=self.read_records(part))

    def read_update(self, call: Call, part: Part, change: DomainChange) -> DomainChange:
        require_one_version(part, change.dnssec is not None)
        if not len(part.element):  # §5.2.5
            call.registry.policy.refuse(refusals.EmptyDnssecUpdate("update"))
        add = self.read_records(part.get("add"))
        if life := self.read_records(part.get("chg")).max_signature_life:
            add = replace(add, max_signature_life=life)
        dnssec = DnssecChange(
            add=add,
            remove=self.read_records(part.get("rem")),
            remove_all=any(flag.truth for flag in part.all("rem", "all")),
            urgent=part.flag("urgent"),
        )
        return replace(change, dnssec=dnssec)

    def describe(self, view: View[Domain], audience: Audience) -> Xml:
        dnssec = view.object.dnssec
        if not dnssec.ds and not dnssec.keys:
            return NOTHING
        life = self.xml.leaf("maxSigLife", dnssec.max_signature_life)
        return self.xml.root("infData", life, *map(self.ds_data, dnssec.ds), *map(self.key_data, dnssec.keys))

    def read_records(self, part: Part | None) -> Dnssec:
        if part is None:
            return UNSIGNED
        life = part["maxSigLife"].number if "maxSigLife" in part else None
        return Dnssec(tuple(map(read_ds, part.all("dsData"))), tuple(map(_read_key, part.all("keyData"))), life)

    def ds_data(self, record: DsRecord, life: Xml = NOTHING) -> Xml:
        leaf = self.xml.leaf
        return self.xml.node(
            "dsData",
            leaf("keyTag", record.key_tag),
            leaf("alg", record.algorithm),
            leaf("digestType", record.digest_type),
            leaf("digest", record.digest),
            life,
            self.key_data(record.key) if record.key else NOTHING,
        )

    def key_data(self, key: KeyRecord) -> Xml:
        fields = {"flags": key.flags, "protocol": key.protocol, "alg": key.algorithm}
        numbers = (self.xml.leaf(name, value) for name, value in fields.items())
        return self.xml.node("keyData", *numbers, self.xml.leaf("pubKey", key.public_key))


def require_one_version(part: Part, other_came: bool) -> None:
    if other_came:
        raise refusals.MixedDnssecVersions().at(part.element)


def read_ds(part: Part) -> DsRecord:
    key = _read_key(part["keyData"]) if "keyData" in part else None
    return DsRecord(part["keyTag"].number, part["alg"].number, part["digestType"].number, part["digest"].token, key)


def _read_key(part: Part) -> KeyRecord:
    return KeyRecord(part["flags"].number, part["protocol"].number, part["alg"].number, part["pubKey"].token)
