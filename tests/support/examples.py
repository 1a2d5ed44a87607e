"""The published examples, and how a reply is compared with one."""

from lxml import etree

from tests.support.needs import reference_dir

SCHEMA_HINTS = "{http://www.w3.org/2001/XMLSchema-instance}"


class Examples:
    """One folder of the reference examples. Each is known by the number that its file name starts with."""

    def __init__(self, folder):
        paths = (reference_dir() / "examples" / folder).glob("*.xml")
        self.paths = {int(path.name.partition("-")[0]): path for path in paths}

    def frame(self, number, replacing=None):
        """`replacing` maps texts of the example to what a test needs in their place."""
        text = self.paths[number].read_text("utf-8")
        for old, new in (replacing or {}).items():
            assert old in text, f"example {number} does not contain {old}"
            text = text.replace(old, new)
        return text.encode()

    def assert_matches(self, reply, number, replacing=None):
        assert outline(etree.fromstring(reply.frame)) == outline(etree.fromstring(self.frame(number, replacing)))


def outline(element, parents=""):
    """Path, attributes and text of each element in order, less prefixes, layout and the server's own counters."""
    name = etree.QName(element)
    path = f"{parents}/{name.localname}"
    attributes = {key: value for key, value in element.attrib.items() if not key.startswith(SCHEMA_HINTS)}
    if name.localname == "msgQ":
        del attributes["id"]
    text = "" if name.localname == "svTRID" else " ".join((element.text or "").split())
    lines = [(path, name.namespace, attributes, text)]
    for child in element.iterchildren(etree.Element):
        lines += outline(child, path)
    return lines
