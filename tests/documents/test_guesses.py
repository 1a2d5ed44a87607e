"""Where a file could mean something else, a note says how it was read."""

from base64 import b64encode

import pytest

from simulator.documents.reading import read_json, read_text
from simulator.scenario.actions import perform
from simulator.scenario.format import find, parse, read_scenario
from tests.support.rig import Rig
from tests.world.portfolio.loading import errors, names, notes

TEA = "xn--aj-dma.cz"  # čaj.cz
SCENARIO = """version: 1
registries:
  gtld: {zones: [cz], domains: [čaj.cz], idn_tables: [{id: cz, text: "U+010D\\nU+00E8\\nU+0061\\nU+006A"}]}
"""


@pytest.fixture
def saved(tmp_path):
    def save(name, content):
        (tmp_path / name).write_bytes(content.encode("cp1250") if isinstance(content, str) else content)
        return str(tmp_path / name)

    return save


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("d.csv", "domain\nčaj.cz\n"),
        ("d.csv", "sld;tld\nčaj;cz\n"),
        ("s.yaml", SCENARIO),
    ],
)
def test_a_guessed_encoding_is_named_with_the_names_and_can_be_stated(saved, name, text):
    path = saved(name, text)
    assert "read as Windows-1252" in (said := notes(Rig(find(path))))
    assert "encoding: cp1250: èaj.cz" in said
    rig = Rig(find(path, "cp1250"))
    assert names(rig) == [TEA]
    assert "1252" not in notes(rig)


def test_the_note_on_a_named_file_reaches_a_server_that_never_sees_the_file(saved, tmp_path):
    saved("base.yaml", SCENARIO)
    saved("s.yaml", "version: 1\nextends: base.yaml\n")
    answer = perform(Rig().simulation, "load_scenario", {"scenario": read_scenario(tmp_path / "s.yaml").data})
    assert "base.yaml: is not UTF-8" in answer["notes"][0]


def test_a_guess_that_decides_no_name_gets_no_note(saved):
    assert "1252" not in notes(Rig(find(saved("d.csv", "domain,note\na.cz,čaj.cz\n"))))
    assert "1252" not in notes(Rig(find(saved("s.yaml", "version: 1  # čaj.cz\n"))))


def test_a_name_that_the_guess_spoils_names_the_guess(saved):
    assert "read as Windows-1252" in errors(find, saved("d.csv", "domain\nżaba.pl\n"))[0]


@pytest.mark.parametrize("name", ["d.csv", "s.yaml"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_bad_byte_gives_its_line(saved, name, end):
    path = saved(name, f"domain{end}čaj.cz{end}".encode() + b"b\xff.cz")
    assert errors(find, path)[0].startswith(f"{path}:3: byte 0xFF is not text")
    assert "cannot be read as 'czech'" in errors(find, path, "czech")[0]


def test_a_file_is_sent_as_its_bytes():
    rig = Rig()

    def upload(name, content, **keys):
        return perform(rig.simulation, "load_scenario", {"file": name, "content": b64encode(content).decode(), **keys})

    table = "domain\nčaj.cz\n".encode("cp1250")
    assert "èaj.cz" in upload("d.csv", table)["notes"][0]
    upload("d.csv", table, encoding="cp1250")
    assert names(rig, "gtld") == [TEA]
    assert errors(upload, "a.json", b'{"format": "eppsim-snapshot"\n]')[0].startswith("a.json:2: ")
    assert "only a scenario that was itself read from a file" in errors(upload, "s.yaml", b"extends: a.yaml")[0]


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ("registries: {gtld: {prices: {currency: EUR, create: 1.000}}}", "registries.gtld.prices.create"),
        ("registries: {gtld: {prices: {premium: {a.com: {renew: 1.000}}}}}", "premium.a.com.renew"),
        ("registries: {gtld: {registrars: [{id: ClientX, balance: 1.000}]}}", "registrars[0].balance"),
        ("expect: [{balance: 1.000}]", "expect[0].balance"),
        ("timeline: [{at: +1d, do: deposit, amount: 1.000}]", "timeline[0].amount"),
    ],
)
def test_an_amount_that_may_mean_thousands_is_quoted(keys, place):
    said = notes(Rig(parse(read_text(f"version: 1\n{keys}\n", "s.yaml"))))
    assert said.startswith("s.yaml:2: ")
    assert f"{place}: the amount 1.000 was read as 1, with a decimal point. If you mean 1000, write 1000" in said


def test_an_action_answers_with_the_note():
    simulation = Rig().simulation
    answer = perform(simulation, "deposit", read_json('{"amount": 12.500}'))
    assert answer["balance"] == "12.50"
    assert answer["notes"][0].startswith("amount: the amount 12.500 was read as 12.5,")
    for amount in ("12.50", "0.500", "1000.000"):
        assert "notes" not in perform(simulation, "deposit", {"amount": amount})
