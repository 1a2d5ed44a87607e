"""Poll messages, as the real registry worded them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from copy import deepcopy
from datetime import UTC, datetime
from typing import Any, NamedTuple

from lxml import etree

from simulator.epp import grammar
from simulator.epp.framing import HEADER_BYTES
from simulator.epp.reading import Element
from simulator.recordings.exchanges import Exchange
from simulator.recordings.frames import parsed
from simulator.recordings.secrets import masked
from simulator.registry.messages import Message
from simulator.registry.registry import Registry
from simulator.scenario.actions.send import log_in
from simulator.scenario.direct import DirectSession
from simulator.scenario.play import Play
from simulator.world.details import Json, iso

# Any element that is not known to be harmless may hold a person's data.
_HARMLESS = re.compile(
    r".*(Date|ID|TRID|Status|[Nn]umber)|id|roid|name|dn|domain(name|Name)?|host(Obj|Name|Addr)?|addr|registrant|contact"
    r"|status|operation|action|code|context|object(Type)?|date|phase|period|organization|pw|keyTag|alg|digest(Type)?"
    r"|flags|protocol|pubKey|cc|(available|credit)(Credit|Limit|Threshold)|balance|fee|currency|limit|objectId|who"
)
_PROSE = ("msg", "txt", "reason")
_ADDRESS = re.compile(r"[\w.+-]{1,64}@[\w-]{1,63}(\.[\w-]{1,63})+")
_STAND_INS = {"voice": "+1.2025550100", "fax": "+1.2025550100", "email": "contact@example.com"}


class Letter(NamedTuple):
    client: str
    queued: datetime
    topic: tuple[str, ...]  # equal for the same news, however it is worded
    content: Json  # its `text` or `xml`

    @property
    def seed(self) -> Json:
        return {"client": self.client, "queued": iso(self.queued), **self.content}


def letter_in(reply: Element | None, client: str, now: datetime, private: bool) -> Letter | None:
    """The message that a reply to a poll delivers."""
    if reply is None or reply.find("{*}response/{*}result[@code='1301']") is None:
        return None
    queued = now
    with suppress(ValueError):
        stated = datetime.fromisoformat(reply.findtext("*/{*}msgQ/{*}qDate", "").strip())
        queued = min(now, stated if stated.tzinfo else stated.replace(tzinfo=UTC))
    return Letter(client, queued, topic_of(reply), _content(reply, private))


def topic_of(reply: Element) -> tuple[str, ...]:
    data = reply.find("*/{*}resData/*")
    if data is None or not len(data):
        return (" ".join(reply.findtext("*/{*}msgQ/{*}msg", "").split()),)
    details = (data[0].text, data.findtext("{*}trStatus"), reply.findtext("*/{*}extension/*/{*}operation"))
    return etree.QName(data).localname, *((each or "").strip().lower() for each in details)


def replies_with(play: Play, registry: Registry, messages: Iterable[Message[Any]]) -> Iterator[tuple[str, Element]]:
    """Each message's client, and the reply that would deliver it. The queues are left as they were."""
    kept, sessions = registry.mailbox.saved(), dict[str, DirectSession]()
    try:
        for message in list(messages):
            if (direct := sessions.get(message.client)) is None:
                direct = sessions[message.client] = DirectSession(play, registry.name, scripted=True)
                log_in(direct.channel.session, registry.registrars.get(message.client))
            registry.mailbox.release()
            registry.mailbox.put(message)
            frame = b'<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/></command></epp>'
            reply = direct.exchange(direct.channel.session.services.menu.renaming.outward(frame))
            yield message.client, grammar.parse(reply[HEADER_BYTES:])
    finally:
        for each in sessions.values():
            each.channel.hang_up()
        registry.mailbox.release()
        registry.mailbox.load(kept)


def words_in(exchange: Exchange, private: bool) -> str:
    """Those of the reply's result. A refusal of a contact's command may quote any of that person's data."""
    reply = exchange.received
    if not private and exchange.response:
        is_personal = exchange.sent is not None and exchange.sent.xpath(
            "//*[local-name()='postalInfo' or local-name()='chg']"
        )
        reply = None if is_personal else parsed(masked(exchange.response, exchange.request))
    words = "" if reply is None else " ".join(reply.findtext("*/{*}result/{*}msg", "").split())
    return words if private else _without_addresses(words)


def _without_addresses(text: str) -> str:
    return _ADDRESS.sub(_STAND_INS["email"], text)


def _content(reply: Element, private: bool) -> Json:
    if not private:
        reply = _impersonal(etree.fromstring(masked(etree.tostring(reply, encoding="unicode"))))
    words = reply.find("*/{*}msgQ/{*}msg")
    parts = [*reply.iterfind("*/{*}resData"), *reply.iterfind("*/{*}extension")]
    content = {}
    if words is not None and len(words):
        parts.insert(0, words)
    elif words is not None or not parts:
        content["text"] = "" if words is None else " ".join((words.text or "").split())
    return content | ({"xml": "\n".join(map(_indented, parts))} if parts else {})


def _indented(part: Element) -> str:
    part = deepcopy(part)
    etree.cleanup_namespaces(part)
    etree.indent(part)
    return etree.tostring(part, encoding="unicode", with_tail=False)


def _impersonal(reply: Element) -> Element:
    etree.strip_elements(reply, etree.Comment, with_tail=False)
    for each in reply.iter("{*}*"):
        name, parent = etree.QName(each).localname, each.getparent()
        if not (each.text or "").strip() or parent is None:
            continue
        if name in _PROSE:
            each.text = _without_addresses(each.text or "")
        elif not _HARMLESS.fullmatch(name) or etree.QName(parent).localname == "postalInfo":
            each.text = _STAND_INS.get(name, "withheld")
    return reply
