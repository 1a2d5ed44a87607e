"""allocationToken-1.0 (RFC 8495)."""

from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Call, Extension, Terms
from simulator.epp.namespaces import ALLOCATION_TOKEN
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml, as_text
from simulator.registry import refusals

xml = Writer(ALLOCATION_TOKEN)


class AllocationTokens(Extension):
    namespace = ALLOCATION_TOKEN
    extends: ClassVar = {
        "domain:check": "allocationToken",
        "domain:create": "allocationToken",
        "domain:renew": "allocationToken",
        "domain:transfer": "allocationToken",
        "domain:info": "info",
    }

    def read_terms(self, call: Call, part: Part, terms: Terms) -> Terms:
        if call.command.verb == "renew":
            _judge_in_renew(call, part)
            return terms
        return replace(terms, wants_token=True) if call.command.verb == "info" else replace(terms, token=part.token)

    def write(self, call: Call, part: Part, subject: object) -> Xml:
        if not call.terms.wants_token:
            return NOTHING
        return xml.root("allocationToken", as_text(call.registry.tokens.get(call.body["name"].token.lower()).token))


def _judge_in_renew(call: Call, part: Part) -> None:
    """RFC 8495 §3.2.3 has no token in a renew. A registry that judges every token takes one, and does not spend it."""
    registry, policy = call.registry, call.registry.policy
    if policy.enforces(refusals.UnknownToken):
        name = registry.domains.sponsored_by(call.client, call.body["name"].token).id
        registry.tokens.opens(name, part.token, policy)
    else:
        policy.refuse(refusals.MisplacedExtension("allocationToken", name=call.command.name).at(part.element))
