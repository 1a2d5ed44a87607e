"""Contact objects (RFC 5733)."""

import re
from collections.abc import Iterable
from datetime import datetime
from typing import TYPE_CHECKING, Literal

import iso3166
from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.credentials.auth_info import require_fit_for_create
from simulator.registry.credentials.issuing import issued_auth_info, made_up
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
_FIRST_NUMBER = 100  # An id has at least three characters.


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
    unused_since: datetime | UnsetType = UNSET  # only where the policy deletes unused ones


class Contacts(Repository[Contact]):
    kind = "contact"
    object_type = Contact
    roles_are_replaceable = False
    id_field = "id"
    has_auth_info = True
    settable = PROHIBITIONS[Operation.DELETE] + PROHIBITIONS[Operation.TRANSFER] + PROHIBITIONS[Operation.UPDATE]

    def __init__(self, registry: "Registry") -> None:
        super().__init__(registry)
        self.transfers = Transfers(self)

    def key(self, spelled: str) -> str:
        return spelled.upper() if self.policy.contact_ids.upper_case else spelled

    def groups(self, obj: Contact) -> Iterable[str]:
        return (_likeness(obj, obj.sponsor),) if self.policy.transfer_style.contacts == "reuse" else ()

    def meant(self, client: str, spelled: str) -> str:
        """The id that a contact command means. It may leave out the prefix that the server put before it."""
        key = self.key(spelled)
        if self.policy.contact_ids.chosen_by == "server" or key in self.objects:
            return key
        is_whole = key.startswith(tuple(map(self._prefix, self.registry.registrars.ids)))
        return key if is_whole else self._prefix(client) + key

    def build(self, client: str, spelled: str, details: ContactDetails, auth_info: str) -> Contact:
        key = self.unused_key(spelled)
        details, auth_info = self.verified(details), self.next_auth_info("", auth_info)
        return Contact(id=key, sponsor=client, creator=client, created=self.now, details=details, auth_info=auth_info)

    def create(self, request: Request, draft: ContactDraft) -> Contact:
        client, style = request.client, self.policy.contact_ids
        key = draft.id if style.chosen_by == "client" else ""
        if key and style.prefix:
            key = self._prefix(client) + self.key(key).removeprefix(self._prefix(client))
        contact = self.build(client, key, draft.details, draft.auth_info).keeping(draft.kept)
        require_fit_for_create(draft.auth_info, self.policy)
        return self.admit(request, contact if key else replace(contact, id=self._new_id(client)))

    def copied_for(self, client: str, key: str) -> str:
        """The id of a contact that the client sponsors, with the data of this one."""
        old = self.objects[key]
        if old.sponsor == client:
            return key
        for same in self.grouped(_likeness(old, client)):
            if not self.pending_operation(same):
                return same.id
        new = self.identified(
            Contact(
                id=self._new_id(client),
                sponsor=client,
                creator=client,
                created=self.now,
                details=old.details,
                kept=old.kept,
            )
        )
        auth_info = "" if self.policy.secure_auth_info else issued_auth_info(self.registry, new)
        return self.save(replace(new, auth_info=auth_info)).id

    def _prefix(self, client: str) -> str:
        return self.key(self.policy.contact_ids.prefix.format(client=client))

    def _new_id(self, client: str) -> str:
        style = self.policy.contact_ids
        while True:
            own = str(_FIRST_NUMBER + self.registry.ledger.next("contact_id"))
            if style.alphabet != "counter":
                own = made_up(self.registry, style.alphabet, style.length, own)
            if (key := self._prefix(client) + self.key(own)) not in self.objects:
                return key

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


def _likeness(contact: Contact, sponsor: str) -> str:
    return repr((sponsor, contact.details, contact.kept))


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
