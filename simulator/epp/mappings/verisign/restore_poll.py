"""rgp-poll-1.0: the reminder that a restore still needs its report."""

from typing import Any

from simulator.epp.mappings.base import News, StorelessService
from simulator.epp.namespaces import RGP_POLL
from simulator.epp.spelling import domain_name
from simulator.epp.writing import Writer
from simulator.registry.messages import Message, RestoreNotice
from simulator.registry.registry import Registry

xml = Writer(RGP_POLL)


class RestorePoll(StorelessService):
    namespace = RGP_POLL

    def news(self, message: Message[Any], registry: Registry) -> News | None:
        if not isinstance(message.notice, RestoreNotice) or message.subject is None:
            return None
        data = xml.root(
            "pollData",
            xml.leaf("name", domain_name(message.subject.object.id)),
            xml.node("rgpStatus", s="pendingRestore"),
            xml.leaf("reqDate", message.notice.requested),
            xml.leaf("reportDueDate", message.notice.report_due),
        )
        return News("Restore Request Pending", data)
