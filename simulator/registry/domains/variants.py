"""Keeps the variants of a name, its bundle, with one registrar."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from simulator.registry import refusals
from simulator.registry.domains.objects import Domain
from simulator.registry.domains.variant_index import VariantIndex
from simulator.registry.names import unicode_name
from simulator.registry.objects.base import ObjectT
from simulator.registry.objects.store import Store

if TYPE_CHECKING:
    from simulator.registry.launch.applications import Application
    from simulator.registry.registry import Registry


class Variants:
    def __init__(self, registry: "Registry") -> None:
        self._registry, self._policy = registry, registry.policy
        self.apply = registry.policy.names.idn_variants and registry.takes_idn_tables

    def groups(self, name: str) -> tuple[str, ...]:
        """The group that holds the domain or the application, and all its variants."""
        if (index := self._index(name)) is None:
            return ()
        return (f"variants {index.index_label(_label(name))}.{name.partition('.')[2]}",)

    def registered(self, name: str) -> Iterator[Domain]:
        """The other domains of the name's bundle, also those that wait for review or are being deleted."""
        return (each for each in self._sharing(self._registry.domains, name) if self._is_variant(name, each.id))

    def applied_for(self, name: str) -> list["Application"]:
        """The open applications for other names of its bundle."""
        applications = self._sharing(self._registry.launch.applications, name)
        return [each for each in applications if self._is_variant(name, each.domain.id)]

    def rivals_of(self, application: "Application") -> list["Application"]:
        if not self._policy.enforces(refusals.VariantOfAnothersName):
            return []
        return [each for each in self.applied_for(application.domain.id) if each.sponsor != application.sponsor]

    def in_the_way(self, client: str | None, name: str) -> Domain | None:
        """A variant that another registrar has, or is about to get."""
        if not self._policy.enforces(refusals.VariantOfAnothersName):
            return None
        domains = self._sharing(self._registry.domains, name)
        others = (each for each in domains if each.sponsor != client or each.in_transfer)
        return next((each for each in others if self._is_variant(name, each.id)), None)

    def require_free(self, client: str | None, name: str) -> None:
        if self.apply and (other := self.in_the_way(client, name)):
            self._policy.refuse(refusals.VariantOfAnothersName("name", value=name, other=other.id))

    def require_uncontested(self, client: str | None, name: str) -> None:
        """A name that waits for its allocation keeps its variants for the winner."""
        if self.apply and self._policy.enforces(refusals.VariantOfAnothersName):
            now = self._registry.clock.now
            if any(each.closes <= now and each.sponsor != client for each in self.applied_for(name)):
                raise refusals.NameContested("name", value=name)

    def require_whole_after_transfer(self, name: str, gaining: str) -> None:
        if other := next((each for each in self.registered(name) if each.sponsor != gaining), None):
            self._policy.refuse(refusals.TransferSplitsVariants("name", value=name, other=other.id))

    def _index(self, name: str) -> VariantIndex | None:
        tables = self._registry.idn_tables
        return tables.variant_index(name) if self.apply and tables else None

    def _sharing(self, store: Store[ObjectT], name: str) -> list[ObjectT]:
        return [each for group in self.groups(name) for each in store.grouped(group)]

    def _is_variant(self, name: str, other: str) -> bool:
        index = self._index(name)
        return index is not None and name != other and index.are_variants(_label(name), _label(other))


def _label(name: str) -> str:
    return unicode_name(name.partition(".")[0])
