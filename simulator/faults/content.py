"""Effects that run the command, and then change what its reply says."""

import re
from typing import Any, ClassVar

from lxml import etree
from msgspec import field

from simulator.documents.problems import InputError, at
from simulator.epp import grammar
from simulator.epp.framing import framed
from simulator.epp.namespaces import PREFIXES, split_tag
from simulator.epp.poll import acknowledgement
from simulator.epp.reading import Element, collapsed
from simulator.faults.base import Delivery, Fault, Turn, effect
from simulator.journal.matching import CONNECT
from simulator.registry.messages import Message

_GARBAGE_BYTES = 200
_LITERAL = re.compile("'[^']*'|\"[^\"]*\"")
_PREFIX = re.compile(r"(?<![\w.-])([^\W\d][\w.-]*):(?!:)")
_BARE_STEP = re.compile(r"(?:^|/)([^\W\d][\w.-]*+)(?! *[:(])")


def _delivered(root: Element) -> Delivery:
    return Delivery((framed(etree.tostring(root, encoding="UTF-8", xml_declaration=True)),))


@effect("garbage")
class Garbage(Fault, frozen=True, kw_only=True):
    """Send a frame of the right length that holds `text`, or else bytes drawn from the seed."""

    text: str | None = None

    def apply(self, turn: Turn) -> Delivery:
        turn.run()
        payload = b"?!" + turn.random.randbytes(_GARBAGE_BYTES) if self.text is None else self.text.encode()
        return Delivery((framed(payload),), is_readable=False)


@effect("wrong_cltrid")
class WrongClientTrid(Fault, frozen=True, kw_only=True):
    """Answer with a clTRID that is not the command's."""

    never_on: ClassVar = ("hello", CONNECT)

    def apply(self, turn: Turn) -> Delivery:
        root = grammar.parse(turn.run())
        ids = root[0][-1]
        if len(ids) == 1:
            ids.insert(0, ids.makeelement(f"{{{split_tag(ids.tag)[0]}}}clTRID"))
        ids[0].text = f"OTHER-{turn.random.getrandbits(48):012X}"
        return _delivered(root)._replace(is_readable=False)


@effect("patch")
class Patch(Fault, frozen=True, kw_only=True):
    """Set the text or attribute that each XPath of `set` finds, and take out what each of `remove` finds."""

    values: dict[str, str] = field(default_factory=dict, name="set")
    remove: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not self.values and not self.remove:
            raise InputError(("set",), "give something to set or to remove")
        for key, paths in (("set", self.values), ("remove", self.remove)):
            for path in paths:
                with at(key):
                    _found(etree.Element("epp"), path)
                    _require_prefixes(path)

    def apply(self, turn: Turn) -> Delivery:
        root = grammar.parse(turn.run())
        for path, value in [*self.values.items(), *((path, None) for path in self.remove)]:
            try:
                nodes = _found(root, path)
            # A mistake in a predicate shows only when a reply has something to try it on.
            except ValueError:
                nodes = []
            if not nodes:
                turn.notes.append(f"{path} finds nothing in this reply")
            for node in nodes:
                _patch(node, value)
        return _delivered(root)


def _found(root: Element, path: str) -> list[Any]:
    try:
        nodes = etree.XPath(path, namespaces=PREFIXES, regexp=False)(root)
    except etree.XPathError as error:
        raise ValueError(f"{path} is not XPath with the prefixes {', '.join(PREFIXES)}: {error}") from None
    if not isinstance(nodes, list):
        raise ValueError(f"{path} gives a value, not elements or attributes")
    return [node for node in nodes if not isinstance(node, tuple)]  # less namespace nodes


def _require_prefixes(path: str) -> None:
    """XPath itself would just find nothing, or notice only when a reply reaches the predicate."""
    names = _LITERAL.sub("''", path)
    if bare := _BARE_STEP.search(names):
        raise ValueError(f"{path} could never match: give {bare[1]} a prefix, as in //epp:result or //domain:name")
    if not {"xml", *PREFIXES}.issuperset(_PREFIX.findall(names)):
        raise ValueError(f"{path} is not XPath with the prefixes {', '.join(PREFIXES)}")


def _patch(node: Any, value: str | None) -> None:
    parent = node.getparent()
    if not isinstance(node, Element):
        if not node.is_attribute:
            parent.text = value
        elif value is None:
            del parent.attrib[node.attrname]
        else:
            parent.set(node.attrname, value)
    elif value is not None:
        node.text = value
    elif parent is not None:
        parent.remove(node)


@effect("duplicate_message")
class DuplicateMessage(Fault, frozen=True, kw_only=True):
    """Accept an ack, and leave the message in the queue all the same, once."""

    only_command: ClassVar = "poll"

    def __post_init__(self) -> None:
        if self.when.op == "req":
            raise InputError(("when", "op"), "this effect acts on the ack: leave op out")

    def suits(self, turn: Turn) -> bool:
        message = _acknowledged(turn)
        return message is not None and _key(turn, message) not in turn.memory

    def apply(self, turn: Turn) -> Delivery:
        message, mailbox = _acknowledged(turn), turn.session.registry.mailbox
        frame = turn.run()
        if message is not None and mailbox.get(message.client, message.id) is None:
            mailbox.put_back(message)
            turn.memory.add(_key(turn, message))
            # A client that drains its queue stops at an ack that counts no message.
            result = acknowledgement(turn.session.registry, message.client, message.id)
            turn.reply = turn.session.answer(turn.command, result)
            frame = turn.reply.frame
        return Delivery((framed(frame),))


def _acknowledged(turn: Turn) -> Message[Any] | None:
    command, client = turn.command, turn.session.client
    if command.op != "ack" or command.body is None or client is None:
        return None
    return turn.session.registry.mailbox.get(client, collapsed(command.body.get("msgID")))


def _key(turn: Turn, message: Message[Any]) -> str:
    return f"{turn.session.registry.name} {message.id}"
