"""Registrars' accounts, from a scenario or from `add_objects`."""

from collections.abc import Callable, Iterable
from datetime import datetime

from simulator.documents.problems import Errors
from simulator.registry.billing.money import ZERO
from simulator.registry.registrars import Registrar
from simulator.registry.registry import Registry
from simulator.world.credentials import check_password
from simulator.world.pricing import with_exact_amounts
from simulator.world.settings import RegistrarSeed

DEFAULT_PASSWORDS = {"ClientX": "foo-BAR2", "ClientY": "bar-FOO2", "ClientZ": "baz-FOO2"}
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


def _account(seed: RegistrarSeed, issue: Callable[[str], str], now: datetime | None) -> Registrar:
    fingerprint = issue(seed.id) if seed.certificate == "issued" else seed.certificate
    return Registrar(
        seed.id,
        seed.password or DEFAULT_PASSWORDS.get(seed.id, DEFAULT_PASSWORDS["ClientX"]),
        fingerprint and fingerprint.replace(":", "").lower(),
        balance=seed.balance,
        credit_limit=seed.credit_limit or ZERO,
        low_balance=seed.low_balance,
        password_changed=now,
        name=seed.name,
        whois_server=seed.whois_server,
        url=seed.url,
        login=seed.login,
    )
