"""`like` and `greeting`: an operator is a file."""

import json
from pathlib import Path

import pytest
from lxml import etree

from simulator.documents.problems import InputError
from simulator.scenario.format import find
from simulator.scenario.snapshots import snapshot
from tests.support.domains import Registrar, element
from tests.support.frames import NAMESPACES
from tests.support.needs import reference_dir
from tests.support.rig import Rig
from tests.support.watching import entries

GREETING = f"""<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="{NAMESPACES["epp"]}"><greeting>
  <svID>Nordic NIC</svID><svDate>2020-01-01T00:00:00Z</svDate>
  <svcMenu><version>1.0</version><lang>sv</lang><lang>en</lang>
    <objURI>urn:x:keyset-1.0</objURI><objURI>{NAMESPACES["domain"]}</objURI>
    <svcExtension><extURI>urn:x:iis-1.2</extURI><extURI>{NAMESPACES["secDNS"]}</extURI></svcExtension>
  </svcMenu>
</greeting></epp>"""
NORDIC = """description: A fourth operator
zones: [se]
greeting: greeting.xml
prices: {currency: SEK, create: 120}
policy:
  max_check: 2
  reply_style: {times: seconds, booleans: words}
  refusals:
    too_many_names_in_check: {code: 2004, message: Too many}
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Save the files, and play a scenario whose one registry has these keys."""
    monkeypatch.chdir(tmp_path)

    def load(keys, files=()):
        files = {"nic/nordic.yaml": NORDIC, "nic/greeting.xml": GREETING} | dict(files)
        for name, content in (files | {"s.yaml": f"version: 1\nregistries:\n  gtld:\n    {keys}\n"}).items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return Rig(find("s.yaml"))

    return load


def menu(root):
    return [each.text for each in root.iter("{*}svID", "{*}lang", "{*}objURI", "{*}extURI")]


def test_a_fourth_operator_needs_nothing_but_a_file(load):
    rig = load("like: nic/nordic.yaml")
    x = Registrar(rig, name="fika.se")
    assert menu(x.session.greeting.root) == menu(etree.fromstring(GREETING.encode()))
    assert x.create().one("domain:crDate") == "2026-01-05T12:00:00Z"
    reply = x.run("check", element("name", "a.se") + element("name", "b.se"))
    assert (reply.code, reply.one("epp:msg")) == (2004, "Too many")
    x.update(chg=element("registrant", "jd1234"))
    assert entries(rig)[-1]["refusal"] == "contact_on_thin_domain"
    servers = element("ns", element("hostAttr", element("hostName", "ns.example.org")))
    x.update(add=servers).expect(1000)


def test_the_scenarios_own_keys_go_over_the_operators(load):
    own = "policy: {max_check: 3, reply_style: {times: tenths}, ignored_services: [urn:x:more]}"
    rig = load(f"like: nic/nordic.yaml\n    {own}")
    x = Registrar(rig, name="fika.se", extensions=["urn:x:iis-1.2", "urn:x:more"])
    assert x.create().one("domain:crDate") == "2026-01-05T12:00:00.0Z"
    reply = x.run("check", element("name", "a.se") + element("name", "b.se"))
    assert reply.all("domain:name/@avail") == ["false", "true", "true"]


def test_a_snapshot_opens_without_the_files(load):
    saved = json.loads(snapshot(load("like: nic/nordic.yaml").simulation))
    Path("nic/nordic.yaml").unlink()
    rig = Rig()
    rig.do("restore", snapshot=saved)
    rig.do("reset")
    assert rig.connect().greeting.one("epp:svID") == "Nordic NIC"


@pytest.mark.parametrize(
    "saved",
    [
        "\n\n" + GREETING,
        GREETING.encode("utf-8-sig"),
        GREETING.replace("UTF-8", "UTF-16").encode("utf-16"),
        (len(GREETING) + 4).to_bytes(4) + GREETING.encode(),
    ],
)
def test_a_greeting_is_read_however_it_was_saved(load, saved):
    assert load("greeting: g.xml", {"g.xml": saved}).connect().greeting.one("epp:svID") == "Nordic NIC"


def test_real_greetings_are_offered_exactly(load):
    paths = sorted(reference_dir().glob("operators/*/*greeting*.xml"))
    assert len(paths) >= 4
    for path in paths:
        session = load(f"greeting: {path}").client()
        real = etree.parse(path)
        assert menu(session.greeting.root) == menu(real)
        assert [each.tag for each in session.greeting.find("epp:dcp//*")] == [
            each.tag for each in real.iterfind(".//{*}dcp//*")
        ]


def test_a_scenario_that_is_not_a_file_reads_no_file(load):
    rig = load("profile: gtld")
    for key, file in (("like", "nic/nordic.yaml"), ("greeting", "nic/greeting.xml")):
        with pytest.raises(InputError, match=f"gtld.{key}: {file} is a file, and only a scenario that"):
            rig.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {key: file}}})
    rig.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {"greeting": GREETING}}})
    assert rig.connect().greeting.one("epp:svID") == "Nordic NIC"


@pytest.mark.parametrize(
    ("keys", "files", "error"),
    [
        ("like: registrobrr", {}, "s.yaml:4: registries.gtld.like: unknown operator 'registrobrr': did you mean"),
        ("like: none.yaml", {}, "s.yaml:4: registries.gtld.like: none.yaml cannot be read"),
        ("like: [a]", {}, "s.yaml:4: registries.gtld.like: must be a single value"),
        ("like: a.yaml", {"a.yaml": "zones: [a]\nlike: a.yaml"}, "a.yaml:2: .*a.yaml is like itself"),
        ("like: a.yaml", {"a.yaml": "like: b.yaml", "b.yaml": "like: ./a.yaml"}, "b.yaml:1: .* a.yaml > b.yaml > a"),
        ("like: a.yaml", {"a.yaml": "- one"}, "a.yaml:1: .*holds the keys of one registry"),
        ("like: a.yaml", {"a.yaml": "version: 1\nregistries: {}"}, "a.yaml:2: .*this is a scenario"),
        ("like: a.yaml", {"a.yaml": "zones: [a]\npolcy: {}"}, "a.yaml:2: .*unknown key 'polcy'"),
        (
            "like: a.yaml\n    policy: {max_check: 5}",
            {"a.yaml": "policy:\n  refusals:\n    nonsense: {code: 2004}"},
            "a.yaml:3: .*unknown refusal 'nonsense'",
        ),
        ("like: nic/nordic.yaml\n    policy: {max_check: x}", {}, "s.yaml:5: .*max_check: must be a whole number"),
        ("greeting: g.xml", {"g.xml": "\nhello"}, "g.xml:1: .*is not a greeting: it has no frame"),
        ("greeting: g.xml", {"g.xml": "<html/>"}, "g.xml:1: .*is not a greeting: it has no frame"),
        ("greeting: g.xml", {"g.xml": GREETING.replace("greeting", "response")}, "g.xml:2: .*it holds <response>"),
        ("greeting: g.xml", {"g.xml": GREETING.replace("objURI", "uri")}, "g.xml:2: .*has no <objURI>"),
        ("greeting: g.xml", {"g.xml": GREETING.replace("Nordic NIC", "")}, "g.xml:3: .*server_id"),
        ("greeting: g.xml", {"g.xml": "<!DOCTYPE epp [<!ENTITY a 'b'>]><epp/>"}, "g.xml:1: .*must not have a DTD"),
        ("greeting: <epp", {}, "s.yaml:4: registries.gtld.greeting: line 1 of the greeting: is not a greeting"),
        ("greeting: g.xml", {"g.xml": "\n" + GREETING[:-9]}, "g.xml:2: .*this frame is cut off"),
        ("greeting: g.xml", {"g.xml": GREETING.replace("NIC", "& Co")}, r"g.xml:1: .*not well-formed .*\(line 3\)"),
        ("greeting: g.xml", {"g.xml": GREETING.replace("domain-1", "names-2")}, "g.xml:5: .*no domain command would"),
        (
            "greeting: g.xml",
            {"g.xml": GREETING.replace("urn:ietf:params:xml:ns:epp-1.0", "")},
            "g.xml:2: .*no command would work",
        ),
    ],
)
def test_bad_files_are_explained_with_file_and_line(load, keys, files, error):
    with pytest.raises(InputError, match=f"^{error}"):
        load(keys, files)


@pytest.mark.parametrize(
    "policy",
    [
        "refusals: {nonsense: {code: 2004}, reserved: {code: 1000}}",
        "extensions: [fee-0.4], ignored_services: [neulevel]",
    ],
)
def test_one_run_reports_each_bad_refusal_or_service(load, policy):
    with pytest.raises(InputError) as caught:
        load(f"policy: {{{policy}}}")
    assert len(caught.value.lines) == 2


@pytest.mark.parametrize(("operator", "profile"), [("google", "gtld"), ("verisign", "gtld"), ("registrobr", "br")])
def test_a_likeness_keeps_its_profile_whatever_the_registry_is_called(operator, profile):
    rig = Rig({"version": 1, "registries": {"enum": {"like": operator}}})
    assert rig.simulation.world.registries["enum"].profile == profile
