"""A rule, as it is written."""

from typing import Annotated, Any, ClassVar

from msgspec import Struct, field

from simulator.documents.decoding import must_be, shaped_like
from simulator.documents.problems import InputError, at
from simulator.epp.responses import TITLES, require_result_code
from simulator.journal.matching import Answered

Name = Annotated[str, must_be("1 to 100 characters", min_length=1, max_length=100)]
Language = Annotated[str, must_be("a language, such as en or pt-BR", pattern=r"^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*\Z")]


class RuleWhen(Answered, frozen=True, kw_only=True):
    never_blank: ClassVar = ("command", "if")
    condition: str | None = field(default=None, name="if")

    def __post_init__(self) -> None:
        with at("result"):
            for code in self.result:
                require_result_code(code)


class RuleRefusal(Struct, frozen=True, kw_only=True):
    """One result of a refusal. A code or the name of a refusal may stand for the whole."""

    shorthand: ClassVar[str] = "refusal"
    code: int | None = None
    refusal: str | None = None
    values: dict[str, str] = field(default_factory=dict)  # for the braces in that refusal's words
    message: str | None = None
    reason: str | None = None
    lang: Language | None = None
    culprit: str | None = None  # an XPath


class Timing(Struct, frozen=True, kw_only=True):
    """The keys of an entry in `do` that are not its action's."""

    do: str
    at: str | None = None
    after: str | None = None
    label: str | None = field(default=None, name="as")

    def __post_init__(self) -> None:
        if self.at is not None and self.after is not None:
            raise InputError(("after",), "give at or after, not both")
        if self.label is not None and self.at is None and self.after is None:
            raise InputError(("as",), "only an action that waits has a label: give at or after")


class WrittenRule(Struct, frozen=True, kw_only=True):
    """What the registry does with the commands that match `when`."""

    never_blank: ClassVar = ("when", "refuse", "reply")
    name: Name | None = None
    when: RuleWhen
    refuse: tuple[RuleRefusal, ...] = ()
    instead: bool = False
    anyone: bool = False
    code: int | None = None
    reply: str | None = None
    values: dict[str, str] = field(default_factory=dict, name="set")
    add: dict[str, str] = field(default_factory=dict)
    remove: tuple[str, ...] = ()
    do: tuple[Annotated[dict[str, Any], shaped_like("deed")], ...] = ()
    cancel: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        changes = [key for key in ("instead", "code", "do", "cancel") if getattr(self, key)]
        if self.refuse and changes:
            raise InputError((changes[0],), "does not go with refuse: a refusing rule has no success, and no change")
        if not (changes or self.refuse or self.reply or self.values or self.add or self.remove):
            raise InputError((), "does nothing: give refuse, instead, code, reply, set, add, remove, do or cancel")
        if self.code is not None and (self.code >= 2000 or self.code not in TITLES):
            successes = ", ".join(str(code) for code in TITLES if code < 2000)
            raise InputError(("code",), f"is the code of a success, one of {successes}: for an error, use refuse")
