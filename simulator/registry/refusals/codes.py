"""What a refusal is, and the error codes of RFC 5730 §3 with their standard texts."""

import re
from collections.abc import Callable
from enum import StrEnum
from typing import Any, ClassVar, NoReturn, Self

from simulator.registry.refusals.text import NAME_OF_TEMPLATE, say

REFUSALS: dict[str, type["Refusal"]] = {}


class Essential(StrEnum):
    """Why a refusal cannot be switched off."""

    UNREADABLE = "what was sent cannot be understood"
    INCOMPLETE = "the command lacks what it takes to carry it out"
    AMBIGUOUS = "the command asks for two things that exclude each other"
    NOT_A_NAME = "the registry keeps only names that DNS can carry"
    ZONES = "the zones decide which names there can be"
    NOT_SERVED = "the registry has nothing that could carry the command out"
    NO_ANSWER = "there is no answer to give instead"
    ABSENT = "there is nothing to act on"
    TAKEN = "there cannot be two of the same"
    WRONG_STATE = "the command means nothing in this state"
    DANGLES = "other objects would refer to one that is gone"
    SCHEMA = "no valid reply could show the result"
    OWNERSHIP = "objects, charges and messages must belong to the right registrar"
    LOCKS_OUT = "no login could send that password"
    CONTEST = "the name is promised to the outcome of a contest"
    ONE_LINE = "tickets and the release process treat equivalent names as one"
    NEEDS_ID = "only the launch extension can tell the client the id of its application"
    UNSIGNED = "a mark is read from what its signature covers"
    PROTECTS = "the limit protects the simulator itself"


class Refusal(Exception):
    """The classes below give a code. Their subclasses give `words`, and those are the ones that rules raise.

    Such a class's name in snake case is public: users find it in the journal, and write it in scenarios.

    One with `when_off` is a check that a policy can switch off, so a rule hands it to `policy.refuse` and goes on if
    that returns. Any other is `essential`, for a reason of its own or for that of its code.
    """

    code: int
    title: ClassVar[str]
    name: ClassVar[str]
    words: ClassVar[str]  # an English template
    when_off: ClassVar[str | None] = None  # what happens instead
    usually_on: ClassVar[bool] = True
    essential: ClassVar[Essential | None] = None
    keys: ClassVar[tuple[str, ...]] = ()  # the policy keys that govern it
    part_of: ClassVar[tuple[type["Refusal"], ...]] = ()  # what is refused in its place, until a policy names it

    def __init_subclass__(cls) -> None:
        if "words" in vars(cls):
            cls.name = NAME_OF_TEMPLATE[cls.words] = re.sub("(?<=.)(?=[A-Z])", "_", cls.__name__).lower()
            REFUSALS[cls.name] = cls

    def __init__(self, field: str = "", /, **values: object) -> None:
        """`field` names the part of the command at fault. Where several share that name, `value` tells which."""
        self.field = field
        self.value = str(values["value"]) if "value" in values else None
        self.reason = say(self.words, **values)
        self.source: Any = None

    def at(self, source: object) -> Self:
        """Point at the very piece of input, for a caller that has it at hand."""
        self.source = source
        return self

    def with_code(self, code: int) -> Self:
        """Replace the result code, for a registry whose policy gives this refusal another one."""
        self.code = code
        return self

    def __str__(self) -> str:
        return self.reason.render()


Refuse = Callable[[Refusal], None]  # `policy.refuse`, or `always`


def always(refusal: Refusal) -> NoReturn:
    """Stands in for `policy.refuse` where the input is not a registrar's command, so that no switch applies."""
    raise refusal


class UnknownCommand(Refusal):
    code, title = 2000, "Unknown command"
    essential = Essential.UNREADABLE


class CommandSyntaxError(Refusal):
    code, title = 2001, "Command syntax error"
    essential = Essential.UNREADABLE


class CommandUseError(Refusal):
    code, title = 2002, "Command use error"


class MissingParameter(Refusal):
    code, title = 2003, "Required parameter missing"


class ValueOutOfRange(Refusal):
    code, title = 2004, "Parameter value range error"


class ValueSyntaxError(Refusal):
    code, title = 2005, "Parameter value syntax error"
    essential = Essential.UNREADABLE


class UnimplementedVersion(Refusal):
    code, title = 2100, "Unimplemented protocol version"
    essential = Essential.NOT_SERVED


class UnimplementedCommand(Refusal):
    code, title = 2101, "Unimplemented command"
    essential = Essential.NOT_SERVED


class UnimplementedOption(Refusal):
    code, title = 2102, "Unimplemented option"
    essential = Essential.NOT_SERVED


class UnimplementedExtension(Refusal):
    code, title = 2103, "Unimplemented extension"
    essential = Essential.NOT_SERVED


class BillingFailure(Refusal):
    code, title = 2104, "Billing failure"


class NotRenewable(Refusal):
    code, title = 2105, "Object is not eligible for renewal"


class NotTransferable(Refusal):
    code, title = 2106, "Object is not eligible for transfer"


class AuthenticationError(Refusal):
    code, title = 2200, "Authentication error"


class AuthorizationError(Refusal):
    code, title = 2201, "Authorization error"


class InvalidAuthInfo(Refusal):
    code, title = 2202, "Invalid authorization information"


class TransferPending(Refusal):
    code, title = 2300, "Object pending transfer"
    essential = Essential.WRONG_STATE


class TransferNotPending(Refusal):
    code, title = 2301, "Object not pending transfer"
    essential = Essential.WRONG_STATE


class ObjectExists(Refusal):
    code, title = 2302, "Object exists"
    essential = Essential.TAKEN


class NotFound(Refusal):
    code, title = 2303, "Object does not exist"
    essential = Essential.ABSENT


class StatusProhibits(Refusal):
    code, title = 2304, "Object status prohibits operation"


class AssociationProhibits(Refusal):
    code, title = 2305, "Object association prohibits operation"


class PolicyViolation(Refusal):
    code, title = 2306, "Parameter value policy error"


class UnimplementedService(Refusal):
    code, title = 2307, "Unimplemented object service"


class DataPolicyViolation(Refusal):
    code, title = 2308, "Data management policy violation"


class CommandFailed(Refusal):
    code, title = 2400, "Command failed"


class FailedAndClosing(Refusal):
    code, title = 2500, "Command failed; server closing connection"
    essential = Essential.UNREADABLE


class AuthenticationErrorAndClosing(Refusal):
    code, title = 2501, "Authentication error; server closing connection"


class SessionLimitExceeded(Refusal):
    code, title = 2502, "Session limit exceeded; server closing connection"
