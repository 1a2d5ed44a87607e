"""Compares a reply with a real registry's frame: elements and attributes in order, and the form of each value."""

import re

from lxml import etree

from tests.support.needs import reference_dir

_TIME = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d"
_FORMS = {
    "time in seconds": _TIME + "Z",
    "time in tenths": _TIME + r"\.\dZ",
    "time in milliseconds": _TIME + r"\.\d{3}Z",
    "boolean": "true|false",
    "number": r"\d+",
    "amount": r"-?\d+\.\d\d",
    "two numbers": r"\d+-\d+",
    "lower-case name": r"[a-z0-9-]+(\.[a-z0-9-]+)+",
    "upper-case name": r"[A-Z0-9-]+(\.[A-Z0-9-]+)+",
}
# What the situation decides is compared by its form alone. Every other value must be the same.
_VARYING = re.compile(r"name|objID|hostObj|host|roid|id|count|.*(Date|ID)")
_ANY_TEXT = ("svTRID", "clTRID", "clID", "crID", "upID", "reID", "acID", "roid")


def real_frame(path):
    """real_frame("google/nomulus-greeting.xml")"""
    return etree.parse(reference_dir() / "operators" / path).getroot()


def shape(root, respelled=lambda name, value: value):
    """One line for each element. `respelled` may change a value first, given its element's or attribute's name."""
    lines = []
    for element in root.iter(etree.Element):
        name, depth = etree.QName(element), len(list(element.iterancestors()))
        attributes = sorted(item for item in element.items() if "schemaLocation" not in item[0])
        shown = [f"{key}={_form(key, respelled(key, value), key != 'name')}" for key, value in attributes]
        text = " ".join((element.text or "").split())
        lines.append(f"{' ' * depth}{name.text} {shown} {_form(name.localname, respelled(name.localname, text))}")
    return lines


def _form(name, value, may_vary=True):
    if not value or not may_vary or not _VARYING.fullmatch(name):
        return value
    if name in _ANY_TEXT:
        return "<text>"
    return next((f"<{form}>" for form, pattern in _FORMS.items() if re.fullmatch(pattern, value)), value)
