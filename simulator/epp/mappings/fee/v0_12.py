"""fee-0.12: several commands for all the names of the check. Where text and schema differ, we follow the schema."""

from msgspec.structs import replace

from simulator.epp.mappings.base import read_time
from simulator.epp.mappings.fee.elements import (
    ONE_YEAR,
    draft_receipt_element,
    object_element,
    outcome_elements,
    read_period,
    read_phase,
)
from simulator.epp.mappings.fee.extension import FeeExtension
from simulator.epp.mappings.fee.terms import Answer, Inquiry, Listing, Question, Receipt
from simulator.epp.namespaces import FEE_0_12
from simulator.epp.reading import Part
from simulator.epp.writing import Xml
from simulator.registry import refusals
from simulator.registry.billing.prices import STANDARD
from simulator.registry.refusals.codes import Refuse
from simulator.registry.registry import Registry


class Fee012(FeeExtension):
    namespace = FEE_0_12
    needs_exact_offer = True  # §4

    def read_inquiries(self, part: Part, names: list[str], registry: Registry) -> list[Inquiry]:
        registry.till.require_currency(part.token_of("currency"))
        questions = [_read_question(command, registry.policy.refuse) for command in part.all("command")]
        if classes := [each.price_class for each in questions if each.price_class is not None]:
            _require_known(classes, registry)
        return [(name, questions) for name in names]

    def write_check(self, listings: list[Listing], currency: str, language: str) -> Xml:
        entries = [self._entry(listing, language) for listing in listings]
        return self.xml.root("chkData", self.xml.leaf("currency", currency), *entries)

    def write_receipt(self, name: str, receipt: Receipt) -> Xml:
        return draft_receipt_element(self.xml, name, receipt)

    def _entry(self, listing: Listing, language: str) -> Xml:
        commands = [self._command(listing, answer, language) for answer in listing.answers]
        return self.xml.node("cd", object_element(self.xml, listing.name), *commands)

    def _command(self, listing: Listing, answer: Answer, language: str) -> Xml:
        xml, question = self.xml, answer.question
        if listing.is_item and listing.reason:  # Its class alone says that it has no price.
            listing, answer = replace(listing, reason=None), replace(answer, fees=())
        return xml.node(
            "command",
            outcome_elements(xml, listing, answer, language),
            xml.leaf("date", question.date),
            avail=None if listing.is_item and not answer.reason else not (listing.reason or answer.reason),
            name=question.command,
            phase=question.phase.name,
            subphase=question.phase.subphase,
        )


def _read_question(command: Part, refuse: Refuse) -> Question:
    if not (name := command.attribute("name")):
        raise refusals.MissingFeeAttribute("command", attribute="name")
    date = read_time(command["date"], refuse) if "date" in command else None
    period = read_period(command) or ONE_YEAR
    return Question(name, period, read_phase(command), price_class=command.token_of("class"), date=date)


def _require_known(classes: list[str], registry: Registry) -> None:
    """§6.1.1.1."""
    ours = {STANDARD, *(rates.price_class for rates in registry.till.prices.premium.values())}
    known = set(map(registry.policy.fee_style.class_name, ours))
    for name in classes:
        if name not in known:
            raise refusals.UnknownFeeClass("class", value=name, known=sorted(known))
