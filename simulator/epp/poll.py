"""The poll command (RFC 5730 §2.9.2.3)."""

from typing import Any

from simulator.epp.mappings.base import Audience, Call
from simulator.epp.mappings.change_poll import change_data
from simulator.epp.namespaces import CHANGE_POLL
from simulator.epp.responses import MESSAGE, NO_MESSAGES, Result, epp, ext_value
from simulator.epp.services import Services
from simulator.epp.writing import NOTHING, joined
from simulator.registry import refusals
from simulator.registry.messages import ChangeNotice, Mailbox, Message
from simulator.registry.refusals.text import say


def poll(call: Call, mailbox: Mailbox, services: Services) -> Result:
    if call.op == "ack":
        return _acknowledge(call, mailbox)
    message = mailbox.oldest(call.client)
    if message is None:
        return Result(NO_MESSAGES)
    result = _content(message, services, call.audience) if message.kind else Result()
    result.code = MESSAGE
    result.queue = epp.node(
        "msgQ",
        epp.leaf("qDate", message.queued),
        services.dialect.poll_text(message, call.audience.language),
        count=mailbox.count(call.client),
        id=message.id,
    )
    return result


def _acknowledge(call: Call, mailbox: Mailbox) -> Result:
    message_id = call.body.attribute("msgID")
    if not message_id:
        raise refusals.MissingMessageId("poll")
    mailbox.acknowledge(call.client, message_id)
    return acknowledgement(mailbox, call.client, message_id)


def acknowledgement(mailbox: Mailbox, client: str, message_id: str) -> Result:
    remaining = mailbox.count(client)
    return Result(queue=epp.node("msgQ", count=remaining, id=message_id) if remaining else NOTHING)


def _content(message: Message[Any], services: Services, audience: Audience) -> Result:
    mapping = services.mapping_for(message, audience.services)
    result = mapping.notification(message, audience)
    if isinstance(message.notice, ChangeNotice) and CHANGE_POLL in audience.services:
        result.extension = joined(result.extension, change_data(message.notice, message.queued, audience.language))
    if result.data and mapping.xml.namespace not in audience.services:  # RFC 9038: the message must not jam the queue
        reason = say("{namespace} not in login services", namespace=mapping.xml.namespace)
        result.data, result.unhandled = NOTHING, ext_value(result.data, reason, "en")
    return result
