"""namestoreExt-1.1: each domain and host command names the top-level domain that it is for, as a sub-product."""

from collections.abc import Collection
from typing import ClassVar

from simulator.epp.command import OBJECT_VERBS
from simulator.epp.mappings.base import Call, Extension, Handler
from simulator.epp.namespaces import DOMAIN, NAMESTORE
from simulator.epp.responses import Result
from simulator.epp.writing import Writer, Xml, joined
from simulator.registry import refusals
from simulator.registry.registry import Registry

xml = Writer(NAMESTORE)
_NO_SUCH_PRODUCT = xml.root("nsExtErrData", xml.leaf("msg", "Specified sub-product does not exist", code=1))
_REQUIRED_ON = tuple(f"{kind}:{verb}" for kind in ("domain", "host") for verb in OBJECT_VERBS)
_ALLOWED_ON = (*(f"contact:{verb}" for verb in OBJECT_VERBS), "balance:info", "poll")


class Namestore(Extension):
    namespace = NAMESTORE
    extends: ClassVar = dict.fromkeys((*_REQUIRED_ON, *_ALLOWED_ON), "namestoreExt")
    surrounds = _REQUIRED_ON

    def joins(self, registry: Registry, selected: Collection[str]) -> bool:
        """A login that leaves the extension out does not escape it."""
        return True

    def around(self, call: Call, proceed: Handler) -> Result:
        if NAMESTORE not in call.extensions:
            return Result.of(refusals.MissingSubProduct(call.command.verb), _NO_SUCH_PRODUCT)
        stated = call.extensions[NAMESTORE]["subProduct"].token
        products = dict.fromkeys(map(sub_product, call.registry.zones.names))
        # Clients write dotCOM, COM and com.
        product = next((each for each in products if stated.lower() in (each.lower(), each[3:].lower())), None)
        if product is None:
            refusal = refusals.UnknownSubProduct("subProduct", value=stated, known=list(products))
            return Result.of(refusal, _NO_SUCH_PRODUCT)
        if call.command.verb == "check":  # It may mix zones.
            result = proceed(call)
            result.extension = joined(result.extension, namestore_element(stated))
            return result
        if call.command.namespace == DOMAIN:  # Hosts are shared by all zones.
            name = call.registry.domains.key(call.body["name"].token)
            if sub_product(name) != product:
                raise refusals.WrongSubProduct("subProduct", value=stated, name=name)
        return proceed(call)


def sub_product(name: str) -> str:
    """That of a zone or a domain, such as dotCOM."""
    return "dot" + name.rpartition(".")[2].upper()


def namestore_element(product: str) -> Xml:
    return xml.root("namestoreExt", xml.leaf("subProduct", product))
