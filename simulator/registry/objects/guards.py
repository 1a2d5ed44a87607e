"""Who may do what to an object: sponsorship, authInfo and statuses."""

from collections.abc import Iterable
from typing import Any, ClassVar

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.messages import ChangeNotice, ChangeOperation, Notice
from simulator.registry.objects.base import AuthInfo, ObjectT, RegistryObject, View
from simulator.registry.objects.statuses import LINKED, OK, PENDING, PROHIBITIONS, Operation, Status, edited_statuses
from simulator.registry.objects.store import Store
from simulator.registry.refusals.codes import StatusProhibits
from simulator.registry.refusals.text import Text, say

OPERATOR = "registry"


class GuardedStore(Store[ObjectT]):
    settable: ClassVar[tuple[str, ...]] = ()

    def pending_operation(self, obj: ObjectT) -> Operation | None:
        if obj.review is not None:
            return obj.review.operation
        return Operation.TRANSFER if obj.in_transfer else None

    def pending_status(self, operation: Operation) -> str:
        return PENDING[operation]

    def statuses(self, obj: ObjectT) -> tuple[Status, ...]:
        statuses = obj.statuses
        if pending := self.pending_operation(obj):
            # RFC 4931 §2.3 forbids the pair. It arises when an update that lifts its own lock waits for review.
            shown = (status for status in statuses if status.value not in PROHIBITIONS[pending])
            statuses = (*shown, Status(self.pending_status(pending)))
        return self.with_derived_statuses(obj, statuses)

    def with_derived_statuses(self, obj: ObjectT, statuses: tuple[Status, ...]) -> tuple[Status, ...]:
        statuses = statuses or (OK,)
        return (*statuses, LINKED) if self.is_used(obj.id) else statuses  # RFC 5732 §2.3: ok may go with linked

    def view(self, obj: ObjectT) -> View[ObjectT]:
        return View(obj, self.statuses(obj))

    def sponsored_by(self, client: str, spelled: str) -> ObjectT:
        obj = self.get(spelled)
        self.require_sponsor(client, obj)
        return obj

    def require_sponsor(self, client: str, obj: ObjectT) -> None:
        if obj.sponsor != client:
            raise refusals.NotSponsor(self.id_field, id=obj.id)

    def require_allowed(self, obj: ObjectT, operation: Operation, lifted: Iterable[Status] = ()) -> None:
        if pending := self.pending_operation(obj):
            raise self.blocked_by(obj, self.pending_status(pending))
        lifted_by_client = {status.value for status in lifted if status.value.startswith("client")}
        for status in obj.statuses:
            if status.value in PROHIBITIONS[operation] and status.value not in lifted_by_client:
                raise self.blocked_by(obj, status.value)

    def blocked_by(self, obj: ObjectT, status: str, field: str | None = None) -> StatusProhibits:
        return refusals.ProhibitedByStatus(field or self.id_field, value=obj.id, status=status)

    def linkable(self, spelled: str, field: str) -> ObjectT:
        """An object that another may come to depend on."""
        obj = self.get(spelled, field)
        if (pending := self.pending_operation(obj)) in (Operation.CREATE, Operation.DELETE):
            raise self.blocked_by(obj, self.pending_status(pending), field)
        return obj

    def next_auth_info(self, old: str, new: str | None) -> str:
        """None keeps the old one, and an empty one unsets it."""
        fewest, most = self.policy.min_auth_info_length, self.policy.max_auth_info_length
        if new and not fewest <= len(new) <= most:
            raise refusals.WrongAuthInfoLength("authInfo", fewest=fewest, most=most)
        return old if new is None else new

    def require_auth_info(self, obj: ObjectT, proof: AuthInfo) -> None:
        owner: RegistryObject[Any] = obj
        if proof.roid is not None:  # RFC 4931 §3.1.2: a roid if and only if the password is a contact's
            contacts = self.registry.contacts.objects
            owners = {contacts[key].roid: contacts[key] for kind, key in self.references(obj) if kind == "contact"}
            if proof.roid not in owners:
                raise refusals.WrongAuthInfoRoid("pw", roid=proof.roid, id=obj.id)
            owner = owners[proof.roid]
        if not owner.auth_info or owner.auth_info != proof.password:
            raise refusals.WrongAuthInfo("pw", id=owner.id)

    def set_statuses(
        self, spelled: str, add: tuple[Status, ...], remove: tuple[Status, ...], reason: Text | None
    ) -> ObjectT:
        """The operator's change. It may override the client's statuses, but not make a forbidden pair."""
        obj = self.get(spelled)
        statuses = edited_statuses(obj.statuses, add, remove, self.settable)
        if pending := self.pending_operation(obj):
            for status in add:
                too_early = pending is Operation.CREATE and status.value.startswith("client")
                if status.value in PROHIBITIONS[pending] or too_early:
                    raise self.blocked_by(obj, self.pending_status(pending), "status")
        return self.save_as_operator(replace(obj, statuses=statuses), reason)

    def save_as_operator(self, obj: ObjectT, reason: Text | None) -> ObjectT:
        obj = self.save(replace(obj, updater=OPERATOR, updated=self.now))
        self.report_change(obj, "update", say("The registry updated {id}.", id=obj.id), reason)
        return obj

    def report_change(self, obj: ObjectT, operation: ChangeOperation, text: Text, reason: Text | None = None) -> None:
        self.notify(obj.sponsor, obj, text, ChangeNotice(operation, self.registry.next_transaction_id(), reason))

    def notify(self, client: str, obj: ObjectT, text: Text, notice: Notice | None) -> None:
        self.registry.mailbox.post(client, self.now, text, self.kind, self.view(obj), notice)
