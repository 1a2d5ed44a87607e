"""Actions sent over HTTP, and what an EPP client then sees."""

import ssl
from datetime import UTC, datetime

import pytest

from tests.support.rig import START
from tests.support.server import SocketClient, wait_for

GTLD = "/v1/registries/gtld"
EXAMPLE = "<domain:name>example.net</domain:name>"
CREATE = "<domain:name>new.test</domain:name><domain:authInfo><domain:pw>2fooBAR</domain:pw></domain:authInfo>"
TWO_REGISTRIES = {"version": 1, "registries": {"one": {"zones": ["one"]}, "two": {"zones": ["two"]}}}


def state(server):
    paths = ["/v1/info", "/v1/clock", "/v1/schedule"]
    paths += [f"{GTLD}/{kind}" for kind in ("domains", "hosts", "contacts", "messages", "registrars")]
    return [server.get(path) for path in paths]


def is_available(client, name):
    return client.run("domain:check", f"<domain:name>{name}</domain:name>").one("domain:name/@avail") == "1"


def request_transfer(server):
    client = server.client("ClientY")
    auth_info = "<domain:authInfo><domain:pw>2fooBAR</domain:pw></domain:authInfo>"
    client.run("domain:transfer", EXAMPLE + auth_info, op="request").expect(1001)
    return client


@pytest.mark.parametrize("step", [{"by": "5d"}, {"by": "P5D"}, {"to": "2026-01-10T12:00:00Z"}, {"to": "+5d"}])
def test_advancing_the_clock_runs_what_is_due(server, step):
    client = request_transfer(server)
    assert server.do("advance_clock", **step) == {"now": "2026-01-10T12:00:00Z", "rate": 0, "events": 1}
    assert client.poll().expect(1301).one("domain:trStatus") == "serverApproved"


def test_a_fast_clock_runs_each_event_at_its_own_time_and_can_be_stopped(server):
    client = request_transfer(server)
    assert server.do("set_clock_rate", rate=10_000_000)["rate"] == 10_000_000
    wait_for(lambda: client.poll().code == 1301, "the transfer")
    stopped = server.do("set_clock_rate", rate=0)
    assert server.get(f"{GTLD}/domains/example.net")["transferred"] == "2026-01-10T12:00:00Z"
    assert server.get("/v1/clock") == stopped


def test_a_running_clock_follows_real_time(server):
    before = datetime.now(UTC).replace(microsecond=0)
    loaded = server.do("load_scenario", scenario={"version": 1, "clock": {"rate": 1}})
    wait_for(lambda: server.get("/v1/clock") != loaded, "the clock to move")
    greeted = datetime.fromisoformat(server.connect().greeting.one("epp:svDate"))
    assert before <= datetime.fromisoformat(loaded["now"]) < greeted <= datetime.now(UTC)


def test_reset_restores_the_scenario_ends_sessions_and_keeps_ports(server):
    before = state(server)
    client, anonymous = server.client(new_password="changed-1"), server.connect()
    created = client.run("domain:create", CREATE).expect(1000)
    server.do("advance_clock", by="2y")
    assert server.do("reset") == {"now": START, "rate": 0}
    client.expect_closed()
    anonymous.expect_closed()
    assert state(server) == before
    assert server.client().run("domain:create", CREATE).frame == created.frame


def test_another_scenario_brings_its_registries_and_each_keeps_its_port(server):
    client, port = server.client(), server.port("gtld")
    server.do("load_scenario", scenario=TWO_REGISTRIES)
    client.expect_closed()
    registries = server.get("/v1/info")["registries"]
    assert list(registries) == ["one", "two"]
    assert [is_available(server.client(registry=name), "a.two") for name in registries] == [False, True]
    server.do("reset")
    assert server.get("/v1/info")["registries"] == registries
    server.do("load_scenario", name="default")
    assert server.port("gtld") == port


def test_the_port_of_a_registry_that_is_gone_serves_nobody(server):
    port = server.port("gtld")
    server.do("load_scenario", scenario=TWO_REGISTRIES)
    with pytest.raises((ConnectionError, ssl.SSLError)):
        SocketClient("localhost", port, server.tls_context())


def test_a_scenario_may_be_sent_as_text(server):
    loaded = server.do("load_scenario", scenario="version: 1\nclock: {start: 2030-01-01T00:00:00Z}\n")
    assert loaded == {"now": "2030-01-01T00:00:00Z", "rate": 0}


def test_added_objects_are_there_for_epp(server):
    server.do("add_objects", registry="gtld", domains=[{"name": "added.test", "sponsor": "ClientY"}])
    assert server.client().run("domain:info", "<domain:name>added.test</domain:name>").one("domain:clID") == "ClientY"


def test_a_status_holds_until_it_is_removed(server):
    client, target = server.client(), {"registry": "gtld", "kind": "domain", "id": "example.net"}
    update = f"{EXAMPLE}<domain:chg><domain:registrant>mak21</domain:registrant></domain:chg>"
    assert server.do("set_status", **target, add=["serverUpdateProhibited"])["statuses"] == ["serverUpdateProhibited"]
    client.run("domain:update", update).expect(2304)
    server.do("set_status", **target, remove=["serverUpdateProhibited"])
    client.run("domain:update", update).expect(1000)


@pytest.mark.parametrize("approve", [True, False])
def test_a_review_decides_a_pending_create(server, approve):
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {"policy": {"review": "domain:create"}}}})
    client = server.client()
    client.run("domain:create", CREATE).expect(1001)
    assert server.do("review", registry="gtld", kind="domain", id="new.test", approve=approve)["approved"] is approve
    assert client.poll().one("domain:panData/domain:name/@paResult") == str(int(approve))
    assert is_available(client, "new.test") is not approve


def test_a_queued_message_reaches_its_registrar_alone(server):
    server.do("queue_message", registry="gtld", client="ClientY", text="Credit <low> & falling")
    assert server.client("ClientY").poll().one("epp:msgQ/epp:msg") == "Credit <low> & falling"
    server.client("ClientX").poll().expect(1300)


@pytest.mark.parametrize(
    ("fields", "closed"),
    [
        ({}, {"one X", "one Y", "two X"}),
        ({"registry": "one"}, {"one X", "one Y"}),
        ({"client": "ClientX"}, {"one X", "two X"}),
        ({"registry": "two", "client": "ClientX"}, {"two X"}),
        ({"client": "ClientZ"}, set()),
    ],
)
def test_disconnect_closes_the_chosen_sessions(server, fields, closed):
    server.do("load_scenario", scenario=TWO_REGISTRIES)
    clients = {name: server.client(f"Client{name[-1]}", name[:3]) for name in ("one X", "one Y", "two X")}
    assert server.do("disconnect", **fields) == {"closed": len(closed)}
    for name, client in clients.items():
        if name in closed:
            client.expect_closed()
        else:
            client.poll().expect(1300)


FAULTY = {"version": 1, "registries": {"gtld": {"domains": ["a.test", {"name": "b.test", "registrant": "nobody"}]}}}


@pytest.mark.parametrize(
    ("action", "fields", "status", "field"),
    [
        ("advance", {}, 404, "action"),
        ("advance_clock", {}, 400, "by"),
        ("advance_clock", {"by": "1d", "to": "+2d"}, 400, "by"),
        ("advance_clock", {"by": "soon"}, 400, "by"),
        ("advance_clock", {"by": "99999y"}, 400, "by"),
        ("advance_clock", {"to": "2020-01-01T00:00:00Z"}, 400, "to"),
        ("set_clock_rate", {}, 400, "rate"),
        ("set_clock_rate", {"rate": -1}, 400, "rate"),
        ("set_clock_rate", {"rate": float("nan")}, 400, "rate"),
        ("reset", {"hard": True}, 400, "hard"),
        ("load_scenario", {}, 400, "scenario"),
        ("load_scenario", {"name": "../scenarios/default"}, 400, "name"),
        ("load_scenario", {"scenario": "version: ["}, 400, "scenario"),
        ("load_scenario", {"scenario": {"version": 2}}, 400, "scenario.version"),
        ("load_scenario", {"scenario": FAULTY}, 400, "scenario.registries.gtld.domains[1].registrant"),
        ("add_objects", {"registry": "nowhere"}, 400, "registry"),
        ("add_objects", {"domains": ["a.test", "example.net"]}, 409, "domains[1]"),
        ("set_status", {"id": "absent.test", "add": ["serverHold"]}, 404, "id"),
        ("set_status", {"id": "example.net", "add": ["serverHold", "frozen"]}, 400, "add"),
        ("set_status", {"id": "example.net", "kind": "zone", "add": ["serverHold"]}, 400, "kind"),
        ("review", {"id": "example.net"}, 400, "approve"),
        ("review", {"id": "absent.test", "approve": True}, 404, "id"),
        ("queue_message", {"client": "Nobody", "text": "Hello"}, 400, "client"),
        ("queue_message", {"text": "\x00"}, 400, "text"),
        ("disconnect", {"client": "Nobody"}, 400, "client"),
        ("issue_certificate", {"client": "Nobody"}, 400, "client"),
    ],
)
def test_a_refused_action_names_its_field_and_changes_nothing(server, action, fields, status, field):
    client = server.client()
    before = state(server)
    answer = server.attempt(action, **fields)
    assert answer.headers["Content-Type"] == "application/problem+json"
    assert (answer.status, answer.json["field"]) == (status, field), answer.json
    assert state(server) == before
    client.poll().expect(1300)
