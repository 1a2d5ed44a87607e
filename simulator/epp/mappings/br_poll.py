"""Poll text as Registro.br structures it. Clients act on code 1; the other values are ours."""

from typing import Any

from simulator.epp.responses import epp
from simulator.epp.writing import Xml
from simulator.registry.br.ticket_objects import Ticket
from simulator.registry.messages import ChangeNotice, Message, OutcomeNotice

FREE_TEXT = 0
# At the real registry, 1 to 20 concern a domain, 100 to 106 an organization, and 300 to 305 money.
CODES = {
    "ticket": {"outcome": 1},
    "domain": {"outcome": 2, "transfer": 3, "update": 4, "autoDelete": 5, "autoPurge": 5, "autoRenew": 6, "custom": 7},
    "organization": {"outcome": 100, "update": 101},
    "contact": {"outcome": 150, "transfer": 151, "update": 152},
    "asn": {"outcome": 200, "transfer": 201},
}


def coded_text(message: Message[Any], language: str) -> Xml:
    subject = message.subject.object if message.subject else None
    name = subject.domain.id if isinstance(subject, Ticket) else subject.id if subject else None
    return epp.node(
        "msg",
        epp.leaf("code", _code(message)),
        epp.leaf("txt", message.text.render(language)),
        epp.leaf("objectId", name),
        epp.leaf("ticketNumber", subject.id if isinstance(subject, Ticket) else None),
        lang=None if language == "en" else language,
    )


def _code(message: Message[Any]) -> int:
    if message.code is not None:
        return message.code
    return CODES.get(message.kind or "", {}).get(_topic(message), FREE_TEXT)


def _topic(message: Message[Any]) -> str:
    if isinstance(message.notice, ChangeNotice):
        return message.notice.operation
    return "outcome" if isinstance(message.notice, OutcomeNotice) else "transfer"
