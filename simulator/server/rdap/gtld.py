"""Objects as ICANN's gTLD RDAP profile of 2024 shows them, with people's data redacted (RFC 9537)."""

from collections.abc import Iterable
from typing import Any

from simulator.registry.contacts import Phone, PostalAddress
from simulator.registry.domains.objects import Domain
from simulator.registry.objects.base import ContactRole
from simulator.registry.registry import Registry
from simulator.server.rdap import cards, public
from simulator.server.rdap.br import BrPresenter
from simulator.server.rdap.objects import ROLES, Party, Presenter
from simulator.world.details import Json

_TITLES = {"registrant": "Registrant", "technical": "Tech"}  # The profile publishes no other contacts.
_OFFICE = PostalAddress(street=("1 Example Street",), city="Example City", country="US")


def _property(name: str) -> str:
    return f".vcardArray[1][?(@[0]=='{name}')]"


_VOICE, _FAX = (f".vcardArray[1][?(@[1].type=='{kind}')]" for kind in ("voice", "fax"))
# For each field of a `Person`: the profile's name for it, its place in the entity, and whether it stays there, empty.
_FIELDS = {
    "name": ("Name", f"{_property('fn')}[3]", True),
    "organization": ("Organization", _property("org"), False),
    "street": ("Street", f"{_property('adr')}[3][:3]", True),
    "city": ("City", f"{_property('adr')}[3][3]", True),
    "postal_code": ("Postal Code", f"{_property('adr')}[3][5]", True),
    "phone": ("Phone", _VOICE, False),
    "phone_extension": ("Phone Ext", _VOICE, False),
    "fax": ("Fax", _FAX, False),
    "fax_extension": ("Fax Ext", _FAX, False),
    "email": ("Email", _property("email"), False),
}
_OF_A_TECHNICIAN = ("name", "phone", "phone_extension", "email")


class GtldPresenter(Presenter):
    """It shows one object. `redacted` then lists what was kept back."""

    def __init__(self, registry: Registry, base: str) -> None:
        super().__init__(registry, base)
        self.redacted: list[Json] = []

    def domain(self, domain: Domain) -> Json:
        shown = super().domain(domain)
        # EPP has `ok` beside a grace status, but the profile lets `active` stand only alone.
        return shown | {"status": [each for each in shown["status"] if each != "active"] or ["active"]}

    def registrar(self, client: str) -> Json:
        sponsor = public.sponsor(self.registry, client)
        reach = [_phone("voice", sponsor.abuse_phone), cards.text("email", sponsor.abuse_email)]
        abuse = {"objectClassName": "entity", "roles": ["abuse"], "vcardArray": cards.card("Abuse contact", *reach)}
        own = self._links("entity", sponsor.iana_id) if self.is_registrar(client) else []
        return {
            "objectClassName": "entity",
            "handle": sponsor.iana_id,
            "roles": ["registrar"],
            "publicIds": [{"type": "IANA Registrar ID", "identifier": sponsor.iana_id}],
            "vcardArray": cards.card(sponsor.name, cards.text("kind", "org"), cards.address(_OFFICE), *reach),
            "entities": [abuse],
            "links": [*own, {"value": f"{self._base}/", "rel": "about", "href": sponsor.url, "type": "text/html"}],
        }

    def _contacts(self, contacts: Iterable[ContactRole]) -> list[Json]:
        first: dict[str, str] = {}  # A redaction's path finds its entity by the role, so each role has only one.
        for contact in contacts:
            first.setdefault(ROLES.get(contact.role, ""), contact.id)
        return [self._entity(self.registry.contacts.objects[first[role]], [role]) for role in _TITLES if role in first]

    def _entity(self, entity: Party, roles: Iterable[str] = ()) -> Json:
        (role,) = roles
        title, person = _TITLES[role], public.person(entity.details)
        self._redact(role, f"Registry {title} ID", ".handle", stays=False)
        for field in _FIELDS if role == "registrant" else _OF_A_TECHNICIAN:
            if getattr(person, field) is None:
                name, path, stays = _FIELDS[field]
                self._redact(role, f"{title} {name}", path, stays)
        return {"objectClassName": "entity", "roles": [role], "vcardArray": _card(person, role == "registrant")}

    def _redact(self, role: str, name: str, path: str, stays: bool) -> None:
        self.redacted.append(
            {
                "name": {"type": name},
                "postPath" if stays else "prePath": f"$.entities[?(@.roles[0]=='{role}')]{path}",
                "pathLang": "jsonpath",
                "method": "emptyValue" if stays else "removal",
                "reason": {"description": "Server policy"},
            }
        )


class BrGtldPresenter(GtldPresenter, BrPresenter):
    """A .br holder is redacted as any registrant is."""

    def _contacts(self, contacts: Iterable[ContactRole]) -> list[Json]:
        return super()._contacts(each for each in contacts if each.role != "registrant")


def _card(person: public.Person, is_registrant: bool) -> list[Any]:
    address = PostalAddress(
        street=person.street or (),
        city=person.city or "",
        province=person.province,
        postal_code=person.postal_code or "",
        country=person.country,
    )
    properties = [
        is_registrant and person.organization and cards.text("org", person.organization),
        is_registrant and cards.address(address),
        person.phone and _phone("voice", person.phone, person.phone_extension),
        is_registrant and person.fax and _phone("fax", person.fax, person.fax_extension),
        person.email and cards.text("email", person.email),
    ]
    return cards.card(person.name or "", *(each for each in properties if isinstance(each, list)))


def _phone(kind: str, number: str, extension: str | None = None) -> cards.Property:
    """The type is a plain string, which is what the paths of redactions compare it with."""
    name, _, *value = cards.phone(kind, Phone(number, extension or ""))
    return [name, {"type": kind}, *value]
