"""Autonomous system numbers (draft-neves-epp-asn-00)."""

import re
from collections.abc import Iterable
from datetime import datetime
from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.objects.base import Change, ContactRole, Draft, ExpiringObject, Reference, Request
from simulator.registry.objects.edits import edited
from simulator.registry.objects.periods import Periods
from simulator.registry.objects.repository import RESERVED, Repository
from simulator.registry.objects.statuses import Operation
from simulator.registry.objects.transfers import Transfers
from simulator.registry.refusals.codes import Refuse
from simulator.registry.refusals.text import Text

if TYPE_CHECKING:
    from simulator.registry.br.registry import BrRegistry

LARGEST = 2**32 - 1
_DECIMAL = re.compile(r"\+?0*([1-9][0-9]{0,9})")


class AsnChange(Change, frozen=True, kw_only=True):
    organization: str | None = None
    add_contacts: tuple[ContactRole, ...] = ()
    remove_contacts: tuple[ContactRole, ...] = ()
    # The added contacts replace all others in their roles.
    new_contacts: tuple[ContactRole, ...] = ()
    add_in: tuple[str, ...] = ()
    remove_in: tuple[str, ...] = ()
    add_out: tuple[str, ...] = ()
    remove_out: tuple[str, ...] = ()
    created: datetime | None = None


class AsnDraft(Draft, frozen=True, kw_only=True):
    number: str
    content: AsnChange


class Asn(ExpiringObject[AsnChange], frozen=True, kw_only=True):
    organization: str = ""
    contacts: tuple[ContactRole, ...] = ()
    as_in: tuple[str, ...] = ()
    as_out: tuple[str, ...] = ()


class Asns(Repository[Asn]):
    kind = "asn"
    object_type = Asn
    id_field = "number"
    reviewable = (*Repository.reviewable, Operation.RENEW)
    registry: "BrRegistry"

    def __init__(self, registry: "BrRegistry") -> None:
        super().__init__(registry)
        self.periods, self.transfers = Periods(self), Transfers(self, needs_auth_info=False)

    def key(self, spelled: str) -> str:
        decimal = _DECIMAL.fullmatch(spelled)
        if decimal is None or int(decimal[1]) > LARGEST:
            raise refusals.InvalidAsn("number", value=spelled, most=LARGEST)
        return decimal[1]

    def as_typed(self, spelled: str) -> str:
        return spelled.upper().removeprefix("AS")

    def withheld(self, key: str) -> Text | None:
        is_reserved = int(key) in self.registry.policy.reserved_asns
        return RESERVED if is_reserved and self.policy.enforces(refusals.Reserved) else None

    def references(self, obj: Asn) -> Iterable[Reference]:
        return [("organization", obj.organization), *(("contact", each.id) for each in obj.contacts)]

    def identified(self, obj: Asn) -> Asn:
        return replace(obj, roid=f"{obj.id}-{self.policy.roid_suffix}")

    def build(self, client: str, spelled: str, content: AsnChange) -> Asn:
        number = self.unused_key(spelled)
        self.require_offered(number)
        expires = self.policy.default_period.after(self.now)
        return self.revised(Asn(id=number, sponsor=client, creator=client, created=self.now, expires=expires), content)

    def create(self, request: Request, draft: AsnDraft) -> Asn:
        return self.admit(request, self.build(request.client, draft.number, draft.content).keeping(draft.kept))

    def revised(self, obj: Asn, change: AsnChange) -> Asn:
        organizations, organization = self.registry.organizations, obj.organization
        # Naming the present holder again is no change, even while it could not be given a new ASN.
        if change.organization is not None and organizations.key(change.organization) != organization:
            organization = organizations.holder(obj.sponsor, change.organization).id
        if change.created is not None and change.created > min(self.now, obj.expires):
            self.policy.refuse(refusals.CreationDateOutOfRange("creation_date"))
        return replace(
            obj,
            organization=organization,
            contacts=self._revised_contacts(obj, change),
            as_in=_edited_lines("asIn", obj.as_in, change.add_in, change.remove_in, self.policy.refuse),
            as_out=_edited_lines("asOut", obj.as_out, change.add_out, change.remove_out, self.policy.refuse),
            created=change.created or obj.created,
        )

    def _revised_contacts(self, asn: Asn, change: AsnChange) -> tuple[ContactRole, ...]:
        contacts = self.registry.contacts
        roles = contacts.edited_roles(asn.contacts, (), change.remove_contacts)
        added = change.add_contacts
        if change.add_in or change.add_out:  # the schema wants a contact beside them, even if none is new
            added = tuple(each for each in added if ContactRole(each.role, contacts.key(each.id)) not in roles)
        roles = contacts.edited_roles(roles, added, ())
        replaced = {contact.role for contact in change.new_contacts}
        roles = contacts.edited_roles(tuple(c for c in roles if c.role not in replaced), change.new_contacts, ())
        if not roles:
            raise refusals.AsnNeedsContact("contact")
        return roles


def _edited_lines(
    field: str, lines: tuple[str, ...], add: tuple[str, ...], remove: tuple[str, ...], refuse: Refuse
) -> tuple[str, ...]:
    if "" in add:
        refuse(refusals.BlankValue(field, field=field))
    return edited(field, lines, filter(None, add), remove, replaceable=True, refuse=refuse)
