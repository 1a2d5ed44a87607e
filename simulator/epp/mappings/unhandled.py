"""unhandled-namespaces-1.0 (RFC 9038): data for a service that the login did not select goes into <extValue>."""

from collections.abc import Collection

from lxml import etree

from simulator.epp.mappings.extensions import Extension
from simulator.epp.namespaces import EPP, UNHANDLED_NAMESPACES, split_tag
from simulator.epp.own.replies import written
from simulator.epp.responses import Result, ext_value
from simulator.epp.writing import NOTHING, Xml, joined
from simulator.registry.refusals.text import say


class UnhandledNamespaces(Extension):
    """It has no elements. Its URI in the greeting announces the practice (§4)."""

    namespace = UNHANDLED_NAMESPACES


def set_aside(result: Result, selected: Collection[str]) -> None:
    """§6: in a poll message, nothing may be left out, and nothing may stop the client from reading on."""
    result.data, unhandled_data = _divided(result.data, selected)
    result.extension, unhandled_extensions = _divided(result.extension, selected)
    result.unhandled = joined(unhandled_data, unhandled_extensions)


def _divided(elements: Xml, selected: Collection[str]) -> tuple[Xml, Xml]:
    kept = unhandled = NOTHING
    for element in etree.fromstring(f'<all xmlns="{EPP}">{elements}</all>'):
        namespace, text = split_tag(str(element.tag))[0], written([element])
        if namespace in selected:
            kept = joined(kept, text)
        else:
            reason = say("{namespace} not in login services", namespace=namespace)
            unhandled = joined(unhandled, ext_value(text, reason, "en"))
    return (kept, unhandled) if unhandled else (elements, NOTHING)
