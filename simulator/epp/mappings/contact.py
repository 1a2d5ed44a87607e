"""contact-1.0 (RFC 5733)."""

from typing import Any

from simulator.epp.mappings.base import ObjectMapping, read_statuses
from simulator.epp.mappings.extensions import Call
from simulator.epp.namespaces import CONTACT
from simulator.epp.reading import Part, local_name
from simulator.epp.spelling import contact_id
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry.contacts import (
    Contact,
    ContactChange,
    ContactDetails,
    ContactDraft,
    Disclosure,
    Phone,
    PostalAddress,
    PostalChange,
    PostalForm,
    PostalInfo,
)
from simulator.registry.objects.base import View

xml = Writer(CONTACT)


class ContactMapping(ObjectMapping[Contact]):
    kind = "contact"
    xml = xml
    verbs = ("check", "info", "create", "update", "delete", "transfer")
    id_element = "id"
    spelled = staticmethod(contact_id)

    def subject(self, call: Call) -> str:
        spelled = call.body.token_of("id") or ""
        return (
            self.registry.contacts.meant(call.client, spelled) if self.registry.policy.contact_ids.prefix else spelled
        )

    def checked_ids(self, call: Call) -> list[str]:
        ids, style = super().checked_ids(call), self.registry.policy.contact_ids
        return (
            [self.registry.contacts.meant(call.client, each) for each in ids]
            if style.prefix or style.upper_case
            else ids
        )

    def visible(self, call: Call) -> View[Contact]:
        return self.registry.contacts.info(call.client, self.subject(call), self.proof(call.body))

    def read_draft(self, call: Call) -> ContactDraft:
        password = self.new_password(call.body) or ""
        return ContactDraft(id=call.body.token_of("id") or "", details=read_details(call.body), auth_info=password)

    def read_change(self, call: Call) -> ContactChange:
        body = call.body
        add, remove = read_statuses(body, "add"), read_statuses(body, "rem")
        if "chg" not in body:
            return ContactChange(add_statuses=add, remove_statuses=remove)
        chg = body["chg"]
        return ContactChange(
            add_statuses=add,
            remove_statuses=remove,
            postal=tuple(map(_read_postal_change, chg.all("postalInfo"))),
            voice=_read_phone(chg.get("voice")),
            fax=_read_phone(chg.get("fax")),
            email=chg.token_of("email"),
            auth_info=self.new_password(chg),
            disclosure=_read_disclosure(chg.get("disclose")),
        )

    def info_data(self, view: View[Contact]) -> Xml:
        return self.contact_data(view.object.id, view, view.object.details)

    def contact_data(self, key: str, view: View[Any], details: ContactDetails) -> Xml:
        return xml.root(
            "infData",
            xml.leaf("id", contact_id(key)),
            xml.leaf("roid", view.object.roid),
            self.status_list(view.statuses),
            *map(_postal, details.postal),
            _phone("voice", details.voice),
            _phone("fax", details.fax),
            xml.leaf("email", details.email),
            self.history(view.object),
            self.auth_info(view.object),
            _disclosure(details.disclosure),
        )


def read_details(body: Part) -> ContactDetails:
    return ContactDetails(
        postal=tuple(map(_read_postal, body.all("postalInfo"))),
        voice=_read_phone(body.get("voice")) or Phone(),
        fax=_read_phone(body.get("fax")) or Phone(),
        email=body.token_of("email") or "",
        disclosure=_read_disclosure(body.get("disclose")),
    )


def _read_form(part: Part) -> PostalForm:
    return "int" if part.attribute("type") == "int" else "loc"


def _read_postal(part: Part) -> PostalInfo:
    return PostalInfo(
        form=_read_form(part),
        name=part.line_of("name") or "",
        organization=part.line_of("org") or "",
        address=_read_address(part["addr"]) if "addr" in part else PostalAddress(city="", country=""),
    )


def _read_postal_change(part: Part) -> PostalChange:
    return PostalChange(
        form=_read_form(part),
        name=part.line_of("name"),
        organization=part.line_of("org"),
        address=_read_address(part["addr"]) if "addr" in part else None,
    )


def _read_address(part: Part) -> PostalAddress:
    return PostalAddress(
        street=tuple(street.line for street in part.all("street") if street.line),
        city=part.line_of("city") or "",
        province=part.line_of("sp") or "",
        postal_code=part.token_of("pc") or "",
        country=part.token_of("cc") or "",
    )


def _read_phone(part: Part | None) -> Phone | None:
    return None if part is None else Phone(part.token, part.attribute("x"))


def _read_disclosure(part: Part | None) -> Disclosure | None:
    if part is None:
        return None
    names = ((local_name(child), Part(child)) for child in part.element)
    fields = (f"{name}:{_read_form(child)}" if name in ("name", "org", "addr") else name for name, child in names)
    return Disclosure(part.flag("flag"), tuple(dict.fromkeys(fields)))


def _postal(info: PostalInfo) -> Xml:
    address = xml.node(
        "addr",
        *(xml.leaf("street", line) for line in info.address.street),
        xml.leaf("city", info.address.city),
        xml.leaf("sp", info.address.province or None),
        xml.leaf("pc", info.address.postal_code or None),
        xml.leaf("cc", info.address.country),
    )
    organization = xml.leaf("org", info.organization or None)
    return xml.node("postalInfo", xml.leaf("name", info.name), organization, address, type=info.form)


def _phone(name: str, phone: Phone) -> Xml:
    return xml.leaf(name, phone.number or None, x=phone.extension or None)


def _disclosure(disclosure: Disclosure | None) -> Xml:
    if disclosure is None:
        return NOTHING
    fields = (field.partition(":") for field in disclosure.fields)
    return xml.node(
        "disclose", *(xml.node(name, type=form or None) for name, _, form in fields), flag=disclosure.allowed
    )
