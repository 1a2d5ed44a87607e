"""Small helpers for XML Schema documents, and compiling some that exist only in memory."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from lxml import etree

from simulator.epp.namespaces import OWN_SCHEMAS
from simulator.epp.reading import Element

XSD = "http://www.w3.org/2001/XMLSchema"
XS = f"{{{XSD}}}"
XML = "http://www.w3.org/XML/1998/namespace"
_REFERENCES = ("type", "base", "ref", "itemType", "memberTypes", "substitutionGroup")


def parser() -> "etree.XMLParser[Element]":
    return etree.XMLParser(
        resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True, remove_pis=True
    )


@cache
def our_roots(namespace: str) -> list[Element]:
    """The <schema> of our own XSD for a namespace, and those of the files that it includes."""
    paths, roots = [OWN_SCHEMAS[namespace]] if namespace in OWN_SCHEMAS else [], []
    for path in paths:
        roots.append(root := etree.fromstring(path.read_bytes(), parser()))
        paths += [path.with_name(node.attrib["schemaLocation"]) for node in root.iterchildren(f"{XS}include")]
    return roots


def resolved(node: Element, name: str) -> tuple[str, str]:
    """A qualified name in one of the node's attributes, as its namespace and its local name."""
    prefix, _, local = name.strip().rpartition(":")
    return XML if prefix == "xml" else node.nsmap.get(prefix or None, ""), local


def references(root: Element) -> Iterator[tuple[Element, str, str, str]]:
    """Each node that names a definition, with the attribute that does, and the definition's namespace and name."""
    for node in root.iter(f"{XS}*"):
        for key in _REFERENCES:
            for name in node.get(key, "").split():
                yield node, key, *resolved(node, name)


def open_envelope(root: Element) -> None:
    """Let an envelope's schema pass whatever it holds of other namespaces, which is validated piece by piece."""
    for wildcard in root.iter(f"{XS}any"):
        wildcard.set("processContents", "skip")


class _Shelf(etree.Resolver):
    def __init__(self, files: Mapping[str, bytes]) -> None:
        self._files = files

    def resolve(self, url: str, public_id: str, context: Any) -> Any:  # type: ignore[override]
        # It always answers, or libxml2 would go and look for the file itself.
        return self.resolve_string(self._files.get(url, b"<missing/>"), context, base_url=url)


def compiled(files: Mapping[str, bytes], namespaces: Mapping[str, str]) -> etree.XMLSchema:
    """`files` are by location, and `namespaces` gives the location of each one to import. No other file is read."""
    reader = parser()
    reader.resolvers.add(_Shelf(files))
    whole = reader.makeelement(f"{XS}schema", targetNamespace="urn:eppsim:whole")
    for namespace, location in namespaces.items():
        node = etree.SubElement(whole, f"{XS}import", schemaLocation=location)
        node.attrib.update({"namespace": namespace} if namespace else {})
    return etree.XMLSchema(whole)
