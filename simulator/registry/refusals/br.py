"""Refusals that only a .br registry has."""

from simulator.registry.refusals.codes import (
    AssociationProhibits,
    DataPolicyViolation,
    MissingParameter,
    NotFound,
    ObjectExists,
    PolicyViolation,
    StatusProhibits,
    UnimplementedCommand,
    ValueOutOfRange,
    ValueSyntaxError,
)


class MissingOrganization(MissingParameter):
    words = "a .br create needs the brdomain extension, with the organization"


class StillATicket(NotFound):
    words = "{value} is not a domain yet: only info and update reach it, with ticketNumber {number}"


class MissingReleaseFlag(MissingParameter):
    words = "releaseProcessFlags needs flag1, flag2 or flag3"


class OrganizationIdNotChecked(PolicyViolation):
    words = "{value} is not among the ids of the contact:check"


class AmbiguousOrganizationId(PolicyViolation):
    words = "{value} stands for two organizations: give each its own id"


class InvalidAsn(ValueSyntaxError):
    words = "{value} is not a number from 1 to {most}"


class CreationDateOutOfRange(ValueOutOfRange):
    words = "a creation date cannot lie in the future or after the expiry"


class AsnNeedsContact(PolicyViolation):
    words = "an ASN must keep at least one contact"


class LameDelegation(DataPolicyViolation):
    words = "{value} does not answer with authority: {answer}"


class HolderNotEligible(PolicyViolation):
    words = "{name} needs a holder with one of these: {kinds}"


class EquivalentNameTaken(PolicyViolation):
    words = "{value} is equivalent to {other}, which another organization holds"


class RegistrantNotAllowed(PolicyViolation):
    words = "a .br domain has no registrant: its holder is the organization"


class ReleaseFlagsWithoutTicket(PolicyViolation):
    words = "only a ticket has release process flags"


class EquivalentsNeedSameHolder(AssociationProhibits):
    words = "{id} must have the same holder as its equivalents: {others}"


class CharacterNotAllowed(PolicyViolation):
    words = "{value} holds {character}; besides a-z, 0-9 and the hyphen, only {accented} are allowed"


class WrongLabelLength(PolicyViolation):
    words = "the first label of {value} must have {fewest} to {most} characters"


class LabelAllDigits(PolicyViolation):
    words = "the first label of {value} must not be all digits"


class OrganizationInUse(AssociationProhibits):
    words = "{id} still has a domain, a ticket or an ASN"


class AwaitingRelease(PolicyViolation):
    words = "{value} waits for the release process that opens at {time}"


class AssignedInRelease(PolicyViolation):
    words = "{value} is assigned to a ticket that is still open"


class TooManyReleaseTickets(PolicyViolation):
    words = "{id} has {most} tickets in the release process already"


class TicketNotInRelease(StatusProhibits):
    words = "ticket {id} does not wait for a release process"


class InvalidOrganizationId(ValueSyntaxError):
    words = "{value} is not a CPF, a CNPJ or an id like BR-ABCD-LACNIC"


class WrongCheckDigits(ValueSyntaxError):
    words = "the check digits of {value} are wrong"


class TicketNotFound(NotFound):
    words = "{name} has no open ticket {value}"


class TicketExistsElsewhere(ObjectExists):
    words = "{id} has asked for {value} through another registrar"


class TicketExists(ObjectExists):
    words = "{id} has ticket {number} for {value} already"


class TicketHasNoStatuses(StatusProhibits):
    words = "a ticket has no statuses or publication to change"


class TicketHolderFixed(PolicyViolation):
    words = "a ticket cannot pass to another organization: create a new one"


class ReleaseFlagNotOffered(PolicyViolation):
    words = "this registry does not take flag{flag}"


class EmptyVoice(PolicyViolation):
    words = "voice must not be empty: give a number, or leave the element out"


class DomainTransferNotOffered(UnimplementedCommand):
    words = "there is no domain transfer over EPP: the holder changes provider on the web site"
