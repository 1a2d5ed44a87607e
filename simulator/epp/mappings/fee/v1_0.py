"""fee-1.0 (RFC 8748): any number of commands for all the names of the check."""

from simulator.epp.mappings.fee.elements import answered_period, fee_elements, read_attribute, read_period, read_phase
from simulator.epp.mappings.fee.extension import FeeExtension
from simulator.epp.mappings.fee.phases import phase_for
from simulator.epp.mappings.fee.terms import Answer, Inquiry, Listing, Question
from simulator.epp.namespaces import FEE
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Xml
from simulator.registry import refusals
from simulator.registry.registry import Registry


class Fee(FeeExtension):
    namespace = FEE

    def read_inquiries(self, part: Part, names: list[str], registry: Registry) -> list[Inquiry]:
        registry.till.require_currency(part.token_of("currency"))
        questions = [_read_question(command, registry) for command in part.all("command")]
        return [(name, questions) for name in names]

    def write_check(self, listings: list[Listing], currency: str, language: str) -> Xml:
        entries = [self.write_entry(listing, language) for listing in listings]
        return self.xml.root("chkData", self.xml.leaf("currency", currency), *entries)

    def write_entry(self, listing: Listing, language: str) -> Xml:
        """§3.9: a name that cannot be had fails as a whole, and a command that cannot be priced fails alone."""
        xml = self.xml
        name = xml.leaf("objID", listing.name)
        if listing.reason and not listing.is_item:
            return xml.node("cd", name, xml.words("reason", listing.reason, language), avail=False)
        commands = [self._command(listing, answer, language) for answer in listing.answers]
        is_priced = not any(answer.reason for answer in listing.answers)
        avail = None if listing.is_item and is_priced else is_priced
        return xml.node("cd", name, xml.leaf("class", listing.price_class), *commands, avail=avail)

    def _command(self, listing: Listing, answer: Answer, language: str) -> Xml:
        xml, question = self.xml, answer.question
        return xml.node(
            "command",
            answered_period(xml, listing, answer),
            NOTHING if listing.reason else fee_elements(xml, answer.fees),
            xml.words("reason", answer.reason, language),
            name=question.command,
            customName=question.custom_name,
            phase=question.phase.name,
            subphase=question.phase.subphase,
            standard=answer.is_standard or None,
        )


def _read_question(command: Part, registry: Registry) -> Question:
    name, custom_name = command.attribute("name"), read_attribute(command, "customName")
    if not name:  # The schema of 0.23 lets that pass.
        raise refusals.MissingFeeAttribute("command", attribute="name")
    if name == "custom" and custom_name is None:  # §3.1
        raise refusals.MissingFeeAttribute("command", attribute="customName")
    return Question(name, read_period(command), phase_for(registry, read_phase(command)), custom_name)
