"""How a scenario describes objects. The limits on each value are those that the schemas put on a command."""

from typing import Annotated, Any, ClassVar, Literal

from msgspec import Struct, field

from simulator.documents.decoding import must_be
from simulator.documents.problems import InputError
from simulator.registry.br.terms import DocumentStatus, Flag, HoldReason
from simulator.registry.credentials.auth_info import DEFAULT_AUTH_INFO
from simulator.registry.names import ascii_name
from simulator.registry.policy.ttls import Seconds
from simulator.registry.refusals.codes import Refusal
from simulator.timespec import Moment

MOST_GENERATED = 2_000_000


def token(shortest: int, longest: int) -> object:
    expectation = f"{shortest} to {longest} characters, with no space at an end and no two in a row"
    return must_be(expectation, pattern=r"^([^ \t\r\n]+( [^ \t\r\n]+)*)?\Z", min_length=shortest, max_length=longest)


Identifier = Annotated[str, token(3, 16)]
Secret = Annotated[str, token(1, 10_000)]  # RFC 8495 §6: a token may be a whole signed document.
Line = Annotated[str, must_be("one line of at most 255 characters", pattern=r"^[^\t\r\n]*\Z", max_length=255)]
PhoneNumber = Annotated[
    str, must_be("a number such as +1.7035555555", pattern=r"^(\+[0-9]{1,3}\.[0-9]{1,14})?\Z", max_length=17)
]
Roid = Annotated[str, must_be("a roid such as EXAMPLE1-REP", pattern=r"^[A-Za-z0-9_]{1,80}-[A-Za-z0-9]{1,8}\Z")]
Byte = Annotated[int, must_be("0 to 255", ge=0, le=255)]
Short = Annotated[int, must_be("0 to 65535", ge=0, le=65535)]
Base64 = Annotated[
    str,
    must_be(
        "base64",
        pattern=r"^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=|[A-Za-z0-9+/][AQgw]==)?\Z",
        min_length=4,
    ),
]


class ObjectSeed(Struct, frozen=True, kw_only=True):
    sponsor: Identifier | None = None
    roid: Roid | None = None
    statuses: tuple[str, ...] = ()
    creator: Identifier | None = None
    created: Moment | None = None
    updater: Identifier | None = None
    updated: Moment | None = None
    transferred: Moment | None = None
    kept: dict[str, Any] | None = None


class ContactSeed(ObjectSeed, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "id"
    id: Identifier
    name: Line = "Test Contact"
    organization: Line = ""
    street: Annotated[tuple[Line, ...], must_be("at most three lines", max_length=3)] = ("1 Test Street",)
    city: Line = "Testville"
    province: Line = ""
    postal_code: Annotated[str, token(0, 16)] = ""
    country: str = "US"
    voice: PhoneNumber = "+1.2025550100"
    fax: PhoneNumber = ""
    email: Line = "contact@example.com"
    auth_info: Line = DEFAULT_AUTH_INFO


class HostSeed(ObjectSeed, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "name"
    name: str
    addresses: tuple[str, ...] | None = None
    ttls: dict[str, Seconds] | None = None


class NameServerSeed(Struct, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "name"
    name: str
    addresses: tuple[str, ...] | None = None


class KeySeed(Struct, frozen=True, kw_only=True):
    flags: Short = 257
    algorithm: Byte
    public_key: Base64


class DsSeed(Struct, frozen=True, kw_only=True):
    key_tag: Short
    algorithm: Byte
    digest_type: Byte
    digest: Annotated[str, must_be("hex digits", pattern=r"^[0-9A-Fa-f]+\Z")]


class NaptrSeed(Struct, frozen=True, kw_only=True):
    order: Short = 100
    preference: Short = 10
    flags: Annotated[str, must_be("one letter or digit, or none", pattern=r"^[A-Za-z0-9]?\Z")] = "u"
    service: Annotated[str, token(0, 255)] = "E2U+sip"
    regex: Annotated[str, token(0, 65535)] = ""
    replacement: Annotated[str, token(0, 255)] = ""


class GraceSeed(Struct, frozen=True, kw_only=True):
    status: Literal["renewPeriod", "autoRenewPeriod", "transferPeriod"]
    until: Moment
    months: Annotated[int, must_be("0 to 1,200", ge=0, le=1200)] = 12  # what a delete takes back


class NameSeed(ObjectSeed, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "name"
    name: str
    registrant: str | None = None
    contacts: dict[Literal["admin", "tech", "billing"], tuple[str, ...]] = field(default_factory=dict)
    nameservers: tuple[NameServerSeed, ...] = ()
    auth_info: Line = DEFAULT_AUTH_INFO
    ds: tuple[DsSeed, ...] = ()
    keys: tuple[KeySeed, ...] = ()


class DomainSeed(NameSeed, frozen=True, kw_only=True):
    """A domain to seed. Each key after `quiet` applies to only one registry profile."""

    expires: Moment | None = None
    ttls: dict[str, Seconds] | None = None
    graces: tuple[GraceSeed, ...] = ()
    since: Moment | None = None  # when the pending status among its `statuses` began
    transfer_to: Identifier | None = None
    quiet: bool = False  # The sponsor has read the request for that transfer already.
    idn_table: str | None = None
    organization: str | None = None
    auto_renew: bool | None = None
    holds: tuple[HoldReason, ...] = ()
    naptrs: tuple[NaptrSeed, ...] = ()


class NumberSeed(DomainSeed, frozen=True, kw_only=True):
    name: str = ""
    number: str = ""

    def __post_init__(self) -> None:
        if bool(self.name) == bool(self.number):
            raise ValueError("give exactly one of number and name")


class OrganizationSeed(ContactSeed, frozen=True, kw_only=True):
    id: str
    name: Line = "Test Organization"
    country: str = "BR"
    auth_info: Line = ""
    contacts: dict[Literal["admin", "billing", "member"], tuple[str, ...]] = field(default_factory=dict)
    responsible: Line = ""
    suspended: bool = False


class TicketSeed(NameSeed, frozen=True, kw_only=True):
    number: Annotated[int, must_be("1 to 4000000000", ge=1, le=4_000_000_000)] | None = None
    organization: str | None = None
    auto_renew: bool | None = None
    flags: tuple[Flag, ...] = ()
    documents: DocumentStatus | None = None


class ReleasedSeed(Struct, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "name"
    name: str
    offered: bool = False


class AsnSeed(ObjectSeed, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "number"
    number: str
    organization: str | None = None
    contacts: dict[Literal["routing", "security"], tuple[str, ...]] = field(default_factory=dict)
    expires: Moment | None = None
    as_in: tuple[Annotated[str, token(1, 1000)], ...] = ()
    as_out: tuple[Annotated[str, token(1, 1000)], ...] = ()


class PlainSeed(ObjectSeed, frozen=True, kw_only=True):
    kind: str
    id: Annotated[str, token(1, 255)]
    data: dict[str, Any] = field(default_factory=dict)


class MessageSeed(Struct, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "text"
    client: str | None = None
    text: str | None = None
    xml: str | None = None
    queued: Moment | None = None

    def __post_init__(self) -> None:
        if self.text is None and self.xml is None:
            raise InputError(("text",), "is required, unless xml is given")


class TokenSeed(Struct, frozen=True, kw_only=True):
    token: Secret
    name: str


class Bulk(Struct, frozen=True, kw_only=True):
    domains: Annotated[int, must_be(f"0 to {MOST_GENERATED:,}", ge=0, le=MOST_GENERATED)] = 0


class Seeds(Struct, frozen=True, kw_only=True):
    reserved: tuple[str, ...] = ()
    """Whole names, or labels that are reserved in every zone."""
    contacts: tuple[ContactSeed, ...] = ()
    """The [contacts](#objects) that exist at the start."""
    hosts: tuple[HostSeed, ...] = ()
    """The [hosts](#objects) that exist at the start."""
    domains: tuple[DomainSeed, ...] = ()
    """The [domains](#objects) that exist at the start."""
    numbers: tuple[NumberSeed, ...] = ()
    """For `enum`: [E.164 numbers](e164.md#in-a-scenario)."""
    organizations: tuple[OrganizationSeed, ...] = ()
    """For `br`: the [holders](br-organizations.md#scenarios-and-listings) of domains and ASNs."""
    released: tuple[ReleasedSeed, ...] = ()
    """For `br`: the names on the [release list](br.md#scenario-and-listing-keys)."""
    tickets: tuple[TicketSeed, ...] = ()
    """For `br`: [requests for a domain](br.md#scenario-and-listing-keys) that are still open."""
    asns: tuple[AsnSeed, ...] = ()
    """For `br`: [AS numbers](br-organizations.md#scenarios-and-listings)."""
    objects: tuple[PlainSeed, ...] = ()
    """The [plain objects](dialect/kept.md#plain-objects) that exist at the start."""
    messages: tuple[MessageSeed, ...] = ()
    """[Poll messages](#objects) that wait at the start."""
    tokens: tuple[TokenSeed, ...] = ()
    """For `gtld`: [allocation tokens](tokens.md)."""
    generate: Bulk | None = None
    """`{domains: N}` makes up [that many domains](#bulk-domains)."""


def spellings_of(item: Any) -> list[str]:
    """The id of a list's item as it was written, in lower case. A name in Unicode is followed by its ASCII form."""
    if isinstance(item, dict):
        item = next((item[key] for key in ("id", "name", "number", "label") if item.get(key)), None)
    if not isinstance(item, str | int):
        return []
    spelled = str(item).lower()
    try:
        return list(dict.fromkeys([spelled, ascii_name(spelled)]))
    except Refusal:
        return [spelled]
