"""Refusals of a contact's details."""

from simulator.registry.refusals.codes import (
    DataPolicyViolation,
    Essential,
    MissingParameter,
    PolicyViolation,
    ValueOutOfRange,
    ValueSyntaxError,
)


class MissingContactType(MissingParameter):
    words = "the contact {value} needs a type"
    when_off = "That contact is ignored."


class EmptyDisclosure(MissingParameter):
    words = "disclose must name at least one element"
    when_off = "The contact has no disclosure preference."


class DisclosureNotOffered(DataPolicyViolation):
    words = "this registry takes no disclosure preferences"
    when_off = "The preference is stored."
    usually_on = False


class IncompletePostalInfo(MissingParameter):
    words = "a new postalInfo of type {value} needs name and addr"
    essential = Essential.SCHEMA


class PostalInfoNotAscii(ValueSyntaxError):
    words = "{value} is not ASCII: use a postalInfo of type loc"
    when_off = "The text is stored."


class UnknownCountry(ValueOutOfRange):
    words = "{value} is not an ISO 3166 country code"
    when_off = "The code is stored."


class PhoneExtensionWithoutNumber(ValueSyntaxError):
    words = "{field} has the extension {extension} but no number"
    when_off = "The extension is dropped, and the contact has no such number."


class InvalidEmail(ValueSyntaxError):
    words = "{value} is not an e-mail address"
    when_off = "The text is stored."


class ContactOnThinDomain(PolicyViolation):
    words = "this registry is thin: leave out the registrant and the contacts"
    when_off = "The registrant and the contacts are ignored."
    keys = ("thin",)


class ContactInThinRegistry(PolicyViolation):
    words = "this registry is thin: it keeps no contacts"
    essential = Essential.NOT_SERVED
    keys = ("thin",)
