"""Each check refuses while it is on, and has its stated effect when it is off."""

import json

import pytest

from simulator.registry.policy.checks import SWITCHABLE
from simulator.scenario.snapshots import snapshot
from simulator.world.listings import show_object
from tests.machine.checks import invariants, publication
from tests.registry.checks import domains, objects, profiles, sessions  # noqa: F401  (they enter their cases)
from tests.registry.checks.stage import CASES
from tests.support.launch import refusal


def staged(case, is_on):
    policy = case.keys.get("policy", {})
    checks = policy.get("checks", {}) | {case.name: is_on}
    return case.stage(**case.keys | {"policy": policy | {"checks": checks}})


def require_whole(rig):
    registry = rig.simulation.world.registries[rig.registry]
    shown = {
        kind: {key: show_object(store, obj) for key, obj in store.objects.items()}
        for kind, store in registry.stores.items()
    }
    invariants.check_statuses(shown)
    invariants.check_references(shown, registry)
    publication.check_exports(rig.simulation, registry, shown)
    before = rig.state()
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    assert rig.state() == before


def test_every_check_has_a_case():
    assert {case.name for case in CASES} == set(SWITCHABLE)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_a_check_refuses_until_it_is_switched_off(case):
    strict = staged(case, True)
    assert case.act(strict).code >= 2000
    assert refusal(strict.rig) == case.name

    stage = staged(case, False)
    stage.reply = case.act(stage)
    assert stage.reply.code < 2000, stage.reply
    assert case.effect(stage), SWITCHABLE[case.name].when_off
    require_whole(stage.rig)
