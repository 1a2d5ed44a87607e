"""Stand-ins for the IETF's schemas, for an operator's files that import one and do not bring it.

Our own XSDs name their types differently, so they cannot be imported in its place.
"""

from collections.abc import Iterable

from simulator.epp.namespaces import CONTACT, DOMAIN, EPP, EPPCOM, HOST, OWN_SCHEMAS
from simulator.epp.own.xsd import XML, XSD
from simulator.epp.reading import Element, local_name

OUR_TYPES, OUR_TYPES_AT = "urn:eppsim:types", "eppsim:types"
# The RFCs' names for the types that our eppcom has too.
_SIMPLE = {
    (EPPCOM, "clIDType"): "identifier",
    (EPPCOM, "labelType"): "dnsName",
    (EPPCOM, "minTokenType"): "nonEmptyToken",
    (EPPCOM, "reasonBaseType"): "shortReasonText",
    (EPPCOM, "roidType"): "repositoryObjectId",
    (EPPCOM, "trStatusType"): "transferStatus",
    (EPP, "trIDStringType"): "transactionId",
    (DOMAIN, "pLimitType"): "periodFrom1To99",
    (DOMAIN, "pUnitType"): "periodUnit",
    (HOST, "addrStringType"): "ipAddressText",
    (HOST, "ipType"): "ipVersion",
    (CONTACT, "postalLineType"): "nonEmptyLine",
    (CONTACT, "optPostalLineType"): "possiblyEmptyLine",
}
_WITH_ATTRIBUTES = {
    (EPPCOM, "pwAuthInfoType"): "objectPassword",
    (EPPCOM, "reasonType"): "shortReason",
    (EPP, "msgType"): "message",
    (DOMAIN, "periodType"): "period",
    (HOST, "addrType"): "ipAddress",
}
_ANY_ATTRIBUTE = '<anyAttribute processContents="skip"/>'
_OWN_ELEMENTS = (
    '<sequence><any namespace="##targetNamespace" processContents="skip" minOccurs="0" maxOccurs="unbounded"/>'
    "</sequence>"
)
# A definition that takes anything, for each use. Where a type has several uses, the first here serves the later ones.
_ANYTHING = {
    "simple": '<simpleType name="{}"><restriction base="string"/></simpleType>',
    "simpleContent": '<complexType name="{}"><simpleContent><extension base="string">'
    f"{_ANY_ATTRIBUTE}</extension></simpleContent></complexType>",
    "complexContent": f'<complexType name="{{}}">{_OWN_ELEMENTS}{_ANY_ATTRIBUTE}</complexType>',
    "type": '<complexType name="{}" mixed="true"><sequence><any processContents="skip" minOccurs="0" '
    f'maxOccurs="unbounded"/></sequence>{_ANY_ATTRIBUTE}</complexType>',
    "element": '<element name="{}"/>',
    "attribute": '<attribute name="{}"/>',
    "group": f'<group name="{{}}">{_OWN_ELEMENTS}</group>',
    "attributeGroup": f'<attributeGroup name="{{}}">{_ANY_ATTRIBUTE}</attributeGroup>',
}
_TYPES = ("simple", "simpleContent", "complexContent", "type")


def has_stand_in(namespace: str) -> bool:
    return namespace in OWN_SCHEMAS or namespace == XML or namespace.startswith("urn:ietf:")


def our_types() -> bytes:
    return OWN_SCHEMAS[EPPCOM].read_bytes().replace(EPPCOM.encode(), OUR_TYPES.encode())


def stand_in(namespace: str, uses: Iterable[tuple[Element, str, str]]) -> tuple[bytes, list[str]]:
    """A schema with each name that a node's attribute uses, and those of the names that take anything."""
    wanted = sorted({(name, _use(node, key)) for node, key, name in uses}, key=lambda each: [*_ANYTHING].index(each[1]))
    definitions: dict[tuple[str, str], str] = {}
    open_names = set()
    for name, use in wanted:
        if not name.replace("-", "_").replace(".", "_").isidentifier():
            continue  # The compiler says what is wrong with it, and where.
        if ours := _SIMPLE.get((namespace, name)):
            text = f'<simpleType name="{name}"><restriction base="our:{ours}"/></simpleType>'
        elif ours := _WITH_ATTRIBUTES.get((namespace, name)):
            text = (
                f'<complexType name="{name}"><simpleContent><extension base="our:{ours}"/></simpleContent>'
                "</complexType>"
            )
        elif namespace == EPPCOM and name != "extAuthInfoType":
            continue  # RFC 5730 §4.2 has no more, so this one is misspelled.
        else:
            text = _ANYTHING[use].format(name)
            open_names.add(name)
        definitions.setdefault((name, "type" if use in _TYPES else use), text)
    schema = (
        f'<schema xmlns="{XSD}" xmlns:our="{OUR_TYPES}" targetNamespace="{namespace}" elementFormDefault="qualified">'
        f'<import namespace="{OUR_TYPES}" schemaLocation="{OUR_TYPES_AT}"/>{"".join(definitions.values())}</schema>'
    )
    return schema.encode(), sorted(open_names)


def _use(node: Element, key: str) -> str:
    kind, parent = local_name(node), node.getparent()
    if key in ("ref", "substitutionGroup") and kind in _ANYTHING:
        return kind
    if key == "base" and parent is not None and local_name(parent) in _ANYTHING:
        return local_name(parent)
    return "type" if kind == "element" else "simple"
