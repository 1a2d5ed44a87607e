"""How the fee extension works around a domain command, in any version."""

from collections.abc import Collection
from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.base import Call, Extension, Handler
from simulator.epp.mappings.fee import rule, styles
from simulator.epp.mappings.fee.elements import read_offer, receipt_element
from simulator.epp.mappings.fee.terms import Inquiry, Listing, Receipt
from simulator.epp.mappings.launch.extension import changed_application
from simulator.epp.namespaces import FEE_VERSIONS, LAUNCH, RGP, SYNC
from simulator.epp.reading import Part
from simulator.epp.responses import Result
from simulator.epp.writing import Writer, Xml, joined
from simulator.registry import refusals
from simulator.registry.billing.money import ZERO
from simulator.registry.objects.base import Offer
from simulator.registry.registry import Registry

_RECEIPTS = {"create": "creData", "renew": "renData", "transfer": "trnData", "update": "updData", "delete": "delData"}


class FeeExtension(Extension):
    """A version supplies `read_check` and `write_check`, and `write_receipt` where its schema is narrower."""

    extends: ClassVar = {f"domain:{verb}": verb for verb in ("check", "create", "renew", "transfer", "update")}
    surrounds: ClassVar[tuple[str, ...]] = (*extends, "domain:delete")

    def __init__(self) -> None:
        self.xml = Writer(self.namespace)

    def read_check(self, part: Part, names: list[str], registry: Registry) -> list[Inquiry]:
        """`names` are those of the domain check."""
        raise NotImplementedError

    def write_check(self, listings: list[Listing], currency: str, language: str) -> Xml:
        raise NotImplementedError

    def write_receipt(self, name: str, receipt: Receipt) -> Xml:
        return receipt_element(self.xml, name, receipt)

    def joins(self, registry: Registry, selected: Collection[str]) -> bool:
        """RFC 8748 §2: the newest version of the login answers the commands that name none."""
        return self.namespace == next((version for version in FEE_VERSIONS if version in selected), None)

    def around(self, call: Call, proceed: Handler) -> Result:
        part = call.extensions.get(self.namespace)
        if part is None and call.extensions and not call.extensions.keys().isdisjoint(FEE_VERSIONS):
            return proceed(call)  # §2: the command's own version answers it
        if call.command.verb == "check":
            return proceed(call) if part is None else self._check(call, part, proceed)
        if part is None and call.command.verb != "delete" and call.registry.policy.fee_style.receipts != "always":
            return proceed(call)
        if call.command.verb == "transfer" and call.op != "request":
            return self._transfer_query(call, proceed) if call.op == "query" else proceed(call)
        if part is not None:
            _state_offer(call, read_offer(part))
        result, verb = proceed(call), call.command.verb
        return self._with_receipt(result, verb, rule.receipt(call.registry, call.request, verb))

    def _check(self, call: Call, part: Part, proceed: Handler) -> Result:
        result, registry = proceed(call), call.registry
        style = registry.policy.fee_style
        if style.strict_checks:
            styles.require_no_phase(part)
        inquiries = self.read_check(part, call.body.tokens("name"), registry)
        if style.strict_checks:
            styles.require_usual(call, inquiries)
        listings = rule.listings(registry, inquiries, call.request.token)
        if style.itemized:
            listings = [item for listing in listings for item in styles.itemized(listing)]
        prices = self.write_check(listings, registry.till.currency.code, call.audience.language)
        result.extension = joined(result.extension, prices)
        return result

    def _transfer_query(self, call: Call, proceed: Handler) -> Result:
        result = proceed(call)
        terms = rule.transfer_terms(call.registry, call.client, call.body["name"].token)
        return self._with_receipt(result, "transfer", terms)

    def _with_receipt(self, result: Result, verb: str, receipt: Receipt | None) -> Result:
        if receipt is not None:
            result.extension = joined(result.extension, self.write_receipt(_RECEIPTS[verb], receipt))
        return result


def _state_offer(call: Call, offer: Offer) -> None:
    """The rule that charges for the command judges the offer. An update that is free is judged here."""
    registry = call.registry
    if (other := call.request.offer) is not None:  # Another version in the same command has made one.
        registry.till.require_currency(other.currency)
        if other.amount != offer.amount:
            raise refusals.ConflictingFees("fee", one=other.amount, other=offer.amount)
    call.request = replace(call.request, offer=offer)
    if call.command.verb == "update" and not _requests_restore(call) and SYNC not in call.extensions:
        _require_sponsor(call)
        registry.till.require_agreed(offer, ZERO)


def _require_sponsor(call: Call) -> None:
    """RFC 5731 §3.2: a stranger gets 2201, whatever the fee."""
    if LAUNCH in call.extensions:
        changed_application(call)
    else:
        call.registry.domains.sponsored_by(call.client, call.body["name"].token)


def _requests_restore(call: Call) -> bool:
    return RGP in call.extensions and call.extensions[RGP]["restore"].attribute("op") == "request"
