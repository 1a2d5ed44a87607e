"""A folder of schemas: its verdict on a frame, and what it declares."""

from functools import cache

from lxml import etree

from simulator.epp.grammar import composed
from simulator.epp.namespaces import schemas_in
from tests.support.strict_types import STRICT_FILE, strict_schema

XS = "{http://www.w3.org/2001/XMLSchema}"


def namespace_of(element):
    return etree.QName(element).namespace


def local_name(element):
    return etree.QName(element).localname


class Grammar:
    def __init__(self, folder):
        is_ours = (folder / STRICT_FILE.name).exists()
        self.accepts = (composed(schemas_in(folder)) if is_ours else strict_schema(folder)).validate
        paths = sorted((*folder.glob("*.xsd"), *folder.glob("further/*.xsd")))
        self._documents = [etree.parse(path).getroot() for path in paths if path.name != "all.xsd"]
        self.stated = cache(self._stated)
        self._globals = {
            (document.get("targetNamespace"), node.tag, node.get("name")): node
            for document in self._documents
            for node in document.iterfind("*[@name]")
        }

    @property
    def namespaces(self):
        """Those that have elements of their own."""
        return {namespace for namespace, tag, _ in self._globals if tag == XS + "element"}

    def _stated(self, attribute, *tags, namespace=None):
        """What the attribute says on any of these XSD constructs, in one namespace or in all."""
        return {
            node.get(attribute)
            for document in self._documents
            if namespace is None or document.get("targetNamespace") in (namespace, None)
            for tag in tags
            for node in document.iterfind(f".//{XS}{tag}[@{attribute}]")
        }

    def within_reach(self, *namespaces):
        """These, and all that they import in turn. A file that is only included may import for any of them."""
        found = set(namespaces)
        while more := {each for known in found for each in self.stated("namespace", "import", namespace=known)} - found:
            found |= more
        return found

    def declared_paths(self, namespace):
        """Every place for an element or attribute, such as create/period/@unit.

        This follows types and element references, which is all that the published schemas use.
        """
        return {
            path
            for (owner, tag, _), node in self._globals.items()
            if (owner, tag) == (namespace, XS + "element")
            for path in self._paths(node, "")
        }

    def _paths(self, node, path):
        assert node.tag not in (XS + "group", XS + "attributeGroup"), "groups are not followed"
        if node.get("abstract") == "true":  # No frame can hold it.
            return
        if node.tag == XS + "attribute":
            yield f"{path}/@{node.get('name')}"
            return
        if node.tag == XS + "element" and node.get("name"):
            path = f"{path}/{node.get('name')}".lstrip("/")
            yield path
        for attribute, tag in [("type", "complexType"), ("base", "complexType"), ("ref", "element")]:
            prefix, _, name = node.get(attribute, "").rpartition(":")
            target = self._globals.get((node.nsmap.get(prefix or None), XS + tag, name))
            if target is not None:
                yield from self._paths(target, path)
        for child in node.iterchildren(etree.Element):
            yield from self._paths(child, path)


def payloads(frame, namespace):
    """The outermost elements of the namespace in a frame."""
    tag = f"{{{namespace}}}*"
    return [element for element in frame.iter(tag) if next(element.iterancestors(tag), None) is None]


def walk(element, path=""):
    """The element and all below it, each with its path."""
    path = f"{path}/{local_name(element)}".lstrip("/")
    yield path, element
    for child in element.iterchildren(etree.Element):
        yield from walk(child, path)


def used_paths(frames, namespace):
    paths = set()
    for frame in frames:
        for payload in payloads(frame, namespace):
            for path, element in walk(payload):
                paths |= {path, *(f"{path}/@{name}" for name in element.attrib)}
    return paths
