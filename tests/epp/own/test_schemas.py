"""An operator's XSDs, as they are distributed."""

import json
import re
import shutil

import pytest

from simulator.documents.problems import InputError
from simulator.epp.own.schemas import their_schemas
from simulator.epp.session import Session
from simulator.scenario.snapshots import snapshot
from simulator.testing.scenarios import load_fields
from tests.epp.own.wire import AUTH, DOMAIN, EPPCOM, Wire, loaded, xsd
from tests.support.needs import reference_dir
from tests.support.rig import Rig

VAT, OTHER = "http://nic.example/vat-1.0", "http://nic.example/other-1.0"
NUMBER = '<simpleType name="number"><restriction base="token"><pattern value="É[0-9]+"/></restriction></simpleType>'
ELEMENT = '<element name="vat" type="own:number"/>'
WHOLE = xsd(VAT, NUMBER + ELEMENT)
OLDER = WHOLE.replace("[0-9]+", "[a-z]+")
USES_OTHER = f'<import namespace="{OTHER}" schemaLocation="https://nic.example/gone.xsd"/>'
USES_OTHER += f'<element xmlns:o="{OTHER}" name="vat" type="o:number"/>'
IETF_PARTS = (
    f'<import namespace="{EPPCOM}"/><import namespace="{DOMAIN}" schemaLocation="domain-1.0.xsd"/>{NUMBER}{ELEMENT}'
    f'<element name="id" type="eppcom:clIDType"/><element xmlns:d="{DOMAIN}" name="ns" type="d:nsType"/>'
    f'<complexType xmlns:d="{DOMAIN}" name="more"><complexContent><extension base="d:infDataType"><sequence>'
    '<element name="x"/><element ref="d:info"/></sequence><attribute name="s" type="d:statusValueType"/></extension>'
    "</complexContent></complexType>"
)
LAYOUTS = {
    "one file": {"a.xsd": WHOLE},
    "a byte order mark": {"a.XSD": b"\xef\xbb\xbf" + WHOLE.encode()},
    "UTF-16": {"a.xsd": f'<?xml version="1.0" encoding="UTF-16"?>{WHOLE}'.encode("utf-16")},
    "a declared encoding": {"a.xsd": f"<?xml version='1.0' encoding='cp850'?>\r\n{WHOLE}".encode("cp850")},
    "a DOCTYPE": {"a.xsd": f'<!-- a --><!DOCTYPE schema PUBLIC "x" "XMLSchema.dtd" [<!ENTITY a "]>">]>\n{WHOLE}'},
    "an include": {"a.xsd": xsd(VAT, f'<include schemaLocation="p/t.xsd"/>{ELEMENT}'), "p/t.xsd": xsd("", NUMBER)},
    "includes in a circle": {
        "a.xsd": xsd(VAT, f'<include schemaLocation="http://nic.example/b.xsd"/>{ELEMENT}'),
        "b.xsd": xsd(VAT, f'<include schemaLocation="a.xsd"/>{NUMBER}'),
    },
    "imports in a circle": {
        "a.xsd": xsd(VAT, USES_OTHER),
        "b/b.xsd": xsd(OTHER, f'<import namespace="{VAT}"/>{NUMBER}'),
    },
    "two halves": {"a.xsd": xsd(VAT, NUMBER), "b.xsd": xsd(VAT, ELEMENT)},
    "two versions": {"vat-1.0.9.xsd": OLDER, "vat-1.0.10.xsd": WHOLE},
    "a copy": {"a.xsd": WHOLE, "copy/a.xsd": WHOLE},
    "an aggregator": {
        "all.xsd": xsd("", f'<import namespace="{VAT}" schemaLocation="a.xsd"/><import namespace="urn:gone"/>'),
        "a.xsd": WHOLE,
        "old.xsd": OLDER,
    },
    "an aggregator that includes": {"all.xsd": xsd("", '<include schemaLocation="a.xsd"/>'), "a.xsd": WHOLE},
    "the IETF's left out": {"a.xsd": xsd(VAT, IETF_PARTS)},
    "leftovers": {"a.xsd": WHOLE, "._a.xsd": b"\0\5", "README.txt": "Read me"},
}


def codes(rig):
    wire = Wire(rig, extensions=[VAT])
    return [wire.run(DOMAIN, "check", "<name>a.com</name>", f'<vat xmlns="{VAT}">{n}</vat>') for n in ("É1", "Éa")]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_folder_is_taken_as_it_is(layout, tmp_path):
    assert codes(loaded(tmp_path, {f"x/{name}": text for name, text in LAYOUTS[layout].items()}, schemas="x")) == [
        1000,
        2001,
    ]


def test_an_error_names_the_line_and_quotes_the_element(tmp_path):
    wire = Wire(loaded(tmp_path, {"a.xsd": xsd(VAT, IETF_PARTS)}, schemas="a.xsd"), extensions=[VAT])
    assert wire.run(DOMAIN, "check", "<name>a.com</name>", f'<id xmlns="{VAT}">ab</id>') == 2001
    assert re.match(r"line \d+: Element 'vat:id'.*length", wire.text("reason"))
    assert wire.reply.findtext(f".//{{*}}value/{{{VAT}}}id") == "ab"


@pytest.mark.parametrize(
    ("content", "error"),
    [
        ('\n<element name="a" type="own:gone"/>', "a.xsd:4: does not compile: .*gone"),
        (f'<import namespace="{EPPCOM}"/>\n<element name="a" type="eppcom:labelTyp"/>', "a.xsd:4: .*labelTyp"),
        ("<element>", "a.xsd:4: is not XML"),
        (USES_OTHER, f"a.xsd:3: uses number of {OTHER}, which none of the schemas defines"),
        ('<include schemaLocation="beside.xsd"/>', "a.xsd:3: includes beside.xsd, which is not among the schemas"),
        ("<annotation><documentation>&e;</documentation></annotation>", "a.xsd:3: .*No entity is expanded"),
    ],
)
def test_a_bad_schema_is_explained_with_file_and_line(content, error, tmp_path):
    files = {"a.xsd": '<!DOCTYPE schema [<!ENTITY e SYSTEM "beside.xsd">]>' + xsd(VAT, content), "beside.xsd": WHOLE}
    with pytest.raises(InputError, match=f"s.yaml:3: .*{error}"):
        loaded(tmp_path, files, schemas=["a.xsd"])


@pytest.mark.parametrize(
    ("files", "error"),
    [
        ({}, "cannot be read"),
        ({"x/a.txt": ""}, "holds no .xsd file"),
        ({"x/a.xsd": "<html/>"}, "x/a.xsd:1: is not an XML Schema"),
        ({f"x/{n}.xsd": WHOLE for n in range(201)}, "may have 200 schemas"),
        ({"x/a.xsd": WHOLE + " " * (4 << 20)}, "4 MiB in all"),
    ],
)
def test_a_bad_folder_is_explained(files, error, tmp_path):
    with pytest.raises(InputError, match=f"s.yaml:3: .*{error}"):
        loaded(tmp_path, files, schemas="x")


def test_ones_own_schema_wins_over_the_operators(tmp_path):
    files = {"op/op.yaml": "schemas: x", "op/x/a.xsd": OLDER, "op/x/b.xsd": xsd(OTHER, NUMBER), "x/a.xsd": WHOLE}
    rig = loaded(tmp_path, files, like="op/op.yaml", schemas="x")
    assert codes(rig) == [1000, 2001]
    assert len(rig.simulation.script.scenario.registries["gtld"].schemas) == 3


def test_the_texts_travel_and_are_compiled_once(tmp_path):
    first = loaded(tmp_path, {f"x/{name}": text for name, text in LAYOUTS["an include"].items()}, schemas="x")
    sent, saved = json.dumps(load_fields(tmp_path / "s.yaml")), snapshot(first.simulation)
    shutil.rmtree(tmp_path / "x")
    compiled = their_schemas.cache_info().misses
    for action, fields in (("load_scenario", json.loads(sent)), ("restore", {"snapshot": json.loads(saved)})):
        (rig := Rig()).do(action, **fields)
        assert codes(rig) == [1000, 2001]
        rig.do("reset")
        assert codes(rig) == [1000, 2001]
    assert their_schemas.cache_info().misses == compiled
    with pytest.raises(InputError, match="only a scenario that was itself read from a file"):
        Rig({"version": 1, "registries": {"gtld": {"schemas": [str(tmp_path)]}}})


def test_their_copy_of_an_ietf_schema_wins_both_ways(tmp_path):
    fields = '<element name="name"/><element name="reseller"/>'
    theirs = xsd(DOMAIN, f'<element name="create"><complexType><sequence>{fields}</sequence></complexType></element>')
    wire = Wire(loaded(tmp_path, {"d.xsd": theirs}, schemas="d.xsd"))
    assert wire.run(DOMAIN, "create", f"<name>a.com</name>{AUTH}") == 2001
    assert wire.run(DOMAIN, "create", "<name>a.com</name><reseller>R</reseller>") == 1000
    assert wire.entry.notes == ("domain:reseller in domain:create is not simulated",)


@pytest.mark.parametrize("folders", [["eurid/schemas"], ["nominet/schemas", "nominet/schemas-tag"]])
def test_real_schemas_pass_the_operators_own_commands(folders, tmp_path):
    top = reference_dir() / "operators"
    for folder in folders:
        loaded(tmp_path, schemas=str(top / folder))
    rig = loaded(tmp_path, schemas=[str(top / each) for each in folders])
    session = Session(rig.simulation.world.registries["gtld"])
    frames = [path.read_bytes() for path in (top / folders[0]).parent.glob("frames/**/*.xml")]
    # The examples are older than the schemas, which no longer have these versions.
    commands = [
        session.read(re.sub(rb"domain-ext-2\.[34]", b"domain-ext-2.5", each)) for each in frames if b"<command" in each
    ]
    assert len(commands) > 15
    assert [str(each.problem) for each in commands if each.problem and each.problem.name != "mismatched_verb"] == []
