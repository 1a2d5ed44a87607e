"""Balances and prices, as the fee, charge, balance and finance extensions show them."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from msgspec.structs import replace

from simulator.epp.namespaces import CHARGE, FINANCE
from simulator.epp.reading import Element, local_name
from simulator.registry.billing.money import ZERO, is_currency
from simulator.registry.billing.prices import PRICED, STANDARD, PremiumRates, Rates, priced_name
from simulator.replay.evidence.case import Case
from simulator.replay.outcomes import Difference
from simulator.replay.playing.frames import Heard, amount, below, child, children, text

_ACCOUNT = ("balance", "creditLimit", "availableCredit", "creditThreshold")


class Price(NamedTuple):
    name: str
    command: Any
    rate: Decimal  # for a year, or for a restore
    price_class: str  # empty where the reply does not say


def from_money(case: Case, found: Sequence[Difference]) -> bool:
    """Take their amounts over. Says whether one of them was open."""
    paths = " ".join(each.path for each in found if each.level == "data")
    is_given = any(name in paths for name in _ACCOUNT) and _balance(case)
    if "fee:" in paths:
        _currency(case)
        for price in _prices(case.heard):
            is_given |= _price(case, price)
        is_given |= "credit" in paths.replace("creditLimit", "") and case.subject in case.state.known.presumed
    if "charge:" in paths:
        for price in _charged_rates(case.heard):
            is_given |= _price(case, price)
    return is_given


def _fee_data(heard: Heard) -> Element | None:
    return next((each for each in children(heard.extension, "*") if "fee-" in str(each.tag)), None)


def _balance(case: Case) -> bool:
    """The first balance is given, and so is one that a deposit or an object outside the log may have changed."""
    state, heard = case.state, case.heard
    account, data = state.registry.registrars.get(case.client), _fee_data(heard)
    balance, limit = amount(data, "balance"), amount(data, "creditLimit")
    if (available := amount(heard.data, "availableCredit")) is not None:
        limit = amount(heard.data, "creditLimit")
        balance = available - (limit or ZERO)
    if heard.data is not None and str(heard.data.tag).startswith(f"{{{FINANCE}}}"):
        balance = amount(heard.data, "balance")
    if balance is None or (balance == account.balance and limit in (None, account.credit_limit)):
        return False
    state.registry.registrars.save(replace(account, balance=balance, credit_limit=limit or account.credit_limit))
    is_a_deposit = account.balance is not None and balance > account.balance
    if account.balance is not None and is_a_deposit:
        state.known.note("deposit", ("registrar", case.client), str(balance - account.balance))
    return account.balance is None or is_a_deposit or state.known.is_partial or bool(state.known.disputed)


def _currency(case: Case) -> None:
    till = case.state.registry.till
    for element in below(_fee_data(case.heard), "currency")[:1]:
        if is_currency(text(element)) and text(element) != till.prices.currency:
            till.set_prices(replace(till.prices, currency=text(element)))


def _prices(heard: Heard) -> Iterator[Price]:
    data = _fee_data(heard)
    if data is not None and heard.changes_objects:
        command = "restore" if heard.verb == "update" else heard.verb
        yield from _priced(heard.subject, command, data, child(heard.body, "period"), "")
    for entry in children(data, "cd"):
        name = text(entry, "objID") or text(entry, "name") or text(entry, "object", "name")
        for each in children(entry, "command"):
            holder = each if each.get("name") else entry  # The older versions have one command in an entry.
            price_class = text(holder, "class") or text(entry, "class")
            yield from _priced(name, each.get("name") or text(each), holder, child(holder, "period"), price_class)


def _charged_rates(heard: Heard) -> Iterator[Price]:
    for listed in () if heard.extension is None else heard.extension.iter(f"{{{CHARGE}}}set"):
        name, category = text(listed.getparent(), "name") or heard.subject, child(listed, "category")
        price_class = "" if category is None else category.get("name") or text(category)
        for each in children(listed, "amount") if text(listed, "type") == "price" else ():
            if (command := each.get("name") or each.get("command")) in PRICED and (rate := amount(each)):
                yield Price(priced_name(name), command, rate, STANDARD if text(category) == STANDARD else price_class)


def _priced(name: str, command: str, holder: Element, period: Element | None, price_class: str) -> Iterator[Price]:
    fees = [amount(each) for each in holder if isinstance(each.tag, str) and local_name(each) == "fee"]
    months = (amount(period) or 1) * (1 if period is not None and period.get("unit") == "m" else 12)
    if command in PRICED and len(fees) == 1 and fees[0]:
        yield Price(priced_name(name), command, fees[0] if command == "restore" else fees[0] * 12 / months, price_class)


def _price(case: Case, price: Price) -> bool:
    """Which names are premium is state. What an ordinary name costs is policy, so another price is a difference."""
    registry = case.state.registry
    till, name = registry.till, price.name
    is_marked = price.price_class.lower() not in ("", STANDARD, registry.policy.fee_style.class_name(STANDARD).lower())
    if till.quote(price.command, name, 12).amount == price.rate and (not is_marked or name in till.prices.premium):
        return False
    rate, zone = {price.command: till.currency.rounded(price.rate)}, registry.zones.enclosing(name)
    premium = till.prices.premium.get(name)
    if is_marked or premium:
        rates = replace(premium or PremiumRates(price_class=price.price_class), **rate)
        registry.ledger.assign(till.prices.premium, name, rates)
        return getattr(premium, price.command, None) is None
    if zone:
        registry.ledger.assign(till.prices.zones, zone, replace(till.prices.zones.get(zone, Rates()), **rate))
    return False
