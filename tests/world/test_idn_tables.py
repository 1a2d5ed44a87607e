"""IDN tables in the forms that registries publish, and as people save them."""

import json

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.format import find
from tests.registry.domains.test_idn import data, encoded, gtld
from tests.support.domains import Registrar
from tests.support.rig import Rig


def lgr(entries, rules=""):
    return f"""<?xml version="1.0" encoding="utf-8"?>
<!-- año -->
<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <meta><version>1</version><description type="text/html"><![CDATA[<p>Not U+00E9.</p>]]></description></meta>
  <data>{entries}</data>{rules}
</lgr>"""


LETTERS = '<range first-cp="0061" last-cp="007A"/><!-- and --><char cp="00F1" tag="sc:Latn"/>'
COMMENTED = "# Registry: Año Ltd\n#\n\nU+0061   # LETTER A\nU+006F ## o\nU+00F1 # ñ, but not U+00E9\n"
# Each allows "año" and not "aéo". Beside it is what the notice must name.
FORMS = {
    "comments": (COMMENTED, None),
    "names without #": ("U+0061 LATIN SMALL LETTER A\nU+006F\to\nU+00F1  FACE OF N\n", None),
    "ranges": ("U+0061..U+0062\nU+006E - U+006F\nU+00F0-00F1\n", None),
    "ranges in words": ("U+0061 to U+007A\n0x00f0..0x00f1\n", None),
    "lower case": ("u+0061\n  u+006f\n0x00f1", None),
    "empty columns": ("U+0061;;\nU+006F;U+006F # o;o\nU+00F1;; # n\n", None),
    "spreadsheet": ('"U+0061","a"\n"U+006F","o"\n"U+00F1","ñ"\n', None),
    "canonical column": ("U+0061;U+0061\nU+006F;U+006F\nU+00F1;U+00E9\n", "variants (1)"),
    "RFC 4290": ("U+0061|U+00E9:U+0061-U+0065\nU+006F\nU+00F1|U+006E\n", "variants (2)"),
    "RFC 3743": (
        "Reference 1 A\nVersion 1 20200101\n0061(1);0061(1);\n006F(1,2);;\n00F1(1);00F1(1);00E9(2)",
        "variants (1)",
    ),
    "prose heading": ("Table for .example\n2012-02-21\n1600 Some Road\nWe omit U+00E9.\n\n" + COMMENTED, "heading (4)"),
    "RFC 7940": (lgr(LETTERS), None),
    "RFC 7940 with rules": (
        lgr(
            LETTERS + '<char cp="002D" not-when="edge"/><char cp=""><var cp="002D"/></char>',
            '<rules><rule name="edge"><start/><char cp="00E9"/></rule><action disp="valid"/></rules>',
        ),
        "context rules (1), variants (1), whole-label rules (1), actions (1)",
    ),
    "RFC 7940 with look-alikes": (
        lgr(LETTERS + '<char cp="00E9"><var cp="00E9" type="out-of-repertoire-var"/><var cp="0065"/></char>'),
        "variants (2)",
    ),
}


def own_table(text):
    return gtld(idn_tables=[{"id": "own", "text": text}])


def codes(rig, *labels):
    return [Registrar(rig, name=encoded(label)).create("", data("own")).code for label in labels]


def scenario_beside(folder, **table):
    path = folder / "scenario.yaml"
    path.write_text(json.dumps({"version": 1, "registries": {"gtld": {"idn_tables": [{"id": "own", **table}]}}}))
    return str(path)


def from_file(folder, content):
    (folder / "my table.txt").write_bytes(content)
    rig = Rig()
    rig.simulation.load(find(scenario_beside(folder, file="my table.txt")))
    return rig


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("key", ["text", "file"])
def test_published_forms(tmp_path, form, key):
    text, unapplied = FORMS[form]
    rig = own_table(text) if key == "text" else from_file(tmp_path, text.encode())
    assert codes(rig, "año", "aéo") == [1000, 2306]
    assert [unapplied in notice for notice in rig.simulation.world.notices] == ([True] if unapplied else [])


@pytest.mark.parametrize("text", [COMMENTED, lgr(LETTERS)], ids=["text", "xml"])
@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n"), ("utf-8", "\r")]
)
def test_as_editors_save_them(tmp_path, text, encoding, newline):
    assert codes(from_file(tmp_path, text.replace("\n", newline).encode(encoding)), "año", "aéo") == [1000, 2306]


@pytest.mark.parametrize(
    "text", ["U+05D0\nU+05D1\nU+05D0 U+05B7 # pointed", lgr('<char cp="05D0"/><char cp="05D1"/><char cp="05D0 05B7"/>')]
)
def test_a_sequence_allows_its_code_points_only_together(text):
    assert codes(own_table(text), "\u05d0\u05b7\u05d1", "\u05d1\u05d0", "\u05d1\u05b7") == [1000, 1000, 2306]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no code points"),
        ("ñ\né\n", "no code points"),
        ("U+0061\nñ\n", "line 2: 'ñ'"),
        ("# a\nU+F1\nU+0061", "line 2: 'U+F1'"),
        ("U+0061..U+7A", "line 1"),
        ("U+007A..U+0061", "runs backwards"),
        ("U+110000", "'110000' is not a code point"),
        ("<!DOCTYPE html><html><pre>U+0061<br></pre>", "web page"),
        ("<lgr><data/></lgr>", "urn:ietf:params:xml:ns:lgr-1.0"),
        (lgr("<char"), "not well-formed"),
        (lgr('<char cp="U+0061"/>'), "line 5"),
        (lgr('<range first-cp="0061"/>'), "line 5"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError) as caught:
        own_table(text)
    assert message in str(caught.value)
    assert "idn_tables[0].text" in str(caught.value)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"file": "absent.txt"}, "cannot be read"),
        ({"file": "."}, "cannot be read"),
        ({"file": "a.txt", "text": "U+0061"}, "either file or text"),
    ],
)
def test_a_bad_file(tmp_path, table, message):
    with pytest.raises(InputError, match=message):
        find(scenario_beside(tmp_path, **table))


@pytest.mark.parametrize(
    ("tables", "message"),
    [(["xx"], "shipped IDN table"), (["es", "ES"], "twice"), ([{"id": "es", "zones": ["x"]}], "zone")],
)
def test_a_bad_list(tables, message):
    with pytest.raises(InputError, match=message):
        gtld(idn_tables=tables)


def test_an_entity_reads_no_file(tmp_path):
    (tmp_path / "more.xml").write_text('<char xmlns="urn:ietf:params:xml:ns:lgr-1.0" cp="00E9"/>')
    doctype = f'<!DOCTYPE lgr [<!ENTITY more SYSTEM "{(tmp_path / "more.xml").as_uri()}">]>'
    assert codes(own_table(lgr(LETTERS + "&more;").replace("<!-- año -->", doctype)), "año", "aéo") == [1000, 2306]


@pytest.mark.parametrize("form", [dict, json.dumps], ids=["data", "text"])
def test_a_scenario_sent_over_http_reads_no_file(server, tmp_path, form):
    def load(**table):
        scenario = {"version": 1, "registries": {"gtld": {"idn_tables": [{"id": "own", **table}]}}}
        return server.attempt("load_scenario", scenario=form(scenario))

    path = tmp_path / "table.txt"
    path.write_text("U+0061..U+00FF")
    present, absent = load(file=str(path)), load(file=str(tmp_path / "absent.txt"))
    assert present.status == absent.status >= 400
    assert present.json == absent.json
    assert "give the table as text" in str(present.json)
    assert load(file=str(path), text=COMMENTED).status == 200
    assert codes(server, "año", "aéo") == [1000, 2306]
