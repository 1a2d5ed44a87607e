"""Poll text as Registro.br structures it. Codes 1, 300 and 301 are the real registry's, and the others are ours."""

from typing import Any

from simulator.epp.responses import epp
from simulator.epp.writing import Xml
from simulator.registry.br.ticket_objects import Ticket
from simulator.registry.messages import BalanceNotice, ChangeNotice, Message, OutcomeNotice

FREE_TEXT, LOW_BALANCE, DEPOSIT = 0, 300, 301
# At the real registry, 1 to 20 concern a domain, 100 to 106 an organization, and 300 to 305 money.
CODES = {
    "ticket": {"outcome": 1},
    "domain": {
        "outcome": 2,
        "transfer": 3,
        "update": 4,
        "delete": 5,
        "autoDelete": 5,
        "autoPurge": 5,
        "autoRenew": 6,
        "custom": 7,
    },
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
        *_amounts(message),
        lang=None if language == "en" else language,
    )


def _amounts(message: Message[Any]) -> tuple[Xml, ...]:
    notice = message.notice
    if not isinstance(notice, BalanceNotice):
        return ()
    return epp.leaf("depositValue", notice.deposit), epp.leaf("creditBalance", notice.balance)


def _code(message: Message[Any]) -> int:
    if message.code is not None:
        return message.code
    if isinstance(message.notice, BalanceNotice):
        return LOW_BALANCE if message.notice.deposit is None else DEPOSIT
    return CODES.get(message.kind or "", {}).get(_topic(message), FREE_TEXT)


def _topic(message: Message[Any]) -> str:
    if isinstance(message.notice, ChangeNotice):
        return message.notice.operation
    return "outcome" if isinstance(message.notice, OutcomeNotice) else "transfer"
