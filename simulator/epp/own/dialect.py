"""An operator's own dialect, ready for use."""

from collections.abc import Mapping
from typing import NamedTuple

from simulator.epp.namespaces import PREFIXES, prefix_of
from simulator.epp.own.kept.offer import NOTHING_KEPT, KeptOffer
from simulator.epp.own.renaming import NO_RENAMING, Renaming
from simulator.epp.own.schemas import NO_SCHEMAS, TheirSchemas
from simulator.epp.own.versions import NO_VERSIONS, Versions


class Served(NamedTuple):
    """A namespace that we have no mapping for, and that the operator's file gives a meaning."""

    uri: str
    is_object: bool  # A greeting lists it as an objURI, and otherwise as an extURI.


class OwnDialect(NamedTuple):
    """Each field's default is that of a registry whose file says nothing of it."""

    prefixes: Mapping[str, str] = PREFIXES  # for the XPath that users write
    renaming: Renaming = NO_RENAMING
    schemas: TheirSchemas = NO_SCHEMAS
    served: tuple[Served, ...] = ()
    kept: KeptOffer = NOTHING_KEPT
    versions: Versions = NO_VERSIONS

    def prefix_of(self, namespace: str) -> str:
        """For a command's name. Our own mappings keep their prefixes."""
        given = (prefix for prefix, uri in self.prefixes.items() if uri == namespace)
        return prefix_of(namespace) if namespace in PREFIXES.values() else next(given, prefix_of(namespace))


NOTHING_OF_ITS_OWN = OwnDialect()
