"""Small clients with one habit each, over real sockets. They run in this process, to keep the tests quick."""

import secrets
import socket
from contextlib import suppress
from functools import cache

import pytest

from simulator.testing.connection import Connection
from simulator.testing.control import Control, SimulatorError
from simulator.testing.drill import runs
from simulator.testing.drill.plan import plan
from simulator.testing.drill.process import Exit
from simulator.testing.drill.state import changes, read_state
from simulator.testing.drill.verdicts import conduct, judge, judge_undisturbed
from tests.support.server import PATIENCE_SECONDS, wait_for

DOMAIN = "urn:ietf:params:xml:ns:domain-1.0"


class Client:
    """Each command has a session of its own, and gives its result code, or None if the connection broke."""

    def __init__(self, control, is_disturbed):
        self.control, self.is_disturbed = control, is_disturbed
        self.name = f"n{secrets.token_hex(4)}.example"

    def send(self, content):
        with suppress(SimulatorError), Connection(self.control) as connection:
            connection.login()
            self.reply = connection.command(content)
            return self.reply.code
        return None

    def domain(self, verb, name=None, more=""):
        return self.send(f'<{verb}><{verb} xmlns="{DOMAIN}"><name>{name or self.name}</name>{more}</{verb}></{verb}>')

    def create(self, name=None, years=1):
        return self.domain("create", name, f'<period unit="y">{years}</period><authInfo><pw>2foo-BAR-x</pw></authInfo>')

    def update(self):
        return self.domain("update", "example.net", "<chg><authInfo><pw>Aa1-new-secret</pw></authInfo></chg>")


@pytest.fixture
def drill(server, monkeypatch):
    """A habit takes a Client, and returns its exit code."""
    control = Control(server.control_url)

    def drill(habit, name=None):
        monkeypatch.setattr(runs, "execute", lambda *_: Exit(habit(Client(control, bool(undisturbed))), 0))
        undisturbed = None
        runner = runs.Runner(control, [], {}, 0)
        undisturbed = runner.run()
        verdict = judge_undisturbed(undisturbed)
        if name is None:
            return verdict
        assert verdict.passed, verdict
        (trial,) = (each for each in plan(undisturbed.entries) if each.name == f"gtld/{name}")
        return judge(trial, runner.run(trial.fault), undisturbed)

    return drill


def gives_up(client):
    return int(client.create() != 1000)


def asks(client):
    return int(client.create() != 1000 and client.domain("info") != 1000)


def repeats(client):
    return int((client.create() or client.create()) != 1000)


def takes_2302_for_success(client):
    return int((client.create() or client.create()) not in (1000, 2302))


def asks_after_2302(client):
    return int((client.create() or client.create()) != 1000 and client.domain("info") != 1000)


def takes_2303_for_deleted(client):
    return int(client.create() != 1000 or (client.domain("delete") or client.domain("delete")) not in (1000, 2303))


def repeats_an_update(client):
    return int((client.update() or client.update()) != 1000)


def picks_another_name(client):
    return int((client.create() or client.create("other.example")) != 1000)


def hopes(client):
    client.create()
    client.domain("info", "example.net")
    return 0


def settles_for_less(client):
    return int(client.create(years=2) != 1000 and client.create(years=1) != 1000)


def aborts(client):
    return 0 if client.create() == 1000 else -6


def remembers_the_last_run(client):
    return 0 if client.is_disturbed else gives_up(client)


def clears_the_way(client):
    if client.create() == 1000:
        return 0
    client.domain("delete", "spare.example")
    return 1


def creates_and_deletes(client):
    return int(client.create() != 1000 or client.domain("delete") != 1000)


def ignores_a_failed_update(client):
    client.domain("update", "example.net", f"<chg><authInfo><pw>Aa1-{secrets.token_hex(5)}</pw></authInfo></chg>")
    return 0


def is_refused_first(client):
    assert client.create("example.net") == 2302
    return hopes(client)


def resets_when_disturbed(client):
    if client.is_disturbed:
        client.control.do("reset")
    return gives_up(client)


def drains_the_queue(client, handle=lambda message_id: None):
    for _ in range(4):
        if client.send('<poll op="req"/>') == 1300:
            return 0
        message_id = client.reply.message_id
        handle(message_id)
        client.send(f'<poll op="ack" msgID="{message_id}"/>')
    return 1


def acts_on_each_delivery(client):
    return drains_the_queue(client, lambda message_id: client.update())


def acts_on_each_message(client):
    return drains_the_queue(client, cache(lambda message_id: client.update()))


@pytest.mark.parametrize(
    ("habit", "fault", "verdict", "passed"),
    [
        (asks, "domain:create/lost-reply", "recovered", True),
        (gives_up, "domain:create/lost-reply", "stopped cleanly", True),
        (creates_and_deletes, "domain:delete/error", "stopped cleanly", True),
        (repeats, "domain:create/disconnect", "recovered", True),
        (repeats, "domain:create/lost-reply", "retried blindly", False),
        (takes_2302_for_success, "domain:create/lost-reply", "assumed success", False),
        (asks_after_2302, "domain:create/lost-reply", "recovered", True),
        (takes_2303_for_deleted, "domain:delete/lost-reply", "recovered", True),
        (repeats_an_update, "domain:update/lost-reply", "recovered", True),
        (picks_another_name, "domain:create/lost-reply", "created twice", False),
        (hopes, "domain:create/lost-reply", "assumed success", False),
        (is_refused_first, "domain:create/error", "reported success though nothing was registered", False),
        (ignores_a_failed_update, "domain:update/error", "reported success though work was left undone", False),
        (settles_for_less, "domain:create/error", "left the registry in another state", False),
        (aborts, "domain:create/error", "crashed", False),
        (remembers_the_last_run, "domain:create/error", "never struck", False),
        (remembers_the_last_run, "connect/unknown-ca", "never struck", False),
        (resets_when_disturbed, "domain:create/error", "cannot be judged", False),
    ],
)
def test_verdicts(drill, habit, fault, verdict, passed):
    found = drill(habit, fault)
    assert (found.name, found.passed) == (verdict, passed)


def load(server, **registry):
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {"profile": "gtld", **registry}}})


def renews_from_the_current_expiry(client):
    def renew():
        expires = client.control.get("registries", "gtld", "domains", client.name)["expires"]
        return client.domain("renew", more=f'<curExpDate>{expires[:10]}</curExpDate><period unit="y">2</period>')

    return int(client.create() != 1000 or (renew() or renew()) != 1000)


@pytest.mark.parametrize(
    ("habit", "fault", "prices", "ending"),
    [
        (picks_another_name, "create", {"create": "7.50"}, "domain created; it cost 7.50 USD more"),
        (picks_another_name, "create", {"create": 0}, "domain created"),
        (renews_from_the_current_expiry, "renew", {"currency": "JPY", "renew": 900}, "; it cost 1800 JPY more"),
    ],
)
def test_the_evidence_says_what_a_repeat_cost(drill, server, habit, fault, prices, ending):
    load(server, prices=prices)
    assert drill(habit, f"domain:{fault}/lost-reply").evidence.endswith(ending)


def test_a_failure_does_not_excuse_a_delete(drill, server):
    load(server, domains=[{"name": "spare.example", "created": "-1y", "expires": "+1y"}])
    assert drill(clears_the_way, "domain:create/error").name == "deleted too much"


@pytest.mark.parametrize(
    ("habit", "verdict"),
    [
        (drains_the_queue, "recovered"),
        (acts_on_each_message, "recovered"),
        (acts_on_each_delivery, "handled a message twice"),
    ],
)
def test_a_message_may_be_acknowledged_twice_but_not_acted_on_twice(drill, server, habit, verdict):
    load(server, domains=["example.net"], messages=[{"client": "ClientX", "text": text} for text in ("One", "Two")])
    assert drill(habit, "poll/ack/duplicate").name == verdict


def test_an_ack_does_not_make_up_for_refused_work(drill, server):
    load(server, messages=[{"client": "ClientX", "text": "Low balance"}])
    assert drill(acts_on_each_message).name == "was refused"


def test_a_fault_of_the_scenario_is_not_taken_for_the_drills(drill, server):
    fault = {"when": "domain:create", "times": 1, "effect": "disconnect"}
    server.do("load_scenario", scenario={"version": 1, "faults": [fault]})
    assert drill(repeats, "domain:create/disconnect").name == "stopped cleanly"


def test_a_command_of_the_timeline_is_not_taken_for_the_clients(drill, server):
    server.do("load_scenario", name="transfer-away")
    assert drill(drains_the_queue, "poll/ack/duplicate").name == "recovered"
    assert drill(lambda client: 0).name == "never connected"
    exchanges = Control(server.control_url).get("journal", type="exchange")["items"]
    assert [(entry["command"], entry["scripted"]) for entry in exchanges] == [("domain:transfer", True)]


def only_connects(client):
    Connection(client.control).close()
    return 0


@pytest.mark.parametrize(
    ("habit", "verdict"),
    [
        (lambda client: 0, "never connected"),
        (only_connects, "never logged in"),
        (lambda client: gives_up(client) + 3, "failed undisturbed"),
        (lambda client: gives_up(client) or None, "hung"),
        (lambda client: client.domain("check") and client.create("bad_name.example") and 0, "was refused"),
        (lambda client: client.send("<nonsense/>") and 0, "was refused"),
        (lambda client: client.domain("info") and 0, "missed an expectation"),
    ],
)
def test_an_unsound_undisturbed_run_fails(drill, server, habit, verdict):
    server.do("load_scenario", scenario={"version": 1, "expect": [{"command": "domain:create", "count": 1}]})
    found = drill(habit)
    assert (found.name, found.passed) == (verdict, False)


def test_a_failed_handshake_is_no_connection(server, monkeypatch):
    control = Control(server.control_url)

    def speak_plain_tcp(*_):
        with socket.create_connection(("localhost", server.port()), PATIENCE_SECONDS) as connection:
            connection.sendall(b"\0\0\0\x0a<epp/>")
        wait_for(lambda: control.get("journal")["total"], "the entry")
        return Exit(1, 0)

    monkeypatch.setattr(runs, "execute", speak_plain_tcp)
    run = runs.Runner(control, [], {}, 0).run()
    verdict = judge_undisturbed(run)
    assert (verdict.name, conduct(run)) == ("never connected", "TLS handshake failed")
    assert run.entries[0]["reason"] in verdict.evidence


def test_plain_objects_and_kept_fields_are_part_of_the_state(server):
    registry = {
        "keeps": [{"namespace": "urn:example:extra-1.0", "kind": "contact"}],
        "plain_objects": ["urn:example:nsgroup-1.1"],
        "contacts": [{"id": "ana", "kept": {"extra": {"vat": "1"}}}, {"id": "bob", "kept": {"extra": {"vat": "1"}}}],
        "objects": [{"kind": "nsgroup", "id": "main", "data": {"ns": ["a.invalid", "b.invalid"]}}],
    }
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": registry}})
    control = Control(server.control_url)
    before = read_state(control, ["gtld"])
    server.do("set_kept", kind="contact", id="ana", set={"lang": "nl"})
    server.do("set_kept", kind="contact", id="bob", set={"vat": "2"})
    server.do("set_kept", kind="nsgroup", id="main", add={"ns": "c.invalid"})
    server.do("add_objects", objects=[{"kind": "nsgroup", "id": "spare"}])
    assert sorted(map(str, changes(before, read_state(control, ["gtld"])))) == [
        "contact changed (1 lang of extra)",
        "nsgroup changed (3 ns, no longer 2 ns)",
        "nsgroup created",
    ]
