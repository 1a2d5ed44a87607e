"""The actions that rules have put off until later. They are a part of the registry, so snapshots hold them."""

from datetime import datetime
from typing import Annotated, Any, NamedTuple

from msgspec import Meta, Struct

from simulator.clock import Event
from simulator.registry.objects.base import RegistryObject
from simulator.registry.objects.parts import Part
from simulator.registry.registry import Registry
from simulator.scenario.play import RULE_ACTION

MOST_WAITING = 100_000


class Label(NamedTuple):
    """Each object has labels of its own. Those of a command without an object belong to the whole registry."""

    text: str
    kind: str = ""
    id: str = ""


class Appointment(Struct, frozen=True):
    id: str
    time: Annotated[datetime, Meta(tz=True)]
    rule: str
    action: str
    fields: dict[str, Any]
    depth: int  # how many actions of rules have led to it
    label: Label | None = None
    holding: str = ""  # what `holding_of` gave for the label's object


def holding_of(obj: RegistryObject[Any] | None) -> str:
    """It changes when the object is transferred, or deleted and made again."""
    return f"{obj.roid} {obj.created.timestamp()} {obj.sponsor}" if obj else ""


class Agenda(Part):
    saved_type = list[Appointment]

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self._waiting: dict[str, Appointment] = {}
        self._labelled: dict[Label, Appointment] = {}

    def saved(self) -> list[Appointment]:
        return [self._waiting[key] for key in sorted(self._waiting)]

    def load(self, saved: list[Appointment]) -> None:
        for each in saved:
            self._enter(each)

    def next_id(self) -> str:
        return f"{self._registry.ledger.next('appointment'):012}"  # Events of one time run in the order of their ids.

    def add(self, appointment: Appointment) -> None:
        """It takes the place of any other with its label."""
        if appointment.label:
            self.cancel(appointment.label)
        if len(self._waiting) >= MOST_WAITING:
            raise ValueError(f"{MOST_WAITING:,} actions are waiting already")
        self._enter(appointment)
        self._registry.ledger.on_failure(self._strike, appointment)

    def cancel(self, label: Label) -> None:
        if appointment := self._labelled.get(label):
            self._strike(appointment)
            self._registry.ledger.on_failure(self._enter, appointment)

    @property
    def has_labels(self) -> bool:
        return bool(self._labelled)

    def due(self, label: Label) -> datetime | None:
        appointment = self._labelled.get(label)
        return appointment.time if appointment and self.still_holds(appointment) else None

    def take(self, event: Event) -> Appointment:
        self._strike(appointment := self._waiting[event.id])
        return appointment

    def still_holds(self, appointment: Appointment) -> bool:
        store = self._registry.stores.get(label.kind) if (label := appointment.label) else None
        return not label or not store or holding_of(store.objects.get(label.id)) == appointment.holding

    def _enter(self, appointment: Appointment) -> None:
        self._waiting[appointment.id] = appointment
        if appointment.label:
            self._labelled[appointment.label] = appointment
        self._registry.clock.schedule.add(self._event(appointment))

    def _strike(self, appointment: Appointment) -> None:
        del self._waiting[appointment.id]
        if appointment.label:
            self._labelled.pop(appointment.label, None)
        self._registry.clock.schedule.cancel(self._event(appointment))

    def _event(self, appointment: Appointment) -> Event:
        return Event(appointment.time, self._registry.name, RULE_ACTION, appointment.id, appointment.action)
