"""What `change_object` can set: the keys of the seeds, each of which may be left out."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Any, Literal

from msgspec import Struct
from msgspec.structs import asdict

from simulator.documents.decoding import must_be
from simulator.documents.problems import InputError
from simulator.registry.br.terms import HoldReason
from simulator.registry.policy.logins import LONGEST_PASSWORD
from simulator.registry.policy.ttls import Seconds
from simulator.timespec import Moment
from simulator.world.seeding import seeds
from simulator.world.seeding.seeds import Identifier, Line, PhoneNumber, token
from simulator.world.settings import Certificate, RegistrarSeed

Role = Literal["admin", "tech", "billing", "member", "routing", "security"]
Routes = tuple[Annotated[str, token(1, 1000)], ...]


class Changes(Struct, frozen=True, kw_only=True):
    """None leaves a value as it is. An empty text or list removes it."""

    sponsor: Identifier | None = None
    roid: seeds.Roid | None = None
    statuses: tuple[str, ...] | None = None
    creator: Identifier | None = None
    created: Moment | None = None
    updater: Identifier | None = None
    updated: Moment | None = None
    transferred: Moment | None = None
    kept: dict[str, Any] | None = None
    expires: Moment | None = None
    graces: tuple[seeds.GraceSeed, ...] | None = None
    since: Moment | None = None
    transfer_to: Identifier | None = None
    auth_info: Line | None = None
    registrant: str | None = None
    contacts: dict[Role, tuple[str, ...]] | None = None
    nameservers: tuple[seeds.NameServerSeed, ...] | None = None
    ds: tuple[seeds.DsSeed, ...] | None = None
    keys: tuple[seeds.KeySeed, ...] | None = None
    ttls: dict[str, Seconds] | None = None
    idn_table: str | None = None
    naptrs: tuple[seeds.NaptrSeed, ...] | None = None
    auto_renew: bool | None = None
    holds: tuple[HoldReason, ...] | None = None
    addresses: tuple[str, ...] | None = None
    name: Line | None = None
    organization: Line | None = None
    street: Annotated[tuple[Line, ...], must_be("at most three lines", max_length=3)] | None = None
    city: Line | None = None
    province: Line | None = None
    postal_code: Annotated[str, token(0, 16)] | None = None
    country: str | None = None
    voice: PhoneNumber | None = None
    fax: PhoneNumber | None = None
    email: Line | None = None
    responsible: Line | None = None
    suspended: bool | None = None
    as_in: Routes | None = None
    as_out: Routes | None = None
    login: Identifier | None = None
    password: Annotated[str, token(6, LONGEST_PASSWORD)] | None = None
    certificate: Certificate | None = None
    balance: Decimal | None = None
    credit_limit: Decimal | None = None
    low_balance: Decimal | None = None
    whois_server: Annotated[str, token(1, 255)] | None = None
    url: Annotated[str, token(1, 2000)] | None = None

    def given(self, *among: str) -> dict[str, Any]:
        keys = among or Changes.__struct_fields__
        return {key: value for key, value in asdict(self).items() if key in keys and value is not None}

    def require_keys_of(self, kind: str, lacking: tuple[str, ...] = ()) -> None:
        """`lacking` are the keys that only another profile has."""
        seed = SEED_OF.get(kind, seeds.ObjectSeed)  # Any other kind is a plain object.
        unchangeable = {getattr(seed, "shorthand", ""), *lacking}
        known = [key for key in Changes.__struct_fields__ if key in seed.__struct_fields__ and key not in unchangeable]
        self.require_among(kind, known)

    def require_among(self, kind: str, known: Sequence[str]) -> None:
        for key in self.given():
            if key not in known:
                raise InputError((key,), f"is not a key of this {kind}: choose from {', '.join(known)}")
        if not self.given():
            raise InputError((), f"give something to change: {', '.join(known)}")


SEED_OF: dict[str, type[Struct]] = {
    "domain": seeds.DomainSeed,
    "host": seeds.HostSeed,
    "contact": seeds.ContactSeed,
    "organization": seeds.OrganizationSeed,
    "asn": seeds.AsnSeed,
    "registrar": RegistrarSeed,
}
