"""Checks the registrars, statuses and names that a seed or an action names."""

from collections.abc import Sequence
from typing import Any

from simulator.documents.problems import InputError, unknown
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import Status
from simulator.registry.registry import Registry


def registrar(registry: Registry, client: str | None, key: str) -> str:
    """The first registrar, unless another is named."""
    known = registry.registrars.ids
    if client is not None and client not in known:
        raise InputError((key,), unknown("registrar", client, known))
    return client or next(iter(known))


def checked_statuses(store: Repository[Any], values: Sequence[str], key: str) -> tuple[Status, ...]:
    for value in values:
        if value not in store.settable:
            raise InputError((key,), unknown(f"settable {store.kind} status", value, store.settable))
    return tuple(map(Status, values))


def name_in_zones(registry: Registry, typed: str) -> str:
    """The key of a name that could be a domain of this registry, whether it is registered or not."""
    name = registry.domains.typed_key(typed)
    if name in registry.zones or registry.domains.holding(name) != name:
        raise ValueError(f"{name} is not a name in the zones served: {', '.join(registry.zones.names)}")
    return name
