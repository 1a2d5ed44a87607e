"""The XML namespaces that the simulator knows, and the prefixes that it writes for them."""

_IETF = "urn:ietf:params:xml:ns:"

EPP = _IETF + "epp-1.0"
DOMAIN = _IETF + "domain-1.0"
HOST = _IETF + "host-1.0"
CONTACT = _IETF + "contact-1.0"
SECDNS = _IETF + "secDNS-1.1"
RGP = _IETF + "rgp-1.0"
CHANGE_POLL = _IETF + "changePoll-1.0"


def prefix_of(namespace: str) -> str:
    """By IETF convention, the last part of the name without its version."""
    return namespace.rpartition(":")[2].rpartition("/")[2].rsplit("-", 1)[0]


def split_tag(tag: str) -> tuple[str, str]:
    namespace, _, local = tag.rpartition("}")
    return namespace[1:], local
