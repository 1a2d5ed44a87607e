"""Contact objects (RFC 5733)."""

import re
from typing import TYPE_CHECKING, Literal

import iso3166
from msgspec import Struct
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.credentials.auth_info import require_fit_for_create
from simulator.registry.names import dns_name
from simulator.registry.objects.base import AuthInfo, Change, ContactRole, Draft, RegistryObject, Request, View
from simulator.registry.objects.edits import edited
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import PROHIBITIONS, Operation
from simulator.registry.objects.transfers import Transfers
from simulator.registry.refusals.codes import Refuse, ValueSyntaxError

if TYPE_CHECKING:
    from simulator.registry.registry import Registry

PostalForm = Literal["int", "loc"]

_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_MAILBOX = re.compile(rf'{_ATOM}(?:\.{_ATOM})*|"(?:[ !#-\[\]-~]|\\[ -~])+"')  # RFC 5322 §3.4.1


class PostalAddress(Struct, frozen=True, kw_only=True):
    street: tuple[str, ...] = ()
    city: str
    province: str = ""
    postal_code: str = ""
    country: str


class PostalInfo(Struct, frozen=True, kw_only=True):
    form: PostalForm
    name: str
    organization: str = ""
    address: PostalAddress


class PostalChange(Struct, frozen=True, kw_only=True):
    form: PostalForm
    name: str | None = None
    organization: str | None = None
    address: PostalAddress | None = None


class Phone(Struct, frozen=True):
    """An empty number is no phone."""

    number: str = ""
    extension: str = ""


class Disclosure(Struct, frozen=True):
    """Exceptions to the greeting's data collection policy: fields such as `voice` or `name:loc`."""

    allowed: bool
    fields: tuple[str, ...]


class ContactDetails(Struct, frozen=True, kw_only=True):
    postal: tuple[PostalInfo, ...]
    voice: Phone = Phone()
    fax: Phone = Phone()
    email: str
    disclosure: Disclosure | None = None


class ContactDraft(Draft, frozen=True, kw_only=True):
    id: str
    details: ContactDetails
    auth_info: str = ""


class ContactChange(Change, frozen=True, kw_only=True):
    postal: tuple[PostalChange, ...] = ()
    voice: Phone | None = None
    fax: Phone | None = None
    email: str | None = None
    auth_info: str | None = None
    disclosure: Disclosure | None = None


class Contact(RegistryObject[ContactChange], frozen=True, kw_only=True):
    details: ContactDetails


class Contacts(Repository[Contact]):
    kind = "contact"
    object_type = Contact
    roles_are_replaceable = False
    id_field = "id"
    settable = PROHIBITIONS[Operation.DELETE] + PROHIBITIONS[Operation.TRANSFER] + PROHIBITIONS[Operation.UPDATE]

    def __init__(self, registry: "Registry") -> None:
        super().__init__(registry)
        self.transfers = Transfers(self)

    def build(self, client: str, spelled: str, details: ContactDetails, auth_info: str) -> Contact:
        key = self.unused_key(spelled)
        details, auth_info = self.verified(details), self.next_auth_info("", auth_info)
        return Contact(id=key, sponsor=client, creator=client, created=self.now, details=details, auth_info=auth_info)

    def create(self, request: Request, draft: ContactDraft) -> Contact:
        contact = self.build(request.client, draft.id, draft.details, draft.auth_info).keeping(draft.kept)
        require_fit_for_create(draft.auth_info, self.policy)
        return self.admit(request, contact)

    def info(self, client: str, spelled: str, proof: AuthInfo | None) -> View[Contact]:
        contact = self.get(spelled)
        self.verify_info_proof(client, contact, proof)
        if client == contact.sponsor:
            return self.view(contact)
        if proof is None:
            self.policy.refuse(refusals.InfoNeedsAuthInfo("id", id=contact.id))
        return self.view(replace(contact, auth_info=""))  # §3.1.2: only the sponsor sees it

    def require_auth_info(self, obj: Contact, proof: AuthInfo) -> None:
        # A roid says whose password this is. If it names the contact itself, treat it as if no roid were given.
        super().require_auth_info(obj, AuthInfo(proof.password) if proof.roid == obj.roid else proof)

    def edited_roles(
        self, current: tuple[ContactRole, ...], add: tuple[ContactRole, ...], remove: tuple[ContactRole, ...]
    ) -> tuple[ContactRole, ...]:
        """The contacts of another object after an update."""
        if not add and not remove:
            return current
        for contact in add + remove:
            if not contact.role:
                self.policy.refuse(refusals.MissingContactType("contact", value=contact.id))
        added = [ContactRole(contact.role, self.linkable(contact.id, "contact").id) for contact in add if contact.role]
        removed = [ContactRole(contact.role, self.get(contact.id, "contact").id) for contact in remove if contact.role]
        return edited(
            "contact", current, added, removed, replaceable=self.roles_are_replaceable, refuse=self.policy.refuse
        )

    def revised(self, obj: Contact, change: ContactChange) -> Contact:
        auth_info = self.next_auth_info(obj.auth_info, change.auth_info)
        return replace(obj, details=self.revised_details(obj.details, change), auth_info=auth_info)

    def revised_details(self, old: ContactDetails, change: ContactChange) -> ContactDetails:
        postal = {info.form: info for info in old.postal}
        for part in edited("postalInfo", (), change.postal, key=lambda part: part.form, refuse=self.policy.refuse):
            postal[part.form] = _merged(postal.get(part.form), part)
        return self.verified(
            ContactDetails(
                postal=tuple(postal.values()),
                voice=change.voice or old.voice,
                fax=change.fax or old.fax,
                email=change.email or old.email,
                disclosure=change.disclosure or old.disclosure,
            )
        )

    def verified(self, details: ContactDetails) -> ContactDetails:
        refuse = self.policy.refuse
        forms = (_verified_postal(info, refuse) for info in details.postal)
        postal = edited("postalInfo", (), forms, key=lambda info: info.form, refuse=refuse)
        for field, phone in (("voice", details.voice), ("fax", details.fax)):
            if phone.extension and not phone.number:
                self.policy.refuse(refusals.PhoneExtensionWithoutNumber(field, field=field, extension=phone.extension))
                details = replace(details, **{field: Phone()})
        _require_email(details.email, refuse)
        if details.disclosure is not None:
            if not details.disclosure.fields:  # §2.9
                self.policy.refuse(refusals.EmptyDisclosure("disclose"))
                details = replace(details, disclosure=None)
            elif self.policy.enforces(refusals.DisclosureNotOffered):
                raise refusals.DisclosureNotOffered("disclose")
        return replace(details, postal=postal)


def _merged(old: PostalInfo | None, part: PostalChange) -> PostalInfo:
    name = part.name or (old.name if old else None)
    address = part.address or (old.address if old else None)
    if name is None or address is None:
        raise refusals.IncompletePostalInfo("postalInfo", value=part.form)
    kept = old.organization if old else ""
    organization = kept if part.organization is None else part.organization
    return PostalInfo(form=part.form, name=name, organization=organization, address=address)


def _verified_postal(info: PostalInfo, refuse: Refuse) -> PostalInfo:
    address = info.address
    lines = [("name", info.name), ("org", info.organization), ("city", address.city), ("sp", address.province)]
    lines += [("pc", address.postal_code), *(("street", line) for line in address.street)]
    for field, line in lines:
        if info.form == "int" and not line.isascii():  # §3.2.1 and §3.2.5
            refuse(refusals.PostalInfoNotAscii(field, value=line))
        if field in ("name", "city") and not line.strip():
            refuse(refusals.BlankValue(field, field=field))
    country = address.country.upper() if address.country.isascii() else address.country
    if country not in iso3166.countries_by_alpha2:
        refuse(refusals.UnknownCountry("cc", value=address.country))
    return replace(info, address=replace(address, country=country))


def _require_email(email: str, refuse: Refuse) -> None:
    mailbox, _, domain = email.rpartition("@")
    try:
        dns_name(domain, any_hyphens=True)
    except ValueSyntaxError:
        mailbox = ""
    if len(mailbox) > 64 or not _MAILBOX.fullmatch(mailbox):
        refuse(refusals.InvalidEmail("email", value=email))
