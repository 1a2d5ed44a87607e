"""The TTLs that a sponsor has chosen for the records of a domain or a host (RFC 9803). They are kept data."""

from collections.abc import Mapping
from typing import Any

from simulator.registry import refusals
from simulator.registry.objects.base import ObjectT, RegistryObject
from simulator.registry.objects.kept import Edit, Field, Kept
from simulator.registry.policy import Policy
from simulator.registry.policy.ttls import USUAL_TTL, TtlLimits

KEPT_AS = "record ttls"  # With its space, it cannot be the name of an operator's extension.
_GLUE = ("A", "AAAA")


def limits_for(policy: Policy, kind: str) -> dict[str, TtlLimits]:
    """§1.2.1.2.1: glue belongs to the host, or to the domain where there are no host objects."""
    if kind == "domain" and policy.name_server_form == "hostAttr":
        return policy.ttls
    return {name: limits for name, limits in policy.ttls.items() if (name in _GLUE) == (kind == "host")}


def chosen_ttls(obj: RegistryObject[Any]) -> dict[str, int]:
    return {each.name: int(each.text) for each in obj.fields_of(KEPT_AS)} if obj.kept else {}


def published_ttl(policy: Policy, obj: RegistryObject[Any], record_type: str) -> int:
    limits = policy.ttls.get(record_type)
    return chosen_ttls(obj).get(record_type, limits.default if limits else USUAL_TTL)


def ttl_change(policy: Policy, kind: str, asked: Mapping[str, int | None]) -> Kept:
    """What sets these TTLs and leaves the others. None goes back to the default."""
    offered, fields = limits_for(policy, kind), []
    for name, seconds in asked.items():
        if (limits := offered.get(name)) is None:
            policy.refuse(refusals.TtlTypeNotOffered("ttl", type=name, kind=kind))
        elif seconds is not None:
            if not limits.min <= seconds <= limits.max:
                policy.refuse(refusals.TtlOutOfRange("ttl", type=name, least=limits.min, most=limits.max))
            fields.append(Field(name, str(seconds)))
    return Kept(KEPT_AS, edit=Edit(clear=tuple(asked), add=tuple(fields)))


def with_ttls(policy: Policy, kind: str, obj: ObjectT, ttls: Mapping[str, int]) -> ObjectT:
    """The object with just these TTLs."""
    return obj.keeping((Kept(KEPT_AS), ttl_change(policy, kind, ttls)))
