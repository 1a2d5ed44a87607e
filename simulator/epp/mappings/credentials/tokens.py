"""allocationToken-1.0 (RFC 8495)."""

from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.base import Call, Extension, Handler
from simulator.epp.mappings.launch.extension import sponsored_domain
from simulator.epp.namespaces import ALLOCATION_TOKEN
from simulator.epp.responses import Result
from simulator.epp.writing import Writer, escaped, joined

xml = Writer(ALLOCATION_TOKEN)


class AllocationTokens(Extension):
    namespace = ALLOCATION_TOKEN
    extends: ClassVar = {
        "domain:check": "allocationToken",
        "domain:create": "allocationToken",
        "domain:transfer": "allocationToken",
        "domain:info": "info",
    }
    surrounds = tuple(extends)

    def around(self, call: Call, proceed: Handler) -> Result:
        if call.command.verb == "info":
            return self._info(call, proceed)
        call.request = replace(call.request, token=call.extensions[self.namespace].token)
        return proceed(call)

    def _info(self, call: Call, proceed: Handler) -> Result:
        """§3.1.2 leaves it to the server who may see a token. Here that is the sponsor."""
        token = call.registry.tokens.of(sponsored_domain(call)).token
        result = proceed(call)
        result.extension = joined(result.extension, xml.root("allocationToken", escaped(token)))
        return result
