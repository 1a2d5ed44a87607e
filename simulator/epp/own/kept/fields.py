"""Kept fields, read from XML and written as XML."""

from collections.abc import Collection, Iterable, Sequence

from simulator.epp.namespaces import split_tag
from simulator.epp.reading import Element, collapsed, local_name
from simulator.epp.writing import Xml, as_text, escaped
from simulator.registry import refusals
from simulator.registry.objects.kept import LONGEST_VALUE, Field, Fields

DEEPEST = 8
_XML = "{http://www.w3.org/XML/1998/namespace}"
_ENVELOPES = ("ext", "create", "update", "transfer", "request", "resData", "infData")


def children(element: Element) -> list[Element]:
    return list(element.iterchildren("*"))


def opened(elements: Sequence[Element], kind: str) -> tuple[tuple[str, ...], list[Element]]:
    """An extension's envelope, such as ext/create/contact, and the elements inside it.

    Some extensions have none: each value is an element of its own in <extension>.
    """
    envelope: list[str] = []
    while len(elements) == 1 and not collapsed(elements[0].text):
        name = local_name(elements[0])
        is_bare_value = not len(elements[0]) and any("{" not in key for key in elements[0].keys())  # noqa: SIM118
        if is_bare_value or (envelope and name not in (*_ENVELOPES, kind)):
            break
        envelope.append(name)
        elements = children(elements[0])
    return tuple(envelope), list(elements)


def read_fields(elements: Iterable[Element], own: Collection[str], depth: int = 1) -> Fields:
    """`own` has the URIs of the extension's versions."""
    fields = []
    for element in elements:
        namespace, name = split_tag(element.tag)
        if depth > DEEPEST:
            raise refusals.KeptDataTooDeep(name, most=DEEPEST)
        inner = read_fields(children(element), own, depth + 1)
        text = "" if inner else (element.text or "").strip(" \t\r\n")
        attributes = ((str(key).replace(_XML, "xml:"), str(value)) for key, value in element.items())
        plain = tuple(sorted(pair for pair in attributes if "{" not in pair[0]))  # xsi's are not data
        omitted = len(text) if len(text) > LONGEST_VALUE else 0
        fields.append(
            Field(name, "" if omitted else text, plain, inner, None if namespace in own else namespace, omitted)
        )
    return tuple(fields)


def enclosed(envelope: Sequence[str], fields: Fields) -> Fields:
    for name in reversed(envelope):
        fields = (Field(name, fields=fields),)
    return fields


def written(fields: Fields, namespace: str, prefix: str, is_declared: bool = False) -> Xml:
    parts = []
    for field in fields:
        if is_own := field.namespace in (None, namespace):
            tag, rest = f"{prefix}:{field.name}", "" if is_declared else f' xmlns:{prefix}="{escaped(namespace)}"'
        else:
            tag, rest = field.name, f' xmlns="{escaped(field.namespace)}"'
        rest += "".join(f' {name}="{escaped(value)}"' for name, value in field.attributes)
        content = as_text(field.text) + written(field.fields, namespace, prefix, is_declared or is_own)
        parts.append(f"<{tag}{rest}>{content}</{tag}>" if content else f"<{tag}{rest}/>")
    return Xml("".join(parts))
