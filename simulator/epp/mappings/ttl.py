"""ttl-1.0 (RFC 9803): the TTLs of a domain's delegation and of a host's glue."""

from typing import Any, ClassVar

from msgspec.structs import asdict, replace

from simulator.epp.mappings.extensions import Call, Extension
from simulator.epp.namespaces import TTL
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry.launch.applications import Application
from simulator.registry.policy.ttls import NAMED_TYPES
from simulator.registry.ttls import chosen_ttls, limits_for, ttl_change

xml = Writer(TTL)


class Ttls(Extension):
    namespace = TTL
    extends: ClassVar = {f"{kind}:{verb}": verb for kind in ("domain", "host") for verb in ("create", "update", "info")}

    def read_create(self, call: Call, part: Part, draft: Any) -> Any:
        asked = {_record_type(each): _seconds(each) for each in part.all("ttl")}
        return replace(draft, kept=(*(draft.kept or ()), ttl_change(call.registry.policy, _kind(call), asked)))

    def read_update(self, call: Call, part: Part, change: Any) -> Any:
        if _kind(call) == "host":  # RFC 5732 §3.2: a stranger gets 2201, whatever else is wrong.
            call.registry.hosts.sponsored_by(call.client, call.body.token_of("name") or "")
        return self.read_create(call, part, change)

    def write(self, call: Call, part: Part, subject: Any) -> Xml:
        """§2.1.1: only an info that asks gets them. They are public in DNS, so any registrar may ask."""
        if call.command.verb != "info":
            return NOTHING
        kind = _kind(call)
        whole = subject.domain if isinstance(subject, Application) else call.registry.stores[kind].objects[subject.id]
        chosen, has_policy = chosen_ttls(whole), part.flag("policy")
        elements = [
            xml.leaf("ttl", chosen.get(name, ""), **_naming(name), **(asdict(limits) if has_policy else {}))
            for name, limits in limits_for(call.registry.policy, kind).items()
            if has_policy or name in chosen
        ]
        return xml.root("infData", *elements) if elements else NOTHING


def _kind(call: Call) -> str:
    return call.command.name.partition(":")[0]


def _record_type(ttl: Part) -> str:
    """A custom type that is unnamed, or that `for` could have named, matches none of the policy's."""
    named, custom = ttl.attribute("for"), ttl.attribute("custom")
    if named != "custom":
        return named
    return custom if custom and custom not in NAMED_TYPES else f"custom {custom}".strip()


def _seconds(ttl: Part) -> int | None:
    return int(ttl.token.lstrip("+-0") or "0") if ttl.token else None  # The schema allows -0.


def _naming(record_type: str) -> dict[str, str]:
    return {"for": record_type} if record_type in NAMED_TYPES else {"for": "custom", "custom": record_type}
