"""The keys of a scenario that say what the world is: its clock, and its registries with their accounts."""

from typing import Annotated, Any, ClassVar

from msgspec import Struct, field

from simulator.clock import FASTEST_RATE
from simulator.documents.decoding import must_be, shaped_like
from simulator.documents.problems import InputError
from simulator.registry.br.terms import DnsStatus
from simulator.timespec import Moment
from simulator.world.idn_tables import IdnTableSeed
from simulator.world.seeds import Identifier, Seeds, token

MOST_REGISTRIES = 100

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
    password: Annotated[str, token(6, 16)] | None = None
    certificate: Certificate | None = None


class RegistrySettings(Seeds, frozen=True, kw_only=True):
    profile: str | None = None
    policy: Annotated[dict[str, Any], shaped_like("policy")] = field(default_factory=dict)
    zones: tuple[str, ...] = ()
    registrars: tuple[RegistrarSeed, ...] = ()
    idn_tables: tuple[IdnTableSeed, ...] | None = None


class WorldSettings(Struct, frozen=True, kw_only=True):
    seed: int = 0
    clock: ClockSettings = ClockSettings()
    registries: dict[RegistryName, RegistrySettings] = field(default_factory=dict)
    nameservers: dict[str, DnsStatus] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if len(self.registries) > MOST_REGISTRIES:  # each keeps a port open for good
            raise InputError(("registries",), f"are more than {MOST_REGISTRIES}")
