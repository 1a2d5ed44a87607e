"""The poll command (RFC 5730 §2.9.2.3)."""

from typing import Any

from simulator.epp.mappings.extensions import Audience, Call
from simulator.epp.mappings.unhandled import set_aside
from simulator.epp.namespaces import split_tag
from simulator.epp.own.replies import read_reply, written
from simulator.epp.responses import MESSAGE, NO_MESSAGES, Result, epp
from simulator.epp.services import Services
from simulator.epp.spelling import SPELLING, spelling_of
from simulator.epp.writing import NOTHING, Xml, joined
from simulator.registry import refusals
from simulator.registry.messages import Mailbox, Message
from simulator.registry.registry import Registry


def poll(call: Call, mailbox: Mailbox, services: Services) -> Result:
    if call.op == "ack":
        return _acknowledge(call, mailbox)
    message = mailbox.head(call.client)
    if message is None:
        return Result(NO_MESSAGES)
    audience = call.audience
    result, text = (
        _as_given(message, services, audience)
        or _in_own_form(message, services, audience)
        or (
            _content(message, services, audience) if message.kind else Result(),
            _text(message, services, audience),
        )
    )
    result.code = MESSAGE
    result.queue = epp.node(
        "msgQ",
        epp.leaf("qDate", SPELLING.get().envelope_time(message.queued)),
        text,
        count=mailbox.count(call.client),
        id=message.id,
    )
    return result


def _acknowledge(call: Call, mailbox: Mailbox) -> Result:
    message_id = call.body.attribute("msgID")
    if not message_id:
        raise refusals.MissingMessageId("poll")
    mailbox.acknowledge(call.client, message_id)
    return acknowledgement(call.registry, call.client, message_id)


def acknowledgement(registry: Registry, client: str, message_id: str) -> Result:
    remaining, last_ack = registry.mailbox.count(client), registry.policy.reply_style.last_ack
    if remaining and registry.policy.poll_style.ack_id == "next":
        return Result(queue=waiting(registry.mailbox, client))
    if remaining or last_ack == "empty_queue":
        return Result(queue=epp.node("msgQ", count=remaining, id=message_id))
    return Result(NO_MESSAGES) if last_ack == "no_messages" else Result()


def waiting(mailbox: Mailbox, client: str) -> Xml:
    """§2.6: every reply to a poll, even a refusal, says so while messages wait."""
    head = mailbox.head(client)
    return epp.node("msgQ", count=mailbox.count(client), id=head.id) if head else NOTHING


def _text(message: Message[Any], services: Services, audience: Audience) -> Xml:
    text, lang = services.dialect.poll_text(message, audience.language), audience.style.lang.poll
    return Xml(text.replace("<msg", f'<msg lang="{lang}"', 1)) if lang and audience.language == "en" else text


def _as_given(message: Message[Any], services: Services, audience: Audience) -> tuple[Result, Xml] | None:
    """A user's XML. RFC 9038 applies only to the services that we simulate: of any other, it is sent as it is."""
    if not message.xml:
        return None
    given = read_reply(message.xml)
    result = Result(data=written(given.data), extension=written(given.extension))
    used = {split_tag(each.tag)[0] for each in (*given.data, *given.extension)}
    unselected = {*services.objects, *services.storeless, *services.extensions}.difference(audience.services)
    set_aside(result, [uri for uri in used if services.menu.renaming.ours(uri) not in unselected])
    result.unhandled = joined(written(given.details), result.unhandled)
    return result, _text(message, services, audience) if given.message is None else written([given.message])


def _in_own_form(message: Message[Any], services: Services, audience: Audience) -> tuple[Result, Xml] | None:
    """The content and the text of a message that one of the registry's services has a form for."""
    for service in services.storeless.values():
        _spell_for(service.namespace, audience)
        if news := service.news(message, services.registry):
            result = Result(data=news.data)
            set_aside(result, audience.services)
            return result, epp.leaf("msg", news.text, lang=audience.style.lang.poll)
    return None


def _content(message: Message[Any], services: Services, audience: Audience) -> Result:
    everything = Audience(audience.language, services.in_poll_messages(audience.services), audience.style)
    mapping = services.mapping_for(message, audience.services)
    _spell_for(mapping.xml.namespace, audience)
    result = mapping.notification(message, everything)
    result.extension = joined(result.extension, *(each.annotate(message, everything) for each in services.writers))
    set_aside(result, audience.services)
    return result


def _spell_for(namespace: str, audience: Audience) -> None:
    """A style's capitals are for the names in resData, so data that will be set aside does not get them."""
    SPELLING.set(spelling_of(audience.style, "poll" if namespace in audience.services else ""))
