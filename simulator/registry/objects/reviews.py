"""Commands that wait for the operator's decision (RFC 4931 §3.3)."""

from decimal import Decimal
from typing import TYPE_CHECKING, Generic

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.billing.money import ZERO
from simulator.registry.billing.prices import Priced
from simulator.registry.messages import OutcomeNotice
from simulator.registry.objects.base import Change, ObjectT, Request, Review
from simulator.registry.objects.statuses import Operation
from simulator.registry.refusals.codes import Refusal
from simulator.registry.refusals.text import Text

if TYPE_CHECKING:
    from simulator.registry.objects.repository import Repository


class Reviews(Generic[ObjectT]):
    def __init__(self, store: "Repository[ObjectT]") -> None:
        self._store, self._policy = store, store.policy
        self.reviewed = {
            operation
            for operation in store.reviewable
            if not {*self.names(operation), *self.names("*")}.isdisjoint(self._policy.review)
        }

    def names(self, verb: str) -> list[str]:
        """How the policy key `review` may name a command."""
        return [f"{kind}:{verb}" for kind in (self._store.kind, *self._store.aliases)]

    def hold(
        self,
        request: Request,
        operation: Operation,
        obj: ObjectT,
        change: Change | None = None,
        months: int = 0,
        paid: Decimal = ZERO,
    ) -> ObjectT | None:
        """Save the object as waiting, if policy has this command reviewed. Otherwise return None."""
        if operation not in self.reviewed:
            return None
        now, delay = self._store.now, self._policy.review_after
        due = None if delay is None else delay.after(now)
        review = Review(
            operation=operation, request=request, requested=now, due=due, change=change, months=months, paid=paid
        )
        return self._store.save(replace(obj, review=review))

    def decide(self, held: ObjectT, approve: bool, reason: Text | None = None) -> OutcomeNotice:
        """End a review. An approval becomes a denial where the command can no longer be carried out."""
        store, review = self._store, held.review
        if review is None:
            raise refusals.NoPendingReview(store.id_field, id=held.id)
        obj = store.save(replace(held, review=None))
        if approve:
            try:
                store.carry_out(obj, review)
            except Refusal as refusal:
                approve, reason = False, refusal.reason
        if not approve and review.paid:
            command: Priced = "create" if review.operation is Operation.CREATE else "renew"
            store.registry.till.refund(review.request.client, command, obj.id, review.paid, review.request.server_trid)
        if not approve and review.operation is Operation.CREATE:
            store.discard(obj)
        return store.report_outcome(obj, OutcomeNotice(approve, review.request, reason))

    def on_review(self, obj: ObjectT) -> None:
        self.decide(obj, self._policy.review_outcome == "approve")
