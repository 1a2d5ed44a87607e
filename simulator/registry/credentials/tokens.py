"""Allocation tokens (RFC 8495): secrets that let their holder create or transfer one name."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.objects.base import RegistryObject
from simulator.registry.objects.ledger import Ledger
from simulator.registry.objects.parts import Part
from simulator.registry.policy import Policy


class Token(Struct, frozen=True, gc=False):
    name: str
    token: str
    used: datetime | None = None
    client: str | None = None  # This is who got the name,
    roid: str | None = None  # and this is the domain that it got.


class Tokens(Part):
    """A name has at most one token. Until that is used, nobody gets the name without it.

    A token is used when the name changes hands, so a denied create or a rejected transfer leaves it good.
    """

    saved_type = list[Token]

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._by_name: dict[str, Token] = {}

    def __iter__(self) -> Iterator[Token]:
        return iter(self._by_name.values())

    def saved(self) -> list[Token]:
        return list(self)

    def load(self, saved: list[Token]) -> None:
        for token in saved:
            self.save(token)

    def get(self, name: str) -> Token:
        if name not in self._by_name:
            raise refusals.NoToken("name", id=name)
        return self._by_name[name]

    def save(self, token: Token) -> None:
        self._ledger.assign(self._by_name, token.name, token)

    def guards(self, name: str) -> bool:
        return name in self._by_name and self._by_name[name].used is None

    def opens(self, name: str, shown: str | None, policy: Policy) -> bool:
        """Judge the token of a create or a transfer. Returns False if the name needs none and none was shown."""
        if shown is None:
            if self.guards(name):
                policy.refuse(refusals.TokenRequired("name", id=name))
            return False
        token = self._by_name.get(name)
        if token is None or token.token != shown:
            self._refuse_stranger(name, shown, policy)
        elif token.used is not None:
            policy.refuse(refusals.TokenUsed("allocationToken", id=name, time=token.used))
        else:
            return True
        return self.opens(name, None, policy)

    def require_own(self, name: str, shown: str, policy: Policy) -> None:
        """Judge a token that came with a command that needs none for this name."""
        if name not in self._by_name or self._by_name[name].token != shown:
            self._refuse_stranger(name, shown, policy)

    def _refuse_stranger(self, name: str, shown: str, policy: Policy) -> None:
        if not policy.enforces(refusals.WrongToken):
            return
        usual = refusals.WrongToken("allocationToken", id=name)
        if any(token.token == shown for token in self):
            policy.refuse(policy.narrowed(usual, refusals.TokenForAnotherName("allocationToken", id=name)))
        else:
            policy.refuse(refusals.UnknownToken("allocationToken"))
            raise usual

    def use(self, domain: RegistryObject[Any], now: datetime) -> None:
        """The domain has just gone to its sponsor, by a create or a transfer."""
        if self.guards(domain.id):
            self.save(replace(self._by_name[domain.id], used=now, client=domain.sponsor, roid=domain.roid))

    def of(self, domain: RegistryObject[Any]) -> Token:
        """§3.1.2: the token that waits for this domain or allocated it, and not that of an earlier one of its name."""
        token = self.get(domain.id)
        if token.roid not in (None, domain.roid):
            raise refusals.NoToken("name", id=domain.id)
        return token
