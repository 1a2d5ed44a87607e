"""allocationToken-1.0 (RFC 8495)."""

from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Call, Extension, Terms
from simulator.epp.namespaces import ALLOCATION_TOKEN
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml, as_text

xml = Writer(ALLOCATION_TOKEN)


class AllocationTokens(Extension):
    namespace = ALLOCATION_TOKEN
    extends: ClassVar = {
        "domain:check": "allocationToken",
        "domain:create": "allocationToken",
        "domain:transfer": "allocationToken",
        "domain:info": "info",
    }

    def read_terms(self, call: Call, part: Part, terms: Terms) -> Terms:
        return replace(terms, wants_token=True) if call.command.verb == "info" else replace(terms, token=part.token)

    def write(self, call: Call, part: Part, subject: object) -> Xml:
        if not call.terms.wants_token:
            return NOTHING
        return xml.root("allocationToken", as_text(call.registry.tokens.get(call.body["name"].token.lower()).token))
