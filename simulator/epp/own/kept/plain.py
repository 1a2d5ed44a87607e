"""The mapping that an entry of `plain_objects` makes."""

from collections.abc import Iterable
from copy import copy
from typing import ClassVar, Self

from msgspec import UNSET

from simulator.epp.mappings.base import ObjectMapping, read_statuses
from simulator.epp.mappings.extensions import Call, Extension
from simulator.epp.own.kept.extension import require_named_objects
from simulator.epp.own.kept.fields import children, enclosed, read_fields, written
from simulator.epp.own.kept.fitting import Fitter
from simulator.epp.own.kept.keeping import SIDES, Keeping
from simulator.epp.reading import Element, Part, local_name
from simulator.epp.responses import Result
from simulator.epp.writing import NOTHING, Value, Writer, Xml, escaped
from simulator.registry import refusals
from simulator.registry.objects.base import Change, View
from simulator.registry.objects.kept import Edit, Field, Fields, Kept
from simulator.registry.plain import AUTH_INFO, LONGEST_ID, PlainDraft, PlainObject, PlainObjects
from simulator.registry.registry import Registry


class PlainMapping(ObjectMapping[PlainObject]):
    """Without a schema, the id's element tells the style. With <name>, an object is a bare list that an update
    replaces. With <id>, it has a roid and a history as EPP's own objects do, and an update changes what it names.
    """

    verbs = ("check", "info", "create", "update", "delete")
    keeping: ClassVar[Keeping]
    store: PlainObjects

    def __init__(self, registry: Registry, extensions: Iterable[Extension]) -> None:
        super().__init__(registry, extensions)
        self.id_element = self.store.id_field

    def check(self, call: Call) -> Result:
        return ObjectMapping.check(self._as_spoken(call), call)

    def info(self, call: Call) -> Result:
        return ObjectMapping.info(self._as_spoken(call), call)

    def create(self, call: Call) -> Result:
        return ObjectMapping.create(self._as_spoken(call), call)

    def update(self, call: Call) -> Result:
        return ObjectMapping.update(self._as_spoken(call), call)

    def delete(self, call: Call) -> Result:
        return ObjectMapping.delete(self._as_spoken(call), call)

    def _as_spoken(self, call: Call) -> Self:
        """The mapping for this command, whose first element is the id, whatever it is called."""
        elements = children(call.body.element)
        if local_name(call.body.element) != call.command.verb:
            inner = local_name(call.body.element)
            raise refusals.MismatchedVerb(inner, verb=call.command.verb, inner=inner)
        if not elements:
            raise refusals.WrongIdLength(self.id_element, most=LONGEST_ID)
        spoken = copy(self)
        spoken.id_element = local_name(elements[0])
        return spoken

    def visible(self, call: Call) -> View[PlainObject]:
        given = read_fields(children(call.body.element)[1:], self.keeping.versions)
        proof = next((each for each in given if each.name == AUTH_INFO and not each.is_blank), None)
        return self.store.info(call.client, self.subject(call), proof)

    def read_draft(self, call: Call) -> PlainDraft:
        kept = self.keeping.stored((self.id_element,), children(call.body.element)[1:])
        require_named_objects(self.registry, kept)
        return PlainDraft(id=self.subject(call), kept=(kept,))

    def read_change(self, call: Call) -> Change:
        body = Part(copy(call.body.element))
        add, remove = read_statuses(body, "add"), read_statuses(body, "rem")
        for status in (*body.all("add", "status"), *body.all("rem", "status")):
            _take_out(status.element)
        elements = children(body.element)[1:]
        read = self.keeping.stored if self._is_replaced(elements) else self.keeping.edited
        kept = read((self.id_element,), elements)
        require_named_objects(self.registry, kept)
        return Change(add_statuses=add, remove_statuses=remove, kept=UNSET if kept.edit == Edit() else (kept,))

    def _is_replaced(self, elements: list[Element]) -> bool:
        if shape := self.keeping.roots.get("update"):
            return SIDES.keys().isdisjoint(shape.slots)
        return self.id_element != "id" and SIDES.keys().isdisjoint(map(local_name, elements))

    def creation_data(self, obj: PlainObject, *more: Xml) -> Xml:
        if "creData" not in self.keeping.roots if self.keeping.roots else self.id_element != "id":
            return NOTHING
        return self._written("creData", obj, (Field(self.id_element, obj.id), Field("crDate", escaped(obj.created))))

    def info_data(self, view: View[PlainObject]) -> Xml:
        obj, keeping = view.object, self.keeping
        kept = obj.kept_as(keeping.name) or Kept(keeping.name)
        identity = Field(kept.envelope[0] if kept.envelope else self.id_element, obj.id)
        fields = keeping.with_defaults(kept.fields)
        if keeping.roots or keeping.shows or identity.name == "id":
            fields = (*_history(view), *fields)
        return self._written("infData", obj, (identity, *keeping.visible(fields, None, by_convention=False)))

    def _written(self, root: str, obj: PlainObject, fields: Fields) -> Xml:
        keeping = self.keeping
        if shape := keeping.roots.get(root):
            fields = Fitter(escaped(obj.created)).content(shape, fields)
        return written(enclosed((root,), fields), keeping.namespace, keeping.prefix)


def _take_out(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


def _history(view: View[PlainObject]) -> Fields:
    obj = view.object
    statuses = (Field("status", each.note, (("s", each.value),)) for each in view.statuses)
    history: dict[str, Value] = {
        "clID": obj.sponsor,
        "crID": obj.creator,
        "crDate": obj.created,
        "upID": obj.updater,
        "upDate": obj.updated,
    }
    known = (
        Field(name, value if isinstance(value, str) else escaped(value)) for name, value in history.items() if value
    )
    return (Field("roid", obj.roid), *statuses, *known)


def plain_mapping(keeping: Keeping) -> type[PlainMapping]:
    xml = Writer(keeping.namespace, prefix=keeping.prefix)
    return type(keeping.kind, (PlainMapping,), {"kind": keeping.kind, "xml": xml, "keeping": keeping})
