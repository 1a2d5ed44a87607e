"""A frame, read as far as it can be: even an invalid one has a name and a transaction id to answer with."""

from dataclasses import dataclass, field

from simulator.epp import grammar
from simulator.epp.namespaces import EPP, prefix_of, split_tag
from simulator.epp.reading import Element, collapsed, local_name
from simulator.registry.errors import CommandSyntaxError, Refusal, UnimplementedExtension, UnknownCommand

OBJECT_VERBS = ("check", "create", "delete", "info", "renew", "transfer", "update")
SESSION_VERBS = ("login", "logout", "poll")
UNREADABLE = "invalid"
_IDENTIFIERS = ("name", "id", "clID")

_ROOT, _COMMAND, _EXTENSION, _CLIENT_TRID = (f"{{{EPP}}}{name}" for name in ("epp", "command", "extension", "clTRID"))


@dataclass(slots=True)
class Command:
    verb: str = UNREADABLE
    namespace: str = ""  # of the object, if the verb takes one
    op: str = ""
    body: Element | None = None  # the object's element, or else the verb's
    extensions: list[Element] = field(default_factory=list)
    client_trid: str | None = None
    problem: Refusal | None = None

    @property
    def name(self) -> str:
        return f"{prefix_of(self.namespace)}:{self.verb}" if self.namespace else self.verb

    @property
    def subjects(self) -> list[str]:
        """What the command is about: the names of a check, one name, or the registrar that logs in."""
        if self.body is None or self.verb in ("hello", "logout"):
            return []
        children = self.body if self.verb == "check" else self.body[:1]
        return [collapsed(child.text) for child in children if local_name(child) in _IDENTIFIERS]


def read_command(frame: bytes) -> Command:
    command = Command()
    try:
        root = grammar.parse(frame)
        if root.tag != _ROOT:
            raise CommandSyntaxError(
                "",
                "the root element must be <epp> in the namespace {namespace}, not {tag}",
                namespace=EPP,
                tag=root.tag,
            )
        command.problem = grammar.violation(root)
        if len(root):
            _read_envelope(command, root[0])
    except Refusal as refusal:
        command.verb, command.problem = UNREADABLE, refusal
    return command


def _read_envelope(command: Command, content: Element) -> None:
    if content.tag == _COMMAND:
        _read_parts(command, content)
    elif content.tag == _EXTENSION:
        raise UnimplementedExtension("", "this registry has no protocol extensions")
    elif command.problem is None:
        if local_name(content) != "hello":
            raise CommandSyntaxError("", "a client sends <hello> or <command>, not <{tag}>", tag=local_name(content))
        command.verb = "hello"


def _read_parts(command: Command, content: Element) -> None:
    action = None
    for child in content:
        if child.tag == _CLIENT_TRID:
            trid = collapsed(child.text)
            command.client_trid = trid if 3 <= len(trid) <= 64 else None  # echoing a bad one would spoil the reply
        elif child.tag == _EXTENSION:
            command.extensions = list(child)
        elif action is None:
            action = child
    if action is None:
        return
    command.body = action
    verb = local_name(action)
    if verb not in OBJECT_VERBS and verb not in SESSION_VERBS:
        raise UnknownCommand(verb, "EPP has no command <{verb}>", verb=verb)
    command.verb, command.op = verb, collapsed(action.get("op"))
    if verb in OBJECT_VERBS and len(action):
        namespace, inner = split_tag(str(action[0].tag))
        if namespace not in ("", EPP):
            command.namespace, command.body = namespace, action[0]
        if inner != verb and command.problem is None:
            command.problem = CommandSyntaxError(inner, "<{verb}> cannot hold <{inner}>", verb=verb, inner=inner)
