"""The extension that an entry of `keeps` makes."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, TypeVar

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Audience, Call, Extension, Terms
from simulator.epp.namespaces import CONTACT, DOMAIN, HOST, split_tag
from simulator.epp.own.kept.fields import opened
from simulator.epp.own.kept.keeping import Keeping
from simulator.epp.reading import Element, Part
from simulator.epp.writing import NOTHING, Xml
from simulator.registry import refusals
from simulator.registry.contacts import Contact
from simulator.registry.domains.objects import Domain
from simulator.registry.hosts import Host
from simulator.registry.objects.base import Change, Draft, View
from simulator.registry.objects.kept import Kept
from simulator.registry.plain import plain_stores
from simulator.registry.registry import Registry

AskedT = TypeVar("AskedT", bound=Draft | Change | Terms)
_KIND_OF = {DOMAIN: "domain", CONTACT: "contact", HOST: "host"}
_TYPE_OF = {"domain": Domain, "contact": Contact, "host": Host}


class KeptExtension(Extension):
    """It comes with any command. Only a create, an update and a transfer request store what it says."""

    is_foreign = True

    def __init__(self, namespace: str, keepings: Sequence[Keeping]) -> None:
        self.namespace, self.keepings = namespace, keepings
        self._by_kind: Mapping[str, Keeping] = {each.kind: each for each in keepings}
        self.describes = tuple(self._by_kind)
        self.versions = {uri for each in keepings for uri in each.versions}

    def read_terms(self, call: Call, part: Part, terms: Terms) -> Terms:
        return self._read(call, terms) if call.command.verb == "transfer" and call.op == "request" else terms

    def read_create(self, call: Call, part: Part, draft: AskedT) -> AskedT:
        return self._read(call, draft)

    def read_update(self, call: Call, part: Part, change: AskedT) -> AskedT:
        return self._read(call, change)

    def _read(self, call: Call, asked: AskedT) -> AskedT:
        verb, keeping = call.command.verb, self._by_kind.get(_KIND_OF.get(call.command.namespace, ""))
        if keeping is None:
            return asked
        envelope, elements = opened(self._elements(call), keeping.kind)
        if (wrong := {"create": "update", "update": "create"}.get(verb)) in envelope:
            call.registry.policy.refuse(refusals.MisplacedExtension(wrong, name=call.command.name))
            return asked
        kept = keeping.stored(envelope, elements) if verb == "create" else keeping.edited(envelope, elements)
        require_named_objects(call.registry, kept)
        return replace(asked, kept=(*(asked.kept or ()), kept))

    def _elements(self, call: Call) -> list[Element]:
        return [each for each in call.command.extensions if split_tag(each.tag)[0] == self.namespace]

    def describe(self, view: View[Any], audience: Audience) -> Xml:
        obj = view.object
        for kind, keeping in self._by_kind.items():
            if isinstance(obj, _TYPE_OF[kind]) and self.namespace == _newest(keeping.versions, audience.services):
                return keeping.shown(obj.kept_as(keeping.name), obj.created)
        return NOTHING


def _newest(versions: Collection[str], selected: Collection[str]) -> str | None:
    return next((uri for uri in versions if uri in selected), None)


def require_named_objects(registry: Registry, kept: Kept) -> None:
    """A field that is named after a kind of plain object must hold the id of one."""
    fields = (*kept.edit.change, *kept.edit.add) if kept.edit else kept.fields
    for store in plain_stores(registry):
        store.require_named(fields)
