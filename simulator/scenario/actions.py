"""What the operator can do. Each action is one class: its fields are its arguments everywhere."""

from collections.abc import Callable
from typing import Annotated, Any, Protocol, TypeVar

from msgspec import Struct

from simulator.registry.text import verbatim
from simulator.registry.transfers import TransferableRepository
from simulator.scenario import format as scenario_format
from simulator.scenario.decoding import decode, must_be
from simulator.scenario.documents import Document, read_text
from simulator.scenario.format import Rate
from simulator.scenario.listings import Json, show_clock, show_message, show_object, store_of
from simulator.scenario.problems import InputError, at, unknown
from simulator.scenario.seeding import Seeder, checked_statuses, registrar
from simulator.scenario.seeds import Seeds
from simulator.scenario.simulation import Simulation
from simulator.timespec import Duration, Moment


class Action(Protocol):
    def run(self, simulation: Simulation) -> Json: ...


ACTIONS: dict[str, type[Action]] = {}
ActionT = TypeVar("ActionT", bound=Action)


def action(name: str) -> Callable[[type[ActionT]], type[ActionT]]:
    def register(definition: type[ActionT]) -> type[ActionT]:
        ACTIONS[name] = definition
        return definition

    return register


def perform(simulation: Simulation, name: str, fields: Any) -> Json:
    if name not in ACTIONS:
        raise InputError((), unknown("action", name, ACTIONS))
    chosen = decode(fields, ACTIONS[name])
    simulation.world.clock.catch_up()
    return chosen.run(simulation)


def exactly_one(**fields: object) -> None:
    if sum(value is not None for value in fields.values()) != 1:
        raise InputError((next(iter(fields)),), f"give exactly one of {' and '.join(fields)}")


@action("advance_clock")
class AdvanceClock(Struct, frozen=True, kw_only=True):
    """Move the clock forward, running each due event at its own time."""

    by: Duration | None = None
    to: Moment | None = None

    def __post_init__(self) -> None:
        exactly_one(by=self.by, to=self.to)

    def run(self, simulation: Simulation) -> Json:
        clock = simulation.world.clock
        with at("to" if self.to else "by"):
            target = self.to.resolve(clock.start) if self.to else (self.by or Duration()).after(clock.now)
            events = clock.advance_to(target)
        return {**show_clock(clock), "events": events}


@action("set_clock_rate")
class SetClockRate(Struct, frozen=True, kw_only=True):
    """Set the virtual seconds per real second: 0 stops the clock."""

    rate: Rate

    def run(self, simulation: Simulation) -> Json:
        simulation.world.clock.set_rate(self.rate)
        return show_clock(simulation.world.clock)


@action("reset")
class Reset(Struct, frozen=True, kw_only=True):
    """Go back to the start of the scenario. Open sessions end, and the ports stay."""

    def run(self, simulation: Simulation) -> Json:
        simulation.load(simulation.script)
        return show_clock(simulation.world.clock)


@action("load_scenario")
class LoadScenario(Struct, frozen=True, kw_only=True):
    """Replace everything with a scenario: a document, as data or as text, or the name of a shipped one."""

    scenario: Any = None
    name: str | None = None

    def __post_init__(self) -> None:
        exactly_one(scenario=self.scenario, name=self.name)

    def run(self, simulation: Simulation) -> Json:
        with at("scenario" if self.name is None else "name"):
            if self.name is not None:
                script = scenario_format.shipped(self.name)
            elif isinstance(self.scenario, str):
                script = scenario_format.parse(read_text(self.scenario, "text"))
            else:
                script = scenario_format.parse(Document("", self.scenario))
            simulation.load(script)
        return show_clock(simulation.world.clock)


@action("add_objects")
class AddObjects(Seeds, frozen=True, kw_only=True):
    """Add objects, listed as in a scenario: all of them, or none."""

    registry: str | None = None

    def run(self, simulation: Simulation) -> Json:
        return {"added": Seeder(simulation.world.registry(self.registry)).add(self)}


@action("set_status")
class SetStatus(Struct, frozen=True, kw_only=True):
    """Add and remove an object's statuses. Its sponsor is told by poll."""

    registry: str | None = None
    kind: str = "domain"
    id: str
    add: tuple[str, ...] = ()
    remove: tuple[str, ...] = ()
    reason: Annotated[str, must_be("at most 32 characters (RFC 8590)", max_length=32)] | None = None

    def run(self, simulation: Simulation) -> Json:
        store = store_of(simulation.world.registry(self.registry), self.kind)
        with at("id"):
            key = store.get(self.id).id
        add, remove = checked_statuses(store, self.add, "add"), checked_statuses(store, self.remove, "remove")
        if not add and not remove:
            raise InputError(("add",), "give a status to add or to remove")
        absent = any(not store.objects[key].has_status(value) for value in self.remove)
        with at("remove" if absent or not add else "add"):
            return show_object(
                store, store.set_statuses(key, add, remove, verbatim(self.reason) if self.reason else None)
            )


@action("review")
class Review(Struct, frozen=True, kw_only=True):
    """Approve or deny what is pending on an object: a command under review, or a transfer."""

    registry: str | None = None
    kind: str = "domain"
    id: str
    approve: bool
    reason: str | None = None

    def run(self, simulation: Simulation) -> Json:
        store = store_of(simulation.world.registry(self.registry), self.kind)
        with at("id"):
            obj = store.get(self.id)
            if obj.in_transfer and isinstance(store, TransferableRepository):
                store.settle_transfer(obj, "serverApproved" if self.approve else "serverCancelled")
                return {"approved": self.approve, "reason": None}
            outcome = store.decide(obj.id, self.approve, verbatim(self.reason) if self.reason else None)
        return {"approved": outcome.approved, "reason": outcome.reason and str(outcome.reason)}


@action("queue_message")
class QueueMessage(Struct, frozen=True, kw_only=True):
    """Put a text into a registrar's poll queue."""

    registry: str | None = None
    client: str | None = None
    text: str

    def run(self, simulation: Simulation) -> Json:
        registry = simulation.world.registry(self.registry)
        client = registrar(registry, self.client, "client")
        return show_message(registry.mailbox.post(client, registry.clock.now, verbatim(self.text)))


@action("disconnect")
class Disconnect(Struct, frozen=True, kw_only=True):
    """Close connections without a word: all, or those of one registry or registrar."""

    registry: str | None = None
    client: str | None = None

    def run(self, simulation: Simulation) -> Json:
        world = simulation.world
        registries = world.registries.values() if self.registry is None else [world.registry(self.registry)]
        known = {account.id: None for registry in registries for account in registry.registrars}
        if self.client is not None and self.client not in known:
            raise InputError(("client",), unknown("registrar", self.client, known))
        return {"closed": simulation.disconnect(self.registry, self.client)}


@action("issue_certificate")
class IssueCertificate(Struct, frozen=True, kw_only=True):
    """Issue a client certificate and put it on file: the registrar's logins need it until the next reset."""

    registry: str | None = None
    client: str

    def run(self, simulation: Simulation) -> Json:
        registry = simulation.world.registry(self.registry)
        client = registrar(registry, self.client, "client")
        with at("client"):
            certificate = simulation.site.client_certificate(client)
        registry.registrars.file_certificate(client, certificate.fingerprint)
        return certificate._asdict()
