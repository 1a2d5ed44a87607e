"""Refusals that any kind of object can meet: sponsorship, statuses, periods and transfers."""

from simulator.registry.refusals.codes import (
    AssociationProhibits,
    AuthorizationError,
    InvalidAuthInfo,
    MissingParameter,
    NotFound,
    NotTransferable,
    ObjectExists,
    PolicyViolation,
    StatusProhibits,
    TransferNotPending,
    TransferPending,
    UnimplementedOption,
    ValueSyntaxError,
)


class TooManyNamesInCheck(PolicyViolation):
    words = "one check takes at most {most} names"


class AuthInfoNotAPassword(UnimplementedOption):
    words = "authInfo is served as a password only"


class RoidOnNewAuthInfo(PolicyViolation):
    words = "roid marks a contact's password as proof: an object's own has none"


class BlankValue(ValueSyntaxError):
    words = "{field} must not be blank"


class MissingContact(MissingParameter):
    words = "{id} must have a contact in the role {role}"


class InfoNeedsAuthInfo(AuthorizationError):
    words = "{id} is sponsored by another registrar: send its authInfo"


class NothingToRemove(PolicyViolation):
    words = "{value} cannot be removed: it is not there"


class ListedTwice(PolicyViolation):
    words = "{value} is listed twice"


class AlreadyPresent(PolicyViolation):
    words = "{value} cannot be added: it is there already"


class NotSponsor(AuthorizationError):
    words = "{id} is sponsored by another registrar"


class ProhibitedByStatus(StatusProhibits):
    words = "{value} has the status {status}, which forbids this"


class WrongAuthInfoLength(PolicyViolation):
    words = "authInfo has {fewest} to {most} characters"


class EmptyAuthInfo(PolicyViolation):
    words = "authInfo must not be empty"


class AuthInfoNotAscii(PolicyViolation):
    words = "authInfo has only printable ASCII characters, and no space"


class AuthInfoTooPlain(PolicyViolation):
    words = "authInfo needs a character of each of these kinds: {kinds}"


class WrongAuthInfoRoid(InvalidAuthInfo):
    words = "{roid} is not the roid of a contact of {id}"


class WrongAuthInfo(InvalidAuthInfo):
    words = "this is not the authInfo of {id}"


class PeriodOutOfRange(PolicyViolation):
    words = "a period runs from {shortest} to {longest}, not {period}"


class ExpiryTooFar(PolicyViolation):
    words = "the expiry would be {expires}, more than {longest} ahead"


class WrongCurrentExpiry(PolicyViolation):
    words = "{id} expires on {actual}, not {stated}"


class Reserved(PolicyViolation):
    words = "{value} is not available: {reason}"


class AlreadyExists(ObjectExists):
    words = "{value} exists already"


class EmptyUpdate(MissingParameter):
    words = "an update must add, remove or change something"


class ObjectInUse(AssociationProhibits):
    words = "{id} is linked: remove it from what uses it first"


class NoPendingReview(StatusProhibits):
    words = "{id} has nothing that waits for review"


class StatusNotSettable(PolicyViolation):
    words = "{value} cannot be added or removed here; these can: {settable}"


class ObjectNotFound(NotFound):
    words = "{value} does not exist"


class NotPartyToTransfer(AuthorizationError):
    words = "{client} has no part in a transfer of {id}"


class NoTransferHistory(TransferNotPending):
    words = "no transfer of {id} was ever requested"


class TransferToSelf(NotTransferable):
    words = "{client} sponsors {id} already"


class TransferNeedsAuthInfo(MissingParameter):
    words = "a transfer request needs authInfo"


class TransferAlreadyPending(TransferPending):
    words = "a transfer of {id} is pending already"


class NotTransferRequester(AuthorizationError):
    words = "only the registrar that asked for {id} may cancel"


class NoPendingTransfer(TransferNotPending):
    words = "no transfer of {id} is pending"


class PeriodNotInYears(PolicyViolation):
    words = "a period must have the unit y"
