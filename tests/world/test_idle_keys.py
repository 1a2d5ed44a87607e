"""A policy key works in every profile, or the user is told that it does not."""

import pytest

from tests.support.br import Provider, br_rig
from tests.support.rig import Rig


@pytest.mark.parametrize(("policy", "is_free"), [(None, False), ({"add_grace": "5d"}, True)])
def test_on_br_a_delete_within_add_grace_skips_the_release_process(policy, is_free):
    rig = br_rig(policy)
    x = Provider(rig)
    x.open()
    rig.advance("1d")
    x.delete().expect(1000)
    assert x.may_request() == is_free


@pytest.mark.parametrize(
    ("registry", "key", "value"),
    [
        ("br", "restore_report_limit", "1d"),
        ("br", "pending_delete_period", "1d"),
        ("enum", "max_dnssec_records", 2),
        ("enum", "dnssec_algorithms", [13]),
    ],
)
def test_a_key_without_effect_is_named_and_the_scenario_loads(registry, key, value):
    scenario = {"version": 1, "registries": {name: {"policy": {key: value}} for name in ("gtld", registry)}}
    (note,) = Rig().do("load_scenario", scenario=scenario)["notes"]
    assert note.startswith(f"{registry}: the policy key {key} has no effect")


def test_a_key_that_another_brings_to_life_is_not_named():
    rig = Rig(registry="enum", policy={"redemption_period": "1d", "pending_delete_period": "1d"})
    assert rig.simulation.world.notices == []
