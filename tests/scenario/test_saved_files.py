"""Files of version 1, which every later release must open. Add files beside them, and never write these again."""

import json
import shutil

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.format import find
from simulator.scenario.simulation import Simulation
from tests.scenario.saved_state import SAVED, SCENARIO, SNAPSHOT, fresh, restored, shown
from tests.support.br import Provider, pendings
from tests.support.domains import Registrar, at
from tests.support.rig import still_site


def values(rig, registry, kind, key, *names):
    rig.registry = registry
    found = rig.show(kind, key)
    return json.loads(json.dumps([found[name] for name in names]))


@pytest.fixture(params=["scenario", "snapshot"])
def either(request):
    return fresh() if request.param == "scenario" else restored(json.loads(SNAPSHOT.read_bytes()))


def test_objects_have_their_values(either):
    assert values(either, "main", "contacts", "owner1", "roid", "creator", "created", "updated", "auth_info") == [
        "OWNER1-OLD",
        "ClientY",
        "2020-02-29T00:00:00Z",
        "2024-03-01T08:00:00Z",
        "000123",
    ]
    contact = either.client().run("contact:info", "<contact:id>owner1</contact:id>")
    assert [contact.one(f"contact:{key}") for key in ("city", "pc", "cc", "voice")] == [
        "Tromsø",
        "0150",
        "NO",
        "+47.22000010",
    ]
    domain = Registrar(either).info()
    assert [domain.one(path) for path in ("domain:exDate", "domain:hostObj", "secDNS:digest")] == [
        at("2026-02-04"),
        "ns1.shop.example",
        "AB" * 32,
    ]
    assert values(either, "main", "registrars", "ClientZ", "password", "certificate") == ["012345", "ab" * 32]
    assert values(either, "br", "organizations", "012.345.678-90", "suspended") == [True]
    assert values(either, "br", "tickets", "500", "name", "flags") == ["disputada.com.br", [1]]
    assert values(either, "br", "asns", "64500", "as_in", "expires") == [
        ["from AS64501 accept ANY"],
        "2028-01-05T12:00:00Z",
    ]
    assert values(either, "br", "released", "antiga.com.br", "until") == ["2026-01-20T00:00:00Z"]
    assert values(either, "enum", "numbers", "+442079460002", "naptrs")[0][1]["replacement"] == "_sip._udp.example.com"


def test_policy_faults_and_timeline_are_in_force(either):
    assert either.connect("main").greeting.one("epp:svID") == "Saved"
    either.registry = "main"
    assert not Registrar(either, "ClientY", "nic.example").available()
    assert Registrar(either, name="11.test").run("check").one("epp:clTRID") is None
    either.registry = "br"
    assert pendings(Provider(either, name="ong.org.br").ticket(501), "dns") == ["queryRefused"]
    either.do("advance_clock", to="2026-01-09T00:02:00Z")
    assert values(either, "br", "domains", "ong.org.br", "created") == ["2026-01-09T00:02:00Z"]


def test_what_was_in_mid_course_in_the_snapshot_comes_to_its_end():
    rig = restored(json.loads(SNAPSHOT.read_bytes()))
    assert rig.connect("main").greeting.one("epp:svDate") == "2026-01-05T14:00:00.0Z"
    verdicts = rig.simulation.play.report()["expectations"]
    assert [each["passed"] for each in verdicts] == [True, False, True, False, False, False]
    assert verdicts[1]["detail"] == "6 arrived"
    rig.advance("5d")
    assert values(rig, "main", "domains", "leaving.example", "sponsor", "transferred") == [
        "ClientY",
        "2026-01-09T12:00:00Z",
    ]
    assert values(rig, "main", "domains", "shop.example", "statuses") == [["clientHold"]]
    assert values(rig, "main", "contacts", "owner1", "email") == ["new@example.com"]
    assert values(rig, "br", "domains", "loja.com.br", "auto_renew", "publication") == [False, "published"]
    assert values(rig, "br", "asns", "64501", "sponsor") == ["ClientY"]
    assert values(rig, "enum", "numbers", "+442079460000", "statuses") == [["ok"]]
    texts = [each.one("epp:msgQ/epp:msg") for each in rig.client("ClientY", "main").messages()]
    assert texts[0] == "Welcome {back}"
    for registry in ("main", "br", "enum"):
        assert rig.client("ClientX", registry).messages()


class Loaded:
    def __init__(self, folder, content):
        shutil.copy(SAVED / "nordic.txt", folder)
        (folder / "mine.yaml").write_bytes(content)
        self.simulation = Simulation(find(str(folder / "mine.yaml")), still_site())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_the_scenario_loads_the_same_however_it_is_saved(tmp_path, encoding, ending):
    content = SCENARIO.read_text("utf-8").replace("\n", ending).encode(encoding)
    assert shown(Loaded(tmp_path, content)) == shown(fresh())


def test_a_name_with_a_combining_accent_is_the_same_name(tmp_path):
    content = SCENARIO.read_text("utf-8").replace("blå.example", "bla\u030a.example").encode()
    assert shown(Loaded(tmp_path, content)) == shown(fresh())


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("id: 01234567890", "id: 1234567890", "organizations"),
        ("- +442079460001", "- 020 7946 0001", "numbers"),
        ('command: "domain:check", name', 'command: "domain:chek", name', "did you mean 'domain:check'"),
        ("probability: 0.5", "probability: 50%", "probability: must be a number"),
        ("effect: wrong_cltrid", "effect: wrong_clTRID", "did you mean 'wrong_cltrid'"),
        ("ticket: 501", "tiket: 501", "did you mean 'ticket'"),
        ("client: ClientY}\n", "client: ClientY, client: ClientX}\n", "also on line"),
        ("{order: [", "{registry: main, order: [", "does not go with order"),
        ("{domains: 2}", "{domains: 1e5}", "generate.domains"),
    ],
)
def test_a_slip_is_reported_with_file_and_line(tmp_path, right, wrong, said):
    text = SCENARIO.read_text("utf-8")
    line = text[: text.index(right)].count("\n") + 1
    with pytest.raises(InputError, match=rf"mine\.yaml:{line}: .*{said}"):
        Loaded(tmp_path, text.replace(right, wrong, 1).replace("\n", "\r\n").encode("utf-16"))


def test_a_comment_above_json_is_named_as_the_cause(tmp_path):
    with pytest.raises(InputError, match=r"mine\.yaml:1: .*a comment starts with #"):
        Loaded(tmp_path, b'// exported today\n{\n "version": 1\n}\n')
