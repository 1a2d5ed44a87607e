"""Which commands a fault strikes, and the policy's own limits on traffic."""

import pytest

from tests.support import frames
from tests.support.domains import NAME, auth, element
from tests.support.rig import START, Rig
from tests.support.server import Server, framed

FAILED = 2400
POLL = frames.command('<poll op="req"/>')


def fail(server, **fields):
    return server.do("add_fault", **{"effect": "result", "code": FAILED} | fields)


def check(client, *names):
    return client.run("domain:check", "".join(element("name", name) for name in names))


def pipelined(client, count):
    """In one write, so that no real second can end between them."""
    client.socket.sendall(framed(POLL) * count)
    return [client.receive().code for _ in range(count)]


def with_policy(server, **policy):
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {"policy": policy}}})


@pytest.mark.parametrize(
    ("when", "expected"),
    [
        ({}, "check info query host poll ack hello invalid other br"),
        ({"registry": "br"}, "br"),
        ({"client": "ClientY"}, "other"),
        ("domain:info", "info"),
        ("domain:*", "check info query other br"),
        ("*:check", "check host other br"),
        ({"command": ["hello", "poll"]}, "poll ack hello"),
        ("invalid", "invalid"),
        ({"op": "ack"}, "ack"),
        ({"op": "query"}, "query"),
        ({"name": "*.EXAMPLE"}, "check other"),
        ({"name": "example.net"}, "info query"),
        ({"name": "ação.com.br"}, "br"),
        ({"command": "domain:check", "client": "ClientX", "registry": "gtld"}, "check"),
    ],
    ids=str,
)
def test_when_chooses_the_commands(server, when, expected):
    client, other, br = server.client(), server.client("ClientY"), server.client(registry="br")
    fail(server, when=when)
    replies = {
        "check": check(client, "first.com", NAME),
        "info": client.run("domain:info", element("name", "example.net")),
        "query": client.run("domain:transfer", element("name", "example.net"), op="query"),
        "host": client.run("host:check", "<host:name>ns1.example.net</host:name>"),
        "poll": client.poll(),
        "ack": client.ack("1"),
        "hello": client.send(frames.HELLO),
        "invalid": client.send(b"?"),
        "other": check(other, NAME),
        "br": check(br, "xn--ao-siap.com.br"),
        "greeting": server.connect().greeting,
    }
    assert [name for name, reply in replies.items() if reply.code == FAILED] == expected.split()


def test_a_login_is_matched_by_the_client_that_it_names(server):
    fail(server, when={"command": "login", "client": "ClientY"})
    server.connect().login("ClientX").expect(1000)
    refused = server.connect()
    refused.login("ClientY").expect(FAILED)
    refused.poll().expect(2002)


def test_a_window_includes_its_start_and_not_its_end(server):
    client, codes = server.client(), []
    fail(server, when={"from": "+1h", "until": "2026-01-05T14:00:00Z"})
    for step in ("59m59s", "1s", "59m59s", "1s"):
        server.do("advance_clock", by=step)
        codes.append(client.poll().code)
    assert codes == [1300, FAILED, FAILED, 1300]


def test_skip_and_times_count_matches_over_all_sessions(server):
    clients = [server.client(), server.client("ClientY")]
    fail(server, when="poll", skip=2, times=3)
    check(clients[0], NAME).expect(1000)
    assert [clients[turn % 2].poll().code for turn in range(6)] == [1300, 1300, FAILED, FAILED, FAILED, 1300]


def test_the_first_fault_that_fires_hides_the_command_from_later_ones(server):
    client = server.client()
    fail(server, skip=1, times=1, code=2306)
    fail(server, times=2)
    assert pipelined(client, 4) == [FAILED, 2306, FAILED, 1300]
    listed = server.get("/v1/faults")["items"]
    assert [(each["id"], each["code"], each["seen"], each["hits"]) for each in listed] == [
        (1, 2306, 4, 1),
        (2, FAILED, 3, 2),
    ]


@pytest.mark.parametrize(("probability", "least", "most"), [(0, 0, 0), (0.25, 65, 135), (1, 400, 400)])
def test_probability_is_the_share_of_matches_that_are_struck(server, probability, least, most):
    client = server.client()
    fail(server, probability=probability)
    assert least <= pipelined(client, 400).count(FAILED) <= most


def test_times_counts_hits_and_not_draws(server):
    client = server.client()
    fail(server, probability=0.2, times=5)
    assert pipelined(client, 200).count(FAILED) == 5


def test_clear_faults_disarms_all_and_reset_brings_back_those_of_the_scenario(server):
    server.do("load_scenario", scenario={"version": 1, "faults": [{"when": "poll", "effect": "result", "code": 2306}]})
    client = server.client()
    client.poll().expect(2306)
    assert fail(server)["id"] == 2
    assert server.do("clear_faults") == {"cleared": 2}
    assert server.get("/v1/faults")["total"] == 0
    client.poll().expect(1300)
    fail(server)
    server.do("reset")
    assert [(each["code"], each["hits"]) for each in server.get("/v1/faults")["items"]] == [(2306, 0)]


@pytest.mark.parametrize(
    ("fault", "key", "words"),
    [
        ({"when": "domain:craete"}, "when.command", "domain:create"),
        ({"when": {"registry": "gtld", "command": "asn:*"}}, "when.command", "asn:*"),
        ({"when": {"registry": "nowhere"}}, "when.registry", "nowhere"),
        ({"when": {"client": "Nobody"}}, "when.client", "Nobody"),
        ({"when": {"command": "domain:info", "op": "ack"}}, "when.op", "only a poll"),
        ({"when": {"command": "poll", "name": "*.com"}}, "when.name", "poll names no object"),
        ({"when": {"op": "req", "name": "*.com"}}, "when.name", "poll names no object"),
        ({"when": {"from": "+2h", "until": "+1h"}}, "when.until", "later than from"),
        ({"when": {"until": START}}, "when.until", "has passed"),
        ({"effect": "refuse", "when": "login"}, "when.command", "connect"),
        ({"effect": "refuse", "when": {"client": "ClientX"}}, "when.client", "no client yet"),
        ({"effect": "wrong_cltrid", "when": "hello"}, "when.command", "greeting"),
        ({"effect": "duplicate_message", "when": "login"}, "when.command", "poll"),
        ({"effect": "duplicate_message", "when": {"op": "req"}}, "when.op", "ack"),
        ({"effect": "lose_reponse"}, "effect", "lose_response"),
        ({"effect": "result", "code": 2399}, "code", "2399"),
        ({"effect": "delay"}, "by", "required"),
        ({"effect": "patch"}, "set", "something"),
        ({"effect": "patch", "remove": "//dom:name"}, "remove", "prefixes"),
        ({"effect": "patch", "remove": "/epp:epp/epp:response/dom:name"}, "remove", "prefixes"),
        ({"effect": "patch", "remove": "//domain:cd[dom:name]"}, "remove", "prefixes"),
        ({"effect": "patch", "remove": "//result/@code"}, "remove", "give result a prefix"),
        ({"effect": "patch", "set": {"count(//*)": "1"}}, "set", "gives a value"),
        ({"by": "1s"}, "by", "by"),
        ({"times": 0}, "times", "1 or more"),
        ({"probability": 50}, "probability", "0 to 1"),
    ],
    ids=str,
)
def test_a_fault_that_could_never_work_is_refused(server, fault, key, words):
    answer = server.attempt("add_fault", **{"effect": "hang"} | fault)
    assert 400 <= answer.status < 500
    assert key in answer.json["detail"]
    assert words in answer.json["detail"]
    assert server.get("/v1/faults")["total"] == 0


@pytest.mark.parametrize(
    "path", ["//*[local-name() = 'x:y/z']", "descendant::domain:name/text()", "//epp:msg/parent::*/@code", "/*/*[1]"]
)
def test_a_patch_may_use_axes_functions_and_literals(rig, path):
    assert list(rig.do("add_fault", effect="patch", remove=path)["remove"]) == [path]


@pytest.mark.parametrize("path", ["//epp:msg/namespace::*", "id('a')", "//epp:msg[not(namespace::*)]"])
def test_a_patch_that_can_change_nothing_still_loads(rig, path):
    rig.do("add_fault", when="poll", effect="patch", remove=path)
    assert rig.connect().poll().one("epp:msg")


def chancy(seed):
    effects = [{"effect": "result", "code": FAILED}, *({"effect": e} for e in ("garbage", "wrong_cltrid", "restyle"))]
    faults = [{"when": "domain:*", "probability": 0.2, **effect} for effect in effects]
    return {"version": 1, "seed": seed, "clock": {"start": START}, "faults": faults}


def stream_of(server):
    client = server.client()
    creates = (frames.object_command("domain:create", element("name", f"n{n}.example") + auth()) for n in range(60))
    client.socket.sendall(b"".join(map(framed, [*creates, frames.command("<logout/>")])))
    data = b"".join(iter(lambda: client.socket.recv(65536), b""))
    assert all(fault["hits"] for fault in server.get("/v1/faults")["items"])
    return client.greeting.frame + data


def test_two_runs_with_one_seed_give_identical_bytes(server, tls_dir):
    with Server("--no-tls", tls_dir=tls_dir, scenario=chancy(7)) as another_process:
        first = stream_of(another_process)
    server.do("load_scenario", scenario=chancy(7))
    assert stream_of(server) == first
    server.do("reset")
    assert stream_of(server) == first
    server.do("load_scenario", scenario=chancy(8))
    assert stream_of(server) != first


def test_commands_over_the_rate_are_refused_and_not_run(server):
    with_policy(server, commands_per_second=2)
    client, other = server.client(), server.client("ClientY")
    create = frames.object_command("domain:create", element("name", NAME) + auth())
    client.socket.sendall(b"".join(map(framed, [POLL, frames.HELLO, POLL, create])))
    replies = [client.receive() for _ in range(4)]
    assert [reply.code for reply in replies] == [1300, None, 1300, FAILED]
    assert "2 commands a second" in replies[-1].reason
    other.poll().expect(1300)
    server.do("advance_clock", by="1s")
    client.send(create).expect(1000)


def test_a_rate_limit_code_of_2502_closes_the_connection(server):
    with_policy(server, commands_per_second=1, rate_limit_code=2502)
    client = server.client()
    assert pipelined(client, 2) == [1300, 2502]
    client.expect_closed()


@pytest.mark.parametrize(("seconds", "code"), [(0.9, FAILED), (1, 1300), (-3600, 1300)])
def test_the_sessions_of_a_registrar_share_one_real_second(seconds, code):
    rig = Rig(policy={"commands_per_second": 1})
    first, second = rig.client(), rig.client()
    first.poll().expect(1300)
    rig.site.seconds += seconds
    second.poll().expect(code)
    second.send(frames.command("<logout/>")).expect(1500)


def test_maintenance_closes_sessions_and_refuses_logins_until_it_ends(server):
    with_policy(server, maintenance=[{"from": "+1h", "until": "+2h"}])
    client = server.client()
    server.do("advance_clock", by="1h")
    refused = client.run("domain:create", element("name", NAME) + auth()).expect(2500)
    assert "until 2026-01-05T14:00:00" in refused.reason
    client.expect_closed()
    server.connect().login().expect(2500)
    server.do("advance_clock", by="1h")
    assert check(server.client(), NAME).one("domain:name/@avail") == "1"


def test_a_maintenance_window_must_end_after_it_starts(server):
    policy = {"maintenance": [{"from": "+1h", "until": "+1h"}]}
    answer = server.attempt("load_scenario", scenario={"version": 1, "registries": {"gtld": {"policy": policy}}})
    assert "later than from" in answer.json["detail"]
