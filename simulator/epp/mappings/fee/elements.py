"""The XML that several versions have in common."""

from collections.abc import Iterable
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from functools import lru_cache, reduce

from msgspec.structs import replace

from simulator.epp.mappings.fee.terms import Answer, Line, Listing, Period, Phase, Question, Receipt
from simulator.epp.namespaces import DOMAIN
from simulator.epp.reading import Part
from simulator.epp.spelling import SPELLING, Spelling
from simulator.epp.writing import NOTHING, Writer, Xml, as_text, joined
from simulator.registry import refusals
from simulator.registry.billing.money import ZERO
from simulator.registry.objects.base import Offer

ONE_YEAR = Period(1, "y")  # what every draft takes for a missing period
LONGEST_ATTRIBUTE = 255  # Ours. A reply repeats an attribute for each name.
_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)  # The usual context could round a sum up to the price.
_domain = Writer(DOMAIN)


def read_offer(part: Part, must_be_exact: bool) -> Offer:
    """RFC 8748 §3.4: the sum of the fees and the credits."""
    return Offer(exact_sum(part.tokens("fee") + part.tokens("credit")), part.token_of("currency"), must_be_exact)


def exact_sum(amounts: Iterable[str]) -> Decimal:
    return reduce(_EXACT.add, map(Decimal, amounts))


def read_period(parent: Part) -> Period | None:
    if (period := parent.get("period")) is None:
        return None
    return Period(period.number, "y" if period.attribute("unit") == "y" else "m")


def read_attribute(command: Part, name: str) -> str | None:
    value = command.attribute(name)
    if len(value) > LONGEST_ATTRIBUTE:
        raise refusals.FeeAttributeTooLong("command", attribute=name, most=LONGEST_ATTRIBUTE)
    return value or None


def read_phase(command: Part) -> Phase:
    return Phase(read_attribute(command, "phase"), read_attribute(command, "subphase"))


def read_flat_question(parent: Part) -> Question:
    """Up to 0.11 the command is an element's text, with its period beside it."""
    command, period = parent["command"], read_period(parent) or ONE_YEAR
    return Question(command.token, period, read_phase(command), price_class=parent.token_of("class"))


def flat_command(xml: Writer, question: Question) -> Xml:
    return xml.leaf("command", question.command, phase=question.phase.name, subphase=question.phase.subphase)


def period_element(xml: Writer, period: Period | None) -> Xml:
    return xml.leaf("period", period.number, unit=period.unit) if period else NOTHING


def answered_period(xml: Writer, listing: Listing, answer: Answer) -> Xml:
    """From 0.7 on, a restore has none."""
    is_left_out = answer.question.command == "restore" and not listing.is_item
    return NOTHING if is_left_out else period_element(xml, answer.period)


def object_element(xml: Writer, name: str) -> Xml:
    return xml.node("object", _domain.root("name", as_text(name)))


def fee_elements(xml: Writer, fees: Iterable[Line]) -> Xml:
    return joined(*[_fee_element(xml, fee, str(fee.amount), SPELLING.get()) for fee in fees])


# Nearly every reply has one of a few prices. The key has the amount as text, since 10 equals 10.00.
@lru_cache(maxsize=256)
def _fee_element(xml: Writer, fee: Line, amount: str, spelling: Spelling) -> Xml:
    """RFC 8748 §3.4.3: a fee is refundable exactly if it has a grace period."""
    if not fee.shows_grace:
        return xml.leaf("fee", amount, description=fee.description)
    period = {"grace-period": fee.grace.iso if fee.grace else None}
    return xml.leaf("fee", amount, description=fee.description, refundable=fee.grace is not None, **period)


def receipt_element(xml: Writer, name: str, receipt: Receipt) -> Xml:
    """Every version has these children in this order, though some versions lack some of them."""
    return xml.root(
        name,
        xml.leaf("currency", receipt.currency),
        period_element(xml, receipt.period),
        fee_elements(xml, receipt.fees),
        *[xml.leaf("credit", credit.amount, description=credit.description) for credit in receipt.credits],
        xml.leaf("balance", receipt.balance),
        xml.leaf("creditLimit", receipt.credit_limit),
    )


def outcome_elements(xml: Writer, listing: Listing, answer: Answer, language: str) -> Xml:
    """In 0.11 and 0.12: the period, and then either the price or a reason, which has no `lang` there."""
    period, price_class = answered_period(xml, listing, answer), xml.leaf("class", listing.draft_class)
    if reason := listing.reason or answer.reason:
        return joined(period, price_class if listing.is_item else NOTHING, xml.leaf("reason", reason.render(language)))
    return joined(period, fee_elements(xml, answer.fees), price_class)


def draft_receipt_element(xml: Writer, name: str, receipt: Receipt) -> Xml:
    """0.7 to 0.12 forbid a receipt where no money moves, and their schemas want a fee in each trnData."""
    if not any(line.amount for line in (*receipt.fees, *receipt.credits)):
        return NOTHING
    if name == "trnData" and not receipt.fees:
        receipt = replace(receipt, fees=[Line("transfer", ZERO.quantize(receipt.credits[0].amount))])
    return receipt_element(xml, name, receipt)
