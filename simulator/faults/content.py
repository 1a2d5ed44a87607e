"""Effects that run the command, and then change what its reply says."""

from typing import Any, ClassVar

from lxml import etree
from msgspec import field

from simulator.documents.problems import InputError, at
from simulator.epp import grammar
from simulator.epp.framing import framed
from simulator.epp.namespaces import split_tag
from simulator.epp.poll import acknowledgement
from simulator.epp.reading import Element, collapsed
from simulator.epp.xpath.expressions import EvaluationError, Expression, Language
from simulator.epp.xpath.scope import Scope
from simulator.faults.base import Delivery, Fault, Turn, XPaths, effect
from simulator.faults.patching import edits_of
from simulator.journal.matching import CONNECT
from simulator.registry.messages import Message

_GARBAGE_BYTES = 200


def _serialized(root: Element) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True)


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
        return Delivery((framed(_serialized(root)),), is_readable=False)


@effect("patch")
class Patch(Fault, frozen=True, kw_only=True):
    """Edit the reply by XPath with `set`, `add` and `remove`, provided that the XPath `if` holds."""

    values: dict[str, str] = field(default_factory=dict, name="set")
    add: dict[str, str] = field(default_factory=dict)
    remove: tuple[str, ...] = ()
    condition: str | None = field(default=None, name="if")

    def __post_init__(self) -> None:
        if not (self.values or self.add or self.remove):
            raise InputError(("set",), "give something to set, to add or to remove")

    def xpaths(self, language: Language) -> XPaths:
        with at("if"):
            conditions = [] if self.condition is None else [Expression(self.condition, language, "boolean")]
        return XPaths(
            (*super().xpaths(language).of_command, *(each for each in conditions if not each.uses_reply)),
            tuple(each for each in conditions if each.uses_reply),
            tuple(edits_of(self.values, self.add, self.remove, language, has_templates=False)),
        )

    def apply(self, turn: Turn) -> Delivery:
        scope, renaming = Scope(turn.session, turn.command, turn.random), turn.session.services.menu.own.renaming
        scope.subject()  # `$object` is from before the command.
        scope.show_reply(ours := renaming.inward(frame := turn.run()))
        root = grammar.parse(ours)
        try:
            if not all(each(scope) for each in turn.xpaths.of_reply):
                turn.notes.append(f"{self.condition} does not hold for this reply")
                return Delivery((framed(frame),))
        except EvaluationError as error:
            turn.notes.append(str(error))
            return Delivery((framed(frame),))
        for edit in turn.xpaths.edits:
            try:
                if not edit.apply(scope, root):
                    turn.notes.append(f"{edit.path} finds nothing in this reply")
            except EvaluationError as error:
                turn.notes.append(str(error))
        return Delivery((framed(turn.session.renamed(_serialized(root), turn.command)),))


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
