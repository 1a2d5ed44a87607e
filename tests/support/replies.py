"""A reply as tests read it. No reply gets here without passing the schemas."""

import os
from functools import cache
from pathlib import Path

from lxml import etree

from tests.support.frames import NAMESPACES

OWN_SCHEMAS = Path(__file__).parents[2] / "schemas" / "all.xsd"


@cache
def schemas():
    """Ours, and the published ones where the reference folder is at hand."""
    published = Path(os.environ.get("EPPSIM_REFERENCE_DIR", ""), "schemas", "all.xsd")
    paths = [OWN_SCHEMAS, published] if "EPPSIM_REFERENCE_DIR" in os.environ and published.is_file() else [OWN_SCHEMAS]
    return [etree.XMLSchema(file=str(path)) for path in paths]


class Reply:
    """Paths are XPath from anywhere in the frame: "domain:infData/domain:name", "domain:status/@s"."""

    def __init__(self, frame):
        self.frame = frame
        self.root = etree.fromstring(frame)
        for schema in schemas():
            assert schema.validate(self.root), f"{schema.error_log}\n{frame.decode()}"

    def find(self, path):
        return self.root.xpath(f"//{path}", namespaces=NAMESPACES)

    def all(self, path):
        return [str(found) if isinstance(found, str) else found.text or "" for found in self.find(path)]

    def one(self, path):
        """None if there is none. More than one fails the test."""
        found = self.all(path)
        assert len(found) <= 1, f"{path} occurs {len(found)} times in\n{self}"
        return found[0] if found else None

    @property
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
