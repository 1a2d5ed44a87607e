"""An operator's XSDs as they are distributed, made into one grammar. Only the given texts are ever read."""

import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from simulator.epp.own.stand_ins import OUR_TYPES_AT, has_stand_in, our_types, stand_in
from simulator.epp.own.xsd import XS, XSD, compiled, open_envelope, parser, references
from simulator.epp.reading import Element

# A DOCTYPE is cut out, so that no entity has a meaning. Its line breaks stay.
_PROLOG = re.compile(
    r"""\A(?>\s|<\?.*?\?>|<!--.*?-->)*+"""
    r"""(?:<!DOCTYPE(?>"[^"]*"|'[^']*'|\[(?><!--.*?-->|"[^"]*"|'[^']*'|[^]])*+]|[^>])*+>)?""",
    re.DOTALL,
)
_INCLUDES = (f"{XS}include", f"{XS}redefine")
_AT = "eppsim:"


class SchemaError(Exception):
    def __init__(self, index: int, line: int | None, cause: str) -> None:
        self.index, self.line, self.cause = index, line or 1, cause  # `index` is the file's place among those given


class TheirSchemas(NamedTuple):
    roots: Mapping[str, list[Element]] = {}  # for each namespace, its <schema> elements, the included ones too
    grammar: etree.XMLSchema | None = None
    notes: tuple[str, ...] = ()


NO_SCHEMAS = TheirSchemas()


@dataclass(eq=False)
class _File:
    index: int
    name: str
    root: Element
    includes: "list[_File]" = field(default_factory=list)

    @property
    def namespace(self) -> str:
        return self.root.get("targetNamespace", "").strip()

    def with_included(self) -> "list[_File]":
        found = [self]
        for each in found:
            found += [other for other in dict.fromkeys(each.includes) if other not in found]
        return found

    def definitions(self) -> set[tuple[str, str]]:
        nodes = (node for each in self.with_included() if each.namespace for node in each.root)
        return {(str(node.tag), name) for node in nodes if (name := node.get("name"))}


@lru_cache(maxsize=16)  # A reset, or another load of the same files, compiles nothing.
def their_schemas(texts: tuple[tuple[str, str], ...]) -> TheirSchemas:
    """Takes each file's name and text."""
    files = [_File(index, name, _parsed(index, text)) for index, (name, text) in enumerate(texts)]
    for file in files:
        _link_includes(file, files)
    notes: list[str] = []
    chosen = _chosen(files, notes)
    used = {
        ns: list(dict.fromkeys(part for top in tops for part in top.with_included())) for ns, tops in chosen.items()
    }
    locations = {namespace: f"{_AT}namespace-{index}" for index, namespace in enumerate(chosen)}
    shelf = {locations[namespace]: _including(namespace, tops) for namespace, tops in chosen.items()}
    parts = list(dict.fromkeys(part for each in used.values() for part in each))
    for index, (namespace, text) in enumerate(_stand_ins(parts, chosen, notes).items()):
        locations[namespace] = f"{_AT}stand-in-{index}"
        shelf |= {locations[namespace]: text, OUR_TYPES_AT: our_types()}
    for file in parts:
        _link_imports(file, locations)
        if file.root.find(f"{XS}element[@name='epp']") is not None:
            for part in file.with_included():
                open_envelope(part.root)
    shelf |= {f"{_AT}{file.index}": etree.tostring(file.root) for file in parts}
    try:
        grammar = compiled(shelf, locations)
    except etree.XMLSchemaParseError as error:
        raise _placed(error, parts) from None
    return TheirSchemas({ns: [part.root for part in each] for ns, each in used.items()}, grammar, tuple(notes))


def _parsed(index: int, text: str) -> Element:
    text = _PROLOG.sub(lambda found: "\n" * found[0].count("\n"), text.lstrip("\ufeff"), count=1)
    try:
        root = etree.fromstring(text.encode(errors="replace"), parser())
    except etree.XMLSyntaxError as error:
        advice = ". No entity is expanded: write its value in its place" if "Entity '" in str(error.msg) else ""
        raise SchemaError(
            index, error.lineno, f"is not XML: {str(error.msg).rpartition(', line')[0]}{advice}"
        ) from None
    if root.tag != f"{XS}schema":
        raise SchemaError(index, root.sourceline, f"is not an XML Schema: it does not start with <schema> of {XSD}")
    return root


def _located(location: str, file: _File, files: list[_File]) -> _File | None:
    """The file at that path, or else one of that name, since a location may be a URL or from another layout."""
    path = unquote(location.strip()).replace("\\", "/")
    whole = posixpath.normpath(posixpath.join(posixpath.dirname(file.name), path))
    name = posixpath.basename(path).lower()
    named = [each for each in files if each is not file and posixpath.basename(each.name).lower() == name]
    return max(named, key=lambda each: (posixpath.normpath(each.name) == whole, each.index), default=None)


def _link_includes(file: _File, files: list[_File]) -> None:
    for node in file.root.iterchildren(*_INCLUDES):
        location = node.get("schemaLocation", "")
        if (included := _located(location, file, files)) is None:
            cause = f"includes {location}, which is not among the schemas: name it too, since no other file is read"
            raise SchemaError(file.index, node.sourceline, cause)
        file.includes.append(included)
        node.set("schemaLocation", f"{_AT}{included.index}")


def _chosen(files: list[_File], notes: list[str]) -> dict[str, list[_File]]:
    """The files that make up each namespace. Of two that define the same name, one is left out.

    The later folder wins. Within a folder, the file that another one imports does, or else the later one.
    """
    imports = [(node, file) for file in files for node in file.root.iterchildren(f"{XS}import")]
    imported = {_located(node.get("schemaLocation", ""), file, files) for node, file in imports}
    folders = {posixpath.dirname(file.name): file.index for file in files}
    reach = {file: file.with_included() for file in files}
    wants_no_namespace = any(not node.get("namespace") for node, _ in imports)
    chosen: dict[str, list[_File]] = {}
    for file in sorted(files, key=lambda f: (folders[posixpath.dirname(f.name)], f in imported, f.index), reverse=True):
        holders = (other for other in files if other.namespace or not file.namespace)
        is_a_part = any(file in reach[other] and other not in reach[file] for other in holders)
        if is_a_part or not (file.namespace or (wants_no_namespace and file in imported)):
            continue  # A file without a namespace that nothing uses only gathers the others.
        others = chosen.setdefault(file.namespace, [])
        if any(file in reach[other] for other in others):
            continue
        own = file.definitions()
        shared = {each for part in reach[file] if any(part in reach[o] for o in others) for each in part.definitions()}
        rival = next((other for other in others if (own - shared) & other.definitions()), None)
        if rival is None:
            others.append(file)
        elif etree.tostring(rival.root) != etree.tostring(file.root):
            notes.append(f"{file.name} is not used, because {rival.name} defines {file.namespace} too")
    return chosen


def _including(namespace: str, files: list[_File]) -> bytes:
    root = etree.Element(f"{XS}schema", {"targetNamespace": namespace} if namespace else {})
    for file in files:
        etree.SubElement(root, f"{XS}include", schemaLocation=f"{_AT}{file.index}")
    return etree.tostring(root)


def _stand_ins(parts: list[_File], chosen: Mapping[str, object], notes: list[str]) -> dict[str, bytes]:
    lacking: dict[str, list[tuple[Element, str, str]]] = {}
    for file in parts:
        for node, key, namespace, name in references(file.root):
            if namespace not in (XSD, "", *chosen):
                if not has_stand_in(namespace):
                    cause = f"uses {name} of {namespace}, which none of the schemas defines: name its file too"
                    raise SchemaError(file.index, node.sourceline, cause)
                lacking.setdefault(namespace, []).append((node, key, name))
    texts = {}
    for namespace, uses in lacking.items():
        texts[namespace], open_names = stand_in(namespace, uses)
        if open_names:
            notes.append(f"what the schemas take from {namespace} is not validated without it: {', '.join(open_names)}")
    return texts


def _link_imports(file: _File, locations: Mapping[str, str]) -> None:
    for node in file.root.iterchildren(f"{XS}import"):
        node.attrib.pop("schemaLocation", "")
        if location := locations.get(node.get("namespace", "").strip()):
            node.set("schemaLocation", location)


def _placed(error: etree.XMLSchemaParseError, parts: list[_File]) -> SchemaError:
    """The compiler read a copy whose tags are each on one line, so its line numbers are not the file's."""
    by_location = {f"{_AT}{file.index}": file for file in parts}
    errors = list(error.error_log.filter_from_errors())
    first = next((each for each in errors if each.filename in by_location), None)
    cause = (first.message if first else str(error)).replace(XS, "").strip()
    cause = re.sub(f"{_AT}[0-9]+", lambda found: by_location[found[0]].name, cause)
    if first is None:
        return SchemaError(parts[0].index, 1, f"does not compile: {cause}")
    file = by_location[first.filename]
    pairs = zip(etree.fromstring(etree.tostring(file.root), parser()).iter(), file.root.iter(), strict=True)
    line = next((own.sourceline for copy, own in pairs if copy.sourceline == first.line), 1)
    return SchemaError(file.index, line, f"does not compile: {cause}")
