"""Refusals of an allocation token, a long or new password, or an authInfo under RFC 9154."""

from simulator.registry.refusals.codes import (
    AuthenticationError,
    AuthorizationError,
    InvalidAuthInfo,
    MissingParameter,
    NotFound,
    PolicyViolation,
)


class TokenRequired(AuthorizationError):
    words = "{id} is allocated only with its token: send it in the allocationToken extension"


class WrongToken(AuthorizationError):
    words = "this allocation token does not apply to {id}"


class TokenUsed(AuthorizationError):
    words = "this allocation token for {id} was used at {time}"


class NoToken(NotFound):
    words = "{id} has no allocation token"


class EmptyLoginSecurity(MissingParameter):
    words = "loginSec needs at least one of userAgent, pw and newPW"


class MissingLongPassword(MissingParameter):
    words = "{name} is [LOGIN-SECURITY], so the login needs loginSec:{name}"


class UnannouncedLongPassword(PolicyViolation):
    words = "with loginSec:{name}, the login's own {name} must be [LOGIN-SECURITY]"


class PasswordExpired(AuthenticationError):
    words = "the password of {client} expired at {time}: log in with it and a newPW"


class NewPasswordReserved(AuthenticationError):
    words = "[LOGIN-SECURITY] cannot be a password"


class WrongNewPasswordLength(AuthenticationError):
    words = "a new password has {fewest} to {most} characters"


class NewPasswordTooPlain(AuthenticationError):
    words = "a new password needs {fewest} of these: lower case, upper case, digits, symbols"


class NewPasswordUnchanged(AuthenticationError):
    words = "the new password must differ from the present one"


class WeakAuthInfo(InvalidAuthInfo):
    words = "this authInfo is too weak: make a random one of at least {fewest} bits"


class AuthInfoAtCreate(PolicyViolation):
    words = "a create takes an empty authInfo: set one with an update when a transfer is wanted"
