"""Validity periods and renewal (RFC 4931 §2.5 and §3.2.3), for every kind of object that expires."""

from datetime import date, datetime, timedelta
from typing import Any, NamedTuple, TypeVar

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.objects.base import ExpiringObject, Request, Review
from simulator.registry.objects.statuses import Operation
from simulator.registry.objects.transfers import TransferableRepository
from simulator.timespec import Duration, add_months

ExpiringT = TypeVar("ExpiringT", bound=ExpiringObject[Any])


class Renewal(NamedTuple):
    id: str
    expires: datetime
    pending: bool


class ExpiringRepository(TransferableRepository[ExpiringT]):
    reviewable = (*TransferableRepository.reviewable, Operation.RENEW)

    def period(self, months: int | None) -> int:
        shortest, longest = self.policy.min_period, self.policy.max_period
        if months is None:
            return self.policy.default_period.months
        if not shortest.months <= months <= longest.months:
            raise refusals.PeriodOutOfRange("period", shortest=shortest, longest=longest, period=Duration(months))
        return months

    @property
    def latest_expiry(self) -> datetime:
        return self.policy.max_period.after(self.now)

    def within_term(self, expires: datetime, field: str = "period") -> datetime:
        if expires > self.latest_expiry:
            raise refusals.ExpiryTooFar(field, expires=expires, longest=self.policy.max_period)
        return expires

    def renew(
        self, request: Request, spelled: str, current_expiry: date, months: int | None, zone: timedelta = timedelta()
    ) -> Renewal:
        """`zone` is the UTC offset in which the client stated the current expiry."""
        obj = self.sponsored_by(request.client, spelled)
        self.require_allowed(obj, Operation.RENEW)
        if (obj.expires + zone).date() != current_expiry:  # a repeated command must not renew twice
            raise refusals.WrongCurrentExpiry(
                "curExpDate", id=obj.id, actual=(obj.expires + zone).date(), stated=current_expiry
            )
        months = self.period(months)
        expires = self.within_term(add_months(obj.expires, months))
        held = self.hold_for_review(request, Operation.RENEW, obj, months=months)
        if not held:
            self.extend(obj, months)
        return Renewal(obj.id, expires, pending=bool(held))

    def extend(self, obj: ExpiringT, months: int) -> None:
        self.save(replace(obj, expires=add_months(obj.expires, months), updater=obj.sponsor, updated=self.now))

    def carry_out(self, obj: ExpiringT, review: Review[Any]) -> None:
        if review.operation is Operation.RENEW:
            self.extend(obj, review.months)
        else:
            super().carry_out(obj, review)
