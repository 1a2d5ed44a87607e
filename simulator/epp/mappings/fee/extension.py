"""What the fee extension adds to the domain commands, in any version. The `Till` judges the fee that it reads."""

from collections.abc import Collection
from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.extensions import Call, Extension, Terms
from simulator.epp.mappings.fee import rule, styles
from simulator.epp.mappings.fee.elements import read_offer, receipt_element
from simulator.epp.mappings.fee.terms import Inquiry, Listing, Receipt
from simulator.epp.namespaces import FEE_VERSIONS
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry import refusals
from simulator.registry.policy import Policy
from simulator.registry.registry import Registry

_RECEIPTS = {"create": "creData", "renew": "renData", "transfer": "trnData", "update": "updData", "delete": "delData"}


class FeeExtension(Extension):
    """A version supplies `read_inquiries` and `write_check`, and `write_receipt` where its schema is narrower."""

    extends: ClassVar = {f"domain:{verb}": verb for verb in ("check", "create", "renew", "transfer", "update")}
    needs_exact_offer: ClassVar[bool] = False  # RFC 8748 §4 refuses only too little, and some drafts any other amount.

    def __init__(self) -> None:
        self.xml = Writer(self.namespace)

    def read_inquiries(self, part: Part, names: list[str], registry: Registry) -> list[Inquiry]:
        """`names` are those of the domain check."""
        raise NotImplementedError

    def write_check(self, listings: list[Listing], currency: str, language: str) -> Xml:
        raise NotImplementedError

    def write_receipt(self, name: str, receipt: Receipt) -> Xml:
        return receipt_element(self.xml, name, receipt)

    def attends(self, policy: Policy, selected: Collection[str]) -> Collection[str]:
        """RFC 8748 §2: the newest version of the login gives the receipts of commands that name none."""
        if self.namespace != next((version for version in FEE_VERSIONS if version in selected), None):
            return ()
        return [f"domain:{verb}" for verb in _RECEIPTS if verb == "delete" or policy.fee_style.receipts == "always"]

    def read_terms(self, call: Call, part: Part | None, terms: Terms) -> Terms:
        if part is None:
            return terms
        if call.command.verb not in _RECEIPTS or call.op not in ("", "request"):
            return replace(terms, names_fee=True)
        offer = read_offer(part, self.needs_exact_offer)
        if (other := terms.offer) is not None:  # Another version in the same command has made one.
            call.registry.till.require_currency(other.currency)
            if other.amount != offer.amount:
                raise refusals.ConflictingFees("fee", one=other.amount, other=offer.amount)
            offer = replace(offer, must_be_exact=offer.must_be_exact or other.must_be_exact)
        return replace(terms, names_fee=True, offer=offer)

    def write(self, call: Call, part: Part | None, subject: object) -> Xml:
        verb = call.command.verb
        if part is None and call.terms.names_fee:  # §2: the command's own version answers it.
            return NOTHING
        if verb == "check" and part is not None:
            return self._prices(call, part)
        if call.op in ("", "request"):
            receipt = rule.receipt(call.registry, call.request, verb)
        elif call.op == "query":
            receipt = rule.transfer_terms(call.registry, call.client, call.body["name"].token)
        else:
            return NOTHING
        return NOTHING if receipt is None else self.write_receipt(_RECEIPTS[verb], receipt)

    def _prices(self, call: Call, part: Part) -> Xml:
        registry, style = call.registry, call.registry.policy.fee_style
        if style.strict_checks:
            styles.require_no_phase(part, call.registry.policy.refuse)
        inquiries = self.read_inquiries(part, call.body.tokens("name"), registry)
        if style.strict_checks:
            styles.require_usual(call, inquiries)
        listings = rule.listings(registry, inquiries, call.request.token)
        if style.itemized:
            listings = [item for listing in listings for item in styles.itemized(listing)]
        listings = styles.with_class_names(listings, style)
        return self.write_check(listings, registry.till.currency.code, call.audience.language)
