"""Runs the actions of a registry's rules, at once or when they are due."""

from contextlib import suppress
from typing import Any

from simulator.clock import Event
from simulator.documents.problems import InputError, at
from simulator.epp.xpath.scope import Scope
from simulator.journal.entries import Entry
from simulator.registry import refusals
from simulator.registry.objects.base import RegistryObject
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry
from simulator.scenario.play import Play
from simulator.scenario.rules.agenda import Agenda, Appointment, Label, holding_of
from simulator.scenario.rules.deeds import Plan
from simulator.scenario.rules.rule import Rule
from simulator.timespec import format_time

_NEED_THE_OBJECT = ("info", "update", "renew", "delete")


class Actor:
    def __init__(self, play: Play, registry: Registry, plan: Plan) -> None:
        self._play, self._registry, self._plan = play, registry, plan
        self._agenda = registry.parts["agenda"] = Agenda(registry)
        self._depth = 0

    def act(self, rule: Rule, scope: Scope, must_own: bool) -> None:
        """Raises InputError or a Refusal, and the caller undoes what was done.

        `must_own` says that no mapping has checked the registrar's right to the objects.
        """
        client = scope.session.client or ""
        if must_own:
            self._require_rights(rule, scope, client)
        for template in rule.cancels:
            self._agenda.cancel(self._label(template(scope), scope)[0])
        for index, deed in enumerate(rule.deeds):
            with at("do", index):
                if deed.action == "send_command" and self._depth:  # or two rules could set each other off for ever
                    raise ValueError("a command that a rule has sent cannot send another")
                fields = deed.fields(scope)
                action = self._plan(deed.action, fields)
                if not deed.waits:
                    action.run()
                    continue
                time, text = deed.time_and_label(scope)
                label, holding = (None, "") if text is None else self._label(text, scope)
                key, depth = self._agenda.next_id(), self._depth + 1
                self._agenda.add(Appointment(key, time, rule.name, deed.action, fields, depth, label, holding))

    def due(self, scope: Scope, text: str) -> str:
        time = self._agenda.due(self._label(text, scope)[0]) if self._agenda.has_labels else None
        return format_time(time) if time else ""

    def run(self, event: Event, entry: Entry) -> None:
        appointment = self._agenda.take(event)
        fields, label = appointment.fields, appointment.label or Label("")
        kind, key = (fields.get("kind", "domain"), fields["id"]) if "id" in fields else label[1:]
        entry.kind, entry.objects = (str(kind), (str(key),)) if key else ("rule", (appointment.rule,))
        entry.rules = (appointment.rule,)
        if not self._agenda.still_holds(appointment):
            entry.ran, entry.notes = False, ("it has lapsed: the object is gone, or has another sponsor",)
            return
        timeline = self._play.timeline
        self._depth, timeline.is_running_a_step = appointment.depth, True  # Faults ignore what it sends.
        try:
            with at():
                self._plan(appointment.action, fields).run()
        except InputError as error:
            entry.reason = str(error)
        finally:
            self._depth, timeline.is_running_a_step = 0, False

    def _label(self, text: str, scope: Scope) -> tuple[Label, str]:
        if (found := scope.subject() or scope.subject_now()) is None:
            return Label(text), ""
        store, key = found[0].store, found[1].object.id
        return Label(text, store.kind, key), holding_of(store.objects.get(key))

    def _require_rights(self, rule: Rule, scope: Scope, client: str) -> None:
        command = scope.command
        mapping = scope.session.services.objects.get(command.namespace)
        if mapping and command.verb in _NEED_THE_OBJECT and command.subjects:
            mapping.store.sponsored_by(client, command.subjects[0])
        for deed in rule.deeds:
            obj = self._object_of(deed.fields(scope))
            gaining = obj.transfer.gaining if obj and obj.transfer and obj.in_transfer else None
            if obj and client not in (obj.sponsor, gaining):  # The one that a domain is offered to may accept it.
                raise refusals.NotSponsor("", id=obj.id)

    def _object_of(self, fields: dict[str, Any]) -> RegistryObject[Any] | None:
        with suppress(InputError, Refusal):  # The action itself reports that there is none.
            if isinstance(key := fields.get("id"), str):
                store = self._play.world.store(fields.get("registry"), fields.get("kind", "domain"), key)
                found: RegistryObject[Any] = store.find(key)
                return found
        return None
