"""A saved incident, served, gives the client its night again."""

import re
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner

from simulator import InputError, save_incident
from simulator.cli.main import main
from simulator.scenario.direct import DirectSession
from simulator.scenario.format import find
from simulator.world.details import iso
from tests.machine.recording import as_a_registrar_has_it, masked, record, write
from tests.support import frames
from tests.support.client import Client
from tests.support.replies import Reply
from tests.support.rig import Rig
from tests.support.server import Server

SECRET, NAME, EMAIL = "s3cret-Code", "Ada Lovelace", "ada@lovelace.example"
REAL = {
    "version": 1,
    "registries": {
        "gtld": {
            "registrars": [{"id": "Acme", "password": "real-PASS9", "balance": "100.00"}, "Rival"],
            "prices": {"renew": 10},
            "contacts": [{"id": "ada1", "name": NAME, "email": EMAIL, "auth_info": SECRET}],
            "domains": [
                {"name": name, "registrant": "ada1", "auth_info": SECRET, "expires": "2026-09-01"}
                for name in ("early.example", "late.example", "leaving.example", "taken.example")
            ],
        }
    },
}


class Night(Client):
    """Logs one registrar's side of a registry that the replay never sees."""

    def __init__(self, policy=None):
        self.rig, self.lines, self.sessions = Rig(REAL, policy=policy), [], 0

    def connect(self, password="real-PASS9"):
        self.sessions += 1
        self._session = DirectSession(self.rig.simulation.play, "gtld")
        self.greeting = self.send(None)
        self.login("Acme", password)

    def send(self, frame):
        reply = self._session.exchange(frame and frame.encode())[4:]
        line = {"time": iso(self.rig.simulation.world.clock.now), "session": self.sessions, "client": "Acme"}
        self.lines.append(line | {"request": frame, "response": reply.decode() or None})
        return reply and Reply(reply)

    def on(self, verb, name, more="", **options):
        return self.run(f"domain:{verb}", f"<domain:name>{name}</domain:name>{more}", **options)


@pytest.fixture(scope="module")
def night():
    """The lines, and the number of the one at which the trouble begins."""
    night = Night()
    night.connect()
    night.run("contact:info", "<contact:id>ada1</contact:id>")
    for name in ("early.example", "leaving.example", "taken.example"):
        night.on("info", name)
    night.rig.advance("1h")
    night.rig.do("request_transfer", id="leaving.example", client="Rival")
    night.rig.advance("1h")
    night.on("info", "leaving.example")
    night.on("transfer", "leaving.example", op="query")
    night.send(frames.command("<logout/>"))
    night.rig.advance("12h")
    line = len(night.lines) + 1
    night.connect("stale-PASS1")
    night.login("Acme", "real-PASS9")
    night.messages()
    night.on("info", "late.example")
    night.rig.do("add_fault", when="domain:info", times=2, effect="result", code=2400)
    for _ in range(3):
        night.on("info", "early.example")
    night.rig.do("add_fault", when="domain:renew", times=1, effect="lose_response")
    night.on("renew", "early.example", "<domain:curExpDate>2026-09-01</domain:curExpDate>")
    night.connect()
    night.on("info", "early.example")
    night.rig.advance("2h")
    night.rig.do("request_transfer", id="taken.example", client="Rival")
    night.rig.do("set_status", id="late.example", add="serverHold")
    night.rig.advance("2h")
    night.messages()
    night.on("transfer", "taken.example", op="reject")
    night.on("transfer", "leaving.example", op="approve")
    night.on("info", "late.example")
    night.send(frames.command("<logout/>"))
    return night.lines, line


@pytest.fixture
def log(night, tmp_path):
    return write(night[0], tmp_path / "epp.jsonl")


def gist(reply):
    paths = ("domain:name", "domain:status/@s", "domain:exDate", "domain:trStatus", "domain:clID", "epp:msgQ/@count")
    return reply and (reply.code, *map(reply.all, paths))


def test_served_it_answers_the_remaining_commands_as_the_registry_did(night, tmp_path, tls_dir):
    lines, line = night
    incident = save_incident(write(masked(lines), tmp_path / "epp.jsonl"), line, tmp_path / "night.yaml")
    assert (incident.differing_lines, incident.left_out) == ([], [])
    with Server("--quiet", scenario=incident.path, tls_dir=tls_dir) as server:
        message = None
        for each in lines[line - 1 :]:
            if each["request"] is None:
                client = server.connect()
            elif each["response"] is None:
                with pytest.raises(AssertionError, match="has closed this connection"):
                    client.send(each["request"])
            else:
                reply = client.send(re.sub('msgID="[^"]*"', f'msgID="{message}"', each["request"]))
                assert gist(reply) == gist(Reply(each["response"].encode())), each["request"]
                message = reply.one("epp:msgQ/@id")
        assert {step["error"] for step in server.get("/v1/timeline")["items"]} == {None}


def test_it_lists_the_moment_and_what_followed(night, log, tmp_path):
    text = save_incident(log, night[1], tmp_path / "night.yaml").path.read_text()
    scenario = yaml.safe_load(text)
    registry = scenario["registries"]["gtld"]
    domains = {each["name"]: each for each in registry["domains"]}
    assert scenario["clock"]["start"] == "2026-01-06T02:00:00Z"
    assert (domains["leaving.example"]["transfer_to"], domains["taken.example"].get("transfer_to")) == ("Rival", None)
    assert "statuses" not in domains["late.example"]
    assert re.search(r"# First seen at line \d+\.\n +- \{?name: late.example", text)
    assert [each["text"] for each in registry["messages"]] == ["Transfer requested."]
    assert [(each.get("code", each["effect"]), each["times"]) for each in scenario["faults"]] == [
        (2200, 1),
        (2400, 2),
        ("lose_response", 1),
    ]
    assert {"request_transfer", "change_object"} <= {step["do"] for step in scenario["timeline"]}


def test_a_balance_is_that_of_the_moment(night, log, tmp_path):
    script = Rig(REAL).simulation.script
    before, after = (save_incident(log, at, tmp_path / f"{at}.yaml", scenario=script) for at in (1, len(night[0])))
    balances = [Rig(find(str(each.path)), start=None).show("registrars", "Acme")["balance"] for each in (before, after)]
    assert balances == ["100.00", "90.00"]


def test_secrets_and_people_are_left_out_unless_asked_for(night, log, tmp_path):
    usual = save_incident(log, night[1], tmp_path / "usual.yaml").path.read_text()
    private = save_incident(log, night[1], tmp_path / "private.yaml", private_data=True).path
    assert [each for each in (SECRET, NAME, EMAIL, "PASS") if each in usual] == []
    assert [each for each in (SECRET, NAME, EMAIL, "PASS") if each in private.read_text()] == [SECRET, NAME, EMAIL]
    assert private.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("until", ["2026-01-05T20:00:00", "2026-01-05 21:00+01:00"])
def test_a_time_between_two_exchanges_is_the_start(log, until, tmp_path):
    incident = save_incident(log, until, tmp_path / "night.yaml")
    assert (iso(incident.moment), incident.differing_lines) == ("2026-01-05T20:00:00Z", [])


@pytest.mark.parametrize(("until", "words"), [("999", "no exchange starts at line 999"), ("soon", "a line's number")])
def test_a_moment_that_the_log_lacks_leaves_no_file(log, until, words, tmp_path):
    with pytest.raises(InputError, match=words):
        save_incident(log, until, tmp_path / "night.yaml")
    assert list(tmp_path.iterdir()) == [log]


def test_the_command_overwrites_only_when_asked_and_never_the_log(log, tmp_path):
    def replay(*words):
        return CliRunner().invoke(main, ["replay", str(log), *map(str, words)])

    (path := tmp_path / "night.yaml").write_text("mine")
    assert "give both" in replay("--until", 3).output
    assert "would overwrite" in replay("--until", 3, "--save", log, "--force").output
    assert "exists already" in replay("--until", 3, "--save", path).output
    assert path.read_text() == "mine"
    assert replay("--until", 3, "--save", path, "--force").exit_code == 0
    assert find(str(path)).scenario.faults


def test_an_operators_file_is_named_from_where_the_scenario_is(log, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("saved").mkdir()
    Path("ours.yaml").write_text("policy: {server_id: Ours}")
    save_incident(log, 3, "saved/night.yaml", like="ours.yaml")
    assert "like: ../ours.yaml" in Path("saved/night.yaml").read_text()
    assert Rig(find("saved/night.yaml"), start=None).connect().greeting.one("epp:svID") == "Ours"


@pytest.mark.parametrize("world", ["verisign", "br", "eurid"])
def test_a_registrars_part_of_a_random_run_happens_again(world, tmp_path):
    recording = record(world, seed=2, moves=300)
    lines = as_a_registrar_has_it(recording.lines)
    log, script = write(lines, tmp_path / "log"), recording.script_without_objects
    incident = save_incident(log, len(lines) // 3, tmp_path / "night.yaml", scenario=script)
    assert len(incident.differing_lines) <= 0.1 * incident.exchanges > 4


def test_a_registry_with_other_habits_happens_again_on_the_default_policy(tmp_path):
    habits = {"checks": {"private_address": False}, "poll_style": {"silent": ["autoRenew"]}}
    night = Night(habits)
    night.connect()
    night.on("info", "early.example")
    night.run("host:create", "<host:name>ns.early.example</host:name><host:addr>10.0.0.1</host:addr>").expect(1000)
    night.rig.advance("1y")
    night.poll().expect(1300)
    script = Rig({"version": 1, "registries": {"gtld": {"policy": {"checks": {"private_address": True}}}}})
    log = write(night.lines, tmp_path / "log")
    incident = save_incident(log, 1, tmp_path / "night.yaml", scenario=script.simulation.script)
    policy = yaml.safe_load(incident.path.read_text())["registries"]["gtld"]["policy"]
    assert (incident.differing_lines, policy["checks"]["private_address"]) == ([], False)
    assert policy["poll_style"] == {"silent": ["autoRenew"]}


@pytest.mark.parametrize("effect", ["lose_response", "disconnect"])
def test_a_later_exchange_tells_a_lost_reply_from_a_lost_command(effect, tmp_path):
    night = Night()
    night.connect()
    night.on("info", "early.example")
    night.rig.do("add_fault", when="domain:renew", times=1, effect=effect)
    night.on("renew", "early.example", "<domain:curExpDate>2026-09-01</domain:curExpDate>")
    night.connect()
    night.on("info", "early.example")
    incident = save_incident(write(night.lines, tmp_path / "log"), 4, tmp_path / "night.yaml")
    scenario = yaml.safe_load(incident.path.read_text())
    assert ([each["effect"] for each in scenario["faults"]], scenario.get("timeline")) == ([effect], None)
