"""Actions on a registry's objects."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Annotated

from simulator.clock import Clock
from simulator.documents.decoding import must_be
from simulator.documents.problems import InputError, at
from simulator.registry.objects.base import Offer, Request
from simulator.registry.policy.terms import whole_months
from simulator.registry.refusals.text import verbatim
from simulator.scenario.actions.base import UndoableAction, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.timespec import Duration, format_time
from simulator.world.accounts import open_accounts
from simulator.world.details import Json
from simulator.world.listings import show_object
from simulator.world.profiles import seeder
from simulator.world.seeding.references import checked_statuses, registrar
from simulator.world.seeding.seeder import Seeder
from simulator.world.seeding.seeds import Seeds
from simulator.world.settings import RegistrarSeed
from simulator.world.world import World

_MOST_WARNINGS = 10
Reason = Annotated[str, must_be("at most 32 characters (RFC 8590)", max_length=32)]


@action("add_objects")
class AddObjects(Seeds, UndoableAction, frozen=True, kw_only=True):
    """Add objects and registrars, listed as in a scenario. If one is refused, none is added."""

    registry: str | None = None
    registrars: tuple[RegistrarSeed, ...] = ()

    def run(self, simulation: Controls) -> Json:
        world = simulation.world
        chosen = self.seeder(world)
        if not simulation.play.site.has_tls and any(seed.certificate for seed in self.registrars):
            raise InputError(("registrars",), "a client certificate needs TLS, and this simulator runs without")
        added = chosen.add(self, partial(open_accounts, chosen.registry, self.registrars, world.issue, world.clock.now))
        if self.registrars:
            added["registrars"] = len(self.registrars)
        warnings = list(islice(self._past_expiries(world.clock), _MOST_WARNINGS))
        return {"added": added, "warnings": warnings} if warnings else {"added": added}

    def check_references(self, play: Play) -> None:
        play.world.promised_clients.update(seed.id for seed in self.registrars)
        self.seeder(play.world).check_references(self, play.world.promised_clients)

    def _past_expiries(self, clock: Clock) -> Iterator[str]:
        for key in ("domains", "numbers", "asns"):
            for index, seed in enumerate(getattr(self, key)):
                expires = seed.expires
                if expires and expires.is_ahead_of_the_start and (time := expires.resolve(clock.start)) <= clock.now:
                    yield (
                        f"{key}[{index}].expires: {expires} counts from the clock's start, and {format_time(time)} "
                        f"has passed. To count from now, write now{expires}"
                    )

    def seeder(self, world: World) -> Seeder:
        """Find the seeder of the first registry that has all these kinds of object."""
        seeders = [seeder(registry) for registry in world.chosen(self.registry)]
        return next((each for each in seeders if not each.foreign_kinds(self)), seeders[0])


@action("set_status")
class SetStatus(UndoableAction, frozen=True, kw_only=True):
    """Add and remove an object's statuses. Its sponsor is told by poll.

    A status that prohibits something already pending is refused, so decide that first with `review`.
    """

    registry: str | None = None
    kind: str = "domain"
    id: str
    add: tuple[str, ...] = ()
    remove: tuple[str, ...] = ()
    reason: Reason | None = None

    def __post_init__(self) -> None:
        if not self.add and not self.remove:
            raise InputError(("add",), "give a status to add or to remove")

    def run(self, simulation: Controls) -> Json:
        store = simulation.world.store(self.registry, self.kind, self.id)
        with at("id"):
            key = store.find(self.id).id
        add, remove = checked_statuses(store, self.add, "add"), checked_statuses(store, self.remove, "remove")
        absent = any(not store.objects[key].has_status(value) for value in self.remove)
        with at("remove" if absent or not add else "add"):
            return show_object(
                store, store.set_statuses(key, add, remove, verbatim(self.reason) if self.reason else None)
            )

    def check_references(self, play: Play) -> None:
        store = play.world.store(self.registry, self.kind, self.id)
        checked_statuses(store, self.add, "add")
        checked_statuses(store, self.remove, "remove")


@action("request_transfer")
class RequestTransfer(UndoableAction, frozen=True, kw_only=True):
    """Request a transfer to `client`, as if that registrar had sent the right authInfo and agreed to the price."""

    registry: str | None = None
    kind: str = "domain"
    id: str
    client: str
    period: Duration | None = None

    def __post_init__(self) -> None:
        if self.period is not None:
            with at("period"):
                whole_months(period=self.period)

    def run(self, simulation: Controls) -> Json:
        store = simulation.world.store(self.registry, self.kind, self.id)
        registry, months = store.registry, None if self.period is None else self.period.months
        client = registrar(registry, self.client, "client")
        if store.transfers is None:
            raise InputError(("kind",), f"{store.plural} cannot be transferred")
        with at("id"):
            obj = store.find(self.id)
            if obj.sponsor == client:
                raise ValueError(f"{client} is the sponsor of {obj.id} already")
            added = store.transfers.proposed(obj, client, months, registry.clock.now).months
            offer = Offer(registry.till.quote("transfer", obj.id, added).amount) if store is registry.domains else None
            request = Request(client, registry.next_transaction_id(), offer=offer)
            return show_object(store, store.transfers.request_authorized(request, obj, months))

    def check_references(self, play: Play) -> None:
        play.world.require_client(self.client, [play.world.store(self.registry, self.kind, self.id).registry])


@action("review")
class Review(UndoableAction, frozen=True, kw_only=True):
    """Approve or deny a command under review, a pending transfer, a launch application or a .br ticket.

    A transfer ends as `serverApproved` or `serverCancelled`.
    """

    registry: str | None = None
    kind: str = "domain"
    id: str
    approve: bool
    reason: str | None = None

    def run(self, simulation: Controls) -> Json:
        store = simulation.world.store(self.registry, self._kind(simulation.world), self.id)
        with at("id"):
            if store.kind in ("domain", "application"):
                store.registry.launch.applications.require_not_a_name(self.id)
            obj = store.find(self.id)
            if obj.in_transfer and store.transfers:
                store.transfers.settle(obj, "serverApproved" if self.approve else "serverCancelled")
                return {"approved": self.approve, "reason": None}
            outcome = store.decide(obj.id, self.approve, verbatim(self.reason) if self.reason else None)
        return {"approved": outcome.approved, "reason": outcome.reason and str(outcome.reason)}

    def check_references(self, play: Play) -> None:
        play.world.store(self.registry, self.kind, self.id)

    def _kind(self, world: World) -> str:
        """An application needs no kind, because no domain can have its id."""
        is_application = any(self.id in each.launch.applications.objects for each in world.chosen(self.registry))
        return "application" if is_application and self.kind == "domain" else self.kind
