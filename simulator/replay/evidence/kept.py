"""The data of an operator's own extensions and plain objects, as an info shows it."""

from collections.abc import Iterator

from simulator.epp.namespaces import split_tag
from simulator.epp.own.kept.fields import opened
from simulator.epp.reading import local_name
from simulator.registry.objects.base import Reference
from simulator.registry.objects.kept import Kept
from simulator.registry.registry import Registry
from simulator.replay.evidence.case import Case
from simulator.replay.playing.frames import Heard, children

_HISTORY = ("roid", "status", "clID", "crID", "crDate", "upID", "upDate")  # A plain object has fields for these.


def plain_kinds(registry: Registry) -> dict[str, str]:
    """By namespace."""
    keepings = (mapping.keeping for mapping in registry.menu.own.kept.mappings)
    return {uri: each.kind for each in keepings for uri in (each.namespace, *each.versions)}


def take_over(case: Case, ref: Reference, ours: Heard) -> bool:
    """Where it is open, store what their reply shows. Says whether that was anything new."""
    if not case.state.known.is_open(ref, "kept"):
        return False
    our_data = {each.namespace: each.fields for each in _kept_in(case, ref, ours)}
    changes = tuple(each for each in _kept_in(case, ref, case.heard) if each.fields != our_data.get(each.namespace))
    if changes:
        case.state.save(ref[0], case.object.keeping(changes))
    return bool(changes)


def _kept_in(case: Case, ref: Reference, reply: Heard) -> Iterator[Kept]:
    offer = case.state.registry.menu.own.kept
    for keeping in (mapping.keeping for mapping in offer.mappings if mapping.kind == ref[0]):
        if elements := children(reply.data, "*"):
            content = [each for each in elements[1:] if local_name(each) not in _HISTORY]
            yield keeping.stored((local_name(elements[0]),), content)
    for extension in offer.extensions:
        elements = [each for each in children(reply.extension, "*") if split_tag(each.tag)[0] == extension.namespace]
        for keeping in (each for each in extension.keepings if elements and each.kind == ref[0]):
            yield keeping.stored(*opened(elements, keeping.kind))
