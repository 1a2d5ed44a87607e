"""e164epp-1.0 (RFC 4114): a number seen as a domain."""

from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.base import extended
from simulator.epp.mappings.domain import DomainMapping
from simulator.epp.mappings.extensions import Audience, Call, Extension
from simulator.epp.namespaces import E164_EPP
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry.domains.objects import Domain, DomainChange, DomainDraft
from simulator.registry.numbers import PENDING_VERIFICATION, Naptr, NumberChange, NumberDraft, naptrs_of
from simulator.registry.objects.base import View
from simulator.registry.objects.statuses import PENDING, Operation, Status

xml = Writer(E164_EPP)


class EnumDomainMapping(DomainMapping):
    def info_data(self, view: View[Domain], with_expiry: bool = True) -> Xml:
        statuses = (Status(PENDING[Operation.CREATE]) if s.value == PENDING_VERIFICATION else s for s in view.statuses)
        return super().info_data(replace(view, statuses=tuple(statuses)), with_expiry)


class Naptrs(Extension):
    namespace = E164_EPP
    extends: ClassVar = {"domain:create": "create", "domain:update": "update"}
    describes = ("domain",)
    in_every_info = True  # §3.1.2

    def read_create(self, call: Call, part: Part, draft: DomainDraft) -> DomainDraft:
        return extended(draft, NumberDraft, naptrs=read_naptrs(part.all("naptr")))

    def read_update(self, call: Call, part: Part, change: DomainChange) -> DomainChange:
        add, remove = read_naptrs(part.all("add", "naptr")), read_naptrs(part.all("rem", "naptr"))
        return extended(change, NumberChange, add_naptrs=add, remove_naptrs=remove)

    def describe(self, view: View[Domain], audience: Audience) -> Xml:
        # The 2001 draft allows a record without a service, which this schema cannot carry.
        shown = [naptr for naptr in naptrs_of(view.object) if naptr.service]
        records = [naptr_data(xml, naptr, xml.leaf("repl", naptr.replacement or None)) for naptr in shown]
        return xml.root("infData", *records) if records else NOTHING


def read_naptrs(parts: list[Part]) -> tuple[Naptr, ...]:
    return tuple(
        Naptr(
            part["order"].number,
            part["pref"].number,
            *(part.token_of(name) or "" for name in ("flags", "svc", "regex", "repl")),
        )
        for part in parts
    )


def naptr_data(writer: Writer, naptr: Naptr, replacement: Xml = NOTHING) -> Xml:
    return writer.node(
        "naptr",
        writer.leaf("order", naptr.order),
        writer.leaf("pref", naptr.preference),
        writer.leaf("flags", naptr.flags or None),
        writer.leaf("svc", naptr.service or None),
        writer.leaf("regex", naptr.regex or None),
        replacement,
    )
