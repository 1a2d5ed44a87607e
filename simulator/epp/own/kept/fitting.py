"""Arranges kept fields so that they are valid as the content of an element of the operator's schema."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from simulator.epp.own.kept.shapes import Group, Shape, Slot, slots_in
from simulator.registry.objects.kept import Field, Fields

_TEXTS = {"boolean": "false", "language": "en", "duration": "P0D", "hexBinary": "00", "base64Binary": "AA=="}
_NUMBERS = ("integer", "int", "long", "short", "byte", "decimal", "float", "double")


class Fitter:
    """What has no place is left out, and what is required but missing gets a placeholder. Any such time is `time`."""

    def __init__(self, time: str) -> None:
        self._time = time

    def content(self, shape: Shape, fields: Sequence[Field]) -> Fields:
        if shape.is_open:
            return tuple(fields)
        # A wildcard takes those of other namespaces that no slot is named for.
        waiting = [("" if each.namespace and each.name not in shape.slots else each.name, each) for each in fields]
        return tuple(self._group(shape.content, waiting))

    def _group(self, group: Group, waiting: list[tuple[str, Field]]) -> Iterator[Field]:
        branches = [{slot.name for slot in slots_in(item)} for item in group.items]
        is_required = group.least > 0 and bool(group.items)
        for _ in range(min(group.most, len(waiting) + 1)):
            present = [index for name, _ in waiting for index, names in enumerate(branches) if name in names]
            if not present and not is_required:
                return
            items = group.items
            if group.is_choice:  # If only one branch can be shown, it is the one that was stored last.
                items = (items[present[-1 if group.most == 1 else 0] if present else 0],)
            for item in items:
                yield from self._slot(item, waiting) if isinstance(item, Slot) else self._group(item, waiting)
            is_required = False

    def _slot(self, slot: Slot, waiting: list[tuple[str, Field]]) -> Iterator[Field]:
        taken = [each for each in waiting if each[0] == slot.name][: slot.most]
        for each in taken:
            waiting.remove(each)
        if not slot.name:
            yield from (field for _, field in taken)
            return
        allowed = [field for _, field in taken if not slot.shape.choices or field.text in slot.shape.choices]
        missing = [Field(slot.name, self._placeholder(slot.shape))] * (slot.least - len(allowed))
        for field in (*allowed, *missing):
            yield self._field(slot, field)

    def _field(self, slot: Slot, field: Field) -> Field:
        shape = slot.shape
        if shape.is_open:
            return replace(field, namespace=slot.namespace)
        declared = shape.attributes
        attributes = {name: value for name, value in field.attributes if name in declared or "" in declared}
        for name, each in declared.items():
            if each.least and name not in attributes:
                attributes[name] = self._placeholder(each.shape)
        text = field.text if shape.has_text else ""
        return Field(field.name, text, tuple(attributes.items()), self.content(shape, field.fields), slot.namespace)

    def _placeholder(self, shape: Shape) -> str:
        base = shape.base or ""
        if given := shape.preset or next(iter(shape.choices), None) or _TEXTS.get(base):
            return given
        if base in ("date", "dateTime"):
            return self._time[:10] if base == "date" else self._time
        if base.lower().endswith(_NUMBERS):
            return next(iter(shape.facet("minInclusive")), "1" if base == "positiveInteger" else "0")
        return "X" * int(next(iter(shape.facet("length") or shape.facet("minLength")), "0"))
