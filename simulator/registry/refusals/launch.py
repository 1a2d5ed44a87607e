"""Refusals over launch phases, claims notices and applications."""

from simulator.registry.refusals.codes import (
    Essential,
    MissingParameter,
    NotFound,
    PolicyViolation,
    StatusProhibits,
    UnimplementedOption,
)


class WrongPhase(PolicyViolation):
    words = "the phase in force is {phase} {end}, not {asked}"
    when_off = "The command belongs to the phase in force, whichever it names."


class QuietPeriod(PolicyViolation):
    words = "no phase is in force until {phase} begins at {time}"
    when_off = "The next phase is in force already."


class WrongPhaseInCheck(PolicyViolation):
    words = "a check must name the phase in force, and {asked} is not in force"
    when_off = "A check may name any phase, also in a quiet period. Claims are told until the last claims phase ends."
    part_of = (WrongPhase, QuietPeriod)


class ClaimsOrOpenMistaken(PolicyViolation):
    words = "registration is open to all, but the phase is called {phase}, not {asked}"
    when_off = "`claims` and `open` each stand for the other."
    part_of = (WrongPhase,)


class ClaimsPeriodOver(StatusProhibits):
    words = "the claims period is over: create names without a claims check or a notice"
    when_off = "A claims check is answered, and finds no claims."
    usually_on = False


class MissingPhase(MissingParameter):
    words = "a check of the type {form} must name the phase"
    when_off = "The check is answered for the phase in force."


class FiledInAnotherPhase(PolicyViolation):
    words = "{name} was requested in the phase {phase}, not {asked}"
    when_off = "The phase that the command names is ignored."


class WrongLaunchType(PolicyViolation):
    words = "a create in the phase {phase} has the type {made}, not {asked}"
    when_off = "The phase alone decides whether a create makes an application or a registration."


class MissingLaunchExtension(MissingParameter):
    words = "the phase {phase} takes applications: name it in the launch extension"
    essential = Essential.NEEDS_ID


class MissingMark(MissingParameter):
    words = "in the phase {phase}, {value} needs a mark in the launch extension"
    when_off = "The create goes ahead without a mark."


class UnexpectedMark(PolicyViolation):
    words = "the phase {phase} takes no marks"
    when_off = "The create goes ahead. A signed mark is still verified."


class MissingClaimsNotice(MissingParameter):
    words = "{value} has a trademark claim: send the accepted notice of {validator} in the launch extension"
    when_off = "The create goes ahead without a notice."


class UnexpectedClaimsNotice(PolicyViolation):
    words = "{name} takes no claims notice in the phase {phase}"
    when_off = "The create goes ahead. The dates of the notice are still verified."


class ClaimsNoticeExpired(PolicyViolation):
    words = "the notice {id} expired at {value}, and it is now {now}"
    when_off = "The notice counts."


class ClaimsNoticeAcceptedInFuture(PolicyViolation):
    words = "the notice {id} cannot have been accepted at {value}: it is only {now}"
    when_off = "The notice counts."


class NameContested(StatusProhibits):
    words = "{value} has applications that await allocation"
    essential = Essential.CONTEST


class ApplicationsNotOffered(UnimplementedOption):
    words = "no phase of this registry takes applications"


class ApplicationForAnotherName(NotFound):
    words = "the application {id} is for {name}, not {value}"
