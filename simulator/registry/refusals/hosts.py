"""Refusals of a name server or its addresses, and of the TTLs of a delegation."""

from simulator.registry.refusals.codes import (
    AssociationProhibits,
    Essential,
    MissingParameter,
    NotFound,
    PolicyViolation,
    StatusProhibits,
    ValueOutOfRange,
    ValueSyntaxError,
)


class MissingGlue(MissingParameter):
    words = "{value} needs an address, to be published as glue"
    when_off = "The name server is stored without an address, and gets no glue."
    keys = ("rename_needs_glue",)


class UnexpectedGlue(PolicyViolation):
    words = "{host} takes no address: it is not published as glue here"
    when_off = "The addresses are stored and shown."


class TooManyAddresses(PolicyViolation):
    words = "{host} may have at most {most} addresses"
    when_off = "The addresses are stored."
    keys = ("max_addresses",)


class PrivateAddress(PolicyViolation):
    words = "{value} is a private address"
    when_off = "The address is stored."
    usually_on = False


class InvalidAddress(ValueSyntaxError):
    words = "{value} is not an IP{version} address"


class UnusableAddress(PolicyViolation):
    words = "{value} is a loopback, unspecified or multicast address"
    when_off = "The address is stored."


class ReservedAddress(PolicyViolation):
    words = "{value} is a link-local or reserved address"
    when_off = "The address is stored."


class HostUsedByOthers(AssociationProhibits):
    words = "another registrar's domain uses {value}: create a new host instead"
    when_off = "The host is renamed, and every domain that uses it follows."


class HostIsAZone(PolicyViolation):
    words = "{value} is a zone of this registry"
    essential = Essential.ZONES


class ParentDomainNotFound(NotFound):
    words = "{value} needs its domain: create {parent} first"
    when_off = "The host is stored. It belongs to no domain, even if that is created later."


class TooFewHostLabels(PolicyViolation):
    words = "{value} is too short for a host: it needs {fewest} labels"
    when_off = "A host needs only two labels."
    keys = ("names.min_host_labels",)


class HostIsADomain(PolicyViolation):
    words = "{value} is directly in a zone: a host needs a name below its domain"
    when_off = "A host may have the name of its domain."
    usually_on = False


class ExternalHostRenamed(StatusProhibits):
    words = "{value} is outside the zones and keeps its name: create a new host instead"
    when_off = "The host is renamed."
    usually_on = False


class LastAddressRemoved(MissingParameter):
    words = "{value} must keep an address, to be published as glue"
    when_off = "The host is left without an address, and gets no glue."


class TtlOutOfRange(ValueOutOfRange):
    words = "the TTL of {type} records must be {least} to {most} seconds"
    when_off = "The TTL is stored and published."
    keys = ("ttls",)


class TtlTypeNotOffered(PolicyViolation):
    words = "the TTL of {type} records cannot be set on a {kind}"
    when_off = "That TTL is passed over."
    keys = ("ttls",)
