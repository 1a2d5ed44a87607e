"""Finds what a command holds beyond our own schemas, which say what our mappings read."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from simulator.epp.namespaces import prefix_of, split_tag
from simulator.epp.own.xsd import XS, XSD, our_roots, resolved
from simulator.epp.reading import Element, collapsed, local_name

_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_LONGEST_NAME = 60


@dataclass(eq=False)
class _Shape:
    children: dict[str, tuple[Element, str, bool]] = field(default_factory=dict)  # declaration, namespace, may repeat
    attributes: dict[str, frozenset[str]] = field(default_factory=dict)  # with its values, if they are enumerated
    is_open: bool = False  # It may hold any element.


def surplus(piece: Element, prune: bool = False) -> list[str]:
    """A sentence for each thing that our mapping would pass over. With `prune` it is taken out, and the rest sorted."""
    namespace, name = split_tag(piece.tag)
    declaration = _definitions(namespace).get(("element", name))
    return [] if declaration is None else list(dict.fromkeys(_surplus(piece, _shape(declaration, namespace), prune)))


def _surplus(element: Element, shape: _Shape, prune: bool) -> Iterator[str]:
    for key, value in element.items():
        if key not in shape.attributes and not key.startswith(_XSI):
            yield f"the attribute {split_tag(key)[1][:_LONGEST_NAME]} of {_named(element)} is not simulated"
            if prune:
                del element.attrib[key]
        elif shape.attributes.get(key) and collapsed(value) not in shape.attributes[key]:
            yield f'{key}="{collapsed(value)[:_LONGEST_NAME]}" of {_named(element)} has no meaning of its own here'
    if shape.is_open:
        return
    if shape.children and any(map(collapsed, (element.text, *(child.tail for child in element)))):
        yield f"the text in {_named(element)} is not simulated"
    known: list[Element] = []
    seen = set()
    for child in element[:]:
        if (found := shape.children.get(str(child.tag))) is None:
            yield f"{_named(child)} in {_named(element)} is not simulated"
        elif child.tag in seen and not found[2]:
            yield f"{_named(child)} is repeated in {_named(element)}, where only one is simulated"
        else:
            seen.add(child.tag)
            known.append(child)
            yield from _surplus(child, _shape(found[0], found[1]), prune)
    if prune and len(element):
        order = list(shape.children)
        element[:] = sorted(known, key=lambda child: order.index(str(child.tag)))


def _named(element: Element) -> str:
    namespace, name = split_tag(element.tag)
    return f"{prefix_of(namespace)[:_LONGEST_NAME]}:{name[:_LONGEST_NAME]}".lstrip(":")


@cache
def _definitions(namespace: str) -> dict[tuple[str, str], Element]:
    return {(_kind(node), node.get("name", "")): node for root in our_roots(namespace) for node in root}


def _kind(node: Element) -> str:
    return "type" if local_name(node).endswith("Type") else local_name(node)


def _named_by(node: Element, key: str, kind: str, namespace: str) -> tuple[Element | None, str]:
    """A file that has no namespace takes that of the one which includes it."""
    owner, name = resolved(node, node.get(key, ""))
    return _definitions(owner or namespace).get((kind, name)), owner or namespace


@cache
def _shape(declaration: Element, namespace: str) -> _Shape:
    shape = _Shape()
    if resolved(declaration, declaration.get("type", "")) == (XSD, "anyType"):
        return shape  # These are meant to be empty.
    definition, owner = _named_by(declaration, "type", "type", namespace)
    _gather(shape, declaration if definition is None else definition, namespace if definition is None else owner, False)
    return shape


def _gather(shape: _Shape, parent: Element, namespace: str, repeats: bool) -> None:
    for node in parent:
        kind, many = local_name(node), repeats or node.get("maxOccurs", "1") != "1"
        target, owner = _named_by(node, *(("base", "type") if node.get("base") else ("ref", kind)), namespace)
        if kind == "element":
            declaration, owner = (node, namespace) if node.get("name") or target is None else (target, owner)
            shape.children[f"{{{owner}}}{declaration.get('name')}"] = declaration, owner, many
            shape.is_open |= declaration.get("abstract") == "true"
        elif kind == "attribute":
            values, _ = _named_by(node, "type", "type", namespace)
            listed = (node if values is None else values).iter(f"{XS}enumeration")
            shape.attributes[node.get("name", "")] = frozenset(each.get("value", "") for each in listed)
        elif kind == "any":
            shape.is_open = True
        else:
            if target is not None and (node.get("base") or node.get("ref")):
                _gather(shape, target, owner, many)
            _gather(shape, node, namespace, many)
