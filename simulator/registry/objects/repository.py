"""Check, create, update and delete for every kind of object, and who may do them."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any, ClassVar

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.billing.money import ZERO
from simulator.registry.billing.prices import Priced
from simulator.registry.credentials.auth_info import require_form, require_strong
from simulator.registry.credentials.issuing import issued_auth_info
from simulator.registry.messages import ChangeNotice, ChangeOperation, Message, Notice, OutcomeNotice
from simulator.registry.objects.base import AuthInfo, Change, ObjectT, RegistryObject, Request, Review, View
from simulator.registry.objects.disuse import Disuse
from simulator.registry.objects.reviews import Reviews
from simulator.registry.objects.statuses import LINKED, OK, PENDING, PROHIBITIONS, Operation, Status, edited_statuses
from simulator.registry.objects.store import Store
from simulator.registry.objects.transfers import Transfers
from simulator.registry.refusals.codes import Refusal, StatusProhibits, ValueSyntaxError
from simulator.registry.refusals.text import Text, say

if TYPE_CHECKING:
    from simulator.registry.objects.periods import Periods
    from simulator.registry.registry import Registry

OPERATOR = "registry"
IN_USE = say("In use")
INVALID = say("Invalid syntax")
RESERVED = say("Reserved")


class Repository(Store[ObjectT]):
    """`update` and `delete` return whether the action is still pending."""

    reviewable: ClassVar[tuple[Operation, ...]] = (Operation.CREATE, Operation.UPDATE, Operation.DELETE)
    settable: ClassVar[tuple[str, ...]] = ()  # the statuses that a client or the operator can add
    has_auth_info: ClassVar[bool] = False
    transfers: Transfers[ObjectT] | None = None  # for a kind that can change its sponsor
    periods: "Periods[Any]"  # only of a kind that expires

    def __init__(self, registry: "Registry") -> None:
        super().__init__(registry)
        self.reviews = Reviews(self)
        self.disuse = Disuse(self)

    def save(self, obj: ObjectT) -> ObjectT:
        if not self.disuse.is_watched:
            return super().save(obj)
        old, new = self.objects.get(obj.id), super().save(self.disuse.marked(obj))
        self.disuse.follow_links(old, new)
        return new

    def discard(self, obj: ObjectT) -> None:
        old = self.objects[obj.id]
        super().discard(obj)
        if self.disuse.is_watched:
            self.disuse.follow_links(old, None)

    def unavailable(self, spelled: str) -> Text | None:
        """Why a create would fail, in the 32 characters that a check may give."""
        try:
            key = self.key(spelled)
        except ValueSyntaxError:
            return INVALID
        return IN_USE if key in self.objects else self.withheld(key)

    def withheld(self, key: str) -> Text | None:
        """Return the reason why a valid, unused id still cannot be created, or None if it can."""
        return None

    def require_offered(self, key: str) -> None:
        if reason := self.withheld(key):
            self.policy.refuse(refusals.Reserved(self.id_field, value=key, reason=reason))

    def unused_key(self, spelled: str) -> str:
        key = self.key(spelled)
        if key in self.objects:
            raise refusals.AlreadyExists(self.id_field, value=spelled)
        return key

    def identified(self, obj: ObjectT) -> ObjectT:
        return replace(obj, roid=self.registry.roids.next(self.kind, obj.id))

    def charge(self, request: Request, command: Priced, key: str, months: int) -> Decimal:
        """The last check of a command, and its first change. Most kinds of object cost nothing."""
        return ZERO

    def create(self, request: Request, draft: Any) -> Any:
        """Verify the kind's own `Draft`, and return what was made of it."""
        raise NotImplementedError

    def admit(self, request: Request, obj: ObjectT, paid: Decimal = ZERO) -> ObjectT:
        """Store a new object that has passed every check."""
        obj = self.identified(obj)
        if "create" in self.policy.issued_auth_info.at and self.has_auth_info and not obj.auth_info:
            obj = replace(obj, auth_info=issued_auth_info(self.registry, obj))
        return self.reviews.hold(request, Operation.CREATE, obj, paid=paid) or self.activate(obj, paid)

    def activate(self, obj: ObjectT, paid: Decimal) -> ObjectT:
        return self.save(obj)

    def update(self, request: Request, spelled: str, change: Change) -> bool:
        obj = self.sponsored_by(request.client, spelled)
        self.require_content(request, change)
        revised = self.verify_update(obj, change)
        if self.reviews.hold(request, Operation.UPDATE, obj, change=change):
            return True
        self.save_revision(obj, revised)
        return False

    def require_content(self, request: Request, change: Change) -> None:
        """RFC 5731 §3.2.5: an extension is content too, and the real registry would read one that we ignore."""
        if change == type(change)() and not request.has_ignored_parts:
            self.policy.refuse(refusals.EmptyUpdate("update"))

    def verify_update(self, obj: ObjectT, change: Change) -> ObjectT:
        self.require_allowed(obj, Operation.UPDATE, lifted=change.remove_statuses)
        settable = [value for value in self.settable if value.startswith("client")]
        statuses = edited_statuses(
            obj.statuses, change.add_statuses, change.remove_statuses, settable, self.policy.refuse
        )
        require_strong(getattr(change, "auth_info", None), self.policy)  # Not every kind has one.
        revised = self.revised(obj, change).keeping(change.kept, self.policy.refuse)
        return replace(revised, statuses=statuses, updater=obj.sponsor, updated=self.now)

    def revised(self, obj: ObjectT, change: Any) -> ObjectT:
        """The object as it would be with all of the change but its statuses. Stores nothing."""
        raise NotImplementedError

    def save_revision(self, old: ObjectT, new: ObjectT) -> None:
        self.save(new)

    def delete(self, request: Request, spelled: str) -> bool:
        obj = self.sponsored_by(request.client, spelled)
        self.verify_delete(obj)
        if obj.in_transfer and self.transfers:
            obj = self.transfers.settle(obj, "serverCancelled", request)
        return bool(self.reviews.hold(request, Operation.DELETE, obj)) or self.erase(obj, self.now, request, request)

    def verify_delete(self, obj: ObjectT) -> None:
        self.require_allowed(obj, Operation.DELETE)
        if self.is_used(obj.id):
            self.refuse_in_use(obj)

    def refuse_in_use(self, obj: ObjectT) -> None:
        """Only a kind whose users can do without it lets a policy switch this off."""
        raise self.still_used(obj)

    def still_used(self, obj: ObjectT) -> Refusal:
        return refusals.ObjectInUse(self.id_field, id=obj.id)

    def erase(self, obj: ObjectT, requested: datetime, request: Request, unanswered: Request | None) -> bool:
        """Carry out a delete. If that takes time, return True, and tell `unanswered` when it is done."""
        self.discard(obj)
        return False

    def decide(self, spelled: str, approve: bool, reason: Text | None = None) -> OutcomeNotice:
        return self.reviews.decide(self.get(spelled), approve, reason)

    def carry_out(self, obj: ObjectT, review: Review[Any]) -> None:
        """Do what an approved command asked for."""
        if review.operation is Operation.CREATE:
            self.activate(obj, review.paid)
        elif review.operation is Operation.RENEW:
            self.periods.extend(obj, review.months, review.paid)
        elif review.change is not None:
            self.save_revision(obj, self.verify_update(obj, review.change))
        else:
            self.verify_delete(obj)
            self.erase(obj, review.requested, review.request, None)

    def report_outcome(self, obj: ObjectT, outcome: OutcomeNotice) -> OutcomeNotice:
        self.notify(outcome.request.client, obj, self.outcome_text(obj, outcome), outcome)
        return outcome

    def outcome_text(self, obj: ObjectT, outcome: OutcomeNotice) -> Text:
        if outcome.approved:
            return say("Pending action completed successfully.")
        if outcome.reason is None:
            return say("Pending action denied.")
        return say("Pending action denied: {reason}", reason=outcome.reason)

    def deadlines(self, obj: ObjectT) -> Iterator[tuple[str, datetime]]:
        if obj.review is not None and obj.review.due is not None:
            yield "review", obj.review.due
        if obj.transfer is not None and obj.in_transfer:
            yield "transfer_approval", obj.transfer.settled
        if self.disuse.period:
            yield from self.disuse.deadlines(obj)

    def event_handlers(self) -> Iterable[object]:
        return (self, self.reviews, self.transfers, self.disuse)

    def pending_operation(self, obj: ObjectT) -> Operation | None:
        if obj.review is not None:
            return obj.review.operation
        return Operation.TRANSFER if obj.transfer and obj.in_transfer else None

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

    def related(self, obj: ObjectT) -> dict[str, list[str]]:
        """Further keys for a listing, each with the ids of other objects of this kind."""
        return {}

    def sponsored_by(self, client: str, spelled: str) -> ObjectT:
        obj = self.get(spelled)
        self.require_sponsor(client, obj)
        return obj

    def require_sponsor(self, client: str, obj: ObjectT) -> None:
        if obj.sponsor != client:
            raise refusals.NotSponsor(self.id_field, id=obj.id)

    def require_allowed(self, obj: ObjectT, operation: Operation, lifted: Iterable[Status] = ()) -> None:
        pending = self.pending_operation(obj)
        if pending and not self.passes(obj, pending, operation):
            raise self.blocked_by(obj, self.pending_status(pending))
        if not obj.statuses:
            return
        lifted_by_client = {status.value for status in lifted if status.value.startswith("client")}
        for status in obj.statuses:
            if status.value in PROHIBITIONS[operation] and status.value not in lifted_by_client:
                self.policy.refuse(self.blocked_by(obj, status.value))

    def passes(self, obj: ObjectT, pending: Operation, operation: Operation) -> bool:
        """Whether the policy lets an operation go ahead although another is pending."""
        return pending is Operation.TRANSFER and self.passes_transfer(operation)

    def passes_transfer(self, operation: Operation) -> bool:
        """Whether a pending transfer allows it. What needs review never passes: only one action can be pending."""
        return operation in self.policy.during_transfer and operation not in self.reviews.reviewed

    def blocked_by(self, obj: ObjectT, status: str, field: str | None = None) -> StatusProhibits:
        return refusals.ProhibitedByStatus(field or self.id_field, value=obj.id, status=status)

    def linkable(self, spelled: str, field: str) -> ObjectT:
        """An object that another may come to depend on."""
        obj = self.get(spelled, field)
        if (pending := self.pending_operation(obj)) and pending in (Operation.CREATE, Operation.DELETE):
            raise self.blocked_by(obj, self.pending_status(pending), field)
        return obj

    def next_auth_info(self, old: str, new: str | None) -> str:
        """Return the authInfo after an update. A `new` of None keeps the old value, and an empty string unsets it."""
        if new is not None:
            require_form(new, self.policy)
        return old if new is None else new

    def verify_info_proof(self, client: str, obj: ObjectT, proof: AuthInfo | None) -> None:
        """The sponsor needs no authInfo for an info, but under RFC 9154 §5.3 one that it sends has to match."""
        if proof is not None and (client != obj.sponsor or self.policy.secure_auth_info):
            self.require_auth_info(obj, proof)

    def require_auth_info(self, obj: ObjectT, proof: AuthInfo) -> None:
        owner: RegistryObject[Any] = obj
        if proof.roid is not None:  # RFC 4931 §3.1.2: a roid if and only if the password is a contact's
            contacts = self.registry.contacts.objects
            owners: dict[str, RegistryObject[Any]] = {
                contacts[key].roid: contacts[key] for kind, key in self.references(obj) if kind == "contact"
            }
            if proof.roid not in owners:
                self.policy.refuse(refusals.WrongAuthInfoRoid("pw", roid=proof.roid, id=obj.id))
            owner = owners.get(proof.roid, obj)
        if not owner.auth_info or owner.auth_info != proof.password:
            self.policy.refuse(refusals.WrongAuthInfo("pw", id=owner.id))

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

    def report_purge(self, obj: ObjectT, was_pending: bool = False) -> None:
        """RFC 8590 §2.1: autoPurge is only for an object that has been pendingDelete."""
        trid = self.registry.next_transaction_id()
        notice = ChangeNotice("autoPurge", trid) if was_pending else ChangeNotice("autoDelete", trid, op="purge")
        self.notify(obj.sponsor, obj, say("The registry purged {id}.", id=obj.id), notice)

    def notify(self, client: str, obj: ObjectT, text: Text, notice: Notice | None) -> None:
        silent = self.policy.poll_style.silent
        if silent and Message("", client, self.now, text, self.kind, View(obj, ()), notice).queued_by in silent:
            return
        self.registry.mailbox.post(client, self.now, text, self.kind, self.view(obj), notice)
