"""Refusals of an E.164 number or its NAPTR records."""

from simulator.registry.refusals.codes import (
    CommandSyntaxError,
    Essential,
    MissingParameter,
    PolicyViolation,
    UnimplementedOption,
    ValueSyntaxError,
)


class NaptrNotExpressible(UnimplementedOption):
    words = "this mapping can show no NAPTR record of {id}: use domain:info"
    essential = Essential.SCHEMA


class RepeatedChange(CommandSyntaxError):
    words = "an update has one <chg> at most"


class InvalidNaptrFlag(ValueSyntaxError):
    words = "the flag is u or U, not {value}"
    essential = Essential.SCHEMA


class MissingCountryCode(ValueSyntaxError):
    words = "{value} must start with + and its country code"


class NumberNotReversed(ValueSyntaxError):
    words = "{value} is a telephone number: send {name} instead"


class InvalidNumberLabel(ValueSyntaxError):
    words = "{value} must be single digits, in reverse, before its zone"


class NumberTooLong(ValueSyntaxError):
    words = "{value} has more than {most} digits"
    when_off = "The number is taken."


class MissingNaptr(MissingParameter):
    words = "a number needs a NAPTR record: send it in the e164epp extension"
    when_off = "The number is created without a record, and is `inactive`."


class WrongNaptrCount(PolicyViolation):
    words = "a number has 1 to {most} NAPTR records"
    when_off = "A number may have any number of records. With none it is `inactive`."
    keys = ("max_naptrs",)
