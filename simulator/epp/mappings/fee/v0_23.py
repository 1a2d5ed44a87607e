"""fee-0.23: as RFC 8748, but each command has the class, and none says whether its price is standard."""

from simulator.epp.mappings.fee.elements import answered_period, fee_elements
from simulator.epp.mappings.fee.terms import Answer, Listing
from simulator.epp.mappings.fee.v1_0 import Fee
from simulator.epp.namespaces import FEE_0_23
from simulator.epp.writing import NOTHING, Xml


class Fee023(Fee):
    namespace = FEE_0_23

    def write_entry(self, listing: Listing, language: str) -> Xml:
        """§5.1.1: an entry that is not available has a reason. The example has it in the command, so both do."""
        xml = self.xml
        reason = listing.reason or next((answer.reason for answer in listing.answers if answer.reason), None)
        answers = [] if listing.reason and not listing.is_item else listing.answers
        commands = [self._priced(listing, answer, language) for answer in answers]
        name = xml.leaf("objID", listing.name)
        return xml.node("cd", name, *commands, xml.words("reason", reason, language), avail=not reason)

    def _priced(self, listing: Listing, answer: Answer, language: str) -> Xml:
        xml, question = self.xml, answer.question
        return xml.node(
            "command",
            answered_period(xml, listing, answer),
            NOTHING if listing.reason else fee_elements(xml, answer.fees),
            NOTHING if answer.reason else xml.leaf("class", listing.draft_class),
            xml.words("reason", answer.reason, language),
            name=question.command,
            customName=question.custom_name,
            phase=question.phase.name,
            subphase=question.phase.subphase,
        )
