"""idnLang-1.0: the create of an IDN names its language, which chooses the table."""

from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Call, Extension
from simulator.epp.namespaces import IDN_LANG
from simulator.epp.reading import Part
from simulator.registry.domains.idn import IdnChoice
from simulator.registry.domains.objects import DomainDraft


class IdnLanguage(Extension):
    namespace = IDN_LANG
    extends: ClassVar = {"domain:create": "tag"}

    def read_create(self, call: Call, part: Part, draft: DomainDraft) -> DomainDraft:
        return replace(draft, idn=IdnChoice(part.token, is_language=True))
