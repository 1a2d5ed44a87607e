"""Registrars' accounts, from a scenario or from `add_objects`."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any

from msgspec.structs import replace

from simulator.documents.problems import Errors, InputError
from simulator.registry.billing.money import ZERO
from simulator.registry.registrars import Registrar
from simulator.registry.registry import Registry
from simulator.world.credentials import check_password
from simulator.world.pricing import with_exact_amounts
from simulator.world.settings import RegistrarSeed

DEFAULT_PASSWORDS = {"ClientX": "foo-BAR2", "ClientY": "bar-FOO2", "ClientZ": "baz-FOO2"}
_NO_LIMITS = {"balance": None, "credit_limit": ZERO, "low_balance": None}
USUAL_ACCOUNTS = tuple(RegistrarSeed(id=each) for each in DEFAULT_PASSWORDS)


def open_accounts(
    registry: Registry, seeds: Iterable[RegistrarSeed], issue: Callable[[str], str], now: datetime | None = None
) -> None:
    """`issue` gives the fingerprint of a registrar's issued certificate. `now` is for accounts that are added later."""
    errors, earlier, listed = Errors(), {account.id for account in registry.registrars}, set()
    for index, seed in enumerate(seeds):
        with errors.at("registrars", index):
            if seed.id in listed or seed.id in earlier:
                raise ValueError(f"{seed.id} is listed twice" if seed.id in listed else f"{seed.id} exists already")
            listed.add(seed.id)
            account = _account(seed, issue, now)
            if other := registry.registrars.logging_in_as(account.login_name):
                raise ValueError(f"{other.id} logs in as {account.login_name} already")
            check_password(registry, account.password)
            registry.registrars.save(with_exact_amounts(account, registry.till.currency))
    errors.raise_any()


def change_account(
    registry: Registry, client: str, asked: dict[str, Any], issue: Callable[[str], str], unset: tuple[str, ...] = ()
) -> None:
    """A new balance comes as a deposit of the difference, so that the statement still adds up."""
    old = registry.registrars.get(client)
    for key in unset:
        if key in asked:
            raise InputError((key,), "cannot be both set and unset")
    cleared = {key: _NO_LIMITS[key] for key in (_NO_LIMITS if "balance" in unset else unset)}
    new = with_exact_amounts(replace(old, **(cleared | asked)), registry.till.currency)
    for key in ("credit_limit", "low_balance"):
        if key in asked and new.balance is None:
            raise InputError((key,), "needs balance: without one, the registrar's credit has no limit")
    if (other := registry.registrars.logging_in_as(new.login_name)) and other.id != client:
        raise InputError(("login",), f"{other.id} logs in as {new.login_name} already")
    if "password" in asked:
        check_password(registry, new.password)
        new = replace(new, password_changed=registry.clock.now)
    if "certificate" in asked:
        new = replace(new, certificate=_fingerprint(client, new.certificate, issue))
    if new.balance is not None and (difference := new.balance - (old.balance or ZERO)):
        registry.registrars.save(replace(new, balance=old.balance, low_balance=None))  # The warning comes below.
        registry.till.deposit(client, difference)
    registry.registrars.save(new)
    if new.is_low and not old.is_low:
        registry.till.warn_of_low_balance(client)


def _fingerprint(client: str, given: str | None, issue: Callable[[str], str]) -> str | None:
    fingerprint = issue(client) if given == "issued" else given
    return fingerprint and fingerprint.replace(":", "").lower()


def _account(seed: RegistrarSeed, issue: Callable[[str], str], now: datetime | None) -> Registrar:
    return Registrar(
        seed.id,
        seed.password or DEFAULT_PASSWORDS.get(seed.id, DEFAULT_PASSWORDS["ClientX"]),
        _fingerprint(seed.id, seed.certificate, issue),
        balance=seed.balance,
        credit_limit=seed.credit_limit or ZERO,
        low_balance=seed.low_balance,
        password_changed=now,
        name=seed.name,
        whois_server=seed.whois_server,
        url=seed.url,
        login=seed.login,
    )
