"""fee-0.7, 0.8 and 0.9: each is a small step from the one before."""

from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.fee.elements import answered_period, draft_receipt_element
from simulator.epp.mappings.fee.extension import FeeExtension
from simulator.epp.mappings.fee.terms import Answer, Inquiry, Listing, Receipt
from simulator.epp.mappings.fee.v0_6 import Fee06, read_question
from simulator.epp.namespaces import DOMAIN, FEE_0_7, FEE_0_8, FEE_0_9
from simulator.epp.reading import Part
from simulator.epp.writing import Xml
from simulator.registry import refusals
from simulator.registry.refusals.text import say
from simulator.registry.registry import Registry

ONLY_DOMAINS = say("Only domain names have prices")


class Fee07(Fee06):
    """A restore has no period, and a receipt may have credits."""

    namespace = FEE_0_7

    def write_period(self, listing: Listing, answer: Answer) -> Xml:
        return answered_period(self.xml, listing, answer)

    def write_receipt(self, name: str, receipt: Receipt) -> Xml:
        return draft_receipt_element(self.xml, name, receipt)


class Fee08(Fee07):
    """An info asks for no price, and a transfer shows no account."""

    namespace = FEE_0_8
    extends: ClassVar = FeeExtension.extends

    def write_receipt(self, name: str, receipt: Receipt) -> Xml:
        shown = replace(receipt, balance=None, credit_limit=None) if name == "trnData" else receipt
        return super().write_receipt(name, shown)


class Fee09(Fee08):
    """A question may be about any kind of object (§3.1)."""

    namespace = FEE_0_9
    name_tag = "objID"

    def read_inquiries(self, part: Part, names: list[str], registry: Registry) -> list[Inquiry]:
        return [(_domain_name(each), [read_question(each, registry)]) for each in part.all("object")]


def _domain_name(asked: Part) -> str:
    name = asked["objID"]
    if (asked.attribute("objURI", DOMAIN), name.attribute("element", "name")) != (DOMAIN, "name"):
        raise refusals.NoPrice("objID", value=name.token, command=asked["command"].token, reason=ONLY_DOMAINS)
    return name.token
