"""Refusals of an allocation token, a long or new password, or an authInfo under RFC 9154."""

from simulator.registry.refusals.codes import (
    AuthenticationError,
    AuthorizationError,
    Essential,
    InvalidAuthInfo,
    MissingParameter,
    NotFound,
    PolicyViolation,
)


class TokenRequired(AuthorizationError):
    words = "{id} is allocated only with its token: send it in the allocationToken extension"
    when_off = "The name is allocated without its token."


class WrongToken(AuthorizationError):
    words = "this allocation token does not apply to {id}"
    when_off = "The command counts as one without a token."


class UnknownToken(AuthorizationError):
    words = "the registry has issued no such allocation token"
    when_off = "A token is judged only where a name needs one: a check ignores it for other names. A renew takes none."
    usually_on = False


class TokenForAnotherName(AuthorizationError):
    words = "this allocation token was issued for another name than {id}"
    when_off = "The command counts as one without a token."
    part_of = (WrongToken,)


class TokenUsed(AuthorizationError):
    words = "this allocation token for {id} was used at {time}"
    when_off = "The command counts as one without a token."


class NoToken(NotFound):
    words = "{id} has no allocation token"


class EmptyLoginSecurity(MissingParameter):
    words = "loginSec needs at least one of userAgent, pw and newPW"
    when_off = "The empty element is ignored."


class MissingLongPassword(MissingParameter):
    words = "{name} is [LOGIN-SECURITY], so the login needs loginSec:{name}"
    essential = Essential.INCOMPLETE


class UnannouncedLongPassword(PolicyViolation):
    words = "with loginSec:{name}, the login's own {name} must be [LOGIN-SECURITY]"
    essential = Essential.AMBIGUOUS


class PasswordExpired(AuthenticationError):
    words = "the password of {client} expired at {time}: log in with it and a newPW"
    when_off = "The login succeeds, and is still told that the password has expired."
    keys = ("password_lifetime",)


class NewPasswordReserved(AuthenticationError):
    words = "[LOGIN-SECURITY] cannot be a password"
    essential = Essential.LOCKS_OUT


class WrongNewPasswordLength(AuthenticationError):
    words = "a new password has {fewest} to {most} characters"
    when_off = "The password is set."
    keys = ("min_password_length", "max_password_length")


class NewPasswordTooPlain(AuthenticationError):
    words = "a new password needs {fewest} of these: lower case, upper case, digits, symbols"
    when_off = "The password is set."
    keys = ("min_password_kinds",)


class NewPasswordUnchanged(AuthenticationError):
    words = "the new password must differ from the present one"
    when_off = "The password stays, and its lifetime starts again."
    keys = ("password_lifetime",)


class WeakAuthInfo(InvalidAuthInfo):
    words = "this authInfo is too weak: make a random one of at least {fewest} bits"
    when_off = "The authInfo is stored."
    keys = ("min_auth_info_bits",)


class AuthInfoAtCreate(PolicyViolation):
    words = "a create takes an empty authInfo: set one with an update when a transfer is wanted"
    when_off = "The authInfo is stored."
    keys = ("secure_auth_info",)
