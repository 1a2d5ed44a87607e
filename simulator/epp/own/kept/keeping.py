"""One version of an operator's extension on one kind of object: what a command stores, and what an info shows.

The file's keys decide first, then the operator's schema, and last the conventions here.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache

from msgspec.structs import replace

from simulator.epp.own.kept.fields import children, enclosed, read_fields, written
from simulator.epp.own.kept.fitting import Fitter
from simulator.epp.own.kept.shapes import Shape
from simulator.epp.reading import Element, local_name
from simulator.epp.writing import NOTHING, Xml, escaped
from simulator.registry.objects.kept import Edit, Field, Fields, Kept

KINDS = ("domain", "contact", "host")
SIDES = {"add": "add", "rem": "remove", "remove": "remove", "chg": "change", "change": "change", "set": "change"}
_VERB = re.compile("create|update|transfer", re.IGNORECASE)
_INFO = re.compile("info?_?-?(data|resp)", re.IGNORECASE)
_WRITE_ONLY = re.compile("pw|authInfo|.*password|.*document", re.IGNORECASE)
Envelope = tuple[str, ...]


@dataclass
class Keeping:
    name: str  # The versions of an extension share it, and with it the data.
    kind: str
    namespace: str
    prefix: str
    roots: dict[str, Shape]  # the global elements of its schema, if there is one
    versions: tuple[str, ...] = ()  # their URIs, the newest first
    info: Envelope | None = None
    shows: tuple[str, ...] = ()
    hides: tuple[str, ...] | None = None
    defaults: Fields = ()

    def stored(self, envelope: Envelope, elements: Sequence[Element]) -> Kept:
        return Kept(self.name, fields=read_fields(elements, self.versions), envelope=envelope)

    def edited(self, envelope: Envelope, elements: Sequence[Element]) -> Kept:
        """What stands outside <add>, <rem> and <chg> is a change too. An empty value removes its field."""
        sides: dict[str, list[Field]] = {"add": [], "remove": [], "change": []}
        for element in elements:
            side = SIDES.get(local_name(element)) if not (element.text or "").strip() else None
            sides[side or "change"] += read_fields(children(element) if side else [element], self.versions)
        blank = [each for each in sides["change"] if each.is_blank and not self._is_flag(each.name)]
        change = [each for each in sides["change"] if each not in blank]
        edit = self.edit([each.name for each in blank], sides["remove"], change, sides["add"])
        return Kept(self.name, envelope=envelope, edit=edit)

    def edit(
        self, clear: Sequence[str], remove: Sequence[Field], change: Sequence[Field], add: Sequence[Field]
    ) -> Edit:
        slots = shape.slots if (shape := self.info_shape) else {}
        names = dict.fromkeys(each.name for each in (*change, *add))
        most = tuple((name, slots[name].most) for name in names if name in slots)
        return Edit(tuple(clear), tuple(remove), tuple(change), tuple(add), most)

    def _is_flag(self, name: str) -> bool:
        """Whether the element says something just by being there."""
        slot = self.info_shape.slots.get(name) if self.info_shape else None
        return slot is not None and not slot.shape.has_text and not slot.shape.slots

    def shown(self, kept: Kept | None, created: datetime) -> Xml:
        return self._remembered(kept, escaped(created) if self.roots else "")  # Only a schema asks for a time.

    @cached_property
    def _remembered(self) -> Callable[[Kept | None, str], Xml]:
        """Many objects keep the same, or have only the defaults."""
        return lru_cache(maxsize=64)(self._written)

    def _written(self, kept: Kept | None, created: str) -> Xml:
        fields = self.with_defaults(kept.fields if kept else ())
        came_in = self._only_root() if kept is None or kept.envelope is None else kept.envelope
        envelope = self.info or self._declared_info or _info_like(came_in)
        shape = self.shape_at(envelope)
        if self.roots and envelope and shape is None:
            return NOTHING  # The schema has no element to show it in.
        # An element that also serves the commands does not tell what is write-only.
        fields = self.visible(fields, shape, by_convention=shape is None or self._declared_info is None)
        if shape is not None and fields:
            fields = Fitter(created).content(shape, fields)
        return written(enclosed(envelope, fields), self.namespace, self.prefix) if fields else NOTHING

    def with_defaults(self, fields: Fields) -> Fields:
        names = {each.name for each in fields}
        return (*(each for each in self.defaults if each.name not in names), *fields)

    def visible(self, fields: Fields, shape: Shape | None, by_convention: bool) -> Fields:
        if self.shows:
            fields = tuple(each for name in self.shows for each in fields if each.name == name)
        return self._without_hidden(fields, shape, by_convention and self.hides is None and not self.shows)

    def _without_hidden(self, fields: Fields, shape: Shape | None, by_convention: bool) -> Fields:
        shown = []
        for each in fields:
            inner = shape.slots[each.name].shape if shape and each.name in shape.slots else None
            is_upload = inner is not None and inner.base == "base64Binary"
            if each.omitted or each.name in (self.hides or ()):
                continue
            if by_convention and (is_upload or _WRITE_ONLY.fullmatch(each.name)):
                continue
            if not each.fields:
                shown.append(each)
            elif rest := self._without_hidden(each.fields, inner, by_convention):
                shown.append(replace(each, fields=rest))
        return tuple(shown)

    def shape_at(self, envelope: Envelope) -> Shape | None:
        shape = self.roots.get(envelope[0]) if envelope else None
        for name in envelope[1:]:
            shape = shape.slots[name].shape if shape and name in shape.slots else None
        return shape

    @cached_property
    def info_shape(self) -> Shape | None:
        return self.shape_at(self.info or self._declared_info or ())

    @cached_property
    def field_names(self) -> set[str]:
        """The names that its schema has for a field, in a command or in a reply."""
        return {*self.roots, *(path[-1] for name, root in self.roots.items() for path in _paths((name,), root, 5))}

    @cached_property
    def _declared_info(self) -> Envelope | None:
        """The schema's element for an info's reply, if it has one that no create or update uses."""
        found = [path for name, root in self.roots.items() for path in _paths((name,), root, 2)]
        others = [kind for kind in KINDS if kind != self.kind]
        found = [
            path
            for path in found
            if (_INFO.search(path[-1]) or (path == ("info",) and self._is_info_a_reply()))
            and all(name in ("ext", "resData") for name in path[1:-1])
            and not any(kind in path[-1].lower() for kind in others)
        ]
        if not found:
            return None
        best = min(found, key=lambda path: (path[-1] != "infData", path[-1] == "info", len(path)))
        inner = self.shape_at((*best, self.kind))
        return (*best, self.kind) if inner is not None and inner.slots else best

    def _is_info_a_reply(self) -> bool:
        """Most schemas give that name to a part of the command, which has none of a create's fields."""
        return "create" in self.roots and not self.roots["create"].slots.keys().isdisjoint(self.roots["info"].slots)

    def _only_root(self) -> Envelope | None:
        """Where a seed's fields stand if the schema has no element for an info, but one for all commands."""
        roots = [name for name, shape in self.roots.items() if shape.slots]
        return tuple(roots) if len(roots) == 1 else () if self.roots and not roots else None


def _paths(path: Envelope, shape: Shape, depth: int) -> Iterator[Envelope]:
    yield path
    for name, slot in shape.slots.items() if depth else ():
        yield from _paths((*path, name), slot.shape, depth - 1)


def _info_like(envelope: Envelope | None) -> Envelope:
    """The command's envelope, with infData in place of its verb."""
    if envelope is None:
        return ("infData",)
    return tuple("infData" if _VERB.search(name) else name for name in envelope if name != "request")
