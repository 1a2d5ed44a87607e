"""A reset uses the objects of the first load again, and gives exactly what building them anew would."""

from collections import defaultdict, deque
from random import Random
from types import FunctionType, MethodType

import pytest
from msgspec import Struct

from simulator.clock import Schedule
from simulator.documents.problems import InputError
from simulator.registry.objects.store import Store
from simulator.scenario.actions.state import MOST_KEPT
from simulator.scenario.format import read_scenario
from simulator.scenario.snapshots import snapshot
from simulator.world.seeding.seeds import Seeds
from tests.machine.game import Game
from tests.scenario import saved_state
from tests.support.domains import Registrar
from tests.support.rig import Rig

SHOP = {"version": 1, "registries": {"gtld": {"domains": [{"name": "shop.example", "expires": "+30d"}]}}}


def everything():
    """Every kind of seed. A new kind must be added here, so that the comparison covers what it changes."""
    data = read_scenario(saved_state.SCENARIO).data
    main = data["registries"]["main"]
    main["registrars"][0] |= {"balance": 500}
    main["tokens"] = [{"name": "gold.example", "token": "abc123"}]
    main["plain_objects"] = ["urn:example:nsgroup-1.1"]
    main["objects"] = [{"kind": "nsgroup", "id": "main", "data": {"ns": "ns.example.invalid"}}]
    main["domains"] += [
        {"name": "moving.example", "transfer_to": "ClientY", "since": "-1d"},
        {"name": "lapsed.example", "statuses": "redemptionPeriod"},
        {"name": "back.example", "statuses": "pendingRestore"},
    ]
    data["registries"]["br"]["generate"] = {"domains": 20}
    return data


def whole(value, path=()):
    """All that can be reached from a value, as plain data. It follows every attribute, so it cannot miss a new one."""
    if isinstance(value, FunctionType | MethodType | type) or id(value) in path:
        return None
    path = (*path, id(value))
    if isinstance(value, Schedule):
        return sorted(value), value.first()
    if isinstance(value, dict):
        # Merely asking a defaultdict leaves an empty entry in it.
        return [(key, whole(each, path)) for key, each in value.items() if each or not isinstance(value, defaultdict)]
    if isinstance(value, list | tuple | deque):
        return [whole(each, path) for each in value]
    if isinstance(value, set):
        return set(value)
    if isinstance(value, Struct) or not hasattr(value, "__dict__"):
        return value
    attributes = dict(vars(value))
    attributes.pop("_shares", None)  # Only seeding uses them.
    for name in ("_users", "_groups") if isinstance(value, Store) else ():  # Members are in a tuple or in a set.
        attributes[name] = {key: set(members) for key, members in sorted(attributes[name].items())}
    return whole(attributes, path)


def state(rig):
    return whole(rig.simulation.world), snapshot(rig.simulation)


def shop(rig):
    return rig.simulation.world.registry(None).domains.get("shop.example")


def test_the_comparison_has_every_kind_of_seed():
    registries = everything()["registries"].values()
    assert set(Seeds.__struct_fields__) <= {key for each in registries for key in each}


def test_every_reset_gives_all_that_the_load_gave(monkeypatch):
    rig = Rig(everything(), start=None)
    loaded, domain = state(rig), shop(rig)
    monkeypatch.setattr(saved_state, "fresh", lambda: rig)
    for _ in range(2):
        rig.registry = "main"
        saved_state.in_mid_course()
        rig.do("add_objects", reserved="more", contacts={"id": "late1", "roid": "LATE1-OLD"})
        rig.do("set_nameserver", host="ns1.broken.example", status="dsOk", domain="ong.org.br")
        rig.advance("2y")
        rig.do("reset")
        assert state(rig) == loaded
        assert shop(rig) is domain


@pytest.mark.parametrize(("profile", "launch"), [("gtld", False), ("gtld", True), ("br", False), ("enum", False)])
def test_a_reset_undoes_random_play(profile, launch):
    chance = Random(1)
    game = Game(profile, True, chance, is_launch=launch)
    game.rig.do("reset")  # The game's invariants then watch over indexes that are shared.
    for _ in range(100):
        game.play(chance)
    game.rig.do("reset")
    assert state(game.rig) == state(Rig(game.log[0]))


def test_a_reset_gives_all_that_a_portfolio_gave(tmp_path):
    path = tmp_path / "domains.csv"
    path.write_text(
        "name,expires,registrant,ns1,ns2,status\n"
        "shop.example,2026-02-01,owner1,ns1.host.com,ns2.host.com,pendingTransfer\n"
        "blå.no,2025-12-20,owner2,ns1.host.com,ns2.host.com,redemptionPeriod\n"
        "loja.com.br,2026-03-01,,ns1.host.com,ns2.host.com,\n",
        "utf-8",
    )
    rig = Rig(read_scenario(path).data)
    loaded, domain = state(rig), shop(rig)
    assert rig.simulation.world.notices
    rig.advance("1y")
    rig.do("reset")
    assert state(rig) == loaded
    assert shop(rig) is domain


@pytest.mark.parametrize("clock", [{}, {"rate": 0}, {"start": "+1d"}])
def test_a_start_that_follows_real_time_dates_the_seeds_anew(clock):
    rig = Rig(SHOP | {"clock": clock}, start=None)
    before = shop(rig).expires
    rig.site.seconds += 60
    rig.do("reset")
    assert (shop(rig).expires - before).total_seconds() == 60


def test_after_a_restore_resets_lead_to_the_start():
    rig = Rig(SHOP)
    loaded = state(rig)
    Registrar(rig, name="shop.example").delete().expect(1001)
    rig.do("restore", snapshot=saved_state.saved(rig))
    for _ in range(2):
        rig.do("reset")
        assert snapshot(rig.simulation) == loaded[1]


def test_a_reset_frees_the_old_objects_without_the_garbage_collector():
    rig = Rig(SHOP)
    rig.advance("31d")
    old = rig.simulation.world.registry(None)
    rig.do("reset")
    assert (old.domains.objects, list(old.mailbox), list(old.clock.schedule)) == ({}, [], [])


def test_a_key_loads_its_scenario_again_whatever_came_between():
    rig = Rig()
    rig.do("load_scenario", scenario=SHOP, key="shop")
    loaded, domain = state(rig), shop(rig)
    rig.advance("1y")
    rig.do("load_scenario", name="default")
    rig.do("load_scenario", key="shop")
    assert state(rig) == loaded
    assert shop(rig) is domain


def test_only_the_keys_used_last_are_kept():
    rig = Rig()
    for key in range(MOST_KEPT):
        rig.do("load_scenario", scenario=SHOP, key=key)
    rig.do("load_scenario", key=0)
    rig.do("load_scenario", name="default", key="one more")
    rig.do("load_scenario", key=0)
    with pytest.raises(InputError, match="key: no scenario is kept under this key"):
        rig.do("load_scenario", key=1)
