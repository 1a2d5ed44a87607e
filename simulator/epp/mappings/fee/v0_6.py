"""fee-0.6: each question names its own domain, and an info may carry one too."""

from typing import ClassVar

from simulator.epp.mappings.extensions import Call
from simulator.epp.mappings.fee import rule, styles
from simulator.epp.mappings.fee.elements import fee_elements, flat_command, period_element, read_flat_question
from simulator.epp.mappings.fee.extension import FeeExtension
from simulator.epp.mappings.fee.terms import Answer, Inquiry, Listing, Question, Receipt
from simulator.epp.namespaces import FEE_0_6
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Xml, joined
from simulator.registry import refusals
from simulator.registry.refusals.codes import NotFound, Refusal
from simulator.registry.registry import Registry


class Fee06(FeeExtension):
    namespace = FEE_0_6
    needs_exact_offer = True  # The draft has 2004 or an offline review for any other amount.
    extends: ClassVar = FeeExtension.extends | {"domain:info": "info"}
    name_tag: ClassVar[str] = "name"

    def write(self, call: Call, part: Part | None, subject: object) -> Xml:
        return self._info(call, part) if part and call.command.verb == "info" else super().write(call, part, subject)

    def explain(self, call: Call, part: Part | None, refusal: Refusal) -> Xml:
        """§4.1.2: a name that is free gets 2303, and its price all the same. A missing token is another matter."""
        is_free = call.command.verb == "info" and isinstance(refusal, NotFound) and not call.terms.wants_token
        return self._info(call, part) if part and is_free else NOTHING

    def read_inquiries(self, part: Part, names: list[str], registry: Registry) -> list[Inquiry]:
        return [(each["name"].token, [read_question(each, registry)]) for each in part.all("domain")]

    def write_check(self, listings: list[Listing], currency: str, language: str) -> Xml:
        xml = self.xml
        entries = [xml.node("cd", xml.leaf(self.name_tag, each.name), self._price(each, currency)) for each in listings]
        return xml.root("chkData", *entries)

    def write_receipt(self, name: str, receipt: Receipt) -> Xml:
        """The schema wants a credit after a delete, and a fee after all else."""
        lines = receipt.credits if name == "delData" else receipt.fees
        return super().write_receipt(name, receipt) if lines else NOTHING

    def write_period(self, listing: Listing, answer: Answer) -> Xml:
        return period_element(self.xml, answer.period)

    def _info(self, call: Call, part: Part) -> Xml:
        registry = call.registry
        listing = rule.listing(registry, call.body["name"].token, [read_question(part, registry)])
        if registry.policy.fee_style.itemized:
            (listing,) = styles.itemized(listing)
        if listing.reason is not None:
            return NOTHING
        require_fees(listing)
        (listing,) = styles.with_class_names([listing], registry.policy.fee_style)
        return self.xml.root("infData", self._price(listing, registry.till.currency.code))

    def _price(self, listing: Listing, currency: str) -> Xml:
        """§4.1.1: there is no reason here. The lack of a fee says that the command is not permitted."""
        xml, (answer,) = self.xml, listing.answers
        return joined(
            xml.leaf("currency", currency),
            flat_command(xml, answer.question),
            self.write_period(listing, answer),
            NOTHING if listing.reason else fee_elements(xml, answer.fees),
            NOTHING if listing.reason and not listing.is_item else xml.leaf("class", listing.draft_class),
        )


def require_fees(listing: Listing) -> None:
    """For a reply whose schema cannot do without a fee."""
    for answer in listing.answers:
        if answer.reason:
            raise refusals.NoPrice("name", value=listing.name, command=answer.question.command, reason=answer.reason)


def read_question(parent: Part, registry: Registry) -> Question:
    registry.till.require_currency(parent.token_of("currency"))
    return read_flat_question(parent)
