"""A .br domain, and whether it is in the zone."""

from datetime import datetime
from typing import cast

from msgspec import Struct

from simulator.registry.br.terms import Flag, HoldReason, PublicationFlag
from simulator.registry.domains.objects import Delegation, Domain, DomainChange, DomainDraft
from simulator.registry.objects.base import Review


class BrDomainDraft(DomainDraft, frozen=True, kw_only=True):
    organization: str
    flags: tuple[Flag, ...] = ()
    auto_renew: bool | None = None


class FlagChange(Struct, frozen=True):
    raised: tuple[Flag, ...] = ()
    lowered: tuple[Flag, ...] = ()


class BrDomainChange(DomainChange, frozen=True, kw_only=True):
    flags: FlagChange | None = None
    auto_renew: bool | None = None
    withdrawn: bool | None = None
    organization: str | None = None


class BrDomain(Domain, frozen=True, kw_only=True):
    review: Review[BrDomainChange] | None = None  # type: ignore[assignment]  # so that a snapshot keeps all of it
    organization: str = ""
    auto_renew: bool = False
    holds: tuple[HoldReason, ...] = ()  # the operator's
    withdrawn: bool = False  # by its sponsor
    frozen: bool = False  # expired, and waiting for a renew
    in_zone: Delegation | None = None
    publication_due: datetime | None = None

    @property
    def hold_reasons(self) -> tuple[HoldReason, ...]:
        reasons = list(self.holds)
        if self.frozen:
            reasons.append("billing")
        if self.withdrawn or self.is_held or self.deletion:  # the schema has no reason of the sponsor's own
            reasons.append("registry")
        return tuple(dict.fromkeys(reasons))

    @property
    def wanted_in_zone(self) -> Delegation | None:
        return None if self.hold_reasons else Delegation(self.name_servers, self.dnssec)

    @property
    def publication(self) -> PublicationFlag:
        if self.hold_reasons:
            return "onHold" if self.in_zone is None else "waitingWithdrawal"
        return "published" if self.in_zone == self.wanted_in_zone else "waitingPublication"


def br(domain: Domain) -> BrDomain:
    """Narrow the type. The shared rules are typed with Domain, but a .br registry holds only BrDomain."""
    return cast(BrDomain, domain)
