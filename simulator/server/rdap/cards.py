"""Contact details as jCard (RFC 7095), without those that the contact has asked to withhold."""

from typing import Any
from urllib.parse import quote

from simulator.registry.contacts import ContactDetails, Phone, PostalAddress, PostalInfo

Property = list[Any]


def card(name: str, *properties: Property) -> list[Any]:
    return ["vcard", [text("version", "4.0"), text("fn", name), *properties]]


def text(name: str, value: str) -> Property:
    return [name, {}, "text", value]


def withheld(details: ContactDetails) -> tuple[str, ...]:
    """The fields that the contact has asked not to disclose (RFC 5733 §2.9). All others are public."""
    return details.disclosure.fields if details.disclosure and not details.disclosure.allowed else ()


def contact_card(details: ContactDetails, *properties: Property) -> list[Any]:
    hidden = withheld(details)

    def forms(field: str) -> list[PostalInfo]:
        shown = (info for info in details.postal if f"{field}:{info.form}" not in hidden)
        return sorted(shown, key=lambda info: info.form != "loc")

    organizations = [text("org", info.organization) for info in forms("org") if info.organization]
    phones = {"voice": details.voice, "fax": details.fax}
    return card(
        next((info.name for info in forms("name")), ""),  # RFC 9083 §3: fn is required, and may be empty
        *properties,
        *organizations[:1],
        *(address(info.address) for info in forms("addr")[:1]),
        *(phone(kind, each) for kind, each in phones.items() if each.number and kind not in hidden),
        *([] if "email" in hidden else [text("email", details.email)]),
    )


def address(address: PostalAddress) -> Property:
    street = list(address.street) if len(address.street) > 1 else "".join(address.street)
    parts = ["", "", street, address.city, address.province, address.postal_code, ""]
    return ["adr", {"cc": address.country}, "text", parts]  # RFC 8605 §3.1


def phone(kind: str, phone: Phone) -> Property:
    extension = f";ext={quote(phone.extension, safe='')}" if phone.extension else ""
    return ["tel", {"type": [kind]}, "uri", f"tel:{phone.number}{extension}"]
