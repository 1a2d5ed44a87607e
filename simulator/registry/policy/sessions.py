"""The values of the policy keys about the greeting and sessions. A maintenance window has the keys of RFC 9167 §3.3."""

from typing import Annotated, ClassVar, Literal

from msgspec import Meta, Struct, field

from simulator.registry.policy.logins import LONGEST_PASSWORD
from simulator.timespec import Duration, Moment

_URL_PART = r"([-A-Za-z0-9._~!$&'()*+,;=:@/?]|%[0-9A-Fa-f]{2})*"

PasswordLength = Annotated[int, Meta(ge=6, le=LONGEST_PASSWORD)]
Language = Annotated[str, Meta(pattern=r"^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*\Z")]
Token = Annotated[str, Meta(pattern=r"^\S+( \S+)*\Z", max_length=255)]
AsciiName = Annotated[str, Meta(pattern=r"^[-A-Za-z0-9]+(\.[-A-Za-z0-9]+)*\Z", max_length=253)]
Url = Annotated[
    str,
    Meta(pattern=rf"^(https?://[-A-Za-z0-9.]+(:[0-9]{{1,5}})?([/?]{_URL_PART})?(#{_URL_PART})?)?\Z", max_length=2000),
]


class System(Struct, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "name"
    name: Token
    host: AsciiName | None = None
    impact: Literal["full", "partial", "none"] = "full"


class Description(Struct, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "text"
    text: Annotated[str, Meta(max_length=10_000)]
    lang: Language = "en"
    type: Literal["plain", "html"] = "plain"


class Particulars(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """None means that a key was not given: a new window gets the usual value, and an old one keeps its own."""

    name: Annotated[str, Meta(max_length=255)] | None = None
    types: tuple[Token, ...] | None = None
    systems: Annotated[tuple[System, ...], Meta(min_length=1)] | None = None
    environment: Token | None = None
    reason: Literal["planned", "emergency"] | None = None
    detail: Url | None = None
    descriptions: tuple[Description, ...] | None = None
    tlds: tuple[AsciiName, ...] | None = None
    intervention: tuple[Literal["connection", "implementation"], ...] | None = None


class WindowChange(Particulars, frozen=True, kw_only=True):
    id: Token | None = None
    start: Moment | None = field(name="from", default=None)
    until: Moment | None = None
    reminder: Duration | None = None


class Window(WindowChange, frozen=True, kw_only=True):
    start: Moment = field(name="from")
    until: Moment
