"""Kept data that a seed or an action gives, checked against what the registry keeps."""

from collections.abc import Mapping
from typing import Any

from simulator.documents.problems import InputError, at, unknown
from simulator.epp import grammar
from simulator.epp.menu import menu_of
from simulator.epp.namespaces import split_tag
from simulator.epp.own.kept.fields import opened
from simulator.epp.own.kept.keeping import Keeping
from simulator.registry.objects.kept import Fields, Kept
from simulator.registry.objects.repository import Repository
from simulator.world.kept.values import fields_from


def keeping_for(store: Repository[Any], name: str | None) -> Keeping:
    """The newest version of what the store's objects keep under this name or URI. None stands for their only one."""
    own = [each for each in menu_of(store.registry).own.kept.keepings if each.kind == store.kind]
    newest = {each.name: each for each in own if each.namespace == each.versions[0]}
    if not newest:
        raise ValueError(f"{store.plural} keep nothing in {store.registry.name}: list the extension under keeps")
    if name is None and len(newest) > 1:
        raise ValueError(f"is required, because {store.plural} keep {' and '.join(newest)}")
    for each in newest.values():
        if name in (None, each.name, *each.versions):
            return each
    raise ValueError(unknown("extension", str(name), newest))


def seeded(store: Repository[Any], given: Mapping[str, Any]) -> tuple[Kept, ...]:
    kept = []
    for name, value in given.items():
        with at(name):
            keeping = keeping_for(store, name)
            kept.append(_from_xml(keeping, value) if isinstance(value, str) else from_values(keeping, value))
    return tuple(kept)


def from_values(keeping: Keeping, given: Any) -> Kept:
    return Kept(keeping.name, fields=require_fields(keeping, fields_from(given)))


def _from_xml(keeping: Keeping, text: str) -> Kept:
    """The extension's element, from a command or from an info's reply."""
    if not text.lstrip().startswith("<"):
        raise ValueError("must be fields with values, or the extension's element as XML")
    root = grammar.parse(text.strip().encode())
    if split_tag(root.tag)[0] not in keeping.versions:
        raise ValueError(f"must be an element of the namespace {keeping.namespace}")
    return keeping.stored(*opened([root], keeping.kind))


def require_fields(keeping: Keeping, fields: Fields) -> Fields:
    """With a schema, refuse a name that it lacks, and a value outside its list. An info would silently lack them."""
    if not keeping.roots:
        return fields
    slots = keeping.info_shape.slots if keeping.info_shape else {}
    for each in fields if "" not in slots else ():
        if each.name not in keeping.field_names:
            raise InputError((each.name,), unknown("field", each.name, slots or sorted(keeping.field_names)))
        choices = slots[each.name].shape.choices if each.name in slots else []
        if each.text and choices and each.text not in choices:
            raise InputError((each.name,), unknown("value", each.text, choices))
    return fields
