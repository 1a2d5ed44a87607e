"""The keys of a scenario that say what the world is: its clock, and its registries with their accounts."""

from decimal import Decimal
from typing import Annotated, Any, ClassVar, Protocol

from msgspec import Struct, field

from simulator.clock import FASTEST_RATE
from simulator.documents.decoding import must_be, shaped_like
from simulator.documents.problems import InputError, unknown
from simulator.registry.br.terms import DnsStatus
from simulator.registry.policy.logins import LONGEST_PASSWORD
from simulator.registry.profiles import PROFILES
from simulator.registry.registry import Registry
from simulator.timespec import Moment
from simulator.world.idn_tables import IdnTableSeed
from simulator.world.launch import ClaimSeed, PhaseSeed
from simulator.world.mark_certificates import CertificateSeed
from simulator.world.portfolio.source import Portfolio
from simulator.world.pricing import Prices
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
    password: Annotated[str, token(6, LONGEST_PASSWORD)] | None = None
    certificate: Certificate | None = None
    balance: Decimal | None = None
    credit_limit: Decimal | None = None
    low_balance: Decimal | None = None
    name: Annotated[str, token(1, 255)] | None = None
    whois_server: Annotated[str, token(1, 255)] | None = None
    url: Annotated[str, token(1, 2000)] | None = None

    def __post_init__(self) -> None:
        for key in ("credit_limit", "low_balance"):
            if self.balance is None and getattr(self, key) is not None:
                raise InputError((key,), "needs balance: without one, the registrar's credit has no limit")


class RegistrySettings(Seeds, frozen=True, kw_only=True):
    profile: str | None = None
    # These two are here for the JSON Schema and for hints. A scenario has them resolved before it is decoded.
    like: str | None = None
    greeting: str | None = None
    portfolio: Portfolio | None = None
    policy: Annotated[dict[str, Any], shaped_like("policy")] = field(default_factory=dict)
    zones: tuple[str, ...] = ()
    registrars: tuple[RegistrarSeed, ...] = ()
    prices: Prices | None = None
    phases: tuple[PhaseSeed, ...] = ()
    claims: tuple[ClaimSeed, ...] = ()
    idn_tables: tuple[IdnTableSeed, ...] | None = None
    mark_certificates: tuple[CertificateSeed, ...] = ()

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
