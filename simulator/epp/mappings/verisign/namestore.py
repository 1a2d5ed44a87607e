"""namestoreExt-1.1: each domain and host command names the top-level domain that it is for, as a sub-product."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import ClassVar

from lxml import etree

from simulator.epp.command import OBJECT_VERBS, read_command
from simulator.epp.mappings.extensions import Call, Extension, Terms
from simulator.epp.namespaces import DOMAIN, EPP, HOST, NAMESTORE
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry import refusals
from simulator.registry.policy import Policy
from simulator.registry.refusals.codes import Refusal

xml = Writer(NAMESTORE)
_NO_SUCH_PRODUCT = xml.root("nsExtErrData", xml.leaf("msg", "Specified sub-product does not exist", code=1))
_REQUIRED_ON = tuple(f"{kind}:{verb}" for kind in ("domain", "host") for verb in OBJECT_VERBS)
_ALLOWED_ON = (*(f"contact:{verb}" for verb in OBJECT_VERBS), "balance:info", "poll")


class Namestore(Extension):
    namespace = NAMESTORE
    extends: ClassVar = dict.fromkeys((*_REQUIRED_ON, *_ALLOWED_ON), "namestoreExt")

    def attends(self, policy: Policy, selected: Collection[str]) -> Collection[str]:
        """A login that leaves the extension out does not escape it."""
        return _REQUIRED_ON

    def read_terms(self, call: Call, part: Part | None, terms: Terms) -> Terms:
        command = call.command
        if command.namespace not in (DOMAIN, HOST):
            return terms
        if part is None:
            call.registry.policy.refuse(refusals.MissingSubProduct(command.verb))
            return terms
        stated, products = part.token_of("subProduct") or "", _products(call.registry.zones.names)
        if (product := products.get(stated.lower())) is None:
            call.registry.policy.refuse(
                refusals.UnknownSubProduct("subProduct", value=stated, known=list(dict.fromkeys(products.values())))
            )
        # A check may mix zones, and hosts serve them all.
        elif command.namespace == DOMAIN and command.verb != "check":
            name = call.registry.domains.key(call.body.token_of("name") or "")
            if sub_product(name) != product:
                call.registry.policy.refuse(refusals.WrongSubProduct("subProduct", value=stated, name=name))
        return terms

    def write(self, call: Call, part: Part | None, subject: object) -> Xml:
        if part is None or call.command.verb != "check" or call.command.namespace not in (DOMAIN, HOST):
            return NOTHING
        return namestore_element(part.token_of("subProduct") or "")

    def explain(self, call: Call, part: Part | None, refusal: Refusal) -> Xml:
        is_ours = isinstance(refusal, refusals.MissingSubProduct | refusals.UnknownSubProduct)
        return _NO_SUCH_PRODUCT if is_ours else NOTHING


@lru_cache(maxsize=16)
def _products(zones: tuple[str, ...]) -> dict[str, str]:
    """Each sub-product by its spellings in lower case. Clients write dotCOM, COM and com."""
    return {spelling.lower(): each for each in map(sub_product, zones) for spelling in (each, each[3:])}


def routing(name: str, zones: Sequence[str]) -> Xml:
    """The extension that a client sends with a command on this domain or host."""
    products = [sub_product(zone) for zone in zones]
    return namestore_element(sub_product(name) if sub_product(name) in products else products[0])


def routed(frame: bytes, zones: Sequence[str]) -> bytes:
    """Add the extension to a frame that needs it and lacks it. Any other frame stays as it is."""
    command = read_command(frame)
    if command.problem or command.body is None or command.namespace not in (DOMAIN, HOST):
        return frame
    if any(etree.QName(each).namespace == NAMESTORE for each in command.extensions):
        return frame
    root = command.body.getroottree().getroot()
    if not command.extensions:
        root[0].insert(1, root.makeelement(f"{{{EPP}}}extension"))
    root[0][1].append(etree.fromstring(routing(command.subjects[0], zones)))
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True)


def sub_product(name: str) -> str:
    """That of a zone or a domain, such as dotCOM."""
    return "dot" + name.rpartition(".")[2].upper()


@lru_cache(maxsize=16)
def namestore_element(product: str) -> Xml:
    return xml.root("namestoreExt", xml.leaf("subProduct", product))
