"""Refusals over a price or a balance."""

from simulator.registry.refusals.codes import BillingFailure, MissingParameter, PolicyViolation, ValueOutOfRange


class InsufficientFunds(BillingFailure):
    words = "this costs {price}, and the balance and credit limit together leave {funds}"


class MissingFee(MissingParameter):
    words = "{value} is a premium name: agree to {price} in the fee extension"


class FeeTooLow(ValueOutOfRange):
    words = "the price is {price}, and the command offers only {offered}"


class FeeTooHigh(ValueOutOfRange):
    words = "the price is exactly {price}, not {offered}"


class WrongCurrency(ValueOutOfRange):
    words = "prices are in {currency}, not {value}"


class ConflictingFees(PolicyViolation):
    words = "one version of the fee extension offers {one}, and another {other}"


class MissingFeeAttribute(MissingParameter):
    words = "this fee command needs the attribute {attribute}"


class FeeAttributeTooLong(PolicyViolation):
    words = "the attribute {attribute} may have at most {most} characters"


class UnknownFeePhase(ValueOutOfRange):
    words = "{value} is not a phase of this registry, whose phases are: {phases}"


class UnknownFeeClass(ValueOutOfRange):
    words = "there is no class {value}: the classes are {known}"


class NoPrice(PolicyViolation):
    words = "there is no price for {command} of {value}: {reason}"


class TooManyPricesInCheck(PolicyViolation):
    words = "one check may ask for at most {most} prices, counting each command for each name"


class FeePhaseNotOffered(PolicyViolation):
    words = "a fee check must not name a phase or subphase"


class FeeNameNotChecked(PolicyViolation):
    words = "{value} is not among the names of the domain:check"
