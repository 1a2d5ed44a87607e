"""The ways of answering a check that the policy's `fee_style` can choose in place of the specifications' own."""

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Call
from simulator.epp.mappings.fee.elements import ONE_YEAR
from simulator.epp.mappings.fee.rule import UNKNOWN_COMMAND
from simulator.epp.mappings.fee.terms import Answer, Inquiry, Listing, Phase
from simulator.epp.reading import Part
from simulator.registry import refusals
from simulator.registry.billing.prices import PRICED, STANDARD
from simulator.registry.domains.check_reasons import NEEDS_TOKEN, TOKEN_MISMATCH
from simulator.registry.objects.repository import RESERVED
from simulator.registry.policy.fees import FeeStyle
from simulator.registry.refusals.codes import Refuse
from simulator.registry.refusals.text import say, verbatim

RESERVED_CLASS = "reserved"
ONE_YEAR_ONLY = say("Its period is always one year")


def itemized(listing: Listing) -> list[Listing]:
    """One listing for each command, in the class of its own price. Of a reserved name only the create has none."""
    if listing.reason not in (None, RESERVED, NEEDS_TOKEN, TOKEN_MISMATCH):
        return [listing]
    return [_item(listing, answer) for answer in listing.answers]


def _item(listing: Listing, answer: Answer) -> Listing:
    bare = replace(answer, question=replace(answer.question, phase=Phase()), is_standard=False)
    if listing.reason and answer.question.command == "create":
        return Listing(listing.name, RESERVED_CLASS, [bare], verbatim(RESERVED_CLASS), is_item=True)
    return Listing(listing.name, STANDARD if answer.is_standard else listing.price_class, [bare], None, is_item=True)


def with_class_names(listings: list[Listing], style: FeeStyle) -> list[Listing]:
    if not style.class_names:
        return listings
    return [replace(each, price_class=style.class_name(each.price_class)) for each in listings]


def require_no_phase(check: Part, refuse: Refuse) -> None:
    for command in check.element.iter("{*}command"):
        if "phase" in command.attrib or "subphase" in command.attrib:
            refuse(refusals.FeePhaseNotOffered().at(command))


def require_usual(call: Call, inquiries: list[Inquiry]) -> None:
    names, policy = call.body.tokens("name"), call.registry.policy
    for name, questions in inquiries:
        if name not in names:
            policy.refuse(refusals.FeeNameNotChecked("name", value=name))
        for question in questions:
            command, period = question.command, question.period or ONE_YEAR
            if period.unit != "y" and policy.enforces(refusals.PeriodNotInYears):
                raise refusals.PeriodNotInYears("period")
            if command not in (*PRICED, "update"):
                raise refusals.NoPrice("name", value=name, command=command, reason=UNKNOWN_COMMAND)
            if command in ("transfer", "restore") and period.months != ONE_YEAR.months:
                raise refusals.NoPrice("name", value=name, command=command, reason=ONE_YEAR_ONLY)
