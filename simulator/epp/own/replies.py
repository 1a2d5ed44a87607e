"""Reads the XML that a user gives for a reply or a poll message.

It is the content of <resData>; or any of <resData>, <extension> and a poll message's <msg>; or a whole saved reply.
"""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lxml import etree

from simulator.epp import grammar
from simulator.epp.namespaces import EPP, PREFIXES, split_tag
from simulator.epp.reading import Element, collapsed, local_name
from simulator.epp.writing import Xml, escaped
from simulator.registry.refusals.codes import Refusal

LONGEST_REPLY = 1_000_000  # characters
_DECLARATION = re.compile(r"\A[\ufeff\s]*<\?xml\s[^>]*>")
_COLUMN = re.compile(r" \(column \d+\)")  # It would count the element that we put around the text.
# The parser's words for these two would name that element.
_UNCLOSED = re.compile(r"Opening and ending tag mismatch: (\S+) line (\d+) and xml$")
_UNOPENED = re.compile(r"Opening and ending tag mismatch: xml line \d+ and (\S+)$")
_PREFIX_IN_VALUE = re.compile(r"([^\W\d][\w.-]*):[\w.-]+")
_PARTS = ("resData", "extension", "msg", "msgQ")
_XSI = {"xsi": "http://www.w3.org/2001/XMLSchema-instance"}


class GivenReply(NamedTuple):
    """Each element stands alone, and declares the namespaces that it uses. Copy one before you change it."""

    data: tuple[Element, ...] = ()  # the content of <resData>
    extension: tuple[Element, ...] = ()
    message: Element | None = None  # the <msg> of <msgQ>, in EPP's namespace
    details: tuple[Element, ...] = ()  # the <value> and <extValue> elements of a whole reply's first result
    code: int | None = None  # of that result


def read_reply(text: str, prefixes: Mapping[str, str] = PREFIXES) -> GivenReply:
    """The text may use the `prefixes` without declaring them. Raises ValueError."""
    parts = _parsed(text, prefixes)
    if len(parts) == 1 and local_name(parts[0]) in ("epp", "response"):
        return _whole(parts[0])
    is_ours = [split_tag(each.tag)[0] in (EPP, "") for each in parts]
    if not any(is_ours):
        return GivenReply(data=tuple(map(_alone, parts)))
    names = [local_name(each) for each in parts]
    for name, ours in zip(names, is_ours, strict=True):
        if not ours:
            raise ValueError(f"<{name}> stands beside <{names[is_ours.index(True)]}>: put it into <resData>")
        if name not in _PARTS:
            raise ValueError(f"<{name}> needs a namespace: only <resData>, <extension> and <msg> are EPP's own here")
        if names.count(name) > 1:
            raise ValueError(f"has <{name}> twice")
    return _gathered(parts)


def read_elements(text: str, prefixes: Mapping[str, str] = PREFIXES) -> list[Element]:
    """Any elements, each standing alone. One without a prefix is EPP's. Raises ValueError."""
    return list(map(_alone, _parsed(text, prefixes)))


def written(elements: Iterable[Element]) -> Xml:
    """The elements as text for a reply, whose envelope makes EPP's namespace the default."""
    return Xml("".join(map(_written, elements)))


def _written(element: Element) -> str:
    text = etree.tostring(element, encoding="unicode", with_tail=False)
    if element.nsmap.get(None) == EPP:
        return text.replace(f' xmlns="{EPP}"', "", 1)
    if None not in element.nsmap and next(element.iter("{}*"), None) is not None:
        return re.sub(r"[ />]", r' xmlns=""\g<0>', text, count=1)
    return text


def _parsed(text: str, prefixes: Mapping[str, str]) -> list[Element]:
    if len(text) > LONGEST_REPLY:
        raise ValueError(f"is longer than {LONGEST_REPLY:,} characters")
    if re.search("<!(DOCTYPE|ENTITY)", text.partition("<![CDATA[")[0]):
        raise ValueError("may not have a DTD")
    content = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text).lstrip("\ufeff")
    declared = "".join(f' xmlns:{prefix}="{escaped(uri)}"' for prefix, uri in {**_XSI, **prefixes}.items())
    try:
        root = grammar.parse(f'<xml xmlns="{EPP}"{declared}>{content}</xml>'.encode(errors="replace"))
    except Refusal as refusal:
        values = refusal.reason.values
        cause = _COLUMN.sub("", str(values.get("cause", refusal)))
        cause = _UNOPENED.sub(r"</\1> closes nothing", _UNCLOSED.sub(r"<\1> of line \2 is not closed", cause))
        raise ValueError(f"is not XML, in its line {values.get('line', 1)}: {cause}") from None
    if not len(root) or collapsed(root.text) or any(collapsed(each.tail) for each in root):
        raise ValueError("must be XML: the content of <resData>, <resData> and <extension>, or a whole saved reply")
    return root[:]


def _whole(root: Element) -> GivenReply:
    """Some registries have a namespace of their own for the envelope."""
    envelope = split_tag(root.tag)[0]
    response = root if local_name(root) == "response" else root.find("{*}response")
    if response is None:
        raise ValueError("is not a reply: it has no <response>")
    if envelope not in (EPP, ""):
        text = etree.tostring(response, encoding="unicode", with_tail=False)
        declaration = re.compile(rf'(\sxmlns(:[\w.-]+)?="){re.escape(escaped(envelope))}"')
        response = grammar.parse(declaration.sub(rf'\1{EPP}"', text).encode())
    reply = _gathered([each for each in response if local_name(each) != "msg"])
    if (result := response.find("{*}result")) is None:
        return reply
    code = collapsed(result.get("code"))
    if not re.fullmatch("[12][0-9]{3}", code):
        raise ValueError(f"has {code!r} as its result code")
    details = result.iterchildren("{*}value", "{*}extValue")
    return reply._replace(code=int(code), details=tuple(map(_alone, details)))


def _gathered(parts: list[Element]) -> GivenReply:
    named = {local_name(each): each for each in parts}
    message = named["msgQ"].find("{*}msg") if "msgQ" in named else named.get("msg")
    if message is not None:
        message.tag = f"{{{EPP}}}msg"
    return GivenReply(
        tuple(map(_alone, named.get("resData", ()))),
        tuple(map(_alone, named.get("extension", ()))),
        None if message is None else _alone(message),
    )


def _alone(element: Element) -> Element:
    """A prefix that only a value uses, as in xsi:type, is kept too."""
    copy = grammar.parse(etree.tostring(element, with_tail=False, encoding="utf-8"))
    values = (_PREFIX_IN_VALUE.fullmatch(value) for each in copy.iter() for value in each.values())
    etree.cleanup_namespaces(copy, keep_ns_prefixes=[found[1] for found in values if found])
    return copy
