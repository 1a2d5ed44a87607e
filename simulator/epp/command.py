"""A frame, read as far as it can be: even an invalid one has a name and a transaction id to answer with."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from simulator.epp import grammar
from simulator.epp.namespaces import E164, EPP, EPP_2001, prefix_of, split_tag
from simulator.epp.own.leniency import Repair
from simulator.epp.reading import Element, collapsed, local_name
from simulator.registry import refusals
from simulator.registry.refusals.codes import Refusal

OBJECT_VERBS = ("check", "create", "delete", "info", "renew", "transfer", "update")
SESSION_VERBS = ("login", "logout", "poll")
FOREIGN_VERBS = (*OBJECT_VERBS, "extension")  # The last stands in place of <command>: RFC 5730 §2.7.1.
UNREADABLE = "invalid"
_IDENTIFIERS = ("name", "id", "clID", "number", "dn")
_KINDS_IN_EXTENSIONS = {"organization": "organization", "ticketNumber": "ticket", "applicationID": "application"}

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
    envelope: str = EPP  # the namespace that it came in
    leniency: tuple[str, ...] = ()  # what a stricter registry would have refused it for
    ignored: tuple[str, ...] = ()  # the ignored services that it names or uses
    unread: tuple[str, ...] = ()  # what the operator's schema allows in it, and our mapping passes over
    spoken: Mapping[str, str] | None = None  # the operator's URIs that it uses, by ours
    prefix: str = ""  # of a namespace that we have no mapping for
    xpath_seconds: float = 0  # the time that the XPath of rules and faults has spent on it

    @property
    def name(self) -> str:
        return f"{self.prefix or prefix_of(self.namespace)}:{self.verb}" if self.namespace else self.verb

    @property
    def subjects(self) -> list[str]:
        """What the command is about: the names of a check, one name, or the registrar that logs in."""
        if self.body is None or self.verb in ("hello", "logout"):
            return []
        names = []
        for child in self.body[:] if self.verb == "check" else self.body[:1]:
            if split_tag(child.tag)[1] in _IDENTIFIERS:
                names.append(collapsed(child.text))
        return names

    @property
    def mentions(self) -> list[tuple[str, str]]:
        """The kind and the id of each object that an extension names."""
        return [
            (kind, collapsed(element.text))
            for extension in self.extensions
            for element in extension.iter()
            if (kind := _KINDS_IN_EXTENSIONS.get(split_tag(element.tag)[1]))
        ]


class Reader(Protocol):
    """How a registry with a dialect of its own reads a frame: see own/validation.py."""

    foreign: Collection[str]

    def prefix_of(self, namespace: str) -> str: ...

    def renamed(self, command: Command, came: Element) -> Element: ...

    def violation(self, command: Command, came: Element, root: Element) -> Refusal | None: ...


def read_command(
    frame: bytes,
    other_envelopes: Collection[str] = (),
    repairs: Iterable[Repair] = (),
    ignored: Collection[str] = (),
    own: Reader | None = None,
) -> Command:
    """`other_envelopes` are namespaces that this registry takes in place of EPP's own.

    Extension elements in the `ignored` namespaces are taken out, judged only by the operator's own schemas.
    """
    command = Command()
    try:
        came = root = grammar.parse(frame)
        if len(frame) > grammar.ALWAYS_SMALL_ENOUGH and (excess := grammar.excess(root)):
            command.client_trid = _usable_trid(root.findtext("{*}command/{*}clTRID"))
            raise excess
        if own:
            root = own.renamed(command, came)
        if root.tag != _ROOT:
            if split_tag(root.tag)[0] in other_envelopes:
                _modernize(command, root)
            if root.tag != _ROOT:
                raise refusals.WrongRootElement(namespace=EPP, tag=root.tag)
        for repair in repairs:
            command.leniency += tuple(dict.fromkeys(repair(root)))
        if own:
            command.problem = own.violation(command, came, root)
        if ignored:
            _skip_extensions(command, root, ignored)
        if not own:
            command.problem = grammar.violation(root)
        for content in root[:1]:
            if content.tag == _COMMAND:
                _read_parts(command, content, own)
            elif own and content.tag == _EXTENSION and len(content) and split_tag(content[0].tag)[0] in own.foreign:
                _read_protocol_extension(command, content, own)
            else:
                _read_other(command, content)
        if own and command.body is None and command.problem is None and command.verb != "hello":
            raise refusals.NotACommand(tag="epp")  # The operator's schema has allowed an empty frame.
        if command.envelope == EPP_2001 and command.namespace != E164:
            command.envelope = EPP
            raise refusals.ObsoleteEnvelope(namespace=EPP_2001)
    except Refusal as refusal:
        command.verb, command.problem = UNREADABLE, refusal
    return command


def _skip_extensions(command: Command, root: Element, ignored: Collection[str]) -> None:
    for content in root[:1]:
        for extension in content.iterchildren(_EXTENSION) if content.tag == _COMMAND else ():
            for element in extension[:]:
                if (namespace := split_tag(element.tag)[0]) in ignored:
                    command.ignored += () if namespace in command.ignored else (namespace,)
                    extension.remove(element)
            if command.ignored and not len(extension):  # The schema does not allow an empty one.
                content.remove(extension)
            return


def _modernize(command: Command, root: Element) -> None:
    """Move the envelope into today's namespace, so that one grammar judges every command."""
    command.envelope = split_tag(root.tag)[0]
    if command.envelope == EPP_2001:
        for unspec in root.findall(f"{{{EPP_2001}}}command/{{{EPP_2001}}}unspec")[:1]:
            parent = unspec.getparent()
            is_empty = not len(unspec) and not collapsed(unspec.text) and not collapsed(unspec.tail)
            if parent is not None and parent.index(unspec) == 1 and is_empty:  # any other stays, and is invalid
                parent.remove(unspec)
    else:
        command.leniency += ("the envelope is in no namespace",)
    for element in list(root.iter(f"{{{command.envelope}}}*")):
        element.tag = f"{{{EPP}}}{local_name(element)}"


def _read_protocol_extension(command: Command, content: Element, own: Reader) -> None:
    body, *command.extensions = content[:]
    command.verb, command.body, command.namespace = "extension", body, split_tag(body.tag)[0]
    command.prefix = own.prefix_of(command.namespace)
    command.client_trid = _usable_trid(content.findtext(".//{*}clTRID"))


def _read_other(command: Command, content: Element) -> None:
    if content.tag == _EXTENSION:
        raise refusals.ProtocolExtensionNotOffered()
    if command.problem is None:
        if local_name(content) != "hello":
            raise refusals.NotACommand(tag=local_name(content))
        command.verb = "hello"


def _usable_trid(text: str | None) -> str | None:
    trid = collapsed(text)
    return trid if 3 <= len(trid) <= 64 else None  # echoing a bad one would spoil the reply


def _read_parts(command: Command, content: Element, own: Reader | None) -> None:
    action = None
    for child in content[:]:
        tag = child.tag
        if tag == _CLIENT_TRID:
            command.client_trid = _usable_trid(child.text)
            if own and command.problem is None:  # The operator's schema may allow another length.
                command.client_trid = collapsed(child.text) or None
        elif tag == _EXTENSION:
            command.extensions = child[:]
        elif action is None:
            action = child
    if action is None:
        return
    command.body = action
    verb = split_tag(action.tag)[1]
    if verb not in OBJECT_VERBS and verb not in SESSION_VERBS:
        raise refusals.CommandUnknown(verb, verb=verb)
    command.verb = verb
    if op := action.get("op"):
        command.op = collapsed(op)
    for body in action[:1] if verb in OBJECT_VERBS else ():
        namespace, inner = split_tag(body.tag)
        if namespace not in ("", EPP):
            command.namespace, command.body = namespace, body
        if own and namespace in own.foreign:
            command.prefix = own.prefix_of(namespace)
        elif inner != verb and command.problem is None:
            command.problem = refusals.MismatchedVerb(inner, verb=verb, inner=inner)
