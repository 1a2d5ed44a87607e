"""Refusals of a frame that cannot be read as a command."""

from simulator.registry.refusals.codes import (
    CommandSyntaxError,
    Essential,
    FailedAndClosing,
    PolicyViolation,
    UnimplementedExtension,
    UnknownCommand,
    ValueOutOfRange,
    ValueSyntaxError,
)


class WrongRootElement(CommandSyntaxError):
    words = "the root element must be <epp> in the namespace {namespace}, not {tag}"


class ObsoleteEnvelope(CommandSyntaxError):
    words = "only e164 commands may come in the namespace {namespace}"


class ProtocolExtensionNotOffered(UnimplementedExtension):
    words = "this registry has no protocol extensions"


class NotACommand(CommandSyntaxError):
    words = "a client sends <hello> or <command>, not <{tag}>"


class CommandUnknown(UnknownCommand):
    words = "EPP has no command <{verb}>"


class MismatchedVerb(CommandSyntaxError):
    words = "<{verb}> cannot hold <{inner}>"


class BadFrameLength(FailedAndClosing):
    words = (
        "a frame starts with its length, 5 to {most} in four big-endian bytes that count themselves; "
        "{header} means {length}"
    )


class DtdNotAllowed(CommandSyntaxError):
    words = "a frame must not have a DTD: remove the DOCTYPE declaration"


class FrameTooComplex(PolicyViolation):
    words = "a frame has at most {elements} elements and {attributes} attributes"
    essential = Essential.PROTECTS


class InvalidXml(CommandSyntaxError):
    words = "line {line}: {cause}"


class FrameTimeout(FailedAndClosing):
    words = "a frame was unfinished after {seconds} seconds and {count} bytes: check the length in its header"


class DateOutOfRange(ValueOutOfRange):
    words = "{value} is outside the years 1 to 9999"
    essential = Essential.UNREADABLE


class TimeNotUtc(ValueSyntaxError):
    words = "{value} must be in UTC and end in Z"
    when_off = "The time is converted to UTC. One without a zone counts as UTC."


class TimeOutOfRange(ValueOutOfRange):
    words = "{value} is outside the years 1970 to 8999"
    essential = Essential.UNREADABLE


class RepeatedExtension(CommandSyntaxError):
    words = "{value} may extend a command only once"
    essential = Essential.AMBIGUOUS


class MisplacedExtension(UnimplementedExtension):
    words = "this element does not extend {name}"
    when_off = "The element is ignored."
