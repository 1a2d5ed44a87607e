"""What one registry offers: its profile's dialect, as its policy and its operator's file have changed it."""

from collections.abc import Iterable

from simulator.epp.dialects import DIALECTS
from simulator.epp.namespaces import SECURE_AUTH_INFO, meant_by
from simulator.epp.own.dialect import NOTHING_OF_ITS_OWN, OwnDialect
from simulator.registry.registry import Registry


class Menu:
    """The greeting shows the listed URIs. `objects`, `storeless` and `extensions` are what really answers."""

    def __init__(self, registry: Registry, own: OwnDialect = NOTHING_OF_ITS_OWN) -> None:
        policy, self.own = registry.policy, own
        self.dialect = dialect = DIALECTS[registry.profile]
        self._uri_of = dialect.served
        usual_objects = [each.xml.namespace for each in dialect.objects if registry.serves(each.kind)]
        usual_extensions = [each.namespace for each in dialect.extensions]
        self.listed_objects = self._uris(usual_objects if policy.object_services is None else policy.object_services)
        self.listed_extensions = self._uris(usual_extensions if policy.extensions is None else policy.extensions)
        unlisted = self._uris(policy.unlisted_services)
        if policy.secure_auth_info and SECURE_AUTH_INFO not in (*map(meant_by, self.listed_extensions), *unlisted):
            self.listed_extensions += (SECURE_AUTH_INFO,)
        self.ignored = self._uris(policy.ignored_services)
        self.tolerated = (*dialect.tolerated_objects, *self._uris(policy.tolerated_services))
        self.must_select = self._uris(policy.must_select)
        self.offered_objects = self._with_meanings(self.listed_objects)
        self.offered_extensions = self._with_meanings(self.listed_extensions)
        working = {*self.offered_objects, *self.offered_extensions, *unlisted}
        working.difference_update(self.ignored)
        self.objects = [
            each for each in dialect.objects if each.xml.namespace in working and registry.serves(each.kind)
        ]
        self.storeless = [each for each in dialect.optional_objects if each.namespace in working]
        self.extensions = [
            each for each in (*dialect.extensions, *dialect.optional_extensions) if each.namespace in working
        ]

    def serves(self, extension: str) -> bool:
        return any(each.namespace == extension for each in self.extensions)

    def _with_meanings(self, listed: tuple[str, ...]) -> set[str]:
        """A login may name a service as the greeting does, or by its namespace."""
        return {*listed, *(meant_by(uri) for uri in listed if uri not in self.ignored)}

    def _uris(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._uri_of.get(name, name) for name in names))


def menu_of(registry: Registry) -> Menu:
    menu: Menu = registry.menu
    return menu
