"""Refusals that any kind of object can meet: sponsorship, statuses, periods and transfers."""

from simulator.registry.refusals.codes import (
    AssociationProhibits,
    AuthorizationError,
    Essential,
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
    when_off = "Every name is answered."
    keys = ("max_check",)


class AuthInfoNotAPassword(UnimplementedOption):
    words = "authInfo is served as a password only"


class RoidOnNewAuthInfo(PolicyViolation):
    words = "roid marks a contact's password as proof: an object's own has none"
    when_off = "The roid is ignored."


class BlankValue(ValueSyntaxError):
    words = "{field} must not be blank"
    when_off = "A blank name or city is stored. An empty line of an ASN's routing is dropped."


class MissingContact(MissingParameter):
    words = "{id} must have a contact in the role {role}"
    when_off = "The role of a domain stays empty. A .br organization still needs its admin."
    keys = ("required_contacts",)


class InfoNeedsAuthInfo(AuthorizationError):
    words = "{id} is sponsored by another registrar: send its authInfo"
    when_off = "A contact is shown without its authInfo, and of a domain the name, roid and sponsor."
    keys = ("info_for_others",)


class NothingToRemove(PolicyViolation):
    words = "{value} cannot be removed: it is not there"
    when_off = "That part of the update does nothing."


class ListedTwice(PolicyViolation):
    words = "{value} is listed twice"
    when_off = "The last one counts."


class AlreadyPresent(PolicyViolation):
    words = "{value} cannot be added: it is there already"
    when_off = "It is there once, with the details that were added last."


class TooMuchKeptData(PolicyViolation):
    words = "an object keeps at most {fields} fields and {characters} characters of {name}"
    essential = Essential.PROTECTS


class KeptDataTooDeep(PolicyViolation):
    words = "kept data may be nested at most {most} deep"
    essential = Essential.PROTECTS


class FieldRepeatedTooOften(PolicyViolation):
    words = "an object can have {name} at most {most} times"
    essential = Essential.SCHEMA


class WrongIdLength(ValueSyntaxError):
    words = "an id has 1 to {most} characters"
    essential = Essential.PROTECTS


class NotSponsor(AuthorizationError):
    words = "{id} is sponsored by another registrar"
    essential = Essential.OWNERSHIP
    keys = ("own_organizations_only",)


class ProhibitedByStatus(StatusProhibits):
    words = "{value} has the status {status}, which forbids this"
    when_off = "Locks such as `clientUpdateProhibited` forbid nothing. A pending action still does."
    keys = ("during_transfer", "during_deletion", "domain_lock_covers_hosts")


class WrongAuthInfoLength(PolicyViolation):
    words = "authInfo has {fewest} to {most} characters"
    when_off = "The authInfo is stored."
    keys = ("min_auth_info_length", "max_auth_info_length")


class EmptyAuthInfo(PolicyViolation):
    words = "authInfo must not be empty"
    when_off = "The object has no authInfo."
    usually_on = False


class AuthInfoNotAscii(PolicyViolation):
    words = "authInfo has only printable ASCII characters, and no space"
    when_off = "The authInfo is stored."
    usually_on = False


class AuthInfoTooPlain(PolicyViolation):
    words = "authInfo needs a character of each of these kinds: {kinds}"
    when_off = "The authInfo is stored."
    keys = ("auth_info_needs",)


class WrongAuthInfoRoid(InvalidAuthInfo):
    words = "{roid} is not the roid of a contact of {id}"
    when_off = "The roid is ignored, and the password must be the object's own."


class WrongAuthInfo(InvalidAuthInfo):
    words = "this is not the authInfo of {id}"
    when_off = "Any authInfo counts as proof."


class PeriodOutOfRange(PolicyViolation):
    words = "a period runs from {shortest} to {longest}, not {period}"
    when_off = "The period is granted and charged."
    keys = ("min_period", "max_period")


class ExpiryTooFar(PolicyViolation):
    words = "the expiry would be {expires}, more than {longest} ahead"
    when_off = "The expiry may lie any time ahead, up to the year 8999."
    keys = ("max_period",)


class WrongCurrentExpiry(PolicyViolation):
    words = "{id} expires on {actual}, not {stated}"
    when_off = "The renew goes ahead, so a repeated one renews twice."


class Reserved(PolicyViolation):
    words = "{value} is not available: {reason}"
    when_off = "What is reserved is available like anything else."
    keys = ("reserved_asns",)


class AlreadyExists(ObjectExists):
    words = "{value} exists already"


class EmptyUpdate(MissingParameter):
    words = "an update must add, remove or change something"
    when_off = "The update succeeds, and changes only `upID` and `upDate`."


class ObjectInUse(AssociationProhibits):
    words = "{id} is linked: remove it from what uses it first"
    when_off = "A host is deleted, and the domains that use it lose it. A linked contact is still refused."


class NoPendingReview(StatusProhibits):
    words = "{id} has nothing that waits for review"
    essential = Essential.WRONG_STATE


class StatusNotSettable(PolicyViolation):
    words = "{value} cannot be added or removed here; these can: {settable}"
    when_off = "That status is ignored."


class ObjectNotFound(NotFound):
    words = "{value} does not exist"


class NotPartyToTransfer(AuthorizationError):
    words = "{client} has no part in a transfer of {id}"
    when_off = "Any registrar may query a transfer."


class NoTransferHistory(TransferNotPending):
    words = "no transfer of {id} was ever requested"


class TransferToSelf(NotTransferable):
    words = "{client} sponsors {id} already"
    essential = Essential.WRONG_STATE


class TransferNeedsAuthInfo(MissingParameter):
    words = "a transfer request needs authInfo"
    when_off = "The transfer begins without authInfo."


class TransferAlreadyPending(TransferPending):
    words = "a transfer of {id} is pending already"


class NotTransferRequester(AuthorizationError):
    words = "only the registrar that asked for {id} may cancel"
    essential = Essential.OWNERSHIP


class NoPendingTransfer(TransferNotPending):
    words = "no transfer of {id} is pending"


class PeriodNotInYears(PolicyViolation):
    words = "a period must have the unit y"
    when_off = "A period may be in months."
    usually_on = False
