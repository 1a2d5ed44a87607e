"""What an operator's schemas say of an element's content: its children, their order, and how often each can occur.

This does not validate. The schemas have compiled by now, so only what a reply needs is read from them.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from simulator.epp.reading import Element, local_name

XS = "http://www.w3.org/2001/XMLSchema"
UNBOUNDED = 10**9
Name = tuple[str, str]  # a namespace and a local name


class Slot(NamedTuple):
    """A place for an element. A wildcard has no name."""

    name: str
    namespace: str
    least: int
    most: int
    shape: "Shape"


class Group(NamedTuple):
    is_choice: bool
    least: int
    most: int
    items: "tuple[Slot | Group, ...]"


def slots_in(item: Slot | Group, times: int = 1) -> Iterator[Slot]:
    """Each slot, with how often it can occur in all."""
    if isinstance(item, Slot):
        yield item._replace(most=min(item.most * times, UNBOUNDED))
    else:
        for each in item.items:
            yield from slots_in(each, item.most * times)


class Shapes:
    """The global declarations of some schemas. Of two with one name, the first counts."""

    def __init__(self, schemas: Iterable[tuple[str, Element]]) -> None:
        self._declared: dict[tuple[str, str, str], Element] = {}
        self._namespaces: dict[Element, str] = {}  # An included file may have none of its own.
        for namespace, schema in schemas:
            self._namespaces.setdefault(schema, namespace)
            for each in schema.iterchildren(f"{{{XS}}}*"):
                kind = "type" if local_name(each).endswith("Type") else local_name(each)
                self._declared.setdefault((kind, namespace, each.get("name", "")), each)

    def roots(self, namespace: str) -> dict[str, "Shape"]:
        declared = self._declared.items()
        return {
            name: Shape(self, each) for (kind, uri, name), each in declared if (kind, uri) == ("element", namespace)
        }

    def namespace_of(self, node: Element) -> str:
        return self._namespaces[node.getroottree().getroot()]

    def name(self, node: Element, qualified: str) -> Name:
        prefix, _, local = qualified.strip().rpartition(":")
        return node.nsmap.get(prefix or None) or self.namespace_of(node), local

    def find(self, kind: str, node: Element, qualified: str) -> Element | None:
        return self._declared.get((kind, *self.name(node, qualified)))


class Shape:
    """The content of one element or attribute. Types may be recursive, so each part is read when it is asked for."""

    def __init__(self, shapes: Shapes, declaration: Element) -> None:
        self._shapes = shapes
        self.preset = declaration.get("fixed") or declaration.get("default")
        self.base: str | None = None  # the built-in type that its text derives from
        self._steps: list[Element] = []  # from the declaration through each type that it derives from
        node: Element | None = declaration
        while node is not None:
            self._steps.append(node)
            node = self._next(node)

    def _next(self, node: Element) -> Element | None:
        if named := node.get("type") or node.get("base") or next(iter(node.get("memberTypes", "").split()), None):
            namespace, local = self._shapes.name(node, named)
            self.base = local if namespace == XS else None
            return self._shapes.find("type", node, named)
        kinds = ("complexType", "simpleType", "complexContent", "simpleContent", "extension", "restriction", "union")
        return next(_children(node, *kinds), None)

    def facet(self, name: str) -> list[str]:
        found = ([each.get("value", "") for each in _children(step, name)] for step in self._steps)
        return next(filter(None, found), [])

    @cached_property
    def choices(self) -> list[str]:
        """The only values that it may have. It is empty if there is no such list."""
        return [] if any(local_name(step) == "union" for step in self._steps) else self.facet("enumeration")

    @cached_property
    def is_open(self) -> bool:
        """Whether anything may stand in it, as far as is known."""
        return self.base == "anyType" or (self.base is None and len(self._steps) == 1)

    @property
    def has_text(self) -> bool:
        return self.base is not None or any(
            step.get("mixed") in ("true", "1") or local_name(step) in ("simpleType", "simpleContent")
            for step in self._steps
        )

    @cached_property
    def content(self) -> Group:
        items: list[Slot | Group] = []
        for step in self._steps:
            items[:0] = self._particles(step)
            if local_name(step) == "restriction":  # It repeats all that it keeps of its base.
                break
        return Group(False, 1, 1, tuple(items))

    @cached_property
    def slots(self) -> dict[str, Slot]:
        return {each.name: each for each in slots_in(self.content)}

    @cached_property
    def attributes(self) -> dict[str, Slot]:
        return {each.name: each for step in reversed(self._steps) for each in self._attributes(step)}

    def _attributes(self, parent: Element) -> Iterator[Slot]:
        for node in _children(parent, "attribute", "attributeGroup", "anyAttribute"):
            if local_name(node) != "attributeGroup":
                name = node.get("name") or node.get("ref", "")
                yield Slot(name, "", int(node.get("use") == "required"), 1, Shape(self._shapes, node))
            elif (group := self._shapes.find("attributeGroup", node, node.get("ref", ""))) is not None:
                yield from self._attributes(group)

    def _particles(self, parent: Element) -> Iterator[Slot | Group]:
        shapes = self._shapes
        for node in _children(parent, "element", "any", "sequence", "choice", "all", "group"):
            kind, most = local_name(node), node.get("maxOccurs", "1").strip()
            occurs = int(node.get("minOccurs", "1")), UNBOUNDED if most == "unbounded" else int(most)
            reference = node.get("ref")
            target = shapes.find(kind, node, reference) if reference else node
            if target is None:
                continue
            if kind not in ("element", "any"):
                yield Group(kind == "choice", *occurs, tuple(self._particles(target)))
                continue
            form = node.get("form") or node.getroottree().getroot().get("elementFormDefault")
            namespace = shapes.namespace_of(target) if reference or form == "qualified" else ""
            yield Slot(target.get("name", ""), namespace, *occurs, Shape(shapes, target))


def _children(parent: Element, *kinds: str) -> Iterator[Element]:
    return parent.iterchildren(*(f"{{{XS}}}{kind}" for kind in kinds))
