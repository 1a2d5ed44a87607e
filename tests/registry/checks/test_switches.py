"""The policy key `checks`: its names, its layers and its older spellings."""

import ast
from functools import reduce
from pathlib import Path

import pytest

import simulator
from simulator.documents.decoding import plain
from simulator.documents.problems import InputError
from simulator.registry.policy.checks import OLDER_KEYS, SWITCHABLE
from simulator.registry.refusals.codes import REFUSALS
from simulator.scenario.format import find
from simulator.world.profiles import PROFILES
from tests.registry.checks.stage import INNER, Gtld
from tests.support.rig import Rig

PACKAGE = Path(simulator.__file__).parent
BY_CLASS = {kind.__name__: kind for kind in SWITCHABLE.values()}
# Where a check stays although it is off. Its `when_off` says so.
STAYS = {
    ("blocked_by", "ProhibitedByStatus"),
    ("still_used", "ObjectInUse"),
    ("revised", "MissingContact"),
    ("_not_served", "ServiceNotOffered"),
    ("handler", "ServiceNotSelected"),
    ("extension_parts", "ExtensionNotSelected"),
    ("lame_delegation", "LameDelegation"),  # Its callers ask.
    ("extension_parts", "ExtensionNotOffered"),
}


def policy_of(rig):
    return rig.simulation.world.registry(None).policy


def bare_br(policy):
    return {"version": 1, "registries": {"br": {"policy": policy}}}


def nested(key, value):
    return reduce(lambda inner, step: {step: inner}, reversed(key.split(".")), value)


def test_each_refusal_says_what_happens_without_it_or_why_it_stays():
    assert [name for name, kind in REFUSALS.items() if not (kind.when_off or kind.essential)] == []
    assert [name for name, kind in SWITCHABLE.items() if "essential" in vars(kind)] == []


def test_the_keys_of_a_refusal_are_policy_keys():
    policies = [plain(profile.policy_type()) for profile in PROFILES.values()]
    known = {key for policy in policies for key in policy}
    known |= {f"{key}.{inner}" for key, value in policies[0].items() if isinstance(value, dict) for inner in value}
    assert {key for kind in REFUSALS.values() for key in kind.keys} - (known - OLDER_KEYS.keys()) == set()


def unconsulted(function):
    """The checks that the function makes a refusal of, without handing it to `refuse` or asking `enforces`."""
    calls = [node for node in ast.walk(function) if isinstance(node, ast.Call)]
    named = [(ast.unparse(call.func).rpartition(".")[2], call) for call in calls]
    asked = {ast.unparse(call.args[0]).rpartition(".")[2] for name, call in named if name == "enforces"}
    handed = {node for name, call in named if name == "refuse" for node in ast.walk(call)}
    return {name for name, call in named if name in BY_CLASS and name not in asked and call not in handed}


def test_no_check_is_raised_without_its_switch():
    trees = (ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py") if b"refusals." in path.read_bytes())
    functions = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    assert {(function.name, name) for function in functions for name in unconsulted(function)} == STAYS


def test_no_rule_reads_an_older_key():
    readers = [f"policy.{key}" for key in OLDER_KEYS]
    source = "".join(path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    assert [reader for reader in readers if reader in source] == []


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("unexpected_glu: false", "did you mean 'unexpected_glue'"),
        ("object_not_found: false", "cannot be switched off: there is nothing to act on"),
        ("restore_report_not_offered: false", "cannot be switched off: .* restore_reports"),
        ("unexpected_glue: maybe", "must be true or false"),
    ],
)
def test_a_wrong_switch_is_explained_with_its_line(line, complaint):
    text = (
        f"version: 1\nregistries:\n  gtld:\n    policy:\n      private_addresses: no\n      checks:\n        {line}\n"
    )
    with pytest.raises(InputError, match=rf"scenario.yaml:7: .*policy.checks.{line.partition(':')[0]}: .*{complaint}"):
        Rig(text)


@pytest.mark.parametrize("is_on", [True, False])
@pytest.mark.parametrize("key", OLDER_KEYS)
def test_an_older_key_and_its_checks_give_one_policy(key, is_on):
    spelling = OLDER_KEYS[key]
    older = nested(key, spelling.on if is_on else spelling.off)
    newer = {"checks": {each.name: is_on for each in spelling.checks}}
    one, other = (policy_of(Rig(bare_br(each))) for each in (older, newer))
    assert [one.enforces(each) for each in spelling.checks] == [is_on] * len(spelling.checks)
    assert reduce(getattr, key.split("."), other) == (spelling.on if is_on else spelling.off)
    assert all(one.enforces(each) == other.enforces(each) for each in SWITCHABLE.values())


ON = ["private_addresses: false", "checks: {private_address: true}"]
OFF = ["private_addresses: true", "checks: {private_address: false}"]


@pytest.mark.parametrize("way", ["like", "extends"])
@pytest.mark.parametrize(
    ("earlier", "later", "code"), [*((a, b, 1000) for a in ON for b in OFF), *((a, b, 2306) for a in OFF for b in ON)]
)
def test_the_later_layer_wins_in_either_spelling(tmp_path, way, earlier, later, code):
    def scenario(keys, more=""):
        return f"version: 1\n{more}registries: {{gtld: {{{keys}}}}}"

    first, second = f"policy: {{{earlier}}}", f"policy: {{{later}}}, domains: [shop.example]"
    (tmp_path / "base.yaml").write_text(first if way == "like" else scenario(first))
    own = scenario(f"like: base.yaml, {second}") if way == "like" else scenario(second, "extends: base.yaml\n")
    (tmp_path / "own.yaml").write_text(own)
    client = Rig(find(str(tmp_path / "own.yaml"))).client()
    client.run("host:create", f"<host:name>{INNER}</host:name><host:addr>10.0.0.1</host:addr>").expect(code)


def test_checks_merge_by_name():
    own = {"like": "google", "policy": {"checks": {"fee_too_high": False, "empty_update": False}}}
    checks = policy_of(Rig({"version": 1, "registries": {"gtld": own}})).checks
    assert (checks["fee_too_high"], checks["empty_update"], checks["private_address"]) == (False, False, True)


def test_a_policy_that_was_shown_can_be_changed_by_an_older_key_and_loaded():
    shown = plain(policy_of(Rig())) | {"private_addresses": False}
    assert policy_of(Rig({"version": 1, "registries": {"gtld": {"policy": shown}}})).checks["private_address"]


def test_what_a_check_leaves_in_place_is_still_refused():
    off = dict.fromkeys(("prohibited_by_status", "object_in_use", "expiry_too_far", "period_out_of_range"), False)
    stage = Gtld({"checks": off}, domain={"registrant": "con1", "expires": "8990-01-01"})
    stage.contact("delete").expect(2305)
    stage.x.renew("20y").expect(2306)
    stage.y.request_transfer().expect(1001)
    stage.x.renew().expect(2304)
