"""Input that is far too large, sent to a process that has little memory and processor time to spend on it."""

import json
import resource

import pytest

from tests.support import frames
from tests.support.needs import missing
from tests.support.rig import START
from tests.support.server import Server

MEMORY_BYTES, PROCESSOR_SECONDS = 1024**3, 90
LAUGHS = "version: 1\na0: &a0 [x, x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30))
SELF_FEEDING = {"version": 1, "timeline": [{"after": "0s", "do": "reset"}]}


@pytest.fixture(scope="module")
def capped(tls_dir):
    if not hasattr(resource, "prlimit"):
        missing("this system cannot cap another process")
    with Server("--start", START, tls_dir=tls_dir) as server:
        resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
        resource.prlimit(server.process.pid, resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))
        yield server


@pytest.mark.parametrize(
    ("action", "fields", "complaint"),
    [
        ("load_scenario", lambda: {"scenario": LAUGHS}, "aliases stand for more than 1,000,000 values"),
        ("load_scenario", lambda: {"scenario": f"[{'a,' * 5_000_000}]"}, "more than 1,000,000 values"),
        ("load_scenario", lambda: {"scenario": f"[&a {'x' * 2**20}{', *a' * 5000}]"}, "more than 64 MiB of text"),
        ("load_scenario", lambda: {"scenario": "a: " + "{a: " * 100_000}, "nested more than 32 deep|depth"),
        ("load_scenario", lambda: {"scenario": SELF_FEEDING}, "feed itself"),
        ("load_scenario", lambda: {"scenario": {"version": 1, "registries": {f"r{n}": {} for n in range(101)}}}, "100"),
        ("add_objects", lambda: {"reserved": ["a"] * 250_001}, "more than 250,000 items"),
        ("add_objects", lambda: {"generate": {"domains": 10**12}}, "0 to 2,000,000"),
        ("advance_clock", lambda: {"by": "201y"}, "200 years"),
        ("advance_clock", lambda: {"to": "8000-01-01"}, "200 years"),
    ],
    ids=[
        "aliases",
        "values",
        "long aliases",
        "nesting",
        "timeline",
        "registries",
        "items",
        "generate",
        "step by",
        "step to",
    ],
)
def test_an_action_is_refused_and_nothing_changes(capped, action, fields, complaint):
    before = capped.request("GET", "/v1/snapshot").body
    answer = capped.attempt(action, **fields())
    assert answer.status == 400
    assert any(words in answer.json["detail"] for words in complaint.split("|")), answer.json
    assert capped.request("GET", "/v1/snapshot").body == before


def test_deeply_nested_json_is_refused(capped):
    answer = capped.request("POST", "/v1/actions/add_objects", "[" * 1_000_000, {"Content-Type": "application/json"})
    assert (answer.status, "not JSON" in json.loads(answer.body)["detail"]) == (400, True)


def test_json_with_too_many_values_is_refused_before_it_is_parsed(capped):
    body = f'{{"domains":[{"[]," * 20_000_000}[]]}}'
    answer = capped.request("POST", "/v1/actions/add_objects", body, {"Content-Type": "application/json"})
    assert (answer.status, answer.json["detail"]) == (400, "has more than 8,000,000 values")


def test_a_body_that_is_too_large_is_refused_at_its_header(capped):
    headers = {"Content-Type": "application/json", "Content-Length": str(10 * 1024**3)}
    answer = capped.request("POST", "/v1/actions/add_objects", None, headers)
    assert (answer.status, answer.json["detail"]) == (413, "a body has at most 64 MiB")


@pytest.mark.parametrize(
    ("frame", "code"),
    [
        (frames.object_command("domain:check", "<domain:name/>" * 70_000), 2306),
        (frames.object_command("domain:check", "<domain:name>a.example</domain:name>" * 1001), 2306),
        (frames.command("<a>" * 300_000), 2001),
        (
            "<!DOCTYPE a [<!ENTITY e0 'x'>"
            + "".join(f"<!ENTITY e{n + 1} '{f'&e{n};' * 9}'>" for n in range(30))
            + "]><a>&e30;</a>",
            2001,
        ),
    ],
    ids=["elements", "names", "depth", "entities"],
)
def test_a_frame_is_refused_and_the_session_goes_on(capped, frame, code):
    with capped.client() as client:
        assert "XML_PARSE_HUGE" not in client.send(frame).expect(code).reason
        client.poll().expect(1300)
