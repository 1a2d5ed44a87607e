"""Takes a registrar's money, and gives it back."""

from decimal import Decimal
from typing import TYPE_CHECKING, Literal

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.billing.money import ZERO, Currency, is_currency
from simulator.registry.billing.prices import STANDARD, Bill, Priced, PriceList, Quote, quote
from simulator.registry.billing.statements import Billed, Statements, Transaction
from simulator.registry.messages import BalanceNotice
from simulator.registry.objects.base import Offer, Request
from simulator.registry.objects.parts import Part
from simulator.registry.refusals.text import say

if TYPE_CHECKING:
    from simulator.registry.registry import Registry

NEEDS_FEE = say("Premium: needs the fee extension")
NEEDS_STANDARD_FEE = say("Needs the fee extension")


class Till(Part):
    """It saves the prices. The statements are a part of their own, and the balances are in the accounts."""

    saved_type = PriceList

    def __init__(self, registry: "Registry") -> None:
        self._registry = registry
        self.statements = Statements(registry.ledger)
        self.takes_offers = False  # whether a client has a way to state a price, which a fee extension gives it
        self.load(registry.default_prices)

    def saved(self) -> PriceList:
        return self.prices

    def load(self, saved: PriceList) -> None:
        self.prices, self.currency = saved, Currency(saved.currency)

    def set_prices(self, prices: PriceList) -> None:
        self._registry.ledger.on_failure(self.load, self.prices)
        self.load(prices)

    def quote(self, command: Priced, name: str, months: int) -> Quote:
        zone = (self._registry.zones.enclosing(name) or "") if self.prices.zones else ""
        return quote(self.prices, self.currency, command, name, zone, months)

    def price_class(self, name: str) -> str:
        premium = self.prices.premium.get(name)
        return premium.price_class if premium else STANDARD

    def needs_offer(self, command: Priced, name: str) -> bool:
        """Whether the command must state its price, as it must where that is a premium price."""
        if name not in self.prices.premium or not self._registry.policy.enforces(refusals.MissingFee):
            return False
        return self.takes_offers and not self.quote(command, name, 12).is_standard

    @property
    def needs_every_offer(self) -> bool:
        return self.takes_offers and self._registry.policy.enforces(refusals.MissingStandardFee)

    def collect(self, request: Request, command: Priced, name: str, bill: Bill) -> Decimal:
        """Charge for a command, and return the amount. A rule calls this when all its other checks have passed.

        The bill's renewal is charged later, when it is made.
        """
        if request.offer is not None:
            price = self.quote(command, name, 12).amount if request.offer.is_rate else bill.total
            self.require_agreed(request.offer, price)
        elif self.needs_offer(command, name) or (bill.renewal and self.needs_offer("renew", name)):
            self._registry.policy.refuse(refusals.MissingFee("name", value=name, price=self.currency.shown(bill.total)))
        elif self.needs_every_offer:
            self._registry.policy.refuse(
                refusals.MissingStandardFee("name", value=name, price=self.currency.shown(bill.total))
            )
        return self._charge(request, command, name, bill.price.amount)

    def collect_sync(self, request: Request, name: str, months: int) -> Decimal:
        price = (self.prices.sync or ZERO) + (self.prices.sync_month or ZERO) * months
        if request.offer is not None:
            self.require_agreed(request.offer, price)
        return self._charge(request, "sync", name, price)

    def _charge(self, request: Request, command: Billed, name: str, price: Decimal) -> Decimal:
        account = self._registry.registrars.get(request.client)
        if price and account.balance is not None and price > (funds := account.balance + account.credit_limit):
            self._registry.policy.refuse(
                refusals.InsufficientFunds(price=self.currency.shown(price), funds=self.currency.shown(funds))
            )
        self._post(request.client, "charge", command, name, -price, request.server_trid)
        return price

    def require_currency(self, code: str | None) -> None:
        if code is not None and code != self.currency.code:
            policy, values = self._registry.policy, {"value": code, "currency": self.currency.code}
            if is_currency(code):
                policy.refuse(refusals.WrongCurrency("currency", **values))
            else:
                policy.refuse(
                    policy.narrowed(
                        refusals.WrongCurrency("currency", **values), refusals.UnknownCurrency("currency", **values)
                    )
                )

    def require_agreed(self, offer: Offer, price: Decimal) -> None:
        """Refuse an offer that does not agree with the price (RFC 8748 §4)."""
        self.require_currency(offer.currency)
        if offer.amount < price:
            self._registry.policy.refuse(
                refusals.FeeTooLow("fee", offered=offer.amount, price=self.currency.shown(price))
            )
        if offer.amount > price:
            refuse, shown = self._registry.policy.refuse, self.currency.shown(price)
            refuse(refusals.FeeTooHigh("fee", offered=offer.amount, price=shown))
            if offer.must_be_exact:
                refuse(refusals.FeeNotExact("fee", offered=offer.amount, price=shown))

    def collect_renewal(self, client: str, name: str, months: int, server_trid: str | None) -> Decimal:
        """Charge for a renewal that the registry makes by itself. It cannot be refused, so it may pass the limit."""
        price = self.quote("renew", name, months).amount
        self._post(client, "charge", "auto_renew", name, -price, server_trid)
        return price

    def refund(self, client: str, command: Billed, name: str, paid: Decimal, server_trid: str | None) -> None:
        """Pay an amount back. It is rounded, because the currency may have changed since it was paid."""
        self._post(client, "refund", command, name, self.currency.rounded(paid), server_trid)

    def depositable(self, amount: Decimal) -> Decimal:
        if not amount:
            raise ValueError("must not be zero")
        return self.currency.exact(amount)

    def deposit(self, client: str, amount: Decimal) -> None:
        """A registrar that had no balance gets one, which starts from zero."""
        registrars, amount = self._registry.registrars, self.depositable(amount)
        if registrars.get(client).balance is None:
            registrars.save(replace(registrars.get(client), balance=ZERO))
        self._post(client, "deposit", None, None, amount, None)
        if amount > 0 and self._registry.announces_deposits:
            self._notify(client, deposit=amount)

    def warn_of_low_balance(self, client: str) -> None:
        self._notify(client)

    def _post(
        self,
        client: str,
        kind: Literal["charge", "refund", "deposit"],
        command: Billed | None,
        name: str | None,
        amount: Decimal,
        server_trid: str | None,
    ) -> None:
        if not amount:
            return
        registry = self._registry
        account, balance = registry.registrars.get(client), None
        if account.balance is not None:
            balance = account.balance + amount
            registry.registrars.save(replace(account, balance=balance))
            if account.low_balance is not None and balance <= account.low_balance < account.balance:
                self._notify(client)
        number, now = registry.ledger.next("statement"), registry.clock.now
        self.statements.add(Transaction(number, client, now, kind, command, name, amount, balance, server_trid))

    def _notify(self, client: str, deposit: Decimal | None = None) -> None:
        """Tell the registrar of a deposit, or else of a low balance."""
        account, money = self._registry.registrars.get(client), self.currency
        balance = money.rounded(account.balance or ZERO)
        if deposit is None:
            text = say("Your balance is low: {balance}.", balance=money.shown(balance))
        else:
            text = say("A deposit of {amount} was credited.", amount=money.shown(deposit))
        notice = BalanceNotice(balance, account.credit_limit, account.low_balance, deposit)
        self._registry.mailbox.post(client, self._registry.clock.now, text, notice=notice)
