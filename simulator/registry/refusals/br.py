"""Refusals that only a .br registry has."""

from simulator.registry.refusals.codes import (
    AssociationProhibits,
    DataPolicyViolation,
    Essential,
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
    essential = Essential.INCOMPLETE


class StillATicket(NotFound):
    words = "{value} is not a domain yet: only info and update reach it, with ticketNumber {number}"


class MissingReleaseFlag(MissingParameter):
    words = "releaseProcessFlags needs flag1, flag2 or flag3"
    when_off = "The element changes no flag."


class OrganizationIdNotChecked(PolicyViolation):
    words = "{value} is not among the ids of the contact:check"
    when_off = "The extra id gets no answer."


class AmbiguousOrganizationId(PolicyViolation):
    words = "{value} stands for two organizations: give each its own id"
    essential = Essential.AMBIGUOUS


class InvalidAsn(ValueSyntaxError):
    words = "{value} is not a number from 1 to {most}"


class CreationDateOutOfRange(ValueOutOfRange):
    words = "a creation date cannot lie in the future or after the expiry"
    when_off = "The date is stored."


class AsnNeedsContact(PolicyViolation):
    words = "an ASN must keep at least one contact"
    essential = Essential.SCHEMA


class LameDelegation(DataPolicyViolation):
    words = "{value} does not answer with authority: {answer}"
    when_off = "Name servers are not asked, so none holds up a ticket or an update."


class HolderNotEligible(PolicyViolation):
    words = "{name} needs a holder with one of these: {kinds}"
    when_off = "Any holder may have a name in any zone."
    keys = ("categories",)


class EquivalentNameTaken(PolicyViolation):
    words = "{value} is equivalent to {other}, which another organization holds"
    essential = Essential.ONE_LINE


class RegistrantNotAllowed(PolicyViolation):
    words = "a .br domain has no registrant: its holder is the organization"
    when_off = "The registrant is ignored."


class ReleaseFlagsWithoutTicket(PolicyViolation):
    words = "only a ticket has release process flags"
    when_off = "The flags are ignored."


class EquivalentsNeedSameHolder(AssociationProhibits):
    words = "{id} must have the same holder as its equivalents: {others}"
    essential = Essential.ONE_LINE


class CharacterNotAllowed(PolicyViolation):
    words = "{value} holds {character}; besides a-z, 0-9 and the hyphen, only {accented} are allowed"
    when_off = "Any valid IDN is taken."


class WrongLabelLength(PolicyViolation):
    words = "the first label of {value} must have {fewest} to {most} characters"
    when_off = "A label may have any length that DNS allows."
    keys = ("min_label_length", "max_label_length")


class LabelAllDigits(PolicyViolation):
    words = "the first label of {value} must not be all digits"
    when_off = "The name is taken."


class OrganizationInUse(AssociationProhibits):
    words = "{id} still has a domain, a ticket or an ASN"
    essential = Essential.DANGLES


class AwaitingRelease(PolicyViolation):
    words = "{value} waits for the release process that opens at {time}"
    essential = Essential.CONTEST


class AssignedInRelease(PolicyViolation):
    words = "{value} is assigned to a ticket that is still open"
    essential = Essential.CONTEST


class TooManyReleaseTickets(PolicyViolation):
    words = "{id} has {most} tickets in the release process already"
    when_off = "An organization may have any number of tickets."
    keys = ("max_release_tickets",)


class TicketNotInRelease(StatusProhibits):
    words = "ticket {id} does not wait for a release process"
    essential = Essential.WRONG_STATE


class InvalidOrganizationId(ValueSyntaxError):
    words = "{value} is not a CPF, a CNPJ or an id like BR-ABCD-LACNIC"


class WrongCheckDigits(ValueSyntaxError):
    words = "the check digits of {value} are wrong"
    when_off = "The id is taken with the digits that it has."


class TicketNotFound(NotFound):
    words = "{name} has no open ticket {value}"


class TicketExistsElsewhere(ObjectExists):
    words = "{id} has asked for {value} through another registrar"


class TicketExists(ObjectExists):
    words = "{id} has ticket {number} for {value} already"


class TicketHasNoStatuses(StatusProhibits):
    words = "a ticket has no statuses or publication to change"
    when_off = "That part of the update is ignored."


class TicketHolderFixed(PolicyViolation):
    words = "a ticket cannot pass to another organization: create a new one"
    when_off = "The new organization is ignored."


class ReleaseFlagNotOffered(PolicyViolation):
    words = "this registry does not take flag{flag}"
    when_off = "The flag is stored."
    keys = ("release_flags",)


class EmptyVoice(PolicyViolation):
    words = "voice must not be empty: give a number, or leave the element out"
    when_off = "The contact has no telephone number."
    usually_on = False


class DomainTransferNotOffered(UnimplementedCommand):
    words = "there is no domain transfer over EPP: the holder changes provider on the web site"
    when_off = "Domains are transferred over EPP."
    usually_on = False
