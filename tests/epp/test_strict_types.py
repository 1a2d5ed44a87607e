"""No type in schemas/ lets a value pass that XML Schema forbids. The xmlschema package is the second opinion."""

from functools import cache

import pytest
import xmlschema
from lxml import etree
from zope.interface import implementedBy

from simulator.epp.namespaces import SCHEMA_FOLDER
from simulator.registry.domains.dnssec import KeyRecord
from tests.support.strict_types import STRICT, STRICT_FILE

XS = "http://www.w3.org/2001/XMLSchema"
INTEGERS = ["int", "integer", "long", "short", "nonNegativeInteger", "positiveInteger"]
INTEGERS += ["unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong"]
# Valid values of each built-in type. The tests try every value that is one edit away from these.
SAMPLES = {
    "anyURI": ["http://a.example/b?c#d"],
    "base64Binary": ["AQID", "AQ==", "AQI=", "AQ ID\nAQ= ="],
    "boolean": ["1", "true"],
    "date": ["2024-02-29", "0001-12-31Z", "2026-04-30+14:00"],
    "dateTime": ["2024-02-29T23:59:59Z", "0001-12-31T24:00:00.0+14:00"],
    "decimal": ["1", "-1.5", ".5", "+1."],
    "duration": ["P1Y2M3DT4H5M6.5S", "-P1D", "PT1S"],
    "gMonthDay": ["--02-29", "--12-31Z", "--04-30+14:00"],
    "hexBinary": ["0A"],
    "ID": ["_a-1.b"],
    "language": ["en", "abcdefgh-US"],
    "NMTOKEN": ["a-1", "a.b:c"],
    "normalizedString": ["a  b"],
    "string": ["a\tb"],
    "time": ["23:59:59.5Z"],
    "token": ["a b"],
} | {name: ["1", "255"] for name in INTEGERS}
EDITS = ["", *"é !+-.=0169ATZe%#:_\n\N{NO-BREAK SPACE}\N{ARABIC-INDIC DIGIT THREE}"]


def near(built_in):
    return {
        sample[:at] + edit + sample[at + cut :]
        for sample in SAMPLES[built_in]
        for at in range(len(sample) + 1)
        for cut in (0, 1)
        for edit in EDITS
    }


def libxml2_accepts(type_name, values):
    include = f'<xs:include schemaLocation="{STRICT_FILE.name}"/>'
    text = f'<xs:schema xmlns:xs="{XS}">{include}<xs:element name="a" type="{type_name}"/></xs:schema>'
    schema = etree.XMLSchema(etree.fromstring(text, base_url=str(SCHEMA_FOLDER / "test.xsd")))
    element, accepted = etree.Element("a"), set()
    for value in values:
        element.text = value
        if schema.validate(element):
            accepted.add(value)
    return accepted


def xmlschema_types():
    # Once Twisted is imported, this class inherits a __provides__ that raises when xmlschema reads all its attributes.
    implementedBy(type(xmlschema.XMLSchema10.meta_schema))
    return xmlschema.XMLSchema10.builtin_types()


@cache
def legal(built_in):
    """xmlschema takes any Unicode space for white space, so only a text type may hold more than ASCII."""
    is_valid = xmlschema_types()[built_in].is_valid
    is_text = built_in in ("anyURI", "ID", "NMTOKEN", "normalizedString", "string", "token")
    return {value for value in near(built_in) if is_valid(value) and (is_text or value.isascii())}


def built_ins_named_in(path):
    for node in etree.parse(path).iter(f"{{{XS}}}*"):
        for attribute in ("type", "base", "itemType", "memberTypes"):
            for prefix, _, name in (each.rpartition(":") for each in node.get(attribute, "").split()):
                if node.nsmap.get(prefix or None) == XS and name != "anyType":
                    yield name


def test_the_schemas_name_only_built_in_types_that_are_known_to_be_strict():
    paths = set(SCHEMA_FOLDER.glob("*.xsd")) - {STRICT_FILE}
    named = {name for path in paths for name in built_ins_named_in(path)}
    assert "token" in named
    assert not named & set(STRICT), f"use the type from {STRICT_FILE.name}"
    assert not named - set(SAMPLES), "add samples of the type, so that it is compared"


@pytest.mark.parametrize("built_in", SAMPLES)
def test_nothing_illegal_passes(built_in):
    accepted = libxml2_accepts(STRICT.get(built_in, f"xs:{built_in}"), near(built_in))
    assert accepted >= set(SAMPLES[built_in])
    assert accepted - legal(built_in) == set(), f"libxml2 is lax here: add a type to {STRICT_FILE.name}"


@pytest.mark.parametrize("built_in", STRICT)
def test_a_strict_type_refuses_nothing_legal(built_in):
    values = legal(built_in)
    assert libxml2_accepts(STRICT[built_in], values) >= libxml2_accepts(f"xs:{built_in}", values)


def test_any_key_that_libxml2_lets_pass_is_stored_as_base64():
    is_valid = xmlschema_types()["base64Binary"].is_valid
    stored = {KeyRecord(257, 3, 13, key).public_key for key in libxml2_accepts("xs:base64Binary", near("base64Binary"))}
    assert "AQID" in stored
    assert [key for key in stored if not is_valid(key)] == []
