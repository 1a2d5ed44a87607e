"""What the control API shows, and whom it answers."""

import json
from pathlib import Path
from urllib.parse import quote

import pytest

from simulator.documents.reading import LARGEST_DOCUMENT
from tests.support import frames
from tests.support.rig import START
from tests.support.server import Server

GTLD = "/v1/registries/gtld"
JSON = {"Content-Type": "application/json"}
ADVANCE = ("POST", "/v1/actions/advance_clock", json.dumps({"by": "1d"}))


def ids(page):
    return [item["id"] for item in page["items"]]


def expect_problem(answer, status, field, words=""):
    assert answer.headers["Content-Type"] == "application/problem+json"
    assert (answer.status, answer.json["status"], answer.json["field"]) == (status, status, field), answer.json
    assert words in answer.json["detail"]


def test_info_is_what_the_ready_file_holds(server, tls_dir):
    info = server.get("/v1/info")
    assert info == server.info
    assert (info["host"], info["ca_file"]) == ("localhost", str(tls_dir / "ca.pem"))
    assert info["registries"]["gtld"]["profile"] == "gtld"


def test_the_ca_can_be_fetched(server):
    assert server.request("GET", "/v1/ca.pem").body == Path(server.ca_file).read_bytes()


def test_the_clock(server):
    assert server.get("/v1/clock") == {"now": START, "rate": 0}


def test_head_gives_no_body(server):
    answer = server.request("HEAD", "/v1/clock")
    assert (answer.status, answer.body) == (200, b"")


def test_a_registry_shows_its_settings(server):
    settings = server.get(GTLD)
    assert (settings["profile"], settings["zones"]) == ("gtld", ["com", "net", "org", "example", "test"])
    assert settings["policy"]["max_sessions"] == 50


def test_the_schedule_is_in_order_of_time_and_can_be_filtered(server):
    domains = [{"name": "late.test", "expires": "+20d"}, {"name": "soon.test", "expires": "+10d"}]
    registries = {"one": {"domains": domains}, "two": {"domains": [{"name": "other.test", "expires": "+15d"}]}}
    server.do("load_scenario", scenario={"version": 1, "registries": registries})
    assert [(event["time"], event["registry"], event["id"]) for event in server.get("/v1/schedule")["items"]] == [
        ("2026-01-15T12:00:00Z", "one", "soon.test"),
        ("2026-01-20T12:00:00Z", "two", "other.test"),
        ("2026-01-25T12:00:00Z", "one", "late.test"),
    ]
    assert ids(server.get("/v1/schedule?id=late.test")) == ["late.test"]
    first = server.get("/v1/schedule?registry=one&limit=1")
    assert (ids(first), first["total"], ids(server.get(first["next"]))) == (["soon.test"], 2, ["late.test"])


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("domains", ["example.net"]),
        ("hosts", ["ns1.example.net", "ns2.example.net"]),
        ("contacts", ["jd1234", "sh8013", "mak21"]),
        ("registrars", ["ClientX", "ClientY", "ClientZ"]),
    ],
)
def test_each_listed_object_can_be_fetched_alone(server, kind, expected):
    page = server.get(f"{GTLD}/{kind}")
    assert (ids(page), page["total"], page["next"]) == (expected, len(expected), None)
    assert [server.get(f"{GTLD}/{kind}/{key}") for key in expected] == page["items"]


def test_a_domain_is_shown_as_epp_shows_it(server):
    info = server.client().run("domain:info", "<domain:name>example.net</domain:name>").expect(1000)
    shown = server.get(f"{GTLD}/domains/EXAMPLE.net")
    assert shown["roid"] == info.one("domain:roid")
    assert shown["statuses"] == info.all("domain:status/@s")
    assert shown["nameservers"] == info.all("domain:hostObj")
    assert (shown["sponsor"], shown["registrant"], shown["expires"]) == ("ClientX", "jd1234", "2031-01-05T12:00:00Z")


@pytest.mark.parametrize("spelling", ["a/b%20c", "a%2Fb%20c"])
def test_an_id_may_hold_a_slash(server, spelling):
    server.do("add_objects", contacts=["a/b c"])
    assert server.get(f"{GTLD}/contacts/{spelling}")["id"] == "a/b c"


def test_messages_are_listed_until_they_are_acknowledged(server):
    message = server.do("queue_message", client="ClientY", text="Olá")
    assert server.get(f"{GTLD}/messages?client=ClientY")["items"] == [message]
    assert server.get(f"{GTLD}/messages?client=ClientX")["items"] == []
    assert server.get(f"{GTLD}/messages/{message['id']}")["text"] == "Olá"
    server.client("ClientY").ack(message["id"]).expect(1000)
    assert server.get(f"{GTLD}/messages")["total"] == 0


@pytest.mark.parametrize(("limit", "sizes"), [("", [100, 100, 50]), ("&limit=125", [125, 125])])
def test_following_next_gives_each_match_once(server, limit, sizes):
    names = [f"name{number}.test" for number in range(250)]
    server.do("add_objects", domains=names)
    pages = [server.get(f"{GTLD}/domains?q=.test{limit}")]
    while pages[-1]["next"] and len(pages) < 5:
        pages.append(server.get(pages[-1]["next"]))
    assert [(len(page["items"]), page["total"]) for page in pages] == [(size, 250) for size in sizes]
    assert [key for page in pages for key in ids(page)] == names


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("q=SHOP", ["shop.test", "shop.example"]),
        ("client=ClientY", ["shop.example"]),
        ("q=shop&client=ClientX", ["shop.test"]),
        ("q=nothing", []),
        ("offset=3", []),
    ],
)
def test_filters(server, query, expected):
    server.do("add_objects", domains=["shop.test", {"name": "shop.example", "sponsor": "ClientY"}])
    assert ids(server.get(f"{GTLD}/domains?{query}")) == expected


@pytest.mark.parametrize(
    ("path", "status", "field", "words"),
    [
        ("/v1/nothing", 404, None, "/v1/clock"),
        ("/v1/registries/gtdl/domains", 404, "registry", "did you mean 'gtld'"),
        (f"{GTLD}/domain", 404, "kind", "did you mean 'domains'"),
        (f"{GTLD}/domains/absent.test", 404, "id", "absent.test"),
        (f"{GTLD}/domains/%ff%00", 404, "id", ""),
        (f"{GTLD}/messages/99", 404, "id", "99"),
        (f"{GTLD}/registrars/Nobody", 404, "id", "Nobody"),
        (f"{GTLD}/domains?limit=0", 400, "limit", "1 to 10000"),
        (f"{GTLD}/domains?limit=many", 400, "limit", "whole number"),
        (f"{GTLD}/domains?offset=-1", 400, "offset", "0 or more"),
        (f"{GTLD}/domains?limt=1", 400, "limt", "did you mean 'limit'"),
        (f"{GTLD}/domains?client=clientx", 400, "client", "did you mean 'ClientX'"),
        ("/v1/schedule?registry=gtdl", 400, "registry", "did you mean 'gtld'"),
    ],
)
def test_a_bad_query_is_a_problem_that_names_its_field(server, path, status, field, words):
    expect_problem(server.request("GET", path), status, field, words)


@pytest.mark.parametrize(
    ("method", "path", "allowed"),
    [("GET", "/v1/actions/reset", "POST"), ("POST", "/v1/clock", "GET"), ("DELETE", f"{GTLD}/domains/a.test", "GET")],
)
def test_a_wrong_method_is_told_the_right_one(server, method, path, allowed):
    answer = server.request(method, path)
    expect_problem(answer, 405, None)
    assert answer.headers["Allow"] == allowed


@pytest.mark.parametrize(
    ("body", "field", "words"),
    [
        (b"{", None, "not JSON"),
        (b"\xff", None, "not JSON"),
        (b"[" * 100_000, None, "not JSON"),
        (b'{"by": "1d", "by": "2d"}', "by", "twice"),
        (b'["1d"]', None, "keys with values"),
    ],
    ids=["cut short", "not UTF-8", "deep", "repeated key", "list"],
)
def test_a_bad_body_is_a_problem(server, body, field, words):
    expect_problem(server.request("POST", "/v1/actions/advance_clock", body, JSON), 400, field, words)


def test_a_body_that_is_too_large_is_a_problem(server):
    expect_problem(server.request("POST", "/v1/actions/reset", b" " * (LARGEST_DOCUMENT + 1), JSON), 413, None)


def test_an_action_without_fields_needs_no_body(server):
    assert server.request("POST", "/v1/actions/reset").json["now"] == START


@pytest.mark.parametrize(
    ("headers", "status", "field"),
    [
        ({**JSON, "Origin": "https://elsewhere.example"}, 403, "Origin"),
        ({**JSON, "Origin": "http://127.0.0.1:1"}, 403, "Origin"),
        ({**JSON, "Origin": "null"}, 403, "Origin"),
        ({**JSON, "Host": "elsewhere.example"}, 403, "Host"),
        ({**JSON, "Host": "localhost.elsewhere.example"}, 403, "Host"),
        ({**JSON, "Host": "elsewhere.example", "Origin": "http://elsewhere.example"}, 403, "Host"),
        ({}, 415, "Content-Type"),
        ({"Content-Type": "text/plain"}, 415, "Content-Type"),
        ({"Content-Type": "application/x-www-form-urlencoded"}, 415, "Content-Type"),
        ({"Content-Type": "multipart/form-data"}, 415, "Content-Type"),
    ],
)
def test_what_a_web_page_could_send_is_refused(server, headers, status, field):
    answer = server.request(*ADVANCE, headers)
    expect_problem(answer, status, field)
    assert "Access-Control-Allow-Origin" not in answer.headers
    assert server.get("/v1/clock")["now"] == START


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "localhost:7780", "Origin": "http://localhost:7780"},
        {"Host": "[::1]:7780"},
        {"Content-Type": "Application/JSON; charset=utf-8"},
    ],
)
def test_what_a_local_client_sends_is_accepted(server, headers):
    assert server.request(*ADVANCE, JSON | headers).json["now"] == "2026-01-06T12:00:00Z"


def test_with_a_token_every_request_needs_it(tls_dir):
    with Server("--token", "s3cret", "--start", START, tls_dir=tls_dir) as server:
        for wrong in ({}, *({"Authorization": text} for text in ("Bearer other", "Basic s3cret", "Bearer é"))):
            for answer in (server.request("GET", "/v1/info", None, wrong), server.request(*ADVANCE, JSON | wrong)):
                expect_problem(answer, 401, "Authorization")
                assert answer.headers["WWW-Authenticate"] == "Bearer"
        by_another_name = {"Authorization": "bearer s3cret", "Host": "eppsim.example"}
        assert server.request("GET", "/v1/clock", None, by_another_name).json["now"] == START
        assert "s3cret" not in server.ready_file.read_text()


@pytest.mark.parametrize(
    ("registry", "name", "typed", "part"),
    [
        ("enum", "0.0.0.0.6.4.9.7.0.2.4.4.e164.arpa", "+44 20 7946 0000", "7946 00"),
        ("gtld", "xn--espaol-zwa.com", "Español.com", "ñol"),
    ],
)
def test_every_search_takes_a_name_as_people_write_it(server, registry, name, typed, part):
    server.do("add_objects", registry=registry, domains=[typed])
    server.do("add_fault", when={"name": f"*{part}*"}, effect="result", code=2400)
    info = frames.object_command("domain:info", f"<domain:name>{name}</domain:name>")
    server.client(registry=registry).send(info).expect(2400)
    for path, key in (
        (f"/v1/registries/{registry}/domains?q={quote(typed)}", "id"),
        (f"/v1/registries/{registry}/domains?q={quote(part)}", "id"),
        (f"/v1/schedule?id={quote(typed, safe='+')}", "id"),
        (f"/v1/journal?name=*{quote(part)}*", "object"),
    ):
        assert [each[key] for each in server.get(path)["items"]] == [name]


def test_a_parameter_given_twice_is_refused(server):
    answer = server.request("GET", "/v1/journal?command=poll&command=login")
    assert (answer.status, answer.json["field"]) == (400, "command")


def test_an_empty_form_cannot_post_an_action(server):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert server.request("POST", "/v1/actions/reset", "", form).status == 415
    assert server.request("POST", "/v1/actions/reset").status == 200


def test_a_scenario_that_conflicts_with_itself_is_a_bad_request(server):
    scenario = {"version": 1, "registries": {"gtld": {"domains": ["a.example", "a.example"]}}}
    assert server.attempt("load_scenario", scenario=scenario).status == 400
