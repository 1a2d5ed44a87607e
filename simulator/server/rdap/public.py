"""What anyone may know of a contact, a registrar and a name. The RDAP port and WHOIS both go by it."""

from typing import NamedTuple
from zlib import crc32

from simulator.registry.contacts import ContactDetails, PostalInfo
from simulator.registry.registrars import Registrar
from simulator.registry.registry import Registry

STATUS_CODES_URL = "https://icann.org/epp"
COMPLAINTS_URL = "https://icann.org/wicf"
_FIRST_IANA_ID, _IANA_IDS = 1_000_000, 9_000_000  # far above those that IANA has given out


class Person(NamedTuple):
    """None stands for what is redacted, and an empty text for what the contact does not have."""

    name: str | None
    organization: str | None
    street: tuple[str, ...] | None
    city: str | None
    province: str
    postal_code: str | None
    country: str
    phone: str | None
    phone_extension: str | None
    fax: str | None
    fax_extension: str | None
    email: str | None


def person(details: ContactDetails) -> Person:
    """All but the province and the country is redacted, unless `<contact:disclose flag="1">` consents to it."""
    consent = details.disclosure.fields if details.disclosure and details.disclosure.allowed else ()
    forms = sorted(details.postal, key=lambda info: info.form != "loc")

    def disclosed(field: str) -> PostalInfo | None:
        return next((info for info in forms if f"{field}:{info.form}" in consent), None)

    named, employed, located = map(disclosed, ("name", "org", "addr"))
    address = (located or forms[0]).address
    return Person(
        name=named.name if named else None,
        organization=employed.organization if employed else None,
        street=address.street if located else None,
        city=address.city if located else None,
        province=address.province,
        postal_code=address.postal_code if located else None,
        country=address.country,
        phone=details.voice.number if "voice" in consent else None,
        phone_extension=details.voice.extension if "voice" in consent else None,
        fax=details.fax.number if "fax" in consent else None,
        fax_extension=details.fax.extension if "fax" in consent else None,
        email=details.email if "email" in consent else None,
    )


class Sponsor(NamedTuple):
    id: str
    iana_id: str
    name: str
    whois_server: str
    url: str
    abuse_email: str
    abuse_phone: str = "+1.7035550100"  # a number that is kept for fiction


def sponsor(registry: Registry, client: str) -> Sponsor:
    """What no account states is made up from its id, so it is the same in every registry and every run."""
    account = registry.registrars.get(client) if client in registry.registrars.ids else Registrar(client, "")
    iana_id = str(_FIRST_IANA_ID + crc32(client.encode()) % _IANA_IDS)
    return Sponsor(client, iana_id, *account.whois_details, f"abuse@{account.site}")


def sponsor_called(registry: Registry, words: str) -> Sponsor | None:
    """By its IANA id, its client id or its name, in any case."""
    sponsors = (sponsor(registry, client) for client in registry.registrars.ids)
    wanted = words.casefold()
    return next((each for each in sponsors if wanted in (each.iana_id, each.id.casefold(), each.name.casefold())), None)


def serving(registries: list[Registry], name: str) -> list[Registry]:
    """Those that have a zone above the name, the one with the longest first."""
    above = [registry for registry in registries if registry.zones.enclosing(name)]
    return sorted(above, key=lambda registry: -len(registry.zones.enclosing(name) or ""))


def not_served(name: str) -> str:
    return f"This server does not serve the zone of {name}, and cannot say whether the name is free."
