"""changePoll-1.0 (RFC 8590)."""

from datetime import datetime

from simulator.epp.mappings.base import Extension
from simulator.epp.namespaces import CHANGE_POLL
from simulator.epp.reading import collapsed
from simulator.epp.writing import Writer, Xml
from simulator.registry.messages import ChangeNotice
from simulator.registry.objects.repository import OPERATOR
from simulator.registry.refusals.text import verbatim

xml = Writer(CHANGE_POLL)
_LONGEST_REASON = 32


class ChangePoll(Extension):
    namespace = CHANGE_POLL


def change_data(notice: ChangeNotice, time: datetime, language: str) -> Xml:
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
