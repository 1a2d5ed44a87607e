"""Prices and accounts as people write them, checked against the registry."""

from decimal import Decimal
from typing import Annotated, TypeVar

from msgspec import field
from msgspec.structs import replace

from simulator.documents.problems import InputError, at, unknown
from simulator.registry.billing.money import Currency
from simulator.registry.billing.prices import PRICED, PremiumRates, PriceList, Rates
from simulator.registry.names import ascii_name
from simulator.registry.registrars import Registrar
from simulator.registry.registry import Registry
from simulator.world.seeds import token

RatesT = TypeVar("RatesT", bound=Rates)


class PremiumSeed(Rates, frozen=True, kw_only=True):
    price_class: Annotated[str, token(1, 64)] | None = field(default=None, name="class")


class Prices(Rates, frozen=True, kw_only=True):
    """Each key goes over the prices in force. A zone or a premium name without a value loses its own prices."""

    currency: str | None = None
    zones: dict[str, Rates | None] = field(default_factory=dict)
    premium: dict[str, PremiumSeed | None] = field(default_factory=dict)


def revised_prices(registry: Registry, change: Prices) -> PriceList:
    """Changes nothing. A new currency converts nothing either: each amount keeps its number."""
    old = registry.till.prices
    with at("currency"):
        currency = Currency((change.currency or old.currency).upper())
    zones, premium = dict(old.zones), dict(old.premium)
    for typed, rates in change.zones.items():
        with at("zones", typed):
            zone = ascii_name(typed).strip(".").lower()
            if zone not in registry.zones:
                raise ValueError(unknown("zone", typed, registry.zones.names))
            before = zones.pop(zone, Rates())
            if rates is not None:
                zones[zone] = _over(before, rates, currency)
    for typed, seed in change.premium.items():
        with at("premium", typed):
            name = _premium_name(registry, typed)
            known = premium.pop(name, PremiumRates())
            if seed is not None:
                premium[name] = replace(_over(known, seed, currency), price_class=seed.price_class or known.price_class)
    prices = replace(_over(old, change, currency), currency=currency.code, zones=zones, premium=premium)
    if currency.code == old.currency:
        return prices
    with at("currency"):
        for account in registry.registrars:
            with_exact_amounts(account, currency)
        zones = {zone: _over(each, each, currency) for zone, each in zones.items()}
        premium = {name: _over(each, each, currency) for name, each in premium.items()}
        return replace(_over(prices, prices, currency), zones=zones, premium=premium)


def with_exact_amounts(account: Registrar, currency: Currency) -> Registrar:
    amounts = {}
    for key in ("balance", "credit_limit", "low_balance"):
        if (amount := getattr(account, key)) is not None:
            with at(key):
                amounts[key] = currency.exact(amount)
    if account.credit_limit < 0:
        raise InputError(("credit_limit",), "must not be negative: it says how far below zero the balance may go")
    return replace(account, **amounts)


def _over(old: RatesT, change: Rates, currency: Currency) -> RatesT:
    amounts: dict[str, Decimal] = {}
    for command in PRICED:
        if (amount := getattr(change, command)) is not None:
            with at(command):
                if amount < 0:
                    raise ValueError(f"a price must not be negative, and this is {amount}")
                amounts[command] = currency.exact(amount)
    return replace(old, **amounts)


def _premium_name(registry: Registry, typed: str) -> str:
    name = registry.domains.typed_key(typed)
    if name in registry.zones or registry.domains.holding(name) != name:
        raise ValueError(f"{name} is not a name in the zones served: {', '.join(registry.zones.names)}")
    return name
