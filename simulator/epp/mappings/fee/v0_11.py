"""fee-0.11: one command for all the names of the check."""

from msgspec.structs import replace

from simulator.epp.mappings.fee.elements import (
    draft_receipt_element,
    flat_command,
    object_element,
    outcome_elements,
    read_flat_question,
)
from simulator.epp.mappings.fee.extension import FeeExtension
from simulator.epp.mappings.fee.terms import Inquiry, Listing, Receipt
from simulator.epp.namespaces import FEE_0_11
from simulator.epp.reading import Part
from simulator.epp.writing import Xml
from simulator.registry.registry import Registry


class Fee011(FeeExtension):
    namespace = FEE_0_11
    needs_exact_offer = True  # §4

    def read_inquiries(self, part: Part, names: list[str], registry: Registry) -> list[Inquiry]:
        registry.till.require_currency(part.token_of("currency"))
        questions = [read_flat_question(part)]
        return [(name, questions) for name in names]

    def write_check(self, listings: list[Listing], currency: str, language: str) -> Xml:
        return self.xml.root("chkData", *[self._entry(each, currency, language) for each in listings])

    def write_receipt(self, name: str, receipt: Receipt) -> Xml:
        if name == "trnData":  # The schema has no place for the account there.
            receipt = replace(receipt, balance=None, credit_limit=None)
        return draft_receipt_element(self.xml, name, receipt)

    def _entry(self, listing: Listing, currency: str, language: str) -> Xml:
        xml, (answer,) = self.xml, listing.answers
        return xml.node(
            "cd",
            object_element(xml, listing.name),
            flat_command(xml, answer.question),
            xml.leaf("currency", currency),
            outcome_elements(xml, listing, answer, language),
            avail=not (listing.reason or answer.reason),
        )
