"""A restored simulator goes on as the original would, and a snapshot that is not as it was saved is refused."""

import json
import pickle
import random
import re
from functools import reduce
from operator import getitem

import pytest
from click.testing import CliRunner

from simulator.cli.main import main
from simulator.documents.problems import InputError
from simulator.scenario.format import shipped_names
from simulator.scenario.snapshots import snapshot
from tests.scenario.saved_state import SNAPSHOT, carry_on, fresh, in_mid_course, restored, saved, shown, summed_anew
from tests.support.domains import Registrar
from tests.support.rig import Rig
from tests.support.server import Server

DOMAIN = ("registries", "main", "objects", "domain")
GONE = object()


@pytest.fixture(scope="module")
def original():
    return saved(in_mid_course())


def edited(data, path, value):
    data = pickle.loads(pickle.dumps(data))  # several times faster than deepcopy
    parent = reduce(getitem, path[:-1], data)
    if value is GONE:
        del parent[path[-1]]
    else:
        parent[path[-1]] = value
    return data


def test_the_state_under_test_has_everything_in_mid_course(original):
    registries = original["registries"].values()
    objects = [(kind, each) for registry in registries for kind, all_ in registry["objects"].items() for each in all_]
    assert {kind for kind, each in objects if each["review"]} == {"domain", "host", "contact", "organization", "asn"}
    assert {kind for kind, each in objects if each["transfer"]} == {"domain", "contact", "asn"}
    messages = [message for registry in registries for message in registry["messages"]]
    assert {each["notice"] and each["notice"]["type"] for each in messages} == {None, "transfer", "outcome", "change"}
    assert {each["kind"] for each in messages} == {None, "domain", "contact", "organization", "ticket", "asn"}
    assert 0 < original["faults"][0]["turnstile"]["hits"] < original["faults"][0]["turnstile"]["seen"] - 1
    assert original["faults"][1]["memory"]
    assert (len(original["timeline"]["waiting"]), len(original["timeline"]["failures"])) == (3, 1)
    assert original["expectations"][:2] == [1, 6]


def test_a_restored_simulator_goes_on_as_the_original_does():
    rig = in_mid_course()
    copy = restored(saved(rig))
    assert copy.state() == rig.state()
    for here, there in zip(carry_on(rig), carry_on(copy), strict=True):
        assert here == there
    assert restored(saved(rig)).state() == rig.state() == copy.state()


@pytest.mark.parametrize("name", [None, *shipped_names()])
def test_a_snapshot_taken_after_a_restore_is_the_one_restored(name):
    rig = Rig(start=None) if name else in_mid_course()
    if name:
        rig.do("load_scenario", name=name)
    assert snapshot(restored(saved(rig)).simulation) == snapshot(rig.simulation)


def test_a_running_clock_goes_on_from_the_saved_time():
    rig = Rig()
    rig.do("set_clock_rate", rate=60)
    copy = Rig()
    copy.site.seconds += 1000
    copy.do("restore", snapshot=saved(rig))
    copy.site.seconds += 1
    assert copy.connect().greeting.one("epp:svDate") == "2026-01-05T12:01:00.0Z"


def test_a_changed_password_is_kept(rig):
    rig.client(new_password="new-PASS2")
    copy = restored(saved(rig))
    assert [copy.connect().login(password=each).code for each in ("foo-BAR2", "new-PASS2")] == [2200, 1000]


def test_a_reset_after_a_restore_leads_to_the_start_of_the_scenario(original):
    rig = restored(original)
    rig.do("reset")
    assert shown(rig) == shown(fresh())


def test_json_tools_may_sort_its_keys_and_drop_fractions(original):
    def shortest(text):
        return int(float(text)) if float(text).is_integer() else float(text)

    rig = restored(json.loads(json.dumps(original, sort_keys=True, indent=1), parse_float=shortest))
    assert list(rig.simulation.world.registries) == ["main", "br", "enum"]
    assert shown(rig) == shown(restored(original))


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        (("version",), 2, "version: this eppsim reads version 1, not 2"),
        (("format",), GONE, "is not what GET /v1/snapshot gives"),
        (("checksums",), GONE, "missing required field checksums"),
        (("clock", "now"), "soon", "clock.now: Invalid"),
        (("clock", "now"), "2020-01-01T00:00:00Z", "clock: is not as it was saved"),
        (("scenario", "seed"), 8, "scenario: is not as it was saved"),
        (("registries", "br"), GONE, r"registries.br.\S+ was saved, and is missing"),
        (("registries", "br", "counters"), [], "registries.br.counters: Expected object"),
        (("registries", "br", "counters", "ticket"), 0, "registries.br.counters: is not as"),
        ((*DOMAIN, 1, "sponsor"), "Nobody", r"registries.main.objects.domain\[1\]: is not as"),
        ((*DOMAIN, 1, "id"), "\ud800", r"registries.main.objects.domain\[1\]: is not as"),
        (("registries", "main", "objects", "contact", 0), GONE, "contact: has 1 entries, and was saved with 2"),
        (("random", 3), 0, "random: is not as"),
    ],
)
def test_a_refusal_names_the_place_and_changes_nothing(server, original, path, value, said):
    session, before = server.client(), server.get("/v1/snapshot")
    answer = server.attempt("restore", snapshot=edited(original, path, value))
    assert answer.status == 400
    assert re.search(said, answer.json["detail"])
    assert server.get("/v1/snapshot") == before
    session.poll().expect(1300)


@pytest.mark.parametrize("state", [{"sponsor": ["\ud800"]}, json.loads('{"a":' * 40 + "1" + "}" * 40)])
def test_a_scenario_that_no_snapshot_could_hold_is_refused(state):
    with pytest.raises(InputError, match=r"expect\[0\]\.state"):
        Rig({"version": 1, "expect": [{"id": "example.net", "state": state}]})


def places(value, path=()):
    inner = value.items() if isinstance(value, dict) else enumerate(value[:3]) if isinstance(value, list) else ()
    for key, item in inner:
        yield (*path, key), item
        yield from places(item, (*path, key))


def test_any_change_anywhere_is_refused(original, rig):
    chance, found = random.Random(1), list(places(original))
    for path, old in [each for each in found if len(each[0]) <= 2 and each[0][0] != "checksums"] + chance.sample(
        found, 200
    ):
        value = chance.choice([each for each in (GONE, None, -1, 10**30, 0.25, "x", [], [[]], {"x": 1}) if each != old])
        with pytest.raises(InputError) as refusal:
            rig.do("restore", snapshot=edited(original, path, value))
        assert refusal.value.path[0] == "snapshot", path
    assert rig.simulation.loads == 1


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        (("registries", "main", "messages", 0, "text", "template"), "{words.__class__}", "not a text of the registry"),
        ((*DOMAIN, 1, "registrant"), "nobody", "nobody is referred to"),
        ((*DOMAIN, 1, "expires"), "2030-01-01T00:00:00", "has no zone"),
        ((*DOMAIN, 1, "expires"), 5, r"domain\[1\].expires: Expected datetime"),
        (("timeline", "turnstiles"), [], "does not fit"),
    ],
)
def test_right_checksums_do_not_switch_the_other_checks_off(original, path, value, said):
    data = edited(original, path, value)
    with pytest.raises(InputError, match=said):
        restored(summed_anew(data))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_check_takes_a_snapshot_file(tmp_path, original, encoding):
    (path := tmp_path / "state.json").write_text(json.dumps(original, indent=2, ensure_ascii=False), encoding)
    result = CliRunner().invoke(main, ["check", str(path)], catch_exceptions=False)
    assert "ok: main (domains: 8, hosts: 1, contacts: 2), br (" in result.stdout


@pytest.mark.parametrize("kept", [0.001, 0.5, 0.9999])
def test_check_says_where_a_snapshot_was_cut(tmp_path, original, kept):
    text = json.dumps(original, indent=1)
    (path := tmp_path / "state.json").write_text(cut := text[: int(len(text) * kept)])
    result = CliRunner().invoke(main, ["check", str(path)], catch_exceptions=False)
    assert result.exit_code == 1
    assert result.stderr.startswith(f"{path}:{cut.count(chr(10)) + 1}: this snapshot is cut short or damaged")


def test_serve_takes_a_snapshot_file_and_resets_to_it(tls_dir):
    with Server(tls_dir=tls_dir, scenario=SNAPSHOT) as server:
        for _ in range(2):
            Registrar(server, name="new.example").delete().expect(1000)
            server.do("reset")
        assert server.get("/v1/clock") == {"now": "2026-01-05T14:00:00Z", "rate": 0}


def test_a_snapshot_goes_round_over_http_and_the_command_line(server, tmp_path):
    Registrar(server).create().expect(1000)
    (path := tmp_path / "state.json").write_bytes(taken := server.request("GET", "/v1/snapshot").body)
    server.do("reset")
    environment = {"EPPSIM_CONTROL_URL": server.control_url, "EPPSIM_TOKEN": None}
    assert CliRunner().invoke(main, ["do", "restore", f"snapshot={path}"], env=environment).exit_code == 0
    assert server.request("GET", "/v1/snapshot").body == taken
    Registrar(server).create().expect(2302)
