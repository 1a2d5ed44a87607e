"""rgp-1.0 (RFC 3915)."""

from collections.abc import Iterable
from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.base import require_utc
from simulator.epp.mappings.extensions import Audience, Call, Extension, Terms
from simulator.epp.namespaces import RGP
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml, as_text
from simulator.registry import refusals
from simulator.registry.domains.objects import Domain, DomainChange
from simulator.registry.objects.base import View

xml = Writer(RGP)


class GracePeriods(Extension):
    namespace = RGP
    extends: ClassVar = {"domain:update": "update"}
    describes = ("domain",)

    def read_terms(self, call: Call, part: Part, terms: Terms) -> Terms:
        return replace(terms, restore=part["restore"])

    def write(self, call: Call, part: Part, subject: Domain) -> Xml:
        return _statuses("upData", call.registry.domains.lifecycle.grace_statuses(subject))

    def describe(self, view: View[Domain], audience: Audience) -> Xml:
        if not audience.style.grace_ends or not view.grace_statuses:
            return _statuses("infData", view.grace_statuses)
        ends = [(each, f"endDate={as_text(view.object.end_of(each))}") for each in view.grace_statuses]
        return xml.root("infData", *[xml.leaf("rgpStatus", text, s=each) for each, text in ends])


def restore(call: Call, asked: Part, name: str, change: DomainChange) -> Domain:
    """The update that asks for a restore, or reports on one (§4.2.5)."""
    lifecycle, takes_reports = call.registry.domains.lifecycle, call.registry.policy.restore_reports
    is_report = asked.attribute("op") == "report"
    if is_report and not takes_reports:
        raise refusals.RestoreReportNotOffered("restore")
    if change != DomainChange():
        call.registry.policy.refuse(refusals.RestoreWithChanges("restore"))
    if not is_report:
        if "report" in asked and takes_reports:
            call.registry.policy.refuse(refusals.UnexpectedRestoreReport("report"))
        return lifecycle.request_restore(call.request, name)
    if "report" not in asked:
        call.registry.policy.refuse(refusals.MissingRestoreReport("restore"))
    else:
        require_utc(asked["report"]["delTime"], call.registry.policy.refuse)
        require_utc(asked["report"]["resTime"], call.registry.policy.refuse)
    return lifecycle.report_restore(call.request, name)


def _statuses(name: str, values: Iterable[str]) -> Xml:
    statuses = [xml.node("rgpStatus", s=value) for value in values]
    return xml.root(name, *statuses) if statuses else NOTHING
