"""A reply as tests read it. No reply gets here without passing the schemas."""

import os
from copy import deepcopy
from functools import cache, cached_property
from pathlib import Path

from lxml import etree

from simulator.epp import grammar
from tests.support.frames import NAMESPACES

EPP, EPP_2001, E164 = NAMESPACES["epp"], "urn:iana:xml:ns:epp-1.0", NAMESPACES["e164"]
_UNPUBLISHED = b"<finance:infData"  # We know of no published schema for it.
_EURID = "http://www.eurid.eu/"


@cache
def schemas():
    """Ours, and the published ones where the reference folder is at hand."""
    published = Path(os.environ.get("EPPSIM_REFERENCE_DIR", ""), "schemas", "further", "all.xsd")
    is_at_hand = "EPPSIM_REFERENCE_DIR" in os.environ and published.is_file()
    return [grammar.schema(), *([etree.XMLSchema(file=str(published))] if is_at_hand else [])]


@cache
def _anywhere(path):
    """Compiling a path, with all the prefixes, takes longer than following it."""
    return etree.XPath(f"//{path}", namespaces=NAMESPACES, regexp=False)


def _into_todays_envelope(root):
    """No schema of the 2001 envelope is at hand, so its shape is checked here, and all else by today's."""

    def found(path):
        return root.xpath(path, namespaces={"old": EPP_2001, "epp": EPP, "e164": E164})

    shown = etree.tostring(root, encoding="unicode")
    names = [etree.QName(each).localname for each in found("/old:epp/old:response/*")]
    assert names in (["result", "unspec", "trID"], ["result", "resData", "unspec", "trID"]), shown
    assert not found("//epp:*[not(ancestor::old:value)] | //old:resData/*[not(self::e164:*)]"), shown
    (unspec,) = found("old:response/old:unspec")
    assert not found("//old:unspec[* or @* or normalize-space()] | old:response/text()[normalize-space()]"), shown
    unspec.getparent().remove(unspec)
    for element in found("//old:*[not(ancestor::old:value)]"):
        element.tag = f"{{{EPP}}}{etree.QName(element).localname}"


def _with_auth_info(root):
    """The E.164 schema requires the authInfo that §3.1.2 withholds from others. A copy gets one, to be validated."""
    path = "//e164:infData[not(e164:authInfo)]"
    if root.xpath(path, namespaces=NAMESPACES):
        root = deepcopy(root)
        for data in root.xpath(path, namespaces=NAMESPACES):
            etree.SubElement(data, f"{{{E164}}}authInfo", type="pw").text = "withheld"
    return root


def _without_eurids(root):
    """The tests in operators/eurid hold those parts to EURid's own schemas."""
    root = deepcopy(root)
    for part in root.xpath("*/*[*[starts-with(namespace-uri(), $uri)]]", uri=_EURID):
        part[:] = [each for each in part if _EURID not in each.tag]
        if not len(part):
            part.getparent().remove(part)
    return root


class Reply:
    """Paths are XPath from anywhere in the frame: "domain:infData/domain:name", "domain:status/@s"."""

    def __init__(self, frame):
        self.frame = frame
        self.root = etree.fromstring(frame)
        self.envelope = etree.QName(self.root).namespace
        if self.envelope == EPP_2001:
            _into_todays_envelope(self.root)
        complete = _with_auth_info(self.root) if E164.encode() in frame else self.root
        complete = _without_eurids(complete) if _EURID.encode() in frame else complete
        for schema in schemas()[:1] if _UNPUBLISHED in frame else schemas():
            assert schema.validate(complete), f"{schema.error_log}\n{frame.decode()}"

    def find(self, path):
        return _anywhere(path)(self.root)

    def all(self, path):
        return [str(found) if isinstance(found, str) else found.text or "" for found in self.find(path)]

    def one(self, path):
        """None if there is none. More than one fails the test."""
        found = self.all(path)
        assert len(found) <= 1, f"{path} occurs {len(found)} times in\n{self}"
        return found[0] if found else None

    @cached_property
    def code(self):
        code = self.one("epp:result/@code")
        return code and int(code)

    @property
    def reason(self):
        return self.one("epp:extValue/epp:reason")

    def expect(self, code):
        assert self.code == code, f"expected {code}:\n{self}"
        return self

    def __repr__(self):
        return etree.tostring(self.root, pretty_print=True, encoding="unicode")
