"""The signed marks of a <launch:create>, inline or encoded."""

from base64 import b64decode
from copy import deepcopy
from datetime import UTC, datetime

from lxml import etree

from simulator.epp import grammar
from simulator.epp.namespaces import MARK, SIGNED_MARK
from simulator.epp.reading import Element, Part, collapsed
from simulator.registry import refusals
from simulator.registry.launch.marks import Mark
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry

MOST_MARKS = 16  # RFC 8334 §2.6 leaves this to the server. Other sessions wait while each is verified.
_INLINE, _ENCODED = f"{{{SIGNED_MARK}}}signedMark", f"{{{SIGNED_MARK}}}encodedSignedMark"


def read_signed_marks(create: Part, registry: Registry) -> tuple[Mark, ...]:
    """Verify each mark's signature and signer. Its dates and labels are for `require_covering` to judge."""
    elements = list(create.element.iterchildren(_INLINE, _ENCODED))
    if len(elements) > MOST_MARKS:
        raise refusals.TooManyMarks(most=MOST_MARKS).at(elements[MOST_MARKS])
    return tuple(_read(element, registry) for element in elements)


def _read(element: Element, registry: Registry) -> Mark:
    from simulator.epp.marks.signatures import signed_content

    try:
        document = _decoded(Part(element)) if element.tag == _ENCODED else _detached(element)
        return _mark(Part(signed_content(document, registry.mark_trust, registry.clock.now, registry.policy.refuse)))
    except Refusal as refusal:
        raise refusal.at(element) from None


def _detached(element: Element) -> Element:
    """A copy that keeps, of the namespaces that are declared around it, only those that it uses.

    A mark is signed as a document of its own. A reference that names no canonicalization, like that in RFC 7848 §2.3,
    gets the inclusive one, which would otherwise take in the frame's declarations.
    """
    copy = deepcopy(element)
    copy.tail = None
    return copy


def _decoded(encoded: Part) -> Element:
    if (encoding := encoded.attribute("encoding", "base64")) != "base64":
        raise refusals.UnknownMarkEncoding(encoding=encoding)
    try:
        data = b64decode(encoded.token.replace(" ", ""), validate=True)
    except ValueError:
        raise refusals.MarkNotBase64() from None
    try:
        root = grammar.parse(data)
    except Refusal as refusal:
        raise refusals.UnreadableMark(cause=refusal.reason) from None
    if root.tag != _INLINE:
        raise refusals.NotASignedMark(tag=root.tag)
    if problem := grammar.excess(root) or grammar.violation(root):
        raise refusals.UnreadableMark(cause=problem.reason)
    return root


def _mark(signed: Part) -> Mark:
    mark = signed["mark"].element
    return Mark(
        id=signed["id"].token,
        labels=tuple(dict.fromkeys(collapsed(label.text).lower() for label in mark.iter(f"{{{MARK}}}label"))),
        not_before=_time(signed["notBefore"].token),
        not_after=_time(signed["notAfter"].token),
        xml=etree.tostring(_detached(mark), encoding="unicode"),
    )


def _time(text: str) -> datetime:
    """Unlike EPP's own times, a mark's may be in any zone."""
    from dateutil.parser import isoparse

    try:
        time = isoparse(text)
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise refusals.DateOutOfRange(value=text) from None
