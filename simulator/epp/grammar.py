"""Parsing a frame, and checking it against schemas/."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path

from lxml import etree

from simulator.epp.namespaces import EPP, OWN_SCHEMAS, prefix_of
from simulator.epp.reading import Element
from simulator.registry import refusals
from simulator.registry.refusals.codes import CommandSyntaxError, PolicyViolation

_PARSER = etree.XMLParser(
    resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True, remove_pis=True, collect_ids=False
)
_QUALIFIER = re.compile(r"\{(urn:[^{}]*)\}")
_ANY_QUALIFIER = re.compile(r"\{((?:urn|https?):[^{}]*)\}")
_FIRST_STEP = re.compile("^/[^/]*")
_NAMED_STEP = re.compile(r"/([^/*\[]+)")
_QUOTED_INPUT = re.compile(r"\n.*|: <!--.*|(?<=^Entity) '.*?'", re.DOTALL)  # it may be part of a password
_ADVICE_FOR_US = re.compile(r",? (use|try) XML_PARSE_HUGE( option)?")
_LONGEST_CAUSE = 500
_XS = "{http://www.w3.org/2001/XMLSchema}"
# The validator's time grows with the square of the faults that it finds, and other sessions would wait.
MOST_ELEMENTS, MOST_ATTRIBUTES = 5000, 2000
ALWAYS_SMALL_ENOUGH = len("<a/>") * MOST_ATTRIBUTES  # bytes: a frame of this size cannot pass either limit


@cache
def schema() -> etree.XMLSchema:
    return composed(OWN_SCHEMAS)


def composed(sources: Mapping[str, Path]) -> etree.XMLSchema:
    """One grammar from an XSD for each target namespace.

    libxml2 keeps the first file that it meets for a namespace. Each source is therefore loaded before the files that
    import its namespace, so that it counts whatever location they give. This fails only in a cycle of imports.
    """
    whole, waiting = etree.Element(_XS + "schema"), dict(sources)

    def load(namespace: str) -> None:
        if path := waiting.pop(namespace, None):
            for needed in etree.fromstring(path.read_bytes(), _PARSER).iterfind(_XS + "import"):
                load(needed.get("namespace", ""))
            etree.SubElement(whole, _XS + "import", namespace=namespace, schemaLocation=path.absolute().as_uri())

    for namespace in (EPP, *sources):  # EPP is first because the files that ours include import it too.
        load(namespace)
    return etree.XMLSchema(whole)


def parse(frame: bytes) -> Element:
    try:
        root = etree.fromstring(frame, _PARSER)
    except etree.XMLSyntaxError as error:
        _require_no_errors()
        raise _invalid(error.lineno, str(error.msg)) from None
    if _PARSER.error_log:  # lxml lets a namespace error pass when a warning follows it
        _require_no_errors()
    if root.getroottree().docinfo.internalDTD is not None:
        raise refusals.DtdNotAllowed()
    return root


def excess(root: Element) -> PolicyViolation | None:
    elements = list(islice(root.iter(), MOST_ELEMENTS + 1))
    declarations = sum(1 for _ in islice(etree.iterwalk(root, events=("start-ns",)), MOST_ATTRIBUTES + 1))
    if len(elements) > MOST_ELEMENTS or declarations + sum(len(each.attrib) for each in elements) > MOST_ATTRIBUTES:
        return refusals.FrameTooComplex(elements=MOST_ELEMENTS, attributes=MOST_ATTRIBUTES)
    return None


def violation(
    root: Element,
    judge: etree.XMLSchema | None = None,
    prefix: Callable[[str], str] | None = None,
    forgiven: Collection[str] = (),
) -> CommandSyntaxError | None:
    """`root` may be a part of a frame. `prefix` shortens a namespace, and `forgiven` are libxml2's types of error."""
    judge = schema() if judge is None else judge
    if judge.validate(root):
        return None
    if (error := next((each for each in judge.error_log if each.type_name not in forgiven), None)) is None:
        return None
    culprit = None
    with suppress(etree.XPathError, UnicodeError):  # libxml2 cuts a long name short, even inside a character
        culprit = _element_at(root, error.path or "")
    if prefix is None:
        return _invalid(error.line, _QUALIFIER.sub(_as_prefix, error.message)).at(culprit)
    return _invalid(error.line, _ANY_QUALIFIER.sub(lambda found: prefix(found[1]), error.message)).at(culprit)


def _require_no_errors() -> None:
    for error in _PARSER.error_log.filter_from_errors():
        cause = _ADVICE_FOR_US.sub("", _QUOTED_INPUT.sub("", error.message)).strip()
        raise _invalid(error.line, f"{cause} (column {error.column})")


def _element_at(root: Element, path: str) -> Element | None:
    """libxml2 spells a path with the frame's own prefixes, which may be bound anew at each step."""
    found = root.xpath(_NAMED_STEP.sub(r"/*[name()='\1']", _FIRST_STEP.sub(".", path)))
    return found[0] if isinstance(found, list) and found and isinstance(found[0], Element) else None


def _as_prefix(match: re.Match[str]) -> str:
    return "" if match[1] == EPP else f"{prefix_of(match[1])}:"


def _invalid(line: int | None, cause: str) -> CommandSyntaxError:
    return refusals.InvalidXml(line=line or 1, cause=cause[:_LONGEST_CAUSE])
