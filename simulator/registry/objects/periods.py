"""Validity periods and renewal (RFC 4931 §2.5 and §3.2.3), for every kind of object that expires."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, Generic, NamedTuple, TypeVar

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.objects.base import ExpiringObject, Request
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import Operation
from simulator.registry.refusals.codes import always
from simulator.timespec import LATEST, Duration, time_zone

ExpiringT = TypeVar("ExpiringT", bound=ExpiringObject[Any])


class Renewal(NamedTuple):
    id: str
    expires: datetime
    pending: bool


class Periods(Generic[ExpiringT]):
    def __init__(self, store: Repository[ExpiringT]) -> None:
        self.store, self._policy = store, store.policy

    def months(self, asked: int | None) -> int:
        """The period of a command, which may name none."""
        shortest, longest = self._policy.min_period, self._policy.max_period
        if asked is None:
            return self._policy.default_period.months
        if not shortest.months <= asked <= longest.months:
            self._policy.refuse(
                refusals.PeriodOutOfRange("period", shortest=shortest, longest=longest, period=Duration(asked))
            )
        return asked

    @property
    def latest_expiry(self) -> datetime:
        return self._policy.expiry_style.after(self.store.now, self._policy.max_period.months)

    def within_term(self, expires: datetime) -> datetime:
        if expires > self.latest_expiry:
            refuse = self._policy.refuse if expires < LATEST else always
            refuse(refusals.ExpiryTooFar("period", expires=expires, longest=self._policy.max_period))
        return expires

    def renew(
        self,
        request: Request,
        spelled: str,
        current_expiry: date | None,
        months: int | None,
        zone: timedelta = timedelta(),
    ) -> Renewal:
        """`zone` is the UTC offset in which the client stated the current expiry."""
        obj = self.store.sponsored_by(request.client, spelled)
        self.store.require_allowed(obj, Operation.RENEW)
        if (shown_in := self._policy.reply_style.time_zone) and not zone:  # The client repeats the date that it saw.
            zone = obj.expires.astimezone(time_zone(shown_in)).utcoffset() or zone
        actual = (obj.expires + zone).date()
        if current_expiry not in (None, actual):  # a repeated command must not renew twice
            self._policy.refuse(
                refusals.WrongCurrentExpiry("curExpDate", id=obj.id, actual=actual, stated=current_expiry)
            )
        months = self.months(months)
        expires = self.within_term(self._policy.expiry_style.after(obj.expires, months))
        paid = self.store.charge(request, "renew", obj.id, months)
        held = self.store.reviews.hold(request, Operation.RENEW, obj, months=months, paid=paid)
        if not held:
            self.extend(obj, months, paid)
        return Renewal(obj.id, expires, pending=bool(held))

    def extend(self, obj: ExpiringT, months: int, paid: Decimal) -> None:
        expires = self._policy.expiry_style.after(obj.expires, months)
        self.store.save(replace(obj, expires=expires, updater=obj.sponsor, updated=self.store.now))
