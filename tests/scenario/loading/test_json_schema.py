"""The JSON Schema of a scenario, and OpenAPI, checked with an independent validator."""

import json
import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from simulator.documents.problems import InputError
from simulator.scenario.actions import ACTIONS
from simulator.scenario.json_schema import scenario_schema
from tests.scenario.saved_state import SCENARIO
from tests.support.rig import Rig
from tests.test_docs import SCENARIOS

SCHEMA = scenario_schema()
FILES = [SCENARIO, *sorted((Path(__file__).parents[3] / "scenarios").glob("*.yaml"))]


class Editor(yaml.SafeLoader):
    """YAML 1.2's core schema, as editors have it: no dates, and NO is not false."""

    yaml_implicit_resolvers = {}  # noqa: RUF012


for tag, form in {
    "null": "~|null|",
    "bool": "true|false",
    "int": "[-+]?[0-9]+",
    "float": r"[-+]?[0-9]*\.[0-9]+",
}.items():
    Editor.add_implicit_resolver(f"tag:yaml.org,2002:{tag}", re.compile(rf"({form})\Z"), None)
Editor.add_constructor("tag:yaml.org,2002:int", lambda loader, node: int(node.value))


def errors(text):
    return [error.json_path for error in Draft202012Validator(SCHEMA).iter_errors(yaml.load(text, Editor))]


def references(document):
    return set(re.findall(r'"\$ref": "#/[^"]*/([^"/]+)"', json.dumps(document)))


def test_the_schema_is_valid_and_has_just_the_definitions_that_it_uses():
    Draft202012Validator.check_schema(SCHEMA)
    assert references(SCHEMA) == set(SCHEMA["$defs"])


def test_inherited_keys_are_written_once():
    """A roid stands once for all the seeds, and once in change_object."""
    text = json.dumps(SCHEMA)
    assert [text.count(f'"{key}": {{') for key in ("probability", "upon", "roid", "server_id")] == [1, 1, 2, 1]


@pytest.mark.parametrize("text", [*(pytest.param(path.read_text("utf-8"), id=path.name) for path in FILES), *SCENARIOS])
def test_shipped_and_documented_scenarios_validate(text):
    assert errors(text) == []


@pytest.mark.parametrize(
    ("line", "place"),
    [
        ("registrys: {}", "$"),
        ("clock: {rate: -1}", "$.clock"),
        ("registries: {gtld: {domains: [{name: a.test, expiry: +1d}]}}", "$.registries.gtld"),
        ("registries: {gtld: {contacts: [{name: Ada}]}}", "$.registries.gtld"),
        ("registries: {gtld: {policy: {max_session: 2}}}", "$.registries.gtld"),
        ("registries: {gtld: {generate: {domains: 2000001}}}", "$.registries.gtld"),
        ("nameservers: {a.test: down}", "$.nameservers"),
        ("faults: [{effect: explode}]", "$.faults"),
        ("faults: [{effect: result}]", "$.faults"),
        ("faults: [{effect: hang, code: 2400}]", "$.faults"),
        ("faults: [{effect: hang, probability: 2}]", "$.faults"),
        ("faults: [{effect: hang, when: {result: 1000}}]", "$.faults"),
        ("timeline: [{after: 1d, do: nothing}]", "$.timeline"),
        ("timeline: [{after: 1d, do: deposit}]", "$.timeline"),
        ("timeline: [{after: 1d, do: reset, text: x}]", "$.timeline"),
        ("timeline: [{after: 1d, do: add_fault, effect: delay}]", "$.timeline"),
        ("expect: [{command: login, count: many}]", "$.expect"),
    ],
)
def test_what_the_simulator_refuses_does_not_validate(line, place):
    text = f"version: 1\n{line}\n"
    assert any(path.startswith(place) for path in errors(text))
    with pytest.raises(InputError, match=r"scenario\.yaml:2"):
        Rig(text)


@pytest.fixture
def api(server):
    return server.get("/openapi.json")


def validator(api, schema):
    return Draft202012Validator(schema | {"components": api["components"]})


def test_openapi_is_whole(api):
    operations = [(path, operation) for path, item in api["paths"].items() for operation in item.values()]
    assert len({operation["operationId"] for _, operation in operations}) == len(operations)
    for path, operation in operations:
        in_path = [each["name"] for each in operation.get("parameters", ()) if each["in"] == "path"]
        assert in_path == re.findall(r"\{(\w+)}", path)
        assert operation["summary"]
    for schema in api["components"]["schemas"].values():
        Draft202012Validator.check_schema(schema)
    assert references(api) == set(api["components"]["schemas"])
    assert {f"/v1/actions/{name}" for name in ACTIONS} <= set(api["paths"])


def test_each_route_answers_as_openapi_says(server, api):
    for template, item in api["paths"].items():
        if "get" in item and template.startswith("/v1/"):
            path = template.format(registry="gtld", kind="domains", id="example.net", zone="net")
            answer = server.request("GET", path)
            assert answer.status == 200, template
            schema = item["get"]["responses"]["200"]["content"][answer.headers["Content-Type"]]["schema"]
            if schema:
                validator(api, schema).validate(answer.json)


@pytest.mark.parametrize(
    ("action", "fields", "status"),
    [
        ("advance_clock", {"by": "5d"}, 200),
        ("advance_clock", {"days": 5}, 400),
        ("add_fault", {"when": "domain:create", "effect": "result", "code": 2400}, 200),
        ("add_fault", {"when": "domain:create", "effect": "result"}, 400),
        ("add_objects", {"domains": ["a.test", {"name": "b.test", "expires": "+1y"}]}, 200),
        ("review", {"id": "example.net"}, 400),
    ],
)
def test_openapi_and_the_server_agree_on_a_body(server, api, action, fields, status):
    operation, answer = api["paths"][f"/v1/actions/{action}"]["post"], server.attempt(action, **fields)
    assert answer.status == status
    body = operation["requestBody"]["content"]["application/json"]["schema"]
    assert validator(api, body).is_valid(fields) is (status == 200)
    described = operation["responses"]["200" if status == 200 else "default"]["content"]
    validator(api, described[answer.headers["Content-Type"]]["schema"]).validate(answer.json)


def test_the_server_gives_the_schema(server):
    assert server.get("/v1/scenario.schema.json") == json.loads(json.dumps(SCHEMA))
