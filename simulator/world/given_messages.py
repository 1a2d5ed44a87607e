"""A poll message that a scenario or `queue_message` gives, as a text, as XML or as both."""

from datetime import datetime
from typing import Any

from simulator.documents.problems import at
from simulator.epp.menu import menu_of
from simulator.epp.own.replies import GivenReply, read_reply, written
from simulator.epp.reading import collapsed
from simulator.registry.messages import Message
from simulator.registry.refusals.text import say, verbatim
from simulator.registry.registry import Registry


def post_given(
    registry: Registry,
    client: str,
    text: str | None,
    xml: str | None,
    code: int | None = None,
    queued: datetime | None = None,
) -> Message[Any]:
    """A `text` takes the place of the XML's own <msg>."""
    words, kept = say("A message from the registry.") if text is None else verbatim(text), None
    if xml is not None:
        reply = read_given(registry, xml)
        if text is not None:
            reply = reply._replace(message=None)
        if reply.message is not None:
            words = verbatim(collapsed(" ".join(map(str, reply.message.itertext()))))
        kept = _as_kept(reply)
    return registry.mailbox.post(client, queued or registry.clock.now, words, code=code, xml=kept)


def read_given(registry: Registry, xml: str) -> GivenReply:
    with at("xml"):
        return read_reply(xml, menu_of(registry).own.prefixes)


def _as_kept(reply: GivenReply) -> str:
    """Only what will be sent again is kept, in a form that `read_reply` takes."""
    parts = {
        "result": written(reply.details),
        "msgQ": written([] if reply.message is None else [reply.message]),
        "resData": written(reply.data),
        "extension": written(reply.extension),
    }
    code = ' code="1301"'
    inner = "".join(f"<{name}{code * (name == 'result')}>{xml}</{name}>" for name, xml in parts.items() if xml)
    return f"<response>{inner}</response>"
