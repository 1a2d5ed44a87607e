"""A registry's price list, and what it makes a command cost."""

from decimal import Decimal
from typing import Literal, NamedTuple, get_args

from msgspec import Struct, field

from simulator.registry.billing.money import Currency

Priced = Literal["create", "renew", "transfer", "restore"]
PRICED: tuple[Priced, ...] = get_args(Priced)
STANDARD = "standard"  # RFC 8748 §3.7


class Rates(Struct, frozen=True, kw_only=True):
    """The prices of a zone or a name.

    Create, renew and transfer are priced by the year. A price that is left out comes from the zone, and then from the
    registry.
    """

    create: Decimal | None = None
    renew: Decimal | None = None
    transfer: Decimal | None = None
    restore: Decimal | None = None


class PremiumRates(Rates, frozen=True, kw_only=True):
    price_class: str = field(default="premium", name="class")


class PriceList(Rates, frozen=True, kw_only=True):
    """All the prices of a registry. Unlike those of a zone or a name, its own four rates are always set."""

    currency: str
    sync: Decimal | None = None  # Each sync costs this, and `sync_month` for each month that it begins.
    sync_month: Decimal | None = None
    zones: dict[str, Rates] = field(default_factory=dict)
    premium: dict[str, PremiumRates] = field(default_factory=dict)


class Quote(NamedTuple):
    amount: Decimal
    is_standard: bool


class Bill(NamedTuple):
    """What a command costs for one name, as things stand."""

    months: int  # those that are paid for
    price: Quote
    renewal: Quote | None = None  # one that comes with a restore, and that the client has to agree to as well

    @property
    def total(self) -> Decimal:
        return self.price.amount + self.renewal.amount if self.renewal else self.price.amount


def ordinary_prices(currency: str, yearly: str, restore: str) -> PriceList:
    year = Decimal(yearly)
    return PriceList(currency=currency, create=year, renew=year, transfer=year, restore=Decimal(restore))


def priced_name(spelled: str) -> str:
    """The name as the price list has it. A check may ask about one that is not valid, so nothing is refused."""
    return spelled.lower().removesuffix(".")


def quote(prices: PriceList, currency: Currency, command: Priced, name: str, zone: str, months: int) -> Quote:
    """What the command costs. A part of a year costs its share, and a restore ignores `months`."""
    premium_rate = getattr(prices.premium.get(name), command, None)
    rate = getattr(prices.zones.get(zone), command, None) if premium_rate is None else premium_rate
    if rate is None:
        rate = getattr(prices, command)
    amount = rate if months == 12 or command == "restore" else currency.rounded(rate * months / 12)
    return Quote(amount, premium_rate is None)
