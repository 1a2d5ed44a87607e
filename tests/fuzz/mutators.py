"""Random damage to bytes, XML and plain data. All chance comes from the Random that is passed in."""

import re
from copy import deepcopy

from lxml import etree

from tests.conformance.mutations import INTEGER_LIMITS, SHAPES, around

TIMES = ["0001-01-01T00:00:00Z", "9999-12-31T23:59:59Z", "9999-12-31T23:59:59-14:00", "2026-01-05T24:00:00Z"]
DAYS = ["0001-01-01", "9999-12-31", "2027-01-05+14:00", "-0001-01-01", "12026-01-05", "2028-02-29"]
NAMES = [".", "a..example", "xn--", "xn--a.example", "xn--a.com.br", "example", "com.br", "e164.arpa", "A.EXAMPLE."]
ODD_TEXTS = [
    "{x}",
    "%s",
    "<&>",
    "\u0130",
    "\u00b2",
    "\u0663",
    "\u202e",
    "\U0001f600",
    "9" * 5000,
    "a." * 200,
    "::",
    "::1",
]
TEXTS = [*SHAPES, *TIMES, *DAYS, *NAMES, *ODD_TEXTS, *map(str, around(INTEGER_LIMITS))]
VALUES = [None, True, False, -1, 0, 1, 2**63, 10**40, 1.5, 1e308, [], [[]], [None], {}, {"": ""}]
VALUES += ["\0", "\ud800", "\x1b[2J", "0s", "1s", "200y", "-200y", "+200y", "nan", "*", "["]
NOISE = [
    *(b"<", b">", b"&", b'"', b"'", b":", b"\0", b"\xff", b"\xc3", b"\xef\xbb\xbf", b"\n", b"\t", b"  ", b"- ", b"? "),
    *(b"<!--x-->", b"<![CDATA[x]]>", b"<?x y?>", b"&#0;", b"&#13;", b"&x;", b' xmlns=""', b"<!DOCTYPE epp []>"),
    *(b"&a ", b"*a ", b"<<: ", b"!!binary ", b"{", b"}", b"[", b"]", b"---\n", b"\\", b'"\\ud800"', b"%", b"#"),
]


def damaged_bytes(chance, original):
    data = bytearray(original)
    for _ in range(chance.randint(1, 3)):
        start, source = chance.randint(0, len(data)), chance.randint(0, len(data))
        noise = chance.choice(NOISE)
        patches = [noise, noise, noise * 300, b"", chance.randbytes(1), data[source : source + chance.randrange(60)]]
        data[start : start + chance.choice([0, 0, 1, 8, 40])] = chance.choice(patches)
    return bytes(data) or b" "


def damaged_xml(chance, original, donors):
    """Mostly still well-formed, and often valid. `donors` are elements of other frames."""
    if chance.random() < 0.15:
        return damaged_bytes(chance, original)
    try:
        root = etree.fromstring(original)
    except etree.XMLSyntaxError:  # a move has quoted a text that earlier damage left in the registry
        return original
    for _ in range(chance.choice([1, 1, 1, 2, 3])):
        elements = list(root.iter())[2:]
        if elements:
            _damage_element(chance, chance.choice(elements[len(elements) // 4 :] + elements), donors)
    return etree.tostring(root, encoding=chance.choice(["utf-8"] * 8 + ["utf-16", "iso-8859-1"]))


def _damage_element(chance, element, donors):
    parent, roll = element.getparent(), chance.random()
    if roll < 0.15:
        parent.remove(element)
    elif roll < 0.25:
        element.addnext(deepcopy(element))
    elif roll < 0.5:
        twin = chance.choice([each for each in donors if each.tag == element.tag] or donors)
        parent.replace(element, deepcopy(twin))
    elif roll < 0.65:
        kin = [each for each in donors if each.getparent().tag == parent.tag] or donors
        chance.choice([element.addnext, element.addprevious])(deepcopy(chance.choice(kin)))
    elif element.attrib and roll < 0.85:
        element.set(chance.choice(element.keys()), chance.choice(TEXTS))
    else:
        leaf = chance.choice([each for each in element.iter() if not len(each)])
        leaf.text = chance.choice([chance.choice(TEXTS), chance.choice(TEXTS), (leaf.text or "").swapcase()])


def places(data):
    """Each (container, key) within the data."""
    for key in list(data) if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield data, key
        if key != "random":  # a snapshot's 625 numbers would draw most of the damage
            yield from places(data[key])


def _alike(value):
    """Values of the same form, which get past the check of types."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [0, -1, 1, 13, 99999, 2**31, 2**63 - 1]
    if isinstance(value, str) and re.match(r"\d{4}-\d\d-\d\d", value):
        return [*TIMES, "1970-01-01T00:00:00Z", "2026-01-05T12:00:00", "2028-02-29T00:00:00Z", "8999-12-31T00:00:00Z"]
    if isinstance(value, str) and re.fullmatch(r"[+-]?\d+[a-z]+", value):
        return ["0s", "1s", "1mo", "13mo", "99y", "200y", "-200y", "+200y"]
    if isinstance(value, str):
        return [*TEXTS, *[value.swapcase(), f" {value}", f"{value}\0", f"{value}\ud800", ""] * 10]
    return []


def damaged_data(chance, original, donors):
    """`donors` are places in other documents."""
    data = deepcopy(original)
    for _ in range(chance.choice([1, 1, 1, 2, 3])):
        if not (found := list(places(data))):
            break
        (container, key), roll = chance.choice(found), chance.random()
        if roll < 0.12:
            del container[key]
        elif roll < 0.25:
            container[key] = deepcopy(chance.choice(chance.choice([TEXTS, VALUES])))
        elif roll < 0.6 and (alike := _alike(container[key])):
            container[key] = chance.choice(alike)
        elif isinstance(container, list):
            container.insert(key, deepcopy(container[key]))
        else:
            kin, _ = chance.choice([place for place in donors if place[1] == key] or [(container, key)])
            taken = key if roll < 0.8 else chance.choice(list(kin))
            container[taken] = deepcopy(kin[taken])
    return data
