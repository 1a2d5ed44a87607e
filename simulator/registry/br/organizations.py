"""The holders of domains and ASNs (brorg-1.0)."""

from collections.abc import Iterable
from datetime import datetime
from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.br import tax_ids
from simulator.registry.contacts import ContactChange, ContactDetails, ContactDraft
from simulator.registry.messages import ChangeNotice, OutcomeNotice
from simulator.registry.objects.base import ContactRole, Reference, RegistryObject, Request
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import PROHIBITIONS, Operation
from simulator.registry.refusals.codes import Refusal
from simulator.registry.refusals.text import say

if TYPE_CHECKING:
    from simulator.registry.br.registry import BrRegistry


class OrganizationDraft(ContactDraft, frozen=True, kw_only=True):
    contact_id: str
    contacts: tuple[ContactRole, ...]
    responsible: str = ""


class OrganizationChange(ContactChange, frozen=True, kw_only=True):
    add_contacts: tuple[ContactRole, ...] = ()
    remove_contacts: tuple[ContactRole, ...] = ()
    responsible: str | None = None
    expires: datetime | None = None
    suspended: bool | None = None


class Organization(RegistryObject[OrganizationChange], frozen=True, kw_only=True):
    contact_id: str  # what <contact:id> shows. Look-ups go by `id`
    details: ContactDetails
    contacts: tuple[ContactRole, ...] = ()
    responsible: str = ""
    expires: datetime | None = None
    suspended: bool = False

    @property
    def admin(self) -> str:
        return next(contact.id for contact in self.contacts if contact.role == "admin")


class Organizations(Repository[Organization]):
    kind = "organization"
    object_type = Organization
    id_field = "organization"
    settable = PROHIBITIONS[Operation.DELETE] + PROHIBITIONS[Operation.UPDATE]
    registry: "BrRegistry"

    def key(self, spelled: str) -> str:
        if spelled in self.objects:
            return spelled
        shown = tax_ids.punctuated(spelled, self.policy.refuse)
        other = tax_ids.other_spelling(shown)
        if other in self.objects or (self.registry.policy.pad_cnpj and len(other) > len(shown)):
            return other
        return shown

    def references(self, obj: Organization) -> Iterable[Reference]:
        return [("contact", contact.id) for contact in obj.contacts]

    def build(self, client: str, draft: OrganizationDraft) -> Organization:
        blank = Organization(
            id=self.unused_key(draft.id),
            sponsor=client,
            creator=client,
            created=self.now,
            contact_id=draft.contact_id,
            details=self.registry.contacts.verified(draft.details),
            responsible=draft.responsible,
            auth_info=self.next_auth_info("", draft.auth_info),
        )
        return self.revised(blank, OrganizationChange(add_contacts=draft.contacts)).keeping(draft.kept)

    def create(self, request: Request, draft: OrganizationDraft) -> Organization:
        """Always answered with 1001. Without a review it is confirmed at once: clients go straight on to a domain."""
        organization = self.admit(request, self.build(request.client, draft))
        if organization.review is None:
            self.report_outcome(organization, OutcomeNotice(True, request))
        return organization

    def revised(self, obj: Organization, change: OrganizationChange) -> Organization:
        contacts = self.registry.contacts
        roles = contacts.edited_roles(obj.contacts, change.add_contacts, change.remove_contacts)
        if not any(contact.role == "admin" for contact in roles):
            raise refusals.MissingContact("organization", id=obj.id, role="admin")
        return replace(
            obj,
            details=contacts.revised_details(obj.details, change),
            contacts=roles,
            auth_info=self.next_auth_info(obj.auth_info, change.auth_info),
            responsible=obj.responsible if change.responsible is None else change.responsible,
            expires=change.expires or obj.expires,
            suspended=obj.suspended if change.suspended is None else change.suspended,
        )

    def holder(self, client: str, spelled: str) -> Organization:
        """An organization that may be given a domain or an ASN."""
        organization = self.linkable(spelled, "organization")
        if self.registry.policy.own_organizations_only:
            self.require_sponsor(client, organization)
        if organization.suspended:
            raise self.blocked_by(organization, "suspended")
        return organization

    def hand_over(self, organization: Organization, gaining: str) -> Organization:
        """The holder has chosen another provider on the registry's web site. Both providers are told."""
        if pending := self.pending_operation(organization):
            raise self.blocked_by(organization, self.pending_status(pending))
        moved = self.save(replace(organization, sponsor=gaining, transferred=self.now))
        news = say("{id} has changed its provider to {client}.", id=moved.id, client=gaining)
        notice = ChangeNotice("update", self.registry.next_transaction_id())
        for client in (organization.sponsor, gaining):
            self.notify(client, replace(moved, auth_info=""), news, notice)
        return moved

    def holdings(self, key: str, kind: str) -> list[str]:
        return [held for held_kind, held in self.users(key) if held_kind == kind]

    def still_used(self, obj: Organization) -> Refusal:
        return refusals.OrganizationInUse("organization", id=obj.id)
