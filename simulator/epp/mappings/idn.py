"""idn-1.0 (the IDN mapping draft)."""

from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Audience, Call, Extension
from simulator.epp.namespaces import IDN
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry.domains.idn import IdnChoice
from simulator.registry.domains.objects import Domain, DomainDraft
from simulator.registry.names import unicode_name
from simulator.registry.objects.base import View

xml = Writer(IDN)


class Idn(Extension):
    namespace = IDN
    extends: ClassVar = {"domain:create": "data"}
    describes = ("domain",)
    in_every_info = True  # §3.1.1

    def read_create(self, call: Call, part: Part, draft: DomainDraft) -> DomainDraft:
        return replace(draft, idn=IdnChoice(part["table"].token, part.token_of("uname")))

    def describe(self, view: View[Domain], audience: Audience) -> Xml:
        domain = view.object
        if not domain.idn_table:
            return NOTHING
        return xml.root("data", xml.leaf("table", domain.idn_table), xml.leaf("uname", unicode_name(domain.id)))
