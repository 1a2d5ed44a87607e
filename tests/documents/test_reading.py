"""Scenario files as editors and people save them."""

import codecs
import json

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.format import find, shipped_names
from tests.support.rig import Rig

TEXT = "version: 1\ndescription: José's café\nseed: 7\n"
DATA = {"version": 1, "description": "José's café", "seed": 7}


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(content):
        (tmp_path / "s.yaml").write_bytes(content.encode() if isinstance(content, str) else content)
        return find("s.yaml").scenario

    return load


@pytest.mark.parametrize(
    "content",
    [
        *(pytest.param(TEXT.encode(name), id=name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *(pytest.param(TEXT.encode(name), id=name) for name in ("utf-8", "utf-32", "cp1252")),
        pytest.param(codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"), id="marked big-endian"),
        pytest.param(TEXT.replace("\n", "\r\n"), id="CRLF"),
        pytest.param(TEXT.replace("\n", "\r"), id="CR"),
        pytest.param(f"# a comment\n---\n{TEXT}---\n", id="document marks"),
        pytest.param(json.dumps(DATA), id="JSON"),
        pytest.param(json.dumps(DATA, indent="\t"), id="JSON with tabs"),
    ],
)
def test_saved_forms_read_alike(load, content):
    scenario = load(content)
    assert (scenario.description, scenario.seed) == ("José's café", 7)


def test_json_that_is_not_yaml(load):
    assert load(json.dumps({"version": 1, "description": "\U0001f600"})).description == "\U0001f600"


def test_a_scalar_means_what_its_key_needs():
    rig = Rig("""
        version: 1
        registries:
          gtld:
            registrars: [{id: 007, password: 0123456}]
            contacts: [{id: 1e3, country: NO, postal_code: 01234, voice: +47.22000000, auth_info: 12:30}]
    """)
    info = rig.client("007", password="0123456").run("contact:info", "<contact:id>1e3</contact:id>").expect(1000)
    values = [info.one(f"contact:{name}") for name in ("cc", "pc", "voice", "pw")]
    assert values == ["NO", "01234", "+47.22000000", "12:30"]


def test_anchors_and_merges():
    rig = Rig("""
        version: 1
        registries:
          gtld:
            contacts:
              - &first {id: one, city: Oslo, country: NO}
              - {id: two, <<: *first, city: Bergen}
    """)
    assert [rig.show("contacts", "two")[key] for key in ("city", "country")] == ["Bergen", "NO"]


MULTIPLYING_ALIASES = "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 10}]\n" for n in range(9))


@pytest.mark.parametrize(
    ("content", "place", "complaint"),
    [
        ("", "s.yaml", "is empty"),
        ("# only a comment\n", "s.yaml", "is empty"),
        ("- version: 1\n", "s.yaml:1", "must be keys with values"),
        ("version: 1\nclock:\n\trate: 0\n", "s.yaml:3", "spaces, not tabs"),
        ("version: 1\nclock:\xa0{rate: 0}\nseed: 1\n", "s.yaml:2", "no-break space"),
        ("version: 1\nclock:\n\xa0\xa0rate: 0\n", "s.yaml:3", "no-break space"),
        ("version:1\nseed: 1\n", "s.yaml:1", "a space after the colon"),
        ("```yaml\nversion: 1\n```\n", "s.yaml:1", "remove the ```"),
        ('{\n// why\n"version": 1,\n"seed": 1}', "s.yaml:2", "a comment starts with #"),
        ('{\n\t"version": 1\n\t"seed": 1\n}', "s.yaml:3", "expected ',' or '}'"),
        ("version: 1\ndescription: é\nseed: \x07\n", "s.yaml:3", "#x0007"),
        ("version: 1\n# é\n".encode() + b"description: caf\xe9\n", "s.yaml:3", "save the file as UTF-8"),
        ("version: 1\n".encode("utf-16") + b"x", "s.yaml:2", "save the file as UTF-8"),
        ("version: 1\nseed: 1\nseed: 2\n", "s.yaml:3", "also on line 2"),
        ('{"description": "\\ud83d\\ude00", "seed": 1, "seed": 2}', "s.yaml", "seed: this key is given twice"),
        ('{"version": 1, "description": "\\ud83d"}', "s.yaml", "U+D83D"),
        ('version: 1\ndescription: "\\0"\n', "s.yaml:2", "U+0000"),
        ("version: 1\n---\nversion: 1\n", "s.yaml:3", "one document"),
        ("version: 1\nseed: !!python/name:int x\n", "s.yaml:2", "the tag"),
        ("version: 1\ndescription: *com\n", "s.yaml:2", "quote text that starts with *"),
        ("version: 1\nclock: &loop {start: *loop}\n", "s.yaml:2", "refers to no anchor"),
        ("version: 1\nclock: {<<: 5}\n", "s.yaml:2", "merges mappings only"),
        ("version: 1\n[a]: b\n", "s.yaml:2", "a key must be plain text"),
        pytest.param("[" * 40 + "]" * 40, "s.yaml:1", "nested more than 32 deep", id="deep"),
        pytest.param("[" * 2000, "s.yaml:1", "nest", id="so deep that libyaml may object first"),
        pytest.param(MULTIPLYING_ALIASES, "s.yaml:7", "aliases stand for more than", id="aliases"),
    ],
)
def test_a_faulty_file_gives_one_line_with_its_place(load, content, place, complaint):
    with pytest.raises(InputError) as caught:
        load(content)
    assert str(caught.value).startswith(f"{place}: ")
    assert complaint in str(caught.value)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("absent.yaml", "absent.yaml: cannot be read: No such file"),
        (".", "cannot be read"),
        ("defualt", "did you mean 'default'"),
        pytest.param("x" * 300, "unknown scenario", id="too long for a file"),
    ],
)
def test_what_cannot_be_found(name, complaint):
    with pytest.raises(InputError, match=complaint):
        find(name)


def test_a_file_wins_over_a_shipped_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "default").write_text("version: 1\ndescription: mine")
    assert find("default").scenario.description == "mine"


@pytest.mark.parametrize("name", shipped_names())
def test_shipped_scenarios_build(rig, name):
    rig.do("load_scenario", name=name)
    assert rig.simulation.script.scenario.description
