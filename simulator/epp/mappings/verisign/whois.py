"""whoisInf-1.0: an info that also tells who the domain's sponsor is."""

from typing import ClassVar

from simulator.epp.mappings.extensions import Call, Extension
from simulator.epp.namespaces import WHOIS_INF
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry.registrars import Registrar

xml = Writer(WHOIS_INF)


class WhoisInfo(Extension):
    namespace = WHOIS_INF
    extends: ClassVar = {"domain:info": "whoisInf"}

    def write(self, call: Call, part: Part, subject: object) -> Xml:
        """The name may be that of a launch application, which has no domain yet."""
        domain = call.registry.domains.objects.get(call.body["name"].token.lower())
        if domain is None or not part["flag"].truth:
            return NOTHING
        return _whois_data(call.registry.registrars.get(domain.sponsor))


def _whois_data(sponsor: Registrar) -> Xml:
    name, server, url = sponsor.whois_details
    return xml.root("whoisInfData", xml.leaf("registrar", name), xml.leaf("whoisServer", server), xml.leaf("url", url))
