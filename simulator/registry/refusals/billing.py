"""Refusals over a price or a balance."""

from simulator.registry.refusals.codes import BillingFailure, MissingParameter, ValueOutOfRange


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
