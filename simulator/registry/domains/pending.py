"""A create that was answered with 1001 and has no domain yet: a .br ticket, or a launch application."""

from decimal import Decimal
from typing import TYPE_CHECKING, TypeVar

from msgspec.structs import replace

from simulator.registry.billing.money import ZERO
from simulator.registry.domains.objects import Domain
from simulator.registry.domains.outcomes import Ending, Outcome
from simulator.registry.objects.base import Change, RegistryObject, Request
from simulator.registry.objects.repository import Repository
from simulator.registry.refusals.text import Text

if TYPE_CHECKING:
    from simulator.registry.registry import Registry


class PendingDomain(RegistryObject[Change], frozen=True, kw_only=True):
    domain: Domain  # as it will be registered, but for its roid and dates
    request: Request
    months: int
    paid: Decimal = ZERO


PendingT = TypeVar("PendingT", bound=PendingDomain)


def with_roid(registry: "Registry", pending: PendingT) -> PendingT:
    """The roid is a domain's, because the domain will keep it."""
    return replace(pending, roid=registry.roids.next("domain", pending.domain.id))


def register(registry: "Registry", pending: PendingDomain) -> Domain:
    """The period and the add grace start now, and the money has been paid already."""
    now = registry.clock.now
    expires = registry.policy.expiry_style.after(now, pending.months)
    domain = replace(pending.domain, roid=pending.roid, created=now, expires=expires)
    return registry.domains.activate(domain, pending.paid)


def refund(registry: "Registry", pending: PendingDomain, cause: Request) -> None:
    registry.till.refund(pending.sponsor, "create", pending.domain.id, pending.paid, cause.server_trid)


def note_outcome(store: Repository[PendingT], pending: PendingT, status: Ending, reason: Text | None = None) -> None:
    why = None if reason is None else str(reason)
    store.registry.outcomes.add(
        Outcome(store.kind, pending.id, pending.domain.id, pending.sponsor, store.now, status, why)
    )
