"""Check, create, update and delete for every kind of object, at once or after offline review."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, ClassVar

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.messages import OutcomeNotice
from simulator.registry.objects.base import Change, ObjectT, Request, Review
from simulator.registry.objects.guards import GuardedStore
from simulator.registry.objects.statuses import Operation, edited_statuses
from simulator.registry.refusals.codes import (
    Refusal,
    ValueSyntaxError,
)
from simulator.registry.refusals.text import Text, say

IN_USE = say("In use")
INVALID = say("Invalid syntax")
RESERVED = say("Reserved")


class Repository(GuardedStore[ObjectT]):
    """`update` and `delete` return whether the action is still pending."""

    reviewable: ClassVar[tuple[Operation, ...]] = (Operation.CREATE, Operation.UPDATE, Operation.DELETE)

    def unavailable(self, spelled: str) -> Text | None:
        """Why a create would fail, in the 32 characters that a check may give."""
        try:
            key = self.key(spelled)
        except ValueSyntaxError:
            return INVALID
        return IN_USE if key in self.objects else self.withheld(key)

    def withheld(self, key: str) -> Text | None:
        """Why a valid id that is not in use is still not to be had."""
        return None

    def require_offered(self, key: str) -> None:
        if reason := self.withheld(key):
            raise refusals.Reserved(self.id_field, value=key, reason=reason)

    def unused_key(self, spelled: str) -> str:
        key = self.key(spelled)
        if key in self.objects:
            raise refusals.AlreadyExists(self.id_field, value=spelled)
        return key

    def identified(self, obj: ObjectT) -> ObjectT:
        return replace(obj, roid=self.registry.next_roid(self.kind))

    def admit(self, request: Request, obj: ObjectT) -> ObjectT:
        """Store a new object that has passed every check."""
        obj = self.identified(obj)
        return self.hold_for_review(request, Operation.CREATE, obj) or self.activate(obj)

    def activate(self, obj: ObjectT) -> ObjectT:
        return self.save(obj)

    def update(self, request: Request, spelled: str, change: Change) -> bool:
        obj = self.sponsored_by(request.client, spelled)
        revised = self.verify_update(obj, change)
        if self.hold_for_review(request, Operation.UPDATE, obj, change=change):
            return True
        self.save_revision(obj, revised)
        return False

    def verify_update(self, obj: ObjectT, change: Change) -> ObjectT:
        if change == type(change)():
            raise refusals.EmptyUpdate("update")
        self.require_allowed(obj, Operation.UPDATE, lifted=change.remove_statuses)
        settable = [value for value in self.settable if value.startswith("client")]
        statuses = edited_statuses(obj.statuses, change.add_statuses, change.remove_statuses, settable)
        return replace(self.revised(obj, change), statuses=statuses, updater=obj.sponsor, updated=self.now)

    def revised(self, obj: ObjectT, change: Any) -> ObjectT:
        """The object as it would be with all of the change but its statuses. Stores nothing."""
        raise NotImplementedError

    def save_revision(self, old: ObjectT, new: ObjectT) -> None:
        self.save(new)

    def delete(self, request: Request, spelled: str) -> bool:
        obj = self.sponsored_by(request.client, spelled)
        self.verify_delete(obj)
        return bool(self.hold_for_review(request, Operation.DELETE, obj)) or self.erase(obj, self.now, request)

    def verify_delete(self, obj: ObjectT) -> None:
        self.require_allowed(obj, Operation.DELETE)
        if self.is_used(obj.id):
            raise self.still_used(obj)

    def still_used(self, obj: ObjectT) -> Refusal:
        return refusals.ObjectInUse(self.id_field, id=obj.id)

    def erase(self, obj: ObjectT, requested: datetime, unanswered: Request | None) -> bool:
        """Carry out a delete. If that takes time, return True, and tell `unanswered` when it is done."""
        self.discard(obj)
        return False

    def review_names(self, verb: str) -> list[str]:
        """How the policy key `review` may name a command."""
        return [f"{kind}:{verb}" for kind in (self.kind, *self.aliases)]

    def is_reviewed(self, operation: Operation) -> bool:
        if not self.policy.review or operation not in self.reviewable:
            return False
        return any(name in self.policy.review for name in self.review_names(operation) + self.review_names("*"))

    def hold_for_review(
        self, request: Request, operation: Operation, obj: ObjectT, change: Change | None = None, months: int = 0
    ) -> ObjectT | None:
        if not self.is_reviewed(operation):
            return None
        delay = self.policy.review_after
        due = None if delay is None else delay.after(self.now)
        review = Review(operation=operation, request=request, requested=self.now, due=due, change=change, months=months)
        return self.save(replace(obj, review=review))

    def decide(self, spelled: str, approve: bool, reason: Text | None = None) -> OutcomeNotice:
        """End a review. An approval becomes a denial where the command can no longer be carried out."""
        held = self.get(spelled)
        review = held.review
        if review is None:
            raise refusals.NoPendingReview(self.id_field, id=held.id)
        obj = self.save(replace(held, review=None))
        if approve:
            try:
                self.carry_out(obj, review)
            except Refusal as refusal:
                approve, reason = False, refusal.reason
        if not approve and review.operation is Operation.CREATE:
            self.discard(obj)
        return self.report_outcome(obj, OutcomeNotice(approve, review.request, reason))

    def carry_out(self, obj: ObjectT, review: Review[Any]) -> None:
        if review.operation is Operation.CREATE:
            self.activate(obj)
        elif review.change is not None:
            self.save_revision(obj, self.verify_update(obj, review.change))
        else:
            self.verify_delete(obj)
            self.erase(obj, review.requested, None)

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

    def on_review(self, obj: ObjectT) -> None:
        self.decide(obj.id, self.policy.review_outcome == "approve")
