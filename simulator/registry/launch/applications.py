"""Applications: any number for one name, of which one becomes the domain (RFC 8334 §2.1, §2.4 and §2.5)."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from decimal import Decimal
from typing import Literal

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.credentials.auth_info import require_strong
from simulator.registry.domains import pending
from simulator.registry.domains.objects import Domain, DomainChange
from simulator.registry.messages import OutcomeNotice
from simulator.registry.objects.base import Reference, Request
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import PENDING, Operation, Status
from simulator.registry.refusals.text import Text, say

LaunchStatus = Literal["pendingValidation", "validated", "pendingAllocation", "allocated", "rejected"]


class Application(pending.PendingDomain, frozen=True, kw_only=True):
    closes: datetime  # the end of its phase
    status: LaunchStatus = "pendingValidation"
    reason: Text | None = None  # why it was rejected

    @property
    def is_open(self) -> bool:
        return self.status not in ("allocated", "rejected")


class Applications(Repository[Application]):
    """One that is allocated or rejected is kept, so that its registrar can still ask what became of it."""

    kind = "application"
    object_type = Application
    id_field = "applicationID"
    reviewable = ()

    def references(self, obj: Application) -> Iterable[Reference]:
        return self.registry.domains.references(obj.domain) if obj.is_open else ()

    def groups(self, obj: Application) -> Iterable[str]:
        if obj.is_open:
            yield obj.domain.id
            yield from self.registry.domains.variants.groups(obj.domain.id)
            if obj.status != "pendingAllocation":
                yield f"unsettled {obj.domain.id}"

    def rank(self, obj: Application) -> tuple[datetime]:
        return (obj.closes,)

    def deadlines(self, obj: Application) -> Iterator[tuple[str, datetime]]:
        if obj.is_open and obj.status != "pendingAllocation":
            yield "phase_end", obj.closes

    def pending_operation(self, obj: Application) -> Operation | None:
        return Operation.CREATE if obj.is_open else None

    def with_derived_statuses(self, obj: Application, statuses: tuple[Status, ...]) -> tuple[Status, ...]:
        return statuses or self.registry.domains.statuses(obj.domain)

    def open_for(self, name: str) -> list[Application]:
        return _oldest_first(self.grouped(name))

    def is_contested(self, name: str) -> bool:
        return any(each.closes <= self.now for each in self.grouped(name, most=1))

    def require_not_a_name(self, typed: str) -> None:
        """The operator may give a name in place of an id, and "does not exist" would then mislead."""
        if typed not in self.registry.domains.objects and (applications := self.open_for(typed)):
            raise ValueError(f"give the id of an application for {typed}: {', '.join(a.id for a in applications[:10])}")

    def held_by(self, client: str, spelled: str, key: str) -> Application:
        """§6: another registrar learns nothing, not even which name the id is for."""
        application = self.sponsored_by(client, key)
        if application.domain.id != self.registry.domains.key(spelled):
            raise refusals.ApplicationForAnotherName("name", id=key, name=application.domain.id, value=spelled)
        return application

    def file(self, request: Request, domain: Domain, months: int, paid: Decimal, closes: datetime) -> Application:
        """Keep a create that has passed every check and has been paid for."""
        application = Application(
            id=f"APP-{self.registry.ledger.next(self.kind)}",
            sponsor=request.client,
            creator=request.client,
            created=self.now,
            domain=domain,
            request=request,
            months=months,
            paid=paid,
            closes=closes,
        )
        return self.save(pending.with_roid(self.registry, application))

    def amend(self, request: Request, application: Application, change: DomainChange) -> None:
        self._require_open(application)
        self.require_content(request, change)
        if change.add_statuses or change.remove_statuses:
            raise self.blocked_by(application, PENDING[Operation.CREATE], "status")
        require_strong(change.auth_info, self.policy)
        domain = self.registry.domains.revised(application.domain, change).keeping(
            change.kept, self.registry.policy.refuse
        )
        self.save(replace(application, domain=domain, updater=application.sponsor, updated=self.now))

    def reenter(self, application: Application) -> Application:
        """Save an application whose domain the operator has changed."""
        self._require_open(application)
        return self.save(application)

    def withdraw(self, request: Request, application: Application) -> None:
        self._require_open(application)
        self.discard(application)
        pending.note_outcome(self, application, "withdrawn")
        self._settle(application.domain.id)
        # Settling may refund others. The reply's receipt shows the statement's last lines, so this one comes last.
        pending.refund(self.registry, application, request)

    def replace_name_server(self, key: str, old: str, new: str | None) -> Application:
        application = self.objects[key]
        return self.save(replace(application, domain=application.domain.with_name_server_replaced(old, new)))

    def decide(self, spelled: str, approve: bool, reason: Text | None = None) -> OutcomeNotice:
        """The operator's review. An approval validates the application, and gives it no lead over its rivals."""
        application = self.get(spelled)
        self._require_open(application)
        if not approve:
            self._reject(application, reason)
            self._settle(application.domain.id)
        elif application.status == "pendingValidation":
            self._move(application, "validated")
        else:
            raise refusals.NoPendingReview(self.id_field, id=application.id)
        return OutcomeNotice(approve, application.request, None if approve else reason)

    def award(self, application: Application) -> Application:
        self._require_open(application)
        name = self.registry.domains.unused_key(application.domain.id)
        variants = self.registry.domains.variants
        variants.require_free(application.sponsor, name)
        pending.register(self.registry, application)
        winner = self.save(replace(application, status="allocated"))
        pending.note_outcome(self, winner, "allocated")
        self.notify(winner.sponsor, winner, say("Application allocated."), OutcomeNotice(True, winner.request))
        for rival in (rivals := self.open_for(name)):
            self._reject(rival, say("{name} was allocated to another application", name=name))
        for rival in (losers := variants.rivals_of(winner)):
            self._reject(rival, _lost_with(name))
        for lost in dict.fromkeys(each.domain.id for each in (*rivals, *losers)):
            self._settle(lost)
        return winner

    def on_phase_end(self, application: Application) -> None:
        self._settle(application.domain.id)

    def _settle(self, name: str) -> None:
        """Applications for its variants may have waited for this name's."""
        others = self.registry.domains.variants.applied_for(name)
        names = dict.fromkeys([name, *(other.domain.id for other in others)])
        for each in filter(self.is_contested, names) if self.registry.domains.variants.apply else ():
            self._reject_blocked(each)  # These go first, so that no application waits for one of them.
        for each in names:
            self._settle_alone(each)

    def _reject_blocked(self, name: str) -> None:
        for application in self.open_for(name):
            if other := self.registry.domains.variants.in_the_way(application.sponsor, name):
                self._reject(application, _lost_with(other.id))

    def _settle_alone(self, name: str) -> None:
        """Once the phase is over, a name goes to its only application, and waits for the operator if it has more."""
        if not self.is_contested(name):
            return
        variants = self.registry.domains.variants
        if name in self.registry.domains.objects:  # The operator has added the domain in the meantime.
            for application in self.open_for(name):
                self._reject(application, say("{name} is registered already", name=name))
        elif len(applications := self.grouped(name, most=2)) == 1 and not variants.rivals_of(applications[0]):
            self.award(applications[0])
        else:
            for application in _oldest_first(self.grouped(f"unsettled {name}")):
                self._move(application, "pendingAllocation")

    def _move(self, application: Application, status: LaunchStatus) -> None:
        application = self.save(replace(application, status=status))
        self.notify(application.sponsor, application, say("Application {status}.", status=status), None)

    def _reject(self, application: Application, reason: Text | None) -> None:
        application = self.save(replace(application, status="rejected", reason=reason))
        pending.refund(self.registry, application, application.request)
        pending.note_outcome(self, application, "rejected", reason)
        text = say("Application rejected: {reason}", reason=reason) if reason else say("Application rejected.")
        self.notify(application.sponsor, application, text, OutcomeNotice(False, application.request, reason))

    def _require_open(self, application: Application) -> None:
        if not application.is_open:
            raise self.blocked_by(application, application.status)


def _lost_with(name: str) -> Text:
    return say("its variant {name} went to another registrar", name=name)


def _oldest_first(applications: Iterable[Application]) -> list[Application]:
    return sorted(applications, key=lambda each: (len(each.id), each.id))
