"""What `keeps` and `plain_objects` add to a registry."""

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from simulator.epp.own.kept.extension import KeptExtension
    from simulator.epp.own.kept.keeping import Keeping
    from simulator.epp.own.kept.plain import PlainMapping
    from simulator.registry.plain import PlainObjects


class KeptOffer(NamedTuple):
    keepings: "tuple[Keeping, ...]" = ()
    extensions: "tuple[KeptExtension, ...]" = ()
    mappings: "tuple[type[PlainMapping], ...]" = ()
    stores: "tuple[type[PlainObjects], ...]" = ()

    def passed_over(self, selected: frozenset[str]) -> set[str]:
        """The versions that a session did not select, of those extensions of which it selected another."""
        chosen = (each for each in self.keepings if each.namespace in selected)
        return {uri for each in chosen for uri in each.versions} - selected


NOTHING_KEPT = KeptOffer()
