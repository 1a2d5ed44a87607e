"""secDNS-1.0 (RFC 4310), which Registro.br's older clients send."""

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Audience, Call
from simulator.epp.mappings.secdns import SecDns, read_ds
from simulator.epp.namespaces import SECDNS_1_0
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry.domains.dnssec import UNSIGNED, Dnssec, DnssecChange
from simulator.registry.domains.objects import Domain, DomainChange
from simulator.registry.objects.base import View


class OldSecDns(SecDns):
    """The secDNS-1.0 extension, which states maxSigLife for each record.

    A domain keeps only one value: the shortest in the last command that gave any.
    """

    namespace = SECDNS_1_0
    xml = Writer(SECDNS_1_0)

    def read_update(self, call: Call, part: Part, change: DomainChange) -> DomainChange:
        dnssec = DnssecChange(
            add=self.read_records(part.get("add") or part.get("chg")),
            remove_all="chg" in part,  # §3.2.5: chg replaces every record
            remove_key_tags=tuple(tag.number for tag in part.all("rem", "keyTag")),
            urgent=part.flag("urgent"),
        )
        return replace(change, dnssec=dnssec)

    def describe(self, view: View[Domain], audience: Audience) -> Xml:
        dnssec = view.object.dnssec
        life = self.xml.leaf("maxSigLife", dnssec.max_signature_life)
        return self.xml.root("infData", *(self.ds_data(each, life) for each in dnssec.ds)) if dnssec.ds else NOTHING

    def read_records(self, part: Part | None) -> Dnssec:
        if part is None:
            return UNSIGNED
        life = min((each.number for each in part.all("dsData", "maxSigLife")), default=None)
        return Dnssec(tuple(map(read_ds, part.all("dsData"))), (), life)
