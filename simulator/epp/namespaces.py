"""The XML namespaces that the simulator knows, and the prefixes that it writes for them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any

_IETF = "urn:ietf:params:xml:ns:"
_VERISIGN = "http://www.verisign.com/epp/"

EPP = _IETF + "epp-1.0"
EPPCOM = _IETF + "eppcom-1.0"
DOMAIN = _IETF + "domain-1.0"
HOST = _IETF + "host-1.0"
CONTACT = _IETF + "contact-1.0"
SECDNS = _IETF + "secDNS-1.1"
RGP = _IETF + "rgp-1.0"
CHANGE_POLL = _IETF + "changePoll-1.0"
UNHANDLED_NAMESPACES = _IETF + "epp:unhandled-namespaces-1.0"
ALLOCATION_TOKEN = _IETF + "allocationToken-1.0"
LOGIN_SEC = _IETF + "epp:loginSec-1.0"
SECURE_AUTH_INFO = _IETF + "epp:secure-authinfo-transfer-1.0"
MAINTENANCE = _IETF + "epp:maintenance-1.0"
TTL = _IETF + "epp:ttl-1.0"
IDN = _IETF + "idn-1.0"
MARK = _IETF + "mark-1.0"
SIGNED_MARK = _IETF + "signedMark-1.0"
XMLDSIG = "http://www.w3.org/2000/09/xmldsig#"
LAUNCH = _IETF + "launch-1.0"
FEE = _IETF + "epp:fee-1.0"
FEE_0_5 = _IETF + "fee-0.5"
FEE_0_6 = _IETF + "fee-0.6"
FEE_0_7 = _IETF + "fee-0.7"
FEE_0_8 = _IETF + "fee-0.8"
FEE_0_9 = _IETF + "fee-0.9"
FEE_0_11 = _IETF + "fee-0.11"
FEE_0_12 = _IETF + "fee-0.12"
FEE_0_23 = _IETF + "fee-0.23"
FEE_VERSIONS = (FEE, FEE_0_23, FEE_0_12, FEE_0_11, FEE_0_9, FEE_0_8, FEE_0_7, FEE_0_6, FEE_0_5)  # newest first
CHARGE = "http://www.unitedtld.com/epp/charge-1.0"
FINANCE = "http://www.unitedtld.com/epp/finance-1.0"
PRICING = (*FEE_VERSIONS, CHARGE)  # the extensions in which a client can agree to a price
SECDNS_1_0 = _IETF + "secDNS-1.0"
BRDOMAIN = _IETF + "brdomain-1.0"
BRORG = _IETF + "brorg-1.0"
ASN = _IETF + "asn-1.0"
IP_NETWORK = _IETF + "ipnetwork-1.0"
E164_EPP = _IETF + "e164epp-1.0"
E164 = "urn:iana:xml:ns:e164-1.0"
EPP_2001 = "urn:iana:xml:ns:epp-1.0"
NAMESTORE = "http://www.verisign-grs.com/epp/namestoreExt-1.1"
IDN_LANG = _VERISIGN + "idnLang-1.0"
SYNC = _VERISIGN + "sync-1.0"
WHOIS_INF = _VERISIGN + "whoisInf-1.0"
BALANCE = _VERISIGN + "balance-1.0"
LOW_BALANCE_POLL = _VERISIGN + "lowbalance-poll-1.0"
RGP_POLL = _VERISIGN + "rgp-poll-1.0"

# An operator's file may serve these by its own rules or kept data, which then take the place of our mapping.
REPLACEABLE = frozenset((FEE_0_7, FEE_0_8, FEE_0_9, FEE_0_23, CHARGE, FINANCE, TTL, MAINTENANCE))


def short_name(namespace: str) -> str:
    """The last part of a URI, such as `rgp-1.0`."""
    return namespace.rpartition(":")[2].rpartition("/")[2]


def meant_by(listed: str) -> str:
    """The namespace that a URI in a greeting stands for. Some add a schema's location, or leave out the version."""
    uri = listed.partition(" ")[0]
    return f"{uri}-1.0" if re.fullmatch(f"{_IETF}[A-Za-z]+", uri) else uri


@lru_cache(maxsize=64)
def prefix_of(namespace: str) -> str:
    """Return the namespace's usual prefix: by IETF convention, the last part of its name without the version."""
    return short_name(namespace).rsplit("-", 1)[0]


class _SplitTags(dict[Any, tuple[str, str]]):
    """Frames repeat the same few tags. A client may send any number of any length, so not all are remembered."""

    def __missing__(self, tag: str) -> tuple[str, str]:
        namespace, _, local = tag.rpartition("}")
        if len(tag) < 200:
            if len(self) > 2000:
                self.clear()
            self[tag] = namespace[1:], local
        return namespace[1:], local


split_tag = _SplitTags().__getitem__  # an element's tag, as its namespace and its local name


def schemas_in(folder: Path) -> dict[str, Path]:
    """Each XSD by its target namespace. Files without one are parts that the others include."""
    found = {path: re.search(rb'targetNamespace="(.+?)"', path.read_bytes()) for path in sorted(folder.glob("*.xsd"))}
    return {target[1].decode(): path for path, target in found.items() if target}


def prefixes_for(namespaces: Iterable[str]) -> dict[str, str]:
    """The prefixes for XPath that users write. eppcom needs none, because it has only types."""
    prefixes: dict[str, str] = {}
    for namespace in (*namespaces, EPP_2001):
        prefix = _OTHER_PREFIXES.get(namespace) or prefix_of(namespace)
        if namespace != EPPCOM and prefixes.setdefault(prefix, namespace) != namespace:
            raise ValueError(f"{prefixes[prefix]} and {namespace} would share the prefix {prefix}")
    return prefixes


# Further versions of a namespace, and those whose specification uses another prefix than their name gives.
_OTHER_PREFIXES = {
    EPP_2001: "epp2001",
    SECDNS_1_0: "secDNS10",
    FEE_0_5: "fee05",
    FEE_0_6: "fee06",
    FEE_0_7: "fee07",
    FEE_0_8: "fee08",
    FEE_0_9: "fee09",
    FEE_0_11: "fee011",
    FEE_0_12: "fee012",
    FEE_0_23: "fee023",
    MAINTENANCE: "maint",
    SIGNED_MARK: "smd",
    XMLDSIG: "ds",
}
SCHEMA_FOLDER = Path(str(files("simulator.schemas")))
OWN_SCHEMAS = schemas_in(SCHEMA_FOLDER)
PREFIXES = prefixes_for(OWN_SCHEMAS)
