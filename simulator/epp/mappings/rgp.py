"""rgp-1.0 (RFC 3915)."""

from collections.abc import Iterable
from typing import ClassVar

from simulator.epp.mappings.base import Audience, Call, require_utc
from simulator.epp.mappings.domain import DomainExtension
from simulator.epp.namespaces import RGP
from simulator.epp.responses import Result
from simulator.epp.spelling import spelled_time
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry import refusals
from simulator.registry.domains.objects import Domain, DomainChange
from simulator.registry.domains.rules import Domains
from simulator.registry.objects.base import View
from simulator.timespec import format_time

xml = Writer(RGP)


class GracePeriods(DomainExtension):
    namespace = RGP
    extends: ClassVar = {"domain:update": "update"}

    def instead_of_update(self, domains: Domains, call: Call, change: DomainChange) -> Result:
        restore, name = call.extensions[RGP]["restore"], call.body["name"].token
        is_report, takes_reports = restore.attribute("op") == "report", domains.policy.restore_reports
        if is_report and not takes_reports:
            raise refusals.RestoreReportNotOffered("restore")
        if change != DomainChange():  # §4.2.5
            raise refusals.RestoreWithChanges("restore")
        if is_report:
            if "report" not in restore:
                raise refusals.MissingRestoreReport("restore")
            require_utc(restore["report"]["delTime"])
            require_utc(restore["report"]["resTime"])
            domain = domains.lifecycle.report_restore(call.request, name)
        elif "report" in restore and takes_reports:
            raise refusals.UnexpectedRestoreReport("report")
        else:
            domain = domains.lifecycle.request_restore(call.request, name)
        return Result(extension=_statuses("upData", domains.lifecycle.grace_statuses(domain)))

    def describe(self, view: View[Domain], audience: Audience) -> Xml:
        if not audience.style.grace_ends or not view.grace_statuses:
            return _statuses("infData", view.grace_statuses)
        ends = {each: format_time(view.object.end_of(each)) for each in view.grace_statuses}
        texts = {each: f"endDate={spelled_time(end, audience.style.times)}" for each, end in ends.items()}
        return xml.root("infData", *(xml.leaf("rgpStatus", text, s=each) for each, text in texts.items()))


def _statuses(name: str, values: Iterable[str]) -> Xml:
    statuses = [xml.node("rgpStatus", s=value) for value in values]
    return xml.root(name, *statuses) if statuses else NOTHING
