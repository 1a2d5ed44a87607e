"""whoisInf-1.0: an info that also tells who the domain's sponsor is."""

import re
from typing import ClassVar

from simulator.epp.mappings.base import Call, Extension, Handler
from simulator.epp.namespaces import WHOIS_INF
from simulator.epp.responses import Result
from simulator.epp.writing import Writer, Xml, joined
from simulator.registry.registrars import Registrar

xml = Writer(WHOIS_INF)


class WhoisInfo(Extension):
    namespace = WHOIS_INF
    extends: ClassVar = {"domain:info": "whoisInf"}
    surrounds = ("domain:info",)

    def around(self, call: Call, proceed: Handler) -> Result:
        result, registry = proceed(call), call.registry
        if call.extensions[WHOIS_INF]["flag"].truth and (domain := registry.domains.objects.get(_name(call))):
            result.extension = joined(result.extension, _whois_data(registry.registrars.get(domain.sponsor)))
        return result


def _name(call: Call) -> str:
    """It may be that of a launch application, which has no domain yet."""
    return call.body["name"].token.lower()


def _whois_data(sponsor: Registrar) -> Xml:
    site = f"{re.sub('[^a-z0-9]', '', sponsor.id.lower()) or 'registrar'}.example"
    return xml.root(
        "whoisInfData",
        xml.leaf("registrar", sponsor.name or sponsor.id),
        xml.leaf("whoisServer", sponsor.whois_server or f"whois.{site}"),
        xml.leaf("url", sponsor.url or f"https://{site}"),
    )
