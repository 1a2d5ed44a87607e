"""What one registry offers: its profile's dialect, as its policy and its operator's file have changed it."""

from collections.abc import Iterable

from simulator.epp.dialects import DIALECTS
from simulator.epp.namespaces import EPP, OWN_SCHEMAS, REPLACEABLE, SECURE_AUTH_INFO, meant_by
from simulator.epp.own.dialect import NOTHING_OF_ITS_OWN, OwnDialect
from simulator.epp.own.validation import OwnReader
from simulator.epp.own.xsd import XS
from simulator.registry.registry import Registry


class Menu:
    """The greeting shows the listed URIs. `objects`, `storeless` and `extensions` are what really answers."""

    def __init__(self, registry: Registry, own: OwnDialect = NOTHING_OF_ITS_OWN) -> None:
        policy, self.own = registry.policy, own
        self.dialect = dialect = DIALECTS[registry.profile]
        self._uri_of, self.renaming = dialect.served, own.renaming
        # For each namespace that only the operator's file gives a meaning, whether it is an object service.
        ours = {EPP, *self._uri_of} - REPLACEABLE
        self.foreign = {uri: is_object for uri, is_object in reversed(own.served) if uri not in ours}
        self.foreign = dict(reversed(self.foreign.items()))
        usual_objects = [each.xml.namespace for each in dialect.objects if registry.serves(each.kind)]
        usual_extensions = [each.namespace for each in dialect.extensions]
        usual_objects += [uri for uri, is_object in self.foreign.items() if is_object]
        usual_extensions += [uri for uri, is_object in self.foreign.items() if not is_object]
        self.listed_objects = self._listed(usual_objects if policy.object_services is None else policy.object_services)
        self.listed_extensions = self._listed(usual_extensions if policy.extensions is None else policy.extensions)
        unlisted = self._uris(policy.unlisted_services)
        if policy.secure_auth_info and SECURE_AUTH_INFO not in (*map(meant_by, self.listed_extensions), *unlisted):
            self.listed_extensions += (SECURE_AUTH_INFO,)
        ignored = [*policy.ignored_services, *(self._only_described() if policy.extensions is None else ())]
        known = {*self.foreign, *self.renaming.pairs} - self.renaming.usual.keys()
        self.ignored = self._uris(name for name in ignored if meant_by(name) not in known)
        is_plain = not (self.foreign or self.renaming or own.schemas.roots)
        self.reader = None if is_plain else OwnReader(own, self.foreign, self.ignored)
        self.tolerated = (*dialect.tolerated_objects, *self._uris(policy.tolerated_services))
        self.must_select = self._uris(policy.must_select)
        self.offered_objects = self._with_meanings(self.listed_objects)
        self.offered_extensions = self._with_meanings(self.listed_extensions)
        working = {*self.offered_objects, *self.offered_extensions, *unlisted}
        working.difference_update(self.ignored, self.foreign)
        self.objects = [
            each for each in dialect.objects if each.xml.namespace in working and registry.serves(each.kind)
        ]
        self.storeless = [each for each in dialect.optional_objects if each.namespace in working]
        self.extensions = [
            each for each in (*dialect.extensions, *dialect.optional_extensions) if each.namespace in working
        ]
        self.objects += own.kept.mappings
        self.extensions += own.kept.extensions

    def serves(self, extension: str) -> bool:
        return any(each.namespace == extension for each in self.extensions)

    def _with_meanings(self, listed: tuple[str, ...]) -> set[str]:
        """A login may name a service as the greeting does, or by its namespace."""
        meant = [meant_by(uri) for uri in listed if uri not in self.ignored]
        return {*listed, *meant, *map(self.renaming.ours, meant)}

    def _only_described(self) -> list[str]:
        """The namespaces that have elements in the operator's schemas, and no mapping."""
        roots = self.own.schemas.roots
        others = (uri for uri in roots if uri and self.renaming.ours(uri) not in OWN_SCHEMAS)
        return [uri for uri in others if any(root.find(f"{XS}element") is not None for root in roots[uri])]

    def _listed(self, names: Iterable[str]) -> tuple[str, ...]:
        """A mapping that has been renamed is listed under each of the operator's URIs, unless one is named."""
        pairs, listed = self.renaming.pairs, []
        for name in names:
            uri = self._uri_of.get(name, name)
            listed += [theirs for theirs in pairs if pairs[theirs] == uri] or [uri]
        return tuple(dict.fromkeys(listed))

    def _uris(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.renaming.ours(self._uri_of.get(name, name)) for name in names))


def menu_of(registry: Registry) -> Menu:
    menu: Menu = registry.menu
    return menu
