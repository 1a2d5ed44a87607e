"""changePoll-1.0 (RFC 8590)."""

from datetime import datetime
from typing import Any

from simulator.epp.mappings.extensions import Audience, Extension
from simulator.epp.namespaces import CHANGE_POLL
from simulator.epp.reading import collapsed
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry.messages import ChangeNotice, Message
from simulator.registry.objects.repository import OPERATOR
from simulator.registry.refusals.text import verbatim

xml = Writer(CHANGE_POLL)
_LONGEST_REASON = 32


class ChangePoll(Extension):
    namespace = CHANGE_POLL

    def annotate(self, message: Message[Any], audience: Audience) -> Xml:
        if not isinstance(message.notice, ChangeNotice) or CHANGE_POLL not in audience.services:
            return NOTHING
        return _change_data(message.notice, message.queued, audience.language)


def _change_data(notice: ChangeNotice, time: datetime, language: str) -> Xml:
    reason = collapsed(notice.reason.render(language))[:_LONGEST_REASON].strip(" ") if notice.reason else ""
    is_purge = notice.operation == "autoPurge" or notice.op == "purge"
    return xml.root(
        "changeData",
        xml.leaf("operation", notice.operation, op=notice.op or None),
        xml.leaf("date", time),
        xml.leaf("svTRID", notice.server_trid),
        xml.leaf("who", OPERATOR),
        xml.words("reason", verbatim(reason) if reason else None, language),
        state="before" if is_purge else "after",  # §2.2: a purged object has no after
    )
