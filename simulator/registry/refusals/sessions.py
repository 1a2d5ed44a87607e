"""Refusals of a login, a connection, a poll, or a service that the session does not have."""

from simulator.registry.refusals.codes import (
    AuthenticationError,
    AuthenticationErrorAndClosing,
    CommandFailed,
    CommandUseError,
    FailedAndClosing,
    MissingParameter,
    NotFound,
    SessionLimitExceeded,
    UnimplementedCommand,
    UnimplementedExtension,
    UnimplementedOption,
    UnimplementedService,
    UnimplementedVersion,
)


class MissingMessageId(MissingParameter):
    words = "an ack needs the msgID of the message"


class MessageNotFound(NotFound):
    words = "message {id} is not in the queue of {client}"


class ServiceNotOffered(UnimplementedService):
    words = "the greeting does not offer {value}"


class ExtensionNotOffered(UnimplementedExtension):
    words = "the greeting does not offer {value}"


class ServiceNotSelected(UnimplementedService):
    words = "{value} was not selected at login"


class CommandNotOffered(UnimplementedCommand):
    words = "there is no command {name}"


class ServiceNotSimulated(UnimplementedCommand):
    words = "{value} is not simulated: it is among the ignored services"


class ExtensionNotSelected(UnimplementedExtension):
    words = "{value} was not selected at login"


class InternalError(CommandFailed):
    words = "the simulator failed: its log has the traceback"


class NotLoggedIn(CommandUseError):
    words = "log in first"


class VersionNotOffered(UnimplementedVersion):
    words = "this registry speaks EPP 1.0, not {value}"


class AlreadyLoggedIn(CommandUseError):
    words = "this session is logged in already, as {client}"


class LanguageNotOffered(UnimplementedOption):
    words = "the greeting offers {offered}, not {value}"


class TooManyFailedLogins(AuthenticationErrorAndClosing):
    words = "{reason} (failed login {count})"


class Maintenance(FailedAndClosing):
    words = "the registry is down for maintenance until {time}"


class RegistrarNotFound(NotFound):
    words = "{value} is not a registrar here; these are: {known}"


class WrongClientId(AuthenticationError):
    words = "{value} is not a registrar here"


class WrongPassword(AuthenticationError):
    words = "this is not the password of {client}"


class WrongClientCertificate(AuthenticationError):
    words = "{value} must connect with the valid client certificate that is on file"


class TooManySessions(SessionLimitExceeded):
    words = "{value} has {limit} sessions already: log out of one"


class TooManyConnections(SessionLimitExceeded):
    words = "the server holds its limit of {most} connections"


class TooManyConnectionsBeforeLogin(SessionLimitExceeded):
    words = "the server holds its limit of {most} connections that are not logged in"


class RateLimitExceeded(CommandFailed):
    words = "a registrar may send {limit} commands a second: wait, and send it again"
