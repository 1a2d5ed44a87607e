"""Parsing a frame, and checking it against schemas/."""

import re
from functools import cache
from importlib.resources import files

from lxml import etree

from simulator.epp.namespaces import EPP, prefix_of
from simulator.epp.reading import Element
from simulator.registry.errors import CommandSyntaxError

_PARSER = etree.XMLParser(
    resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True, remove_pis=True, collect_ids=False
)
_QUALIFIER = re.compile(r"\{(urn:[^{}]*)\}")
_LONGEST_CAUSE = 500


@cache
def schema() -> etree.XMLSchema:
    return etree.XMLSchema(file=str(files("simulator.schemas") / "all.xsd"))


def parse(frame: bytes) -> Element:
    try:
        root = etree.fromstring(frame, _PARSER)
    except etree.XMLSyntaxError as error:
        raise _invalid(error.lineno, " ".join(str(error.msg).split())) from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise CommandSyntaxError("", "a frame must not have a DTD: remove the DOCTYPE declaration")
    return root


def violation(root: Element) -> CommandSyntaxError | None:
    if schema().validate(root):
        return None
    error = schema().error_log[0]
    on_the_line = (element for element in root.iter() if element.sourceline == error.line)
    culprit = next((element for element in on_the_line if error.message.startswith(f"Element '{element.tag!s}'")), None)
    return _invalid(error.line, _QUALIFIER.sub(_as_prefix, error.message)).at(culprit)


def _as_prefix(match: re.Match[str]) -> str:
    return "" if match[1] == EPP else f"{prefix_of(match[1])}:"


def _invalid(line: int | None, cause: str) -> CommandSyntaxError:
    return CommandSyntaxError("", "line {line}: {cause}", line=line or 1, cause=cause[:_LONGEST_CAUSE])
