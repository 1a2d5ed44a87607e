"""The policy keys that change how a registry words its replies, and nothing that it does."""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from simulator.registry.policy.identifiers import USUAL_TRANSACTION_IDS
from simulator.registry.policy.notes import OURS, SPECIFIED, about
from simulator.timespec import time_zone

Reply = Literal["check", "create", "info", "renew", "transfer", "poll"]
TimeForm = Literal["tenths", "seconds", "zero_tenths", "milliseconds"]
_ROID_PART = r"[A-Za-z0-9_]{0,8}(\{(kind|initial)\}_?)?(\{zone\}_?)?"  # short, because a roid has 80 characters
_ROID_COUNT = r"\{(number|hex)\}"
RoidForm = Annotated[
    str,
    Meta(
        pattern=rf"^({_ROID_PART}{_ROID_COUNT}{_ROID_PART}|[A-Za-z0-9_]{{1,16}}-{_ROID_COUNT}|\{{name\}})\Z",
        extra={
            "expectation": "{number} or {hex}, with a few letters, digits, _, {kind}, {initial} or {zone} around it, "
            "or {name}, or a whole form such as EIS-{number}"
        },
    ),
]
Line = Annotated[str, Meta(pattern=r"^\S[^\t\r\n]*\Z", extra={"expectation": "one line of text"})]
CheckCause = Literal[
    "in_use",
    "being_deleted",
    "invalid",
    "reserved",
    "outside_zones",
    "in_no_idn_table",
    "needs_fee",
    "needs_standard_fee",
    "needs_token",
    "wrong_token",
    "awaiting_allocation",
    "variant",
]
CheckReason = Annotated[
    str,
    Meta(pattern=r"^\S([^\t\r\n]*\S)?\Z", max_length=32, extra={"expectation": "one line of at most 32 characters"}),
]
CheckReasons = dict[Literal["domain", "host", "contact"], dict[CheckCause, CheckReason]]
ANY_REFUSAL, CULPRIT = "*", "culprit"
Language = Annotated[
    str, Meta(pattern=r"^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*\Z", extra={"expectation": "a language such as en or en-US"})
]


class Languages(Struct, frozen=True, kw_only=True):
    success: Annotated[Language | None, about(SPECIFIED, "The `lang` on the `msg` of a success, such as `en-US`.")] = (
        None
    )
    refusal: Annotated[Language | None, about(SPECIFIED, "The same for a refusal.")] = None
    poll: Annotated[Language | None, about(SPECIFIED, "The same for the text of a poll message.")] = None


class ReplyStyle(Struct, frozen=True, kw_only=True):
    times: Annotated[
        TimeForm, about(SPECIFIED, "How a time ends, in this order: `:00.4Z`, `:00Z`, `:00.0Z` or `:00.400Z`.")
    ] = "tenths"
    time_zone: Annotated[
        str | None, about(SPECIFIED, "A zone such as `Europe/Tallinn`, whose local times and offsets replace UTC.")
    ] = None
    local_times: Annotated[
        Literal["all", "data"], about(OURS, "Which times are in that zone. `data` leaves `svDate` and `qDate` in UTC.")
    ] = "all"
    booleans: Annotated[Literal["digits", "words"], about(SPECIFIED, "`1` and `0`, or `true` and `false`.")] = "digits"
    upper_case_domains: Annotated[
        tuple[Reply, ...], about(OURS, "The commands whose replies have domain names in upper case, such as `info`.")
    ] = ()
    upper_case_hosts: Annotated[tuple[Reply, ...], about(OURS, "The same for host names.")] = ()
    upper_case_contacts: Annotated[tuple[Reply, ...], about(OURS, "The same for a contact's own id.")] = ()
    unicode_names: Annotated[
        Literal["never", "as_sent", "always"],
        about(SPECIFIED, "Whether names come in Unicode. `as_sent`: if the command's domain name did."),
    ] = "never"
    grace_ends: Annotated[
        bool, about(OURS, "Whether each `rgpStatus` of an info says when it ends: `endDate=2026-01-10T12:00:00.0Z`.")
    ] = False
    explanation: Annotated[
        Literal["reason", "message", "none"],
        about(OURS, "Where a refusal is explained: in the `reason` of an `extValue`, in place of the `msg`, or not."),
    ] = "reason"
    culprit: Annotated[Literal["element", "undef"], about(SPECIFIED, "What the `value` of that `extValue` holds.")] = (
        "element"
    )
    lang: Annotated[Languages, about(SPECIFIED, "The `lang` attributes in a session in English.")] = Languages()
    transaction_ids: Annotated[str, about(OURS, "The [form](dialect/wording.md#ids) of an `svTRID`.")] = (
        USUAL_TRANSACTION_IDS
    )
    last_ack: Annotated[
        Literal["bare", "empty_queue", "no_messages"],
        about(SPECIFIED, "What the ack of the last message gets: 1000, 1000 with a `msgQ` that counts 0, or 1300."),
    ] = "bare"

    def __post_init__(self) -> None:
        if self.time_zone is not None:
            time_zone(self.time_zone)


class DataPolicy(Struct, frozen=True, kw_only=True):
    access: Annotated[
        Literal["all", "none", "null", "other", "personal", "personalAndOther"],
        about(SPECIFIED, "Which data a client can get back."),
    ] = "all"
    purposes: Annotated[
        tuple[Literal["admin", "contact", "other", "prov"], ...], about(SPECIFIED, "Why the data is collected.")
    ] = ("admin", "prov")
    recipients: Annotated[
        tuple[Literal["other", "ours", "public", "same", "unrelated"], ...], about(SPECIFIED, "Who gets it.")
    ] = ("ours", "public")
    retention: Annotated[
        Literal["business", "indefinite", "legal", "none", "stated"], about(SPECIFIED, "How long it is kept.")
    ] = "stated"


class Wording(Struct, frozen=True, kw_only=True):
    """A text may name values in braces: the refusal's own, and those that every reply has."""

    message: Annotated[str, Meta(pattern=r"^(\S[^\t\r\n]*)?\Z", extra={"expectation": "one line of text"})] | None = (
        None
    )
    reason: Line | None = None


class Answer(Wording, frozen=True, kw_only=True):
    """One <result>."""

    code: int | None = None
    value: str | None = None  # XML for a bare <value>, or `CULPRIT`
    portuguese: Wording | None = None  # for a session in that language


class Answers(Answer, frozen=True, kw_only=True):
    also: tuple[Answer, ...] | None = None


class Case(Answers, frozen=True, kw_only=True):
    """The wording for some commands only. `element` is the local name of the element at fault."""

    command: tuple[Line, ...] = ()
    op: Literal["request", "query", "approve", "reject", "cancel", "req", "ack"] | None = None
    element: Line | None = None
    values: dict[str, str] = field(default_factory=dict)  # what the values in braces must be


class Rewording(Answers, frozen=True, kw_only=True):
    cases: tuple[Case, ...] = ()
