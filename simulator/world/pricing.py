"""Prices and accounts as people write them, checked against the registry."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, TypeVar

from msgspec import field
from msgspec.structs import replace

from simulator.documents.problems import InputError, at, unknown
from simulator.registry.billing.money import Currency
from simulator.registry.billing.prices import PRICED, PremiumRates, PriceList, Rates
from simulator.registry.names import ascii_name
from simulator.registry.registrars import ACCOUNT_AMOUNTS, Registrar
from simulator.registry.registry import Registry
from simulator.world.seeding.references import name_in_zones
from simulator.world.seeding.seeds import token

RatesT = TypeVar("RatesT", bound=Rates)
_AMOUNTS = (*PRICED, "sync", "sync_month")  # Only a whole registry has the last two.
_MOST_NAMED = 3


class PremiumSeed(Rates, frozen=True, kw_only=True):
    price_class: Annotated[str, token(1, 64)] | None = field(default=None, name="class")


class Prices(Rates, frozen=True, kw_only=True):
    """Prices that override those in force. Null for a zone or a premium name removes its own prices."""

    currency: str | None = None
    sync: Decimal | None = None
    sync_month: Decimal | None = None
    zones: dict[str, Rates | None] = field(default_factory=dict)
    premium: dict[str, PremiumSeed | None] = field(default_factory=dict)


def revised_prices(registry: Registry, change: Prices) -> PriceList:
    """The price list that the change would give.

    It is not applied here. If the currency changes, each amount keeps its number.
    """
    old = registry.till.prices
    with at("currency"):
        currency = Currency(old.currency if change.currency is None else change.currency.upper())
    zones, premium = dict(old.zones), dict(old.premium)
    seen: set[str] = set()
    for typed, rates in change.zones.items():
        with at("zones", typed):
            zone = _once(_zone(registry, typed), seen)
            before = zones.pop(zone, Rates())
            if rates is not None:
                zones[zone] = _over(before, rates, currency)
    for typed, seed in change.premium.items():
        with at("premium", typed):
            name = _once(name_in_zones(registry, typed), seen)
            known = premium.pop(name, PremiumRates())
            if seed is not None:
                premium[name] = replace(_over(known, seed, currency), price_class=seed.price_class or known.price_class)
    prices = replace(_over(old, change, currency), currency=currency.code, zones=zones, premium=premium)
    if currency.code == old.currency:
        return prices
    for what, amount in _standing_amounts(registry, prices):
        if amount is not None and currency.rounded(amount) != amount:
            raise InputError(("currency",), f"{what} is {amount}, which has too many decimals for {currency.code}")
    zones = {zone: _over(each, each, currency) for zone, each in zones.items()}
    premium = {name: _over(each, each, currency) for name, each in premium.items()}
    return replace(_over(prices, prices, currency), zones=zones, premium=premium)


def opening_prices(registry: Registry, given: Prices) -> PriceList:
    """The price list at the start of a scenario.

    There are no prices to remove yet, so a name without a value is refused as a half-written line.
    """
    for key, entries in (("zones", given.zones), ("premium", given.premium)):
        for name, rates in entries.items():
            if rates is None:
                raise InputError((key, name), "needs prices, such as {create: 500.00}")
    return revised_prices(registry, given)


def price_notices(registry: Registry, given: Prices) -> list[str]:
    """What the user should know of these prices, once they are in force."""
    names = [name for name, rates in given.premium.items() if any(getattr(rates, each, None) for each in PRICED)]
    if not names or registry.till.takes_offers:
        return []
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return [
        f"{registry.name}: no fee extension is offered, so a client is charged a premium price that it cannot see: "
        f"{', '.join(names[:_MOST_NAMED])}{more}"
    ]


def _standing_amounts(registry: Registry, prices: PriceList) -> Iterator[tuple[str, Decimal | None]]:
    """Every price, balance and transaction, with words that name it. A new currency needs enough decimals for each."""
    for owner, rates in ((registry.name, prices), *prices.zones.items(), *prices.premium.items()):
        yield from ((f"the {command} price of {owner}", getattr(rates, command, None)) for command in _AMOUNTS)
    for account in registry.registrars:
        yield from ((f"the {key} of {account.id}", getattr(account, key)) for key in ACCOUNT_AMOUNTS)
    for transaction in registry.till.statements:
        yield f"transaction {transaction.id} of {transaction.client}", transaction.amount


def with_exact_amounts(account: Registrar, currency: Currency) -> Registrar:
    amounts = {}
    for key in ACCOUNT_AMOUNTS:
        if (amount := getattr(account, key)) is not None:
            with at(key):
                amounts[key] = currency.exact(amount)
    if account.credit_limit < 0:
        raise InputError(("credit_limit",), "must not be negative: it says how far below zero the balance may go")
    return replace(account, **amounts)


def _over(old: RatesT, change: Rates, currency: Currency) -> RatesT:
    amounts: dict[str, Decimal] = {}
    for command in _AMOUNTS:
        if (amount := getattr(change, command, None)) is not None:
            with at(command):
                if amount < 0:
                    raise ValueError(f"a price must not be negative, and this is {amount:f}")
                amounts[command] = currency.exact(amount)
    return replace(old, **amounts)


def _once(name: str, seen: set[str]) -> str:
    """Refuse a name that is listed twice. YAML takes two spellings of it for two keys, and one would silently win."""
    if name in seen:
        raise ValueError(f"{name} is listed twice")
    seen.add(name)
    return name


def _zone(registry: Registry, typed: str) -> str:
    zone = ascii_name(typed).strip(".").lower()
    if zone not in registry.zones:
        raise ValueError(unknown("zone", typed, registry.zones.names))
    return zone
