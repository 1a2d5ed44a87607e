"""Refusals over a price or a balance."""

from simulator.registry.refusals.codes import (
    BillingFailure,
    Essential,
    MissingParameter,
    PolicyViolation,
    ValueOutOfRange,
)


class InsufficientFunds(BillingFailure):
    words = "this costs {price}, and the balance and credit limit together leave {funds}"
    when_off = "The price is charged, and the balance passes the credit limit."


class MissingFee(MissingParameter):
    words = "{value} is a premium name: agree to {price} in the fee extension"
    when_off = "The premium price is charged unasked, and a check finds the name available."


class MissingStandardFee(MissingParameter):
    words = "every name needs a stated fee: agree to {price} for {value} in the fee extension"
    when_off = "A standard price is charged unasked."
    usually_on = False


class FeeTooLow(ValueOutOfRange):
    words = "the price is {price}, and the command offers only {offered}"
    when_off = "The full price is charged."


class FeeTooHigh(ValueOutOfRange):
    words = "the price is exactly {price}, not {offered}"
    when_off = "Only the price is charged."
    usually_on = False


class FeeNotExact(ValueOutOfRange):
    words = "this version of the fee extension needs the exact price, which is {price}, not {offered}"
    when_off = "Only the price is charged, as in fee-1.0."


class WrongCurrency(ValueOutOfRange):
    words = "prices are in {currency}, not {value}"
    when_off = "The currency is ignored: amounts count in that of the registry."


class UnknownCurrency(ValueOutOfRange):
    words = "{value} is not a currency of ISO 4217: prices are in {currency}"
    when_off = "The currency is ignored: amounts count in that of the registry."
    part_of = (WrongCurrency,)


class ConflictingFees(PolicyViolation):
    words = "one version of the fee extension offers {one}, and another {other}"
    essential = Essential.AMBIGUOUS


class MissingFeeAttribute(MissingParameter):
    words = "this fee command needs the attribute {attribute}"
    essential = Essential.INCOMPLETE


class FeeAttributeTooLong(PolicyViolation):
    words = "the attribute {attribute} may have at most {most} characters"
    essential = Essential.PROTECTS


class UnknownFeePhase(ValueOutOfRange):
    words = "{value} is not a phase of this registry, whose phases are: {phases}"
    when_off = "The check is answered for the phase in force."


class UnknownFeeClass(ValueOutOfRange):
    words = "there is no class {value}: the classes are {known}"
    essential = Essential.NO_ANSWER


class NoPrice(PolicyViolation):
    words = "there is no price for {command} of {value}: {reason}"
    essential = Essential.NO_ANSWER
    keys = ("fee_style.strict_checks",)


class TooManyPricesInCheck(PolicyViolation):
    words = "one check may ask for at most {most} prices, counting each command for each name"
    essential = Essential.PROTECTS
    keys = ("max_check",)


class FeePhaseNotOffered(PolicyViolation):
    words = "a fee check must not name a phase or subphase"
    when_off = "The check is answered for the phase that it names."
    keys = ("fee_style.strict_checks",)


class FeeNameNotChecked(PolicyViolation):
    words = "{value} is not among the names of the domain:check"
    when_off = "The name gets its prices too."
    keys = ("fee_style.strict_checks",)
