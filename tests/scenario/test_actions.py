"""What the operator does, as a registrar sees it."""

import pytest

from simulator.documents.problems import InputError
from tests.support.rig import START, Rig

NAME = "<domain:name>example.net</domain:name>"
AUTH_INFO = "<domain:authInfo><domain:pw>2fooBAR</domain:pw></domain:authInfo>"


def create(client):
    return client.run("domain:create", f"<domain:name>a.com</domain:name>{AUTH_INFO}")


def test_by_counts_from_now_and_a_signed_to_from_the_start(rig):
    assert rig.advance("1d")["now"] == "2026-01-06T12:00:00Z"
    assert rig.advance("1d")["now"] == "2026-01-07T12:00:00Z"
    assert rig.do("advance_clock", to="+3d")["now"] == "2026-01-08T12:00:00Z"
    assert rig.do("advance_clock", to="2026-03-01") == {"now": "2026-03-01T00:00:00Z", "rate": 0, "events": 0}
    assert rig.connect().greeting.one("epp:svDate") == "2026-03-01T00:00:00.0Z"


def test_one_long_step_runs_each_event_at_its_own_time(rig):
    rig.add(domains=[{"name": "a.com", "expires": "+20d"}, {"name": "b.com", "expires": "+10d"}])
    assert rig.advance("1y15d")["events"] == 3
    assert [(each.one("domain:name"), each.one("epp:qDate")) for each in rig.client().messages()] == [
        ("b.com", "2026-01-15T12:00:00.0Z"),
        ("a.com", "2026-01-25T12:00:00.0Z"),
        ("b.com", "2027-01-15T12:00:00.0Z"),
    ]


def test_a_fast_clock_settles_a_transfer_by_itself(rig):
    gaining = rig.client("ClientY")
    gaining.run("domain:transfer", NAME + AUTH_INFO, op="request").expect(1001)
    assert rig.do("set_clock_rate", rate=86400) == {"now": START, "rate": 86400}
    rig.site.seconds += 6
    assert gaining.run("domain:info", NAME).one("domain:trDate") == "2026-01-10T12:00:00.0Z"
    assert rig.advance("1d")["now"] == "2026-01-12T12:00:00Z"


def test_after_a_reset_the_same_commands_give_the_same_bytes(rig):
    def session():
        client = rig.client()
        replies = [client.greeting, create(client).expect(1000)]
        rig.advance("1y")
        return client, [reply.frame for reply in (*replies, client.poll().expect(1301))]

    client, first = session()
    assert rig.do("reset") == {"now": START, "rate": 0}
    assert client.closed
    assert session()[1] == first


@pytest.mark.parametrize(
    "scenario",
    [
        "version: 1\nclock: {start: 2030-01-01}\nregistries: {gtld: {domains: [a.com]}}",
        {"version": 1, "clock": {"start": "2030-01-01"}, "registries": {"gtld": {"domains": ["a.com"]}}},
    ],
)
def test_a_loaded_scenario_replaces_everything_and_is_what_a_reset_goes_back_to(rig, scenario):
    client = rig.client()
    rig.do("load_scenario", scenario=scenario)
    assert client.closed
    assert rig.do("reset")["now"] == "2030-01-01T00:00:00Z"
    create(rig.client()).expect(2302)
    rig.client().run("domain:info", NAME).expect(2303)


def test_set_status_binds_the_sponsor_and_tells_it(rig):
    client = rig.client()
    rig.do("set_status", kind="domains", id="EXAMPLE.net", add="serverRenewProhibited", reason="Court order")
    renewal = f"{NAME}<domain:curExpDate>2031-01-05</domain:curExpDate>"
    client.run("domain:renew", renewal).expect(2304)
    (message,) = client.messages()
    assert (message.one("domain:status/@s"), message.one("changePoll:reason")) == (
        "serverRenewProhibited",
        "Court order",
    )
    rig.do("set_status", id="example.net", remove="serverRenewProhibited")
    client.run("domain:renew", renewal).expect(1000)


@pytest.mark.parametrize(("approve", "result", "code"), [(True, "1", 1000), (False, "0", 2303)])
def test_review_of_a_create(approve, result, code):
    rig = Rig(policy={"review": ["domain:create"]})
    client = rig.client()
    create(client).expect(1001)
    assert rig.do("review", id="a.com", approve=approve)["approved"] is approve
    assert client.poll().one("domain:name/@paResult") == result
    client.run("domain:info", "<domain:name>a.com</domain:name>").expect(code)


@pytest.mark.parametrize(("approve", "status"), [("yes", "serverApproved"), ("no", "serverCancelled")])
def test_review_of_a_transfer(rig, approve, status):
    gaining = rig.client("ClientY")
    gaining.run("domain:transfer", NAME + AUTH_INFO, op="request").expect(1001)
    rig.do("review", id="example.net", approve=approve)
    assert gaining.messages()[-1].one("domain:trStatus") == status


def test_queue_message(rig):
    queued = rig.do("queue_message", client="ClientY", text="Crédit <low> & {falling}")
    message = rig.client("ClientY").poll().expect(1301)
    assert (message.one("epp:msgQ/@id"), message.one("epp:msgQ/epp:msg")) == (queued["id"], "Crédit <low> & {falling}")
    rig.client("ClientX").poll().expect(1300)


@pytest.mark.parametrize(
    ("fields", "closed"),
    [
        ({}, [True, True, True, True]),
        ({"registry": "one"}, [True, True, False, True]),
        ({"client": "ClientX"}, [True, False, True, False]),
        ({"registry": "two", "client": "ClientY"}, [False, False, False, False]),
    ],
)
def test_disconnect(fields, closed):
    rig = Rig("version: 1\nregistries: {one: {}, two: {}}")
    clients = [rig.client("ClientX"), rig.client("ClientY"), rig.client("ClientX", "two"), rig.connect()]
    assert rig.do("disconnect", **fields) == {"closed": sum(closed)}
    assert [client.closed for client in clients] == closed


BROKEN = {"version": 1, "registries": {"gtld": {"domains": ["a.info"]}}}


@pytest.mark.parametrize(
    ("action", "fields", "field", "complaint"),
    [
        ("advance_clok", {}, "", "did you mean 'advance_clock'?"),
        ("advance_clock", {}, "by", "exactly one of by and to"),
        ("advance_clock", {"by": "1d", "to": "+1d"}, "by", "exactly one"),
        ("advance_clock", {"by": 60}, "by", "is not a duration"),
        ("advance_clock", {"by": "-1d"}, "by", "is negative"),
        ("advance_clock", {"by": ["1d"]}, "by", "a single value"),
        ("advance_clock", {"to": "2026-01-01"}, "to", "only moves forward"),
        ("advance_clock", {"to": "8000-01-01"}, "to", "at most 200 years"),
        ("set_clock_rate", {}, "rate", "is required"),
        ("set_clock_rate", {"rate": -1}, "rate", "must be 0 to"),
        ("set_clock_rate", {"rate": "1e999"}, "rate", "must be 0 to"),
        ("set_clock_rate", {"rate": float("nan")}, "rate", "must be a number"),
        ("set_clock_rate", {"rate": True}, "rate", "must be a number"),
        ("reset", {"hard": True}, "hard", "unknown key"),
        ("load_scenario", {}, "scenario", "exactly one"),
        ("load_scenario", {"name": "../scenarios/default"}, "name", "unknown scenario"),
        ("load_scenario", {"scenario": 5}, "scenario", "keys with values"),
        ("load_scenario", {"scenario": "version: 1\nsed: 1"}, "scenario.sed", "did you mean 'seed'?"),
        ("load_scenario", {"scenario": BROKEN}, "scenario.registries.gtld.domains[0]", "zones served"),
        ("add_objects", {"registry": "gltd"}, "registry", "did you mean 'gtld'?"),
        ("add_objects", {"domains": [None]}, "domains[0].name", "is required"),
        ("set_status", {"id": "example.net"}, "add", "give a status"),
        ("set_status", {"id": "absent.net", "add": "serverHold"}, "id", "does not exist"),
        ("set_status", {"id": "example.net", "kind": "domian", "add": "serverHold"}, "kind", "did you mean 'domain'?"),
        ("set_status", {"id": "example.net", "add": "serverhold"}, "add", "did you mean 'serverHold'?"),
        ("set_status", {"id": "example.net", "add": "ok"}, "add", "unknown settable"),
        ("set_status", {"id": "example.net", "add": "serverHold", "remove": "clientHold"}, "remove", "clientHold"),
        ("set_status", {"id": "example.net", "add": "serverHold", "reason": "x" * 33}, "reason", "at most 32"),
        ("review", {"id": "example.net"}, "approve", "is required"),
        ("review", {"id": "example.net", "approve": "perhaps"}, "approve", "true or false"),
        ("review", {"id": "example.net", "approve": True}, "id", "nothing that waits"),
        ("queue_message", {"client": "ClientQ", "text": "x"}, "client", "unknown registrar"),
        ("queue_message", {"text": "\x00"}, "text", "XML cannot carry"),
        ("disconnect", {"client": "clientx"}, "client", "did you mean 'ClientX'?"),
        ("issue_certificate", {"client": "nobody"}, "client", "unknown registrar"),
    ],
)
def test_a_refused_action_names_its_field_and_changes_nothing(rig, action, fields, field, complaint):
    client = rig.client()
    before = rig.state()
    with pytest.raises(InputError) as caught:
        rig.do(action, **fields)
    assert caught.value.field == field
    assert complaint in caught.value.message
    assert (rig.state(), client.closed, rig.advance("0s")["now"]) == (before, False, START)


def test_an_action_finds_the_first_registry_that_has_the_kind(rig):
    rig.do("add_objects", registry="enum", numbers=["+44 20 7946 0000"])
    shown = rig.do("set_status", kind="number", id="+442079460000", add="serverHold")
    assert shown["statuses"] == ["serverHold"]


def test_without_a_registry_an_action_goes_where_its_objects_are(rig):
    rig.do("add_objects", organizations=["11.222.333/0001-81"], domains=["loja.com.br"])
    rig.do("add_objects", numbers=["+44 20 7946 0000"])
    for typed, name in (("loja.com.br",) * 2, ("+44 20 7946 0000", "0.0.0.0.6.4.9.7.0.2.4.4.e164.arpa")):
        assert rig.do("set_status", id=typed, add="serverHold")["id"] == name
