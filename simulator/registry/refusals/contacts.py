"""Refusals of a contact's details."""

from simulator.registry.refusals.codes import (
    DataPolicyViolation,
    MissingParameter,
    PolicyViolation,
    ValueOutOfRange,
    ValueSyntaxError,
)


class MissingContactType(MissingParameter):
    words = "the contact {value} needs a type"


class EmptyDisclosure(MissingParameter):
    words = "disclose must name at least one element"


class DisclosureNotOffered(DataPolicyViolation):
    words = "this registry takes no disclosure preferences"


class IncompletePostalInfo(MissingParameter):
    words = "a new postalInfo of type {value} needs name and addr"


class PostalInfoNotAscii(ValueSyntaxError):
    words = "{value} is not ASCII: use a postalInfo of type loc"


class UnknownCountry(ValueOutOfRange):
    words = "{value} is not an ISO 3166 country code"


class PhoneExtensionWithoutNumber(ValueSyntaxError):
    words = "{field} has the extension {extension} but no number"


class InvalidEmail(ValueSyntaxError):
    words = "{value} is not an e-mail address"


class ContactOnThinDomain(PolicyViolation):
    words = "this registry is thin: leave out the registrant and the contacts"


class ContactInThinRegistry(PolicyViolation):
    words = "this registry is thin: it keeps no contacts"
