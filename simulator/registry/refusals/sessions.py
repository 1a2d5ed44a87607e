"""Refusals of a login, a connection, a poll, or a service that the session does not have."""

from simulator.registry.refusals.codes import (
    AuthenticationError,
    AuthenticationErrorAndClosing,
    CommandFailed,
    CommandUseError,
    Essential,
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
    essential = Essential.INCOMPLETE


class MessageNotFound(NotFound):
    words = "message {id} is not in the queue of {client}"


class ServiceNotOffered(UnimplementedService):
    words = "the greeting does not offer {value}"
    when_off = "A login may name any object service. A command for one that is not served is still refused."
    keys = ("object_services", "tolerated_services")


class ExtensionNotOffered(UnimplementedExtension):
    words = "the greeting does not offer {value}"
    when_off = "A login may name any extension. A command with one that is not served is still refused."
    keys = ("extensions", "tolerated_services")


class ServiceNotSelected(UnimplementedService):
    words = "{value} was not selected at login"
    when_off = "The session has every object service, apart from those in `must_select`."
    keys = ("must_select",)


class CommandNotOffered(UnimplementedCommand):
    words = "there is no command {name}"


class ServiceNotSimulated(UnimplementedCommand):
    words = "{value} is not simulated: it is among the ignored services"
    essential = Essential.NOT_SERVED
    keys = ("ignored_services",)


class ExtensionNotSelected(UnimplementedExtension):
    words = "{value} was not selected at login"
    when_off = "The session has every extension, also in replies, apart from those in `must_select`."
    keys = ("must_select",)


class InternalError(CommandFailed):
    words = "the simulator failed: its log has the traceback"
    essential = Essential.NO_ANSWER


class NotLoggedIn(CommandUseError):
    words = "log in first"
    essential = Essential.OWNERSHIP


class VersionNotOffered(UnimplementedVersion):
    words = "this registry speaks EPP 1.0, not {value}"


class AlreadyLoggedIn(CommandUseError):
    words = "this session is logged in already, as {client}"
    essential = Essential.WRONG_STATE


class LanguageNotOffered(UnimplementedOption):
    words = "the greeting offers {offered}, not {value}"
    when_off = "The login succeeds. Texts come in English unless eppsim has the language."
    keys = ("languages",)


class TooManyFailedLogins(AuthenticationErrorAndClosing):
    words = "{reason} (failed login {count})"
    when_off = "Each failed login gets its own refusal, and the connection stays open."
    keys = ("max_login_failures",)


class Maintenance(FailedAndClosing):
    words = "the registry is down for maintenance until {time}"
    when_off = "Commands are answered during the window."
    keys = ("maintenance",)


class RegistrarNotFound(NotFound):
    words = "{value} is not a registrar here; these are: {known}"


class WrongClientId(AuthenticationError):
    words = "{value} is not a registrar here"
    essential = Essential.OWNERSHIP


class WrongPassword(AuthenticationError):
    words = "this is not the password of {client}"
    when_off = "Any password logs in."


class WrongClientCertificate(AuthenticationError):
    words = "{value} must connect with the valid client certificate that is on file"
    when_off = "Any certificate logs in, if the TLS handshake takes it."


class TooManySessions(SessionLimitExceeded):
    words = "{value} has {limit} sessions already: log out of one"
    when_off = "A registrar may have any number of sessions."
    keys = ("max_sessions",)


class TooManyConnections(SessionLimitExceeded):
    words = "the server holds its limit of {most} connections"
    essential = Essential.PROTECTS


class TooManyConnectionsBeforeLogin(SessionLimitExceeded):
    words = "the server holds its limit of {most} connections that are not logged in"
    essential = Essential.PROTECTS


class RateLimitExceeded(CommandFailed):
    words = "a registrar may send {limit} commands a second: wait, and send it again"
    when_off = "Commands are answered at any rate."
    keys = ("commands_per_second",)
