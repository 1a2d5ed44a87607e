"""Slips that a lenient registry takes although the schemas forbid them.

Each repair runs before validation, mends only the slip that it knows, and says what it did. Anything else that is
wrong with the same element stays, and is refused as usual.
"""

import re
from collections.abc import Callable, Iterator

from lxml import etree

from simulator.epp.namespaces import BRORG, CONTACT, DOMAIN, EPP
from simulator.epp.reading import Element, collapsed
from simulator.registry.addresses import Address, canonical
from simulator.registry.names import is_within
from simulator.registry.refusals.codes import Refusal

Repair = Callable[[Element], Iterator[str]]  # takes the <epp> element

_PREFIXES = {"epp": EPP, "domain": DOMAIN, "contact": CONTACT, "brorg": BRORG}
_WITHOUT_PLUS = re.compile(r"[0-9]{1,3}\.[0-9]{1,14}")
_LONGEST_ID, _LONGEST_THROW_AWAY_ID = 16, 255


def voice_without_plus(root: Element) -> Iterator[str]:
    for voice in _found(root, "*/*//contact:voice"):
        if _WITHOUT_PLUS.fullmatch(number := collapsed(voice.text)):
            voice.text = f"+{number}"
            yield "the telephone number has no plus sign"


def create_without_auth_info(root: Element) -> Iterator[str]:
    for prefix in ("domain", "contact"):
        for create in _found(root, f"epp:create/{prefix}:create"):
            namespace = f"{{{_PREFIXES[prefix]}}}"
            if create.find(f"{namespace}authInfo") is None:
                empty = etree.SubElement(create, f"{namespace}authInfo")
                etree.SubElement(empty, f"{namespace}pw")
                if (disclose := create.find(f"{namespace}disclose")) is not None:  # it must stay the last
                    disclose.addprevious(empty)
                yield "the create has no authInfo"


def long_throw_away_id(root: Element) -> Iterator[str]:
    """The id means nothing in a create, and in a command that names an organization instead."""
    names_organization = any(_found(root, f"epp:extension/brorg:{verb}") for verb in ("info", "update", "delete"))
    for element in _found(root, "*/*/contact:id" if names_organization else "epp:create/*/contact:id"):
        if _LONGEST_ID < len(sent := collapsed(element.text)) <= _LONGEST_THROW_AWAY_ID:
            element.text = sent[:_LONGEST_ID]
            yield f"the contact id has more than {_LONGEST_ID} characters"


def empty_responsible(root: Element) -> Iterator[str]:
    for element in _found(root, "epp:extension//brorg:responsible"):
        if not element.text and not element.attrib and _removed(element):
            yield "brorg:responsible is empty"


def address_outside_the_domain(root: Element) -> Iterator[str]:
    """Such an address can never be glue, so it is left out."""
    for body in _found(root, "*/domain:*"):
        name = collapsed(body.findtext("domain:name", namespaces=_PREFIXES)).lower()
        for server in body.iterfind(".//domain:hostAttr", _PREFIXES):
            host = collapsed(server.findtext("domain:hostName", namespaces=_PREFIXES)).lower()
            addresses = [] if is_within(host, name) else server.findall("domain:hostAddr", _PREFIXES)
            if addresses and all(map(_is_an_address, addresses)) and all(map(_removed, addresses)):
                yield "a name server outside the domain has an address, which was left out"


def _found(root: Element, path: str) -> list[Element]:
    return root.findall(f"epp:command/{path}", _PREFIXES)


def _is_an_address(element: Element) -> bool:
    if dict(element.attrib) not in ({}, {"ip": "v4"}, {"ip": "v6"}):
        return False
    try:
        canonical([Address(collapsed(element.text), "v6" if element.get("ip") == "v6" else "v4")], "hostAddr")
    except Refusal:
        return False
    return True


def _removed(element: Element) -> bool:
    """An element with children or with text behind it stays, or removing it would hide that they are there."""
    parent = element.getparent()
    if parent is None or len(element) or collapsed(element.tail):
        return False
    parent.remove(element)
    return True
