"""Refusals of a domain's or a host's name, also of an IDN."""

from simulator.registry.refusals.codes import (
    AssociationProhibits,
    CommandSyntaxError,
    Essential,
    MissingParameter,
    PolicyViolation,
    ValueSyntaxError,
)


class NameNotAscii(ValueSyntaxError):
    words = "{value} is not ASCII: send {encoded} instead"
    essential = Essential.NOT_A_NAME


class TrailingDot(ValueSyntaxError):
    words = "{value} must come without its trailing dot"
    when_off = "The dot is dropped from the name of a domain or a host."


class InvalidLabel(ValueSyntaxError):
    words = "each label of {value} must be 1 to 63 letters, digits and hyphens, with no hyphen at an end"
    essential = Essential.NOT_A_NAME


class NameNotQualified(ValueSyntaxError):
    words = "{value} is not a fully qualified name"
    essential = Essential.NOT_A_NAME


class NameTooLong(ValueSyntaxError):
    words = "{value} is longer than {limit} characters"
    essential = Essential.NOT_A_NAME


class InvalidIdn(ValueSyntaxError):
    words = "{value} is not a valid name: {cause}"
    essential = Essential.NOT_A_NAME


class ReservedHyphens(ValueSyntaxError):
    words = "{value} has hyphens in places 3 and 4, as only an A-label may"
    when_off = "A domain or a host may have such a name."


class MissingIdnTable(MissingParameter):
    words = "{value} is an IDN: name its table in the idn extension"
    when_off = "The domain gets the first table that admits it, or none."
    keys = ("names.idn_table",)


class UnknownIdnTable(PolicyViolation):
    words = "the zone has no IDN table {value}; it has: {known}"
    when_off = "The domain gets the first table that admits it, or none."


class CharacterNotInIdnTable(PolicyViolation):
    words = "{value} holds {code_point} ({character}), which is not in the IDN table {table}"
    when_off = "The domain is created with the table that it names."


class CharacterOutOfContext(PolicyViolation):
    words = "{value} holds {code_point} ({character}) where the rule {rule} of the IDN table {table} forbids it"
    when_off = "The domain is created with the table that it names."
    keys = ("names.idn_variants",)


class VariantOfAnothersName(PolicyViolation):
    words = "{value} is a variant of {other}, which another registrar holds or has asked to transfer"
    when_off = "Any registrar can register a variant."
    keys = ("names.idn_variants",)


class TransferSplitsVariants(AssociationProhibits):
    words = "{value} cannot be transferred away from its variant {other}"
    when_off = "The domain moves alone."
    keys = ("names.idn_variants",)


class UnicodeNameNotNormalized(ValueSyntaxError):
    words = "{value} is not in Unicode's form NFC"
    when_off = "The Unicode name is normalized before it is compared."


class UnicodeNameMismatch(ValueSyntaxError):
    words = "{name} stands for {actual}, not {value}"
    when_off = "The Unicode name is ignored."


class MissingSubProduct(CommandSyntaxError):
    words = "every domain and host command needs the namestoreExt extension"
    when_off = "The command goes ahead."


class UnknownSubProduct(PolicyViolation):
    words = "{value} is not a sub-product here; these are: {known}"
    when_off = "The command goes ahead."


class WrongSubProduct(PolicyViolation):
    words = "{name} does not belong to the sub-product {value}"
    when_off = "The command goes ahead."


class ZoneNotServed(PolicyViolation):
    words = "{value} is not a name in the zones served: {zones}"
    essential = Essential.ZONES


class NameNotLowerCase(ValueSyntaxError):
    words = "{value} has capitals: send {lower} instead"
    when_off = "The name is put in lower case."
    usually_on = False


class InNoIdnTable(PolicyViolation):
    words = "no IDN table of the zone admits {value}"
    when_off = "The domain is created without a table, and a check finds it available."
    keys = ("names.idn_table",)


class NameBelowADomain(PolicyViolation):
    words = "{value} is not directly in one of the zones: only {domain} can be registered"
    essential = Essential.ZONES


class NameIsAZone(PolicyViolation):
    words = "{value} is itself a zone: only names in it can be registered"
    essential = Essential.ZONES
    part_of = (ZoneNotServed,)
