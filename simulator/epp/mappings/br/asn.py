"""asn-1.0 (draft-neves-epp-asn-00)."""

from collections.abc import Iterable

from simulator.epp.mappings.base import ObjectMapping, read_months, read_time
from simulator.epp.mappings.domain import read_contacts
from simulator.epp.mappings.extensions import Call, Extension
from simulator.epp.namespaces import ASN
from simulator.epp.reading import Part
from simulator.epp.responses import COMPLETED, Result, done
from simulator.epp.writing import Writer, Xml
from simulator.registry.br.asns import Asn, AsnChange, AsnDraft
from simulator.registry.br.registry import BrRegistry
from simulator.registry.objects.base import View

xml = Writer(ASN)


class AsnMapping(ObjectMapping[Asn]):
    kind = "asn"
    xml = xml
    verbs = ("check", "info", "create", "update", "renew", "delete", "transfer")
    id_element = "number"
    transfer_request_code = COMPLETED

    def __init__(self, registry: BrRegistry, extensions: Iterable[Extension]) -> None:
        super().__init__(registry, extensions)
        self.asns = registry.asns

    def read_draft(self, call: Call) -> AsnDraft:
        body = call.body
        content = AsnChange(
            organization=body["organization"].token,
            add_contacts=read_contacts(body.all("contact")),
            add_in=_lines(body, "asIn"),
            add_out=_lines(body, "asOut"),
        )
        return AsnDraft(number=self.subject(call), content=content)

    def creation_data(self, obj: Asn, *more: Xml) -> Xml:
        return xml.root("creData", self.identity(obj), xml.leaf("crDate", obj.created), xml.leaf("exDate", obj.expires))

    def read_change(self, call: Call) -> AsnChange:
        body = call.body
        return AsnChange(
            organization=body["chg"].token_of("organization") if "chg" in body else None,
            add_contacts=read_contacts(body.all("add", "contact")),
            remove_contacts=read_contacts(body.all("rem", "contact")),
            new_contacts=read_contacts(body.all("chg", "contact")),
            add_in=_lines(body, "add", "asIn"),
            remove_in=_lines(body, "rem", "asIn"),
            add_out=_lines(body, "add", "asOut"),
            remove_out=_lines(body, "rem", "asOut"),
            created=read_time(body["creation_date"], self.registry.policy.refuse) if "creation_date" in body else None,
        )

    def renew(self, call: Call) -> Result:
        """curExpDate is a dateTime here, but §3.2.3 speaks of a date, so its time of day is not compared."""
        current_expiry = read_time(call.body["curExpDate"], self.registry.policy.refuse).date()
        renewal = self.asns.periods.renew(call.request, self.subject(call), current_expiry, read_months(call))
        data = xml.root("renData", xml.leaf("number", renewal.id), xml.leaf("exDate", renewal.expires))
        return call.reply(done(renewal.pending, data))

    def info_data(self, view: View[Asn]) -> Xml:
        asn = view.object
        return xml.root(
            "infData",
            self.identity(asn),
            xml.leaf("organization", asn.organization),
            *(xml.leaf("contact", contact.id, type=contact.role) for contact in asn.contacts),
            xml.leaf("clID", asn.sponsor),
            xml.leaf("crID", asn.creator),
            xml.leaf("crDate", asn.created),
            xml.leaf("exDate", asn.expires),
            xml.leaf("upID", asn.updater),
            xml.leaf("upDate", asn.updated),
            xml.leaf("trDate", asn.transferred),
            *(xml.leaf("asIn", line) for line in asn.as_in),
            *(xml.leaf("asOut", line) for line in asn.as_out),
        )


def _lines(body: Part, *path: str) -> tuple[str, ...]:
    return tuple(part.token for part in body.all(*path))
