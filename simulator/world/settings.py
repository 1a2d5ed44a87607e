"""The keys of a scenario that say what the world is: its clock, and its registries with their accounts."""

from decimal import Decimal
from typing import Annotated, Any, ClassVar, Protocol

from msgspec import Struct, field

from simulator.clock import FASTEST_RATE
from simulator.documents.decoding import must_be, shaped_like
from simulator.documents.problems import InputError, unknown
from simulator.registry.dns_statuses import DnsStatus
from simulator.registry.policy.logins import LONGEST_PASSWORD
from simulator.registry.registry import Registry
from simulator.timespec import Moment
from simulator.world.idn_tables import IdnTableSeed
from simulator.world.kept.settings import KeepSeed, PlainKindSeed
from simulator.world.launch import ClaimSeed, PhaseSeed
from simulator.world.mark_certificates import CertificateSeed
from simulator.world.own.schemas import SchemaSeed
from simulator.world.portfolio.source import Portfolio
from simulator.world.pricing import Prices
from simulator.world.profiles import PROFILES
from simulator.world.seeding.seeds import Identifier, Seeds, token

Rate = Annotated[float, must_be(f"0 to {FASTEST_RATE:,} virtual seconds per second", ge=0, le=FASTEST_RATE)]
RegistryName = Annotated[str, must_be("letters, digits, - and _", pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]{0,39}\Z")]
Certificate = Annotated[
    str, must_be("'issued' or a SHA-256 fingerprint", pattern=r"^(issued|([0-9A-Fa-f]{2}:?){32})\Z")
]


class ClockSettings(Struct, frozen=True, kw_only=True):
    start: Moment | None = None
    rate: Rate | None = None


class RegistrarSeed(Struct, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "id"
    id: Identifier
    """Its client id, as objects show it and as scenarios, actions and the journal name it."""
    login: Identifier | None = None
    """The name that it logs in with, which is then the only one. Default: its id."""
    password: Annotated[str, token(6, LONGEST_PASSWORD)] | None = None
    """Default: ClientX's, except for ClientY and ClientZ. It may be [long](credentials.md#long-passwords)."""
    certificate: Certificate | None = None
    """`issued`, or the SHA-256 fingerprint of the [certificate](command-line.md#client-certificates) that it must
    show."""
    balance: Decimal | None = None
    """The [money](billing.md#balances) that it starts with, which may be negative. Without it, credit is unlimited."""
    credit_limit: Decimal | None = None
    """How far below zero its commands may take the balance. Default: 0. Needs `balance`."""
    low_balance: Decimal | None = None
    """The balance at which it is [warned](billing.md#low-balance). Needs `balance`."""
    name: Annotated[str, token(1, 255)] | None = None
    """Its name in [whoisInf](verisign-extensions.md#whoisinf). Default: its id."""
    whois_server: Annotated[str, token(1, 255)] | None = None
    """Its WHOIS server in whoisInf. Default: whois.clientx.example for ClientX, and so on."""
    url: Annotated[str, token(1, 2000)] | None = None
    """Its URL in whoisInf. Default: `https://clientx.example` for ClientX, and so on."""

    def __post_init__(self) -> None:
        for key in ("credit_limit", "low_balance"):
            if self.balance is None and getattr(self, key) is not None:
                raise InputError((key,), "needs balance: without one, the registrar's credit has no limit")


class RegistrySettings(Seeds, frozen=True, kw_only=True):
    profile: str | None = None
    """`gtld`, [`br`](br.md) or [`enum`](e164.md). Default: the registry's name if that is a profile, otherwise
    `gtld`."""
    # `like` and `greeting` are resolved before a scenario is decoded. They are listed for the schema and the manual.
    like: str | None = None
    """The [operator to imitate](operators.md): a shipped name or a file."""
    greeting: str | None = None
    """A real registry's [saved greeting](operators.md#start-from-a-greeting), whose services this one then offers."""
    portfolio: Portfolio | None = None
    """A [CSV of domains](portfolio.md). The hosts and contacts that they need are made up."""
    policy: Annotated[dict[str, Any], shaped_like("policy")] = field(default_factory=dict)
    """Limits, periods and habits: see the [policy reference](policy.md)."""
    zones: tuple[str, ...] = ()
    """Names are registered one label below these. Default: com, net, org, example and test for `gtld`, the categories
    for `br`, and e164.arpa for `enum`."""
    registrars: tuple[RegistrarSeed, ...] = ()
    """The [accounts](#a-registrar). Default: ClientX (`foo-BAR2`), ClientY (`bar-FOO2`) and ClientZ (`baz-FOO2`)."""
    prices: Prices | None = None
    """The currency, and [what commands cost](billing.md#prices)."""
    phases: tuple[PhaseSeed, ...] = ()
    """For `gtld`: the [phases of a launch](launch.md#phases)."""
    claims: tuple[ClaimSeed, ...] = ()
    """For `gtld`: the labels that have a [trademark claim](launch.md#claims)."""
    idn_tables: tuple[IdnTableSeed, ...] | None = None
    """For `gtld`: the [characters that IDNs may use](idn.md#tables)."""
    mark_certificates: tuple[CertificateSeed, ...] = ()
    """Further certificates that may [sign marks](marks.md#whom-a-registry-trusts)."""
    schemas: tuple[SchemaSeed, ...] = ()
    """The operator's [own XSDs](dialect/schemas.md), as files or folders. Commands are validated against them."""
    namespaces: dict[str, str] = field(default_factory=dict)
    """The operator's [own URIs](dialect/schemas.md#namespaces), each with the mapping that it stands for."""
    keeps: tuple[KeepSeed, ...] = ()
    """The operator's extensions whose [data is stored](dialect/kept.md) with a domain, a contact or a host."""
    plain_objects: tuple[PlainKindSeed, ...] = ()
    """The operator's [own kinds of object](dialect/kept.md#plain-objects), such as groups of name servers."""
    prefixes: dict[str, str] = field(default_factory=dict)
    """Prefixes for XPath, beside eppsim's own. Each stands for a namespace URI."""
    rules: tuple[Annotated[dict[str, Any], shaped_like("rule")], ...] = ()
    """The operator's [rules](dialect/rules.md), which refuse, answer or reshape commands, and run actions."""

    @staticmethod
    def place_of(key: str) -> str | None:
        if any(key in profile.policy_type.__struct_fields__ for profile in PROFILES.values()):
            return "under policy"
        return (
            "at the top level" if key in ("clock", "expect", "extends", "faults", "nameservers", "timeline") else None
        )


def profile_of(registry: str, named: str | None) -> str:
    """Unless a profile is named, it is the one that has the registry's name, or else gtld."""
    profile = named or (registry if registry in PROFILES else Registry.profile)
    if profile not in PROFILES:
        raise InputError(("profile",), unknown("profile", profile, PROFILES))
    return profile


class WorldSettings(Protocol):
    """The part of a scenario that a world is built from."""

    @property
    def seed(self) -> int: ...

    @property
    def clock(self) -> ClockSettings: ...

    @property
    def registries(self) -> dict[str, RegistrySettings]: ...

    @property
    def nameservers(self) -> dict[str, DnsStatus]: ...
