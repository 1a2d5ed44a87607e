"""Actions on a registry's objects."""

from typing import Annotated

from simulator.documents.decoding import must_be
from simulator.documents.problems import InputError, at
from simulator.registry.refusals.text import verbatim
from simulator.scenario.actions.base import Action, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json
from simulator.world.listings import show_object
from simulator.world.profile_seeding import seeder
from simulator.world.seeding import Seeder, checked_statuses
from simulator.world.seeds import Seeds
from simulator.world.world import World


@action("add_objects")
class AddObjects(Seeds, Action, frozen=True, kw_only=True):
    """Add objects, listed as in a scenario: all of them, or none."""

    registry: str | None = None

    def run(self, simulation: Controls) -> Json:
        return {"added": self.seeder(simulation.world).add(self)}

    def check_references(self, play: Play) -> None:
        self.seeder(play.world).check_references(self)

    def seeder(self, world: World) -> Seeder:
        """Find the seeder of the first registry that has all these kinds of object."""
        seeders = [seeder(registry) for registry in world.chosen(self.registry)]
        return next((each for each in seeders if not each.foreign_kinds(self)), seeders[0])


@action("set_status")
class SetStatus(Action, frozen=True, kw_only=True):
    """Add and remove an object's statuses. Its sponsor is told by poll."""

    registry: str | None = None
    kind: str = "domain"
    id: str
    add: tuple[str, ...] = ()
    remove: tuple[str, ...] = ()
    reason: Annotated[str, must_be("at most 32 characters (RFC 8590)", max_length=32)] | None = None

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


@action("review")
class Review(Action, frozen=True, kw_only=True):
    """Approve or deny what is pending on an object: a command under review, a transfer or an application."""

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
