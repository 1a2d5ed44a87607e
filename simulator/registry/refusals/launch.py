"""Refusals over launch phases, claims notices and applications."""

from simulator.registry.refusals.codes import (
    MissingParameter,
    NotFound,
    PolicyViolation,
    StatusProhibits,
    UnimplementedOption,
)


class WrongPhase(PolicyViolation):
    words = "the phase in force is {phase} {end}, not {asked}"


class QuietPeriod(PolicyViolation):
    words = "no phase is in force until {phase} begins at {time}"


class MissingPhase(MissingParameter):
    words = "a check of the type {form} must name the phase"


class FiledInAnotherPhase(PolicyViolation):
    words = "{name} was requested in the phase {phase}, not {asked}"


class WrongLaunchType(PolicyViolation):
    words = "a create in the phase {phase} has the type {made}, not {asked}"


class MissingLaunchExtension(MissingParameter):
    words = "the phase {phase} takes applications: name it in the launch extension"


class MissingMark(MissingParameter):
    words = "in the phase {phase}, {value} needs a mark in the launch extension"


class UnexpectedMark(PolicyViolation):
    words = "the phase {phase} takes no marks"


class MissingClaimsNotice(MissingParameter):
    words = "{value} has a trademark claim: send the accepted notice of {validator} in the launch extension"


class UnexpectedClaimsNotice(PolicyViolation):
    words = "{name} takes no claims notice in the phase {phase}"


class ClaimsNoticeExpired(PolicyViolation):
    words = "the notice {id} expired at {value}, and it is now {now}"


class ClaimsNoticeAcceptedInFuture(PolicyViolation):
    words = "the notice {id} cannot have been accepted at {value}: it is only {now}"


class NameContested(StatusProhibits):
    words = "{value} has applications that await allocation"


class ApplicationsNotOffered(UnimplementedOption):
    words = "no phase of this registry takes applications"


class ApplicationForAnotherName(NotFound):
    words = "the application {id} is for {name}, not {value}"
