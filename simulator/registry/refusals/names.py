"""Refusals of a domain's or a host's name, also of an IDN."""

from simulator.registry.refusals.codes import CommandSyntaxError, MissingParameter, PolicyViolation, ValueSyntaxError


class NameNotAscii(ValueSyntaxError):
    words = "{value} is not ASCII: send {encoded} instead"


class TrailingDot(ValueSyntaxError):
    words = "{value} must come without its trailing dot"


class InvalidLabel(ValueSyntaxError):
    words = "each label of {value} must be 1 to 63 letters, digits and hyphens, with no hyphen at an end"


class NameNotQualified(ValueSyntaxError):
    words = "{value} is not a fully qualified name"


class NameTooLong(ValueSyntaxError):
    words = "{value} is longer than {limit} characters"


class InvalidIdn(ValueSyntaxError):
    words = "{value} is not a valid name: {cause}"


class ReservedHyphens(ValueSyntaxError):
    words = "{value} has hyphens in places 3 and 4, as only an A-label may"


class MissingIdnTable(MissingParameter):
    words = "{value} is an IDN: name its table in the idn extension"


class UnknownIdnTable(PolicyViolation):
    words = "the zone has no IDN table {value}; it has: {known}"


class CharacterNotInIdnTable(PolicyViolation):
    words = "{value} holds {code_point} ({character}), which is not in the IDN table {table}"


class UnicodeNameNotNormalized(ValueSyntaxError):
    words = "{value} is not in Unicode's form NFC"


class UnicodeNameMismatch(ValueSyntaxError):
    words = "{name} stands for {actual}, not {value}"


class MissingSubProduct(CommandSyntaxError):
    words = "every domain and host command needs the namestoreExt extension"


class UnknownSubProduct(PolicyViolation):
    words = "{value} is not a sub-product here; these are: {known}"


class WrongSubProduct(PolicyViolation):
    words = "{name} does not belong to the sub-product {value}"


class ZoneNotServed(PolicyViolation):
    words = "{value} is not a name in the zones served: {zones}"


class NameNotLowerCase(ValueSyntaxError):
    words = "{value} has capitals: send {lower} instead"


class InNoIdnTable(PolicyViolation):
    words = "no IDN table of the zone admits {value}"


class NameBelowADomain(PolicyViolation):
    words = "{value} is not directly in one of the zones: only {domain} can be registered"
