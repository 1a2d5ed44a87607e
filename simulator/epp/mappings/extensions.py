"""How an extension takes part in a command, on any kind of object.

A mapping's method is the whole flow of its command. First the extensions read their elements, then the registry
verifies and changes, and last the extensions write their parts of the reply. An extension never runs a command or
calls another extension. What it has read, it tells the mapping through the terms, the draft or the change.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, TypeVar

from msgspec import UNSET, Struct
from msgspec.structs import replace

from simulator.epp.command import Command
from simulator.epp.reading import Part
from simulator.epp.responses import Result
from simulator.epp.writing import NOTHING, Xml
from simulator.registry.launch.phases import PhaseName
from simulator.registry.messages import Message
from simulator.registry.objects.base import Offer, Request, View
from simulator.registry.objects.kept import KeptList
from simulator.registry.policy import Policy
from simulator.registry.policy.replies import ReplyStyle
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry

AskedT = TypeVar("AskedT")


@dataclass(slots=True)
class Audience:
    """Whom a reply is written for."""

    language: str
    services: Collection[str]
    style: ReplyStyle


class Terms(Struct, frozen=True, kw_only=True):
    """What extensions say of a command as a whole. They are read before its body, because they decide what it is."""

    names_fee: bool = False  # whether it asks for a price or states one
    offer: Offer | None = None
    token: str | None = None
    wants_token: bool = False  # An info asks to see the domain's allocation token.
    phase: PhaseName | None = None
    application: str | None = None  # The command is about this launch application, and not about a domain.
    restore: Part | None = None
    sync: tuple[int, int] | None = None  # the month and the day to move the expiry to
    kept: KeptList = UNSET  # what a transfer request asks to store

    @property
    def requests_restore(self) -> bool:
        """The request costs money, and the report does not."""
        return self.restore is not None and self.restore.attribute("op") == "request"


class Extension:
    """The `read` hooks run for a command that carries the extension. `part` is its element."""

    namespace: str
    extends: ClassVar[dict[str, str]] = {}  # command name: the element that may come with it
    describes: tuple[str, ...] = ()  # the kinds of object that `describe` is asked about
    in_every_info: ClassVar[bool] = False  # also in the least reply, which a registrar without authInfo gets
    is_foreign: ClassVar[bool] = False  # One from an operator's file takes any of its elements with any command.

    def attends(self, policy: Policy, selected: Collection[str]) -> Collection[str]:
        """The commands for which `read_terms`, `write` and `explain` run even without the extension's element."""
        return ()

    def read_terms(self, call: "Call", part: Any, terms: Terms) -> Terms:
        return terms

    def read_check(self, call: "Call", part: Part, check: Any) -> Any:
        return check

    def read_create(self, call: "Call", part: Part, draft: Any) -> Any:
        return draft

    def read_update(self, call: "Call", part: Part, change: Any) -> Any:
        return change

    def write(self, call: "Call", part: Any, subject: Any) -> Xml:
        """Its part of the reply to a command that has succeeded. `subject` is what the command made or found."""
        return NOTHING

    def explain(self, call: "Call", part: Any, refusal: Refusal) -> Xml:
        """Its part of the reply to a command that was refused."""
        return NOTHING

    def describe(self, view: View[Any], audience: Audience) -> Xml:
        """Its data on an object, wherever that is shown to a session that selected the extension."""
        return NOTHING

    def annotate(self, message: Message[Any], audience: Audience) -> Xml:
        """Its part of a poll message about an object."""
        return NOTHING


class Participants(NamedTuple):
    """The extensions that take part in one command."""

    readers: Sequence[Extension] = ()
    writers: Sequence[Extension] = ()  # the same ones, in the order of their elements in a reply


NO_TERMS, NOBODY = Terms(), Participants()


@dataclass(slots=True)
class Call:
    """One valid command of a registrar, on its way through a mapping."""

    request: Request
    op: str
    body: Part
    extensions: dict[str, Part]  # by namespace
    audience: Audience
    command: Command
    registry: Registry
    participants: Participants = NOBODY
    terms: Terms = NO_TERMS

    @property
    def client(self) -> str:
        return self.request.client

    def read_terms(self) -> None:
        terms = NO_TERMS
        for each in self.participants.readers:
            terms = each.read_terms(self, self.extensions.get(each.namespace), terms)
        if terms is not NO_TERMS:
            self.terms = terms
            self.request = replace(self.request, offer=terms.offer, token=terms.token, kept=terms.kept)

    def read(self, asked: AskedT) -> AskedT:
        """What the body of a check, a create or an update asks for, with what the extensions add to it."""
        if self.extensions:
            hook = f"read_{self.command.verb}"
            for each in self.participants.readers:
                if (part := self.extensions.get(each.namespace)) is not None:
                    asked = getattr(each, hook)(self, part, asked)
        return asked

    def reply(self, result: Result, subject: object = None) -> Result:
        result.subject = subject
        for each in self.participants.writers:
            result.extension = Xml(result.extension + each.write(self, self.extensions.get(each.namespace), subject))
        return result

    def refused(self, refusal: Refusal) -> Result:
        parts = (each.explain(self, self.extensions.get(each.namespace), refusal) for each in self.participants.writers)
        return Result.of(refusal, Xml("".join(parts)))
