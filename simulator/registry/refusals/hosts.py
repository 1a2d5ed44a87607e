"""Refusals of a name server or its addresses."""

from simulator.registry.refusals.codes import (
    AssociationProhibits,
    MissingParameter,
    NotFound,
    PolicyViolation,
    StatusProhibits,
    ValueSyntaxError,
)


class MissingGlue(MissingParameter):
    words = "{value} needs an address, to be published as glue"


class UnexpectedGlue(PolicyViolation):
    words = "{host} takes no address: it is not published as glue here"


class TooManyAddresses(PolicyViolation):
    words = "{host} may have at most {most} addresses"


class PrivateAddress(PolicyViolation):
    words = "{value} is a private address"


class InvalidAddress(ValueSyntaxError):
    words = "{value} is not an IP{version} address"


class UnusableAddress(PolicyViolation):
    words = "{value} is a loopback, unspecified or multicast address"


class ReservedAddress(PolicyViolation):
    words = "{value} is a link-local or reserved address"


class HostUsedByOthers(AssociationProhibits):
    words = "another registrar's domain uses {value}: create a new host instead"


class HostIsAZone(PolicyViolation):
    words = "{value} is a zone of this registry"


class ParentDomainNotFound(NotFound):
    words = "{value} needs its domain: create {parent} first"


class TooFewHostLabels(PolicyViolation):
    words = "{value} is too short for a host: it needs {fewest} labels"


class ExternalHostRenamed(StatusProhibits):
    words = "{value} is outside the zones and keeps its name: create a new host instead"


class LastAddressRemoved(MissingParameter):
    words = "{value} must keep an address, to be published as glue"
