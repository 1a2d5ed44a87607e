"""What every version of the extension says: prices before a command, and a receipt after it."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from simulator.epp.mappings.fee.terms import Answer, Inquiry, Line, Listing, Period, Question, Receipt
from simulator.registry import refusals
from simulator.registry.billing.money import ZERO
from simulator.registry.billing.prices import PRICED, priced_name
from simulator.registry.domains.check_reasons import VARIANT
from simulator.registry.domains.lifecycle import PAID_FOR
from simulator.registry.objects.base import Request
from simulator.registry.objects.repository import IN_USE
from simulator.registry.refusals.text import say
from simulator.registry.registry import Registry

UNKNOWN_COMMAND = say("No such command")
WRONG_CLASS = say("The name is in another class")
PRICES_PER_NAME = 10  # Ours. Names times commands would otherwise let a small frame ask for a huge reply.
_FREE = ("update", "delete")
_GRACE_KEYS = {"create": "add_grace", "renew": "renew_grace", "transfer": "transfer_grace"}


def listings(registry: Registry, inquiries: list[Inquiry], token: str | None) -> list[Listing]:
    most = registry.policy.max_check * PRICES_PER_NAME
    if sum(len(questions) for _, questions in inquiries) > most:
        raise refusals.TooManyPricesInCheck("check", most=most)
    return [listing(registry, spelled, questions, token) for spelled, questions in inquiries]


def listing(registry: Registry, spelled: str, questions: list[Question], token: str | None = None) -> Listing:
    """A registered name has prices too, since it can be renewed, and registered again some day."""
    name, reason = priced_name(spelled), registry.domains.unavailable(spelled, token)
    answers = [_answer(registry, name, question) for question in questions]
    return Listing(spelled, registry.till.price_class(name), answers, None if reason in (IN_USE, VARIANT) else reason)


def _answer(registry: Registry, name: str, question: Question) -> Answer:
    command, period, policy, domains = question.command, question.period, registry.policy, registry.domains
    usual = policy.transfer_period if command == "transfer" else policy.default_period
    months = period.months if period else usual.months
    shown = period or Period.of(months)
    if question.price_class not in (None, policy.fee_style.class_name(registry.till.price_class(name))):
        return Answer(question, shown, reason=WRONG_CLASS)
    if command in _FREE:
        return Answer(question, shown, (_fee(registry, command, ZERO),), is_standard=True)
    if command not in PRICED:
        return Answer(question, shown, reason=UNKNOWN_COMMAND)
    if period and command != "restore":
        try:
            (domains.transfers if command == "transfer" else domains.periods).months(months)
        except (refusals.PeriodOutOfRange, refusals.WrongTransferPeriod) as refusal:
            return Answer(question, shown, reason=refusal.reason)
    bill = domains.bill(command, name, months)
    fee, shown = _fee(registry, command, bill.price.amount), period or Period.of(bill.months)
    if bill.renewal:
        fees = (fee, _fee(registry, "renew", bill.renewal.amount))
        return Answer(question, shown, fees, bill.price.is_standard and bill.renewal.is_standard)
    return Answer(question, shown, (fee,), bill.price.is_standard)


def receipt(registry: Registry, request: Request, verb: str) -> Receipt | None:
    """What a transform has cost or refunded. None if there is nothing to tell."""
    till, account = registry.till, registry.registrars.get(request.client)
    fees, refunds = [], []
    for each in till.statements.caused_by(request.client, request.server_trid):
        if each.type == "charge":
            fees.append(_fee(registry, each.command or verb, -each.amount))
        else:
            refunds.append(_credit(registry, each.command or verb, -each.amount))
    if not fees and request.offer is not None:  # A client that names a price is told that it paid nothing.
        fees.append(_fee(registry, verb, ZERO))
    if account.balance is None or not registry.policy.fee_style.shows_balance:
        return Receipt(till.currency.code, fees, refunds) if fees or refunds else None
    balance, limit = till.currency.rounded(account.balance), till.currency.rounded(account.credit_limit)
    return Receipt(till.currency.code, fees, refunds, None, balance, limit)


def transfer_terms(registry: Registry, client: str, spelled: str) -> Receipt | None:
    """RFC 8748 §5.1.2: the gaining side sees what it pays, and the losing side what it will get back."""
    domain, money = registry.domains.get(spelled), registry.till.currency
    transfer = domain.transfer
    if transfer is None or not transfer.months or client not in (transfer.gaining, transfer.losing):
        return None
    period = Period.of(transfer.months)
    if client == transfer.gaining:
        return Receipt(money.code, [_fee(registry, "transfer", transfer.paid)], [], period)
    graces = registry.domains.transfers.taken_back(domain, transfer) if domain.in_transfer else []
    refunds = [_credit(registry, PAID_FOR[grace.status], -grace.paid) for grace in graces if grace.paid]
    return Receipt(money.code, [], refunds, period)


def _fee(registry: Registry, command: str, amount: Decimal) -> Line:
    grace = getattr(registry.policy, _GRACE_KEYS[command]) if command in _GRACE_KEYS else None
    style = registry.policy.fee_style
    description = _described(command, style.fee_descriptions)
    return Line(description, registry.till.currency.rounded(amount), grace or None, style.shows_grace)


def _credit(registry: Registry, command: str, amount: Decimal) -> Line:
    return Line(_described(command, registry.policy.fee_style.credit_descriptions), amount)


def _described(command: str, descriptions: Mapping[Any, str]) -> str:
    return descriptions.get(command, command)
