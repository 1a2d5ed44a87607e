"""Accounts, and how many sessions each holds."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import datetime
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.billing.money import ZERO
from simulator.registry.objects.ledger import Ledger
from simulator.registry.objects.parts import Part
from simulator.registry.refusals.codes import Refuse, always

ACCOUNT_AMOUNTS = ("balance", "credit_limit", "low_balance")


class Registrar(Struct, frozen=True):
    id: str
    password: str
    certificate: str | None = None  # SHA-256 fingerprint, in lower-case hex
    balance: Decimal | None = None  # Without one, its credit has no limit.
    credit_limit: Decimal = ZERO
    low_balance: Decimal | None = None
    password_changed: datetime | None = None  # Without it, the password is as old as the clock's start.
    name: str | None = None
    whois_server: str | None = None
    url: str | None = None
    login: str | None = None  # Without one, it logs in with its id.

    @property
    def is_low(self) -> bool:
        return self.balance is not None and self.low_balance is not None and self.balance <= self.low_balance

    @property
    def login_name(self) -> str:
        return self.login or self.id

    @property
    def site(self) -> str:
        """A made-up domain of its own."""
        return f"{re.sub('[^a-z0-9]', '', self.id.lower()) or 'registrar'}.example"

    @property
    def whois_details(self) -> tuple[str, str, str]:
        """Its name, WHOIS server and URL."""
        return self.name or self.id, self.whois_server or f"whois.{self.site}", self.url or f"https://{self.site}"


class Registrars(Part):
    saved_type = list[Registrar]

    def __init__(self, accounts: Iterable[Registrar], max_sessions: int, ledger: Ledger) -> None:
        self._ledger = ledger
        self._accounts = {account.id: account for account in accounts}
        self._max_sessions = max_sessions
        self.sessions: Counter[str] = Counter()

    def __iter__(self) -> Iterator[Registrar]:
        return iter(self._accounts.values())

    def saved(self) -> list[Registrar]:
        return list(self)

    def load(self, saved: list[Registrar]) -> None:
        if not saved:
            raise ValueError("there must be at least one")
        self._accounts = {account.id: account for account in saved}

    @property
    def ids(self) -> Collection[str]:
        return self._accounts.keys()

    def get(self, client: str) -> Registrar:
        if client not in self._accounts:
            raise refusals.RegistrarNotFound("clID", value=client, known=list(self._accounts))
        return self._accounts[client]

    def save(self, account: Registrar) -> None:
        self._ledger.assign(self._accounts, account.id, account)

    def logging_in_as(self, name: str) -> Registrar | None:
        account = self._accounts.get(name)
        if account and account.login_name == name:
            return account
        return next((each for each in self if each.login == name), None)

    def id_for(self, name: str) -> str:
        """The id of the account that a login names. A name that no account logs in with stays as it is."""
        account = self.logging_in_as(name)
        return account.id if account else name

    def authenticate(self, client: str, password: str, certificate: str | None, refuse: Refuse = always) -> Registrar:
        # A real registry hides which of these failed. Here the reader is debugging their own client.
        account = self.logging_in_as(client)
        if account is None:
            raise refusals.WrongClientId("clID", value=client)
        if password != account.password:
            refuse(refusals.WrongPassword("pw", client=client))
        if account.certificate not in (None, certificate):
            refuse(refusals.WrongClientCertificate("clID", value=client))
        return account

    def open_session(self, client: str, refuse: Refuse = always) -> None:
        if self.sessions[client] >= self._max_sessions:
            refuse(refusals.TooManySessions("clID", value=client, limit=self._max_sessions))
        self.sessions[client] += 1

    def change_password(self, client: str, password: str, now: datetime) -> Registrar:
        self.save(replace(self._accounts[client], password=password, password_changed=now))
        return self._accounts[client]

    def close_session(self, client: str) -> None:
        self.sessions[client] -= 1

    def file_certificate(self, client: str, fingerprint: str) -> None:
        self.save(replace(self.get(client), certificate=fingerprint))
