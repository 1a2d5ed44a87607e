"""Reads a command at a registry that has schemas or namespaces of its own.

The envelope, the object's element and each extension are validated one by one, each by the schema that it has.
"""

import re
from collections.abc import Collection
from copy import deepcopy
from datetime import date
from functools import cache

from lxml import etree

from simulator.epp import grammar
from simulator.epp.command import OBJECT_VERBS, Command
from simulator.epp.namespaces import CONTACT, DOMAIN, EPP, HOST, OWN_SCHEMAS, SCHEMA_FOLDER, split_tag
from simulator.epp.own.dialect import OwnDialect
from simulator.epp.own.surplus import surplus
from simulator.epp.own.xsd import compiled, open_envelope, parser
from simulator.epp.reading import Element, Part, collapsed, local_name
from simulator.registry import refusals
from simulator.registry.refusals.codes import Refusal

# These mappings read whatever they are given. Any other relies on our schema for all but the length of a text.
_TOLERANT = (DOMAIN, CONTACT, HOST)
_LENGTHS = ("SCHEMAV_CVC_LENGTH_VALID", "SCHEMAV_CVC_MINLENGTH_VALID", "SCHEMAV_CVC_MAXLENGTH_VALID")
_WRAPPED = {"authInfo": "pw", "ns": "hostObj"}  # The drafts before RFC 3731 had the text right in these.
_PERIOD = re.compile(r"\+?0*[1-9][0-9]{0,3}")
_DATE = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}(Z|[+-][01][0-9]:[0-9]{2})?")
_MOST_NOTES = 20


class OwnReader:
    def __init__(self, own: OwnDialect, foreign: Collection[str], ignored: Collection[str]) -> None:
        self._own, self._renaming, self._theirs = own, own.renaming, own.schemas
        self.foreign, self._unjudged = foreign, {*foreign, *ignored}

    def prefix_of(self, namespace: str) -> str:
        return self._own.prefix_of(namespace)

    def renamed(self, command: Command, came: Element) -> Element:
        if not self._renaming:
            return came
        envelope = split_tag(came.tag)[0]
        if local_name(came) != "epp" or (EPP in self._renaming.usual and self._renaming.pairs.get(envelope) != EPP):
            raise refusals.WrongRootElement(namespace=self._renaming.theirs(EPP), tag=came.tag)
        used = [envelope, *(split_tag(piece.tag)[0] for piece in _pieces(came))]
        command.spoken = {
            self._renaming.ours(uri): uri for uri in used if self._renaming.ours(uri) in self._renaming.usual
        }
        # Written out and read again, it keeps the client's prefixes.
        return grammar.parse(self._renaming.inward(etree.tostring(came, encoding="UTF-8")))

    def violation(self, command: Command, came: Element, root: Element) -> Refusal | None:
        """`root` is what `renamed` made of the frame that `came`."""
        if came is root and not self._theirs.roots and grammar.schema().validate(root):
            return None  # Most frames hold nothing of the operator's, and one pass is quicker than several.
        pieces = _pieces(root)
        for theirs, ours in ((came, root), *zip(pieces if came is root else _pieces(came), pieces, strict=False)):
            if problem := self._violation(command, theirs, ours, is_envelope=ours is root):
                return problem
        return None

    def _violation(self, command: Command, theirs: Element, ours: Element, is_envelope: bool) -> Refusal | None:
        uri, namespace = split_tag(theirs.tag)[0], split_tag(ours.tag)[0]
        has_schema = uri in self._theirs.roots
        if uri in self._renaming.displaced and not is_envelope:
            is_extension = any(local_name(parent) == "extension" for parent in ours.iterancestors())
            refusal = refusals.ExtensionNotOffered if is_extension else refusals.ServiceNotOffered
            return refusal(value=uri).at(ours)
        if has_schema and (problem := self._first_error(self._theirs.grammar, theirs)):
            return problem
        if namespace in self._unjudged or (has_schema and namespace not in OWN_SCHEMAS):
            return None
        schema = _envelope() if is_envelope else grammar.schema()
        if not has_schema and uri == namespace:
            return self._first_error(schema, ours)
        return None if schema.validate(ours) else self._fitted(command, schema, theirs, ours)

    def _fitted(self, command: Command, schema: etree.XMLSchema, theirs: Element, ours: Element) -> Refusal | None:
        """Note what our mapping will pass over, and refuse only what it cannot read."""
        namespace = split_tag(ours.tag)[0]
        if namespace in _TOLERANT and local_name(ours) in OBJECT_VERBS:
            _wrap_texts(ours, namespace)
            command.unread = (*command.unread, *surplus(ours))[:_MOST_NOTES]
            return _unreadable(theirs, namespace)
        # Rules may want all of the envelope. An extension's mapping could mistake what it does not know.
        copy = deepcopy(ours) if namespace == EPP else ours
        for each, source in zip(copy.iter(), theirs.iter(), strict=False):
            each.sourceline = min(source.sourceline or 1, 65535)  # type: ignore[misc]
        command.unread = (*command.unread, *surplus(copy, prune=True))[:_MOST_NOTES]
        return self._first_error(schema, copy, _LENGTHS)

    def _first_error(
        self, schema: etree.XMLSchema | None, piece: Element, forgiven: Collection[str] = ()
    ) -> Refusal | None:
        return grammar.violation(piece, schema, self._shown_prefix, forgiven)

    def _shown_prefix(self, uri: str) -> str:
        namespace = self._renaming.ours(uri)
        return "" if namespace == EPP else f"{self._own.prefix_of(namespace)}:"


def _pieces(root: Element) -> list[Element]:
    """The elements that the envelope leaves to other schemas."""
    found: list[Element] = []
    for content in root[:1]:
        for part in content[:] if local_name(content) == "command" else (content,):
            if (name := local_name(part)) in OBJECT_VERBS or name == "extension":
                found += part[:]
    return found


def _unreadable(body: Element, namespace: str) -> Refusal | None:
    """The little that the tolerant mappings cannot do without."""
    part, name = Part(body), local_name(body)
    period, expiry = part.get("period"), part.get("curExpDate")
    # The server can choose the id of a new contact.
    if not (part.token_of("id" if namespace == CONTACT else "name") or (namespace, name) == (CONTACT, "create")):
        culprit, cause = body, f"<{name}> does not name its object"
    elif period and not (_PERIOD.fullmatch(period.token) and period.attribute("unit", "y") in ("y", "m", "d")):
        culprit, cause = period.element, "a period is a number from 1 to 9999, with the unit y, m or d"
    elif expiry and not _is_a_date(expiry.token):
        culprit, cause = expiry.element, "curExpDate is a date, such as 2030-04-03"
    else:
        return None
    return refusals.InvalidXml(line=culprit.sourceline or 1, cause=cause).at(culprit)


def _is_a_date(text: str) -> bool:
    try:
        return bool(_DATE.fullmatch(text) and date.fromisoformat(text[:10]))
    except ValueError:
        return False


def _wrap_texts(body: Element, namespace: str) -> None:
    for outer, inner in _WRAPPED.items():
        for element in body.findall(f".//{{{namespace}}}{outer}"):
            if not len(element) and (outer == "authInfo" or collapsed(element.text)):
                etree.SubElement(element, f"{{{namespace}}}{inner}").text, element.text = element.text, None


@cache
def _envelope() -> etree.XMLSchema:
    files = {f"eppsim:/{path.name}": path.read_bytes() for path in SCHEMA_FOLDER.glob("*.xsd")}
    location = f"eppsim:/{OWN_SCHEMAS[EPP].name}"
    root = etree.fromstring(files[location], parser())
    open_envelope(root)
    return compiled(files | {location: etree.tostring(root)}, {EPP: location})
