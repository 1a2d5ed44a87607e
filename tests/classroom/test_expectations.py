"""An expectation whose client is a glob."""

import json

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.snapshots import snapshot
from tests.support.domains import Registrar
from tests.support.rig import Rig

ACCOUNTS = [{"id": name, "password": "secret-1", "balance": 100} for name in ("pupil1", "pupil2", "teacher")]


def expecting(*expectations):
    return Rig({"version": 1, "registries": {"gtld": {"registrars": ACCOUNTS}}, "expect": list(expectations)})


def pupil(rig, client, name=None):
    return Registrar(rig, client, name or f"{client}.example", password="secret-1")


def marks(rig):
    return {each.get("client"): each["passed"] for each in rig.simulation.play.report()["expectations"]}


@pytest.mark.parametrize(
    "keys",
    [
        {"command": "domain:create", "count": 1},
        {"command": "domain:create", "name": "{client}.example"},
        {"order": ["login", "domain:create"]},
        {"id": "{client}.example"},
        {"id": "pupil1.example"},
        {"id": "{client}.example", "state": {"sponsor": "{client}"}},
        {"balance": 90},
        {"empty_queue": True},
    ],
    ids=str,
)
def test_each_sort_holds_for_each_alone_also_for_a_latecomer_and_after_a_restore(keys):
    rig = expecting({"client": "pupil*", **keys})
    rig.add(registrars=[{"id": "pupil3", "password": "secret-1", "balance": 100}])
    for client in ("pupil2", "pupil3"):
        rig.do("queue_message", client=client, text="Wake up")
    pupil(rig, "pupil1").create().expect(1000)
    pupil(rig, "teacher", "pupil2.example").create().expect(1000)
    expected = {"pupil1": True, "pupil2": False, "pupil3": False}
    assert marks(rig) == expected
    saved = snapshot(rig.simulation)
    rig.do("restore", snapshot=json.loads(saved))
    assert (marks(rig), snapshot(rig.simulation)) == (expected, saved)


def test_each_follows_its_own_object_through_a_restore():
    steps = [{"command": f"domain:{verb}", "client": "pupil?"} for verb in ("create", "info")]
    rig = expecting({"order": steps, "same_object": True})
    rig.add(registrars=[{"id": "pupil3", "password": "secret-1"}])
    for client in ("pupil1", "pupil2", "pupil3"):
        pupil(rig, client).create().expect(1000)
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    pupil(rig, "pupil1", "pupil2.example").info()
    pupil(rig, "pupil3").info()
    assert marks(rig) == {"pupil1": False, "pupil2": False, "pupil3": True}


def test_a_step_may_be_another_registrars():
    steps = ["domain:create", {"command": "domain:info", "client": "teacher", "name": "{client}.example"}]
    rig = expecting({"client": "pupil*", "order": steps})
    for client in ("pupil1", "pupil2"):
        pupil(rig, client).create()
    pupil(rig, "teacher", "pupil2.example").info()
    assert marks(rig) == {"pupil1": False, "pupil2": True}


def test_a_glob_that_matches_nobody_fails_until_someone_joins():
    rig = expecting({"client": "guest*", "command": "domain:delete", "at_most": 0})
    assert rig.simulation.play.report()["expectations"][0]["detail"] == "no registrar matches guest*"
    assert marks(rig) == {None: False}
    rig.add(registrars=[{"id": "guest1", "password": "secret-1"}])
    assert marks(rig) == {"guest1": True}


def test_a_latecomer_whose_id_makes_no_name_fails_alone():
    rig = expecting({"client": "pupil*", "id": "{client}.example", "exists": False})
    rig.add(registrars=[{"id": "pupil_3", "password": "secret-1"}])
    pupil(rig, "pupil_3")
    assert marks(rig) == {"pupil1": True, "pupil2": True, "pupil_3": False}


def test_a_registrars_report_says_how_much_it_leaves_out():
    rig = expecting({"command": "login"}, {"command": "login", "client": "pupil1"}, {"balance": 1, "client": "pupil2"})
    pupil(rig, "pupil1")
    report = rig.simulation.play.report("pupil1")
    assert (report["passed"], len(report["expectations"]), report["left_out"]) == (True, 1, 2)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"client": "guest*", "command": "domain:craete"}, "domain:create"),
        ({"client": "pupil*", "order": [{"command": "login", "client": "t*"}]}, "one glob"),
        ({"client": "pupil9", "id": "a.example"}, "unknown registrar"),
        ({"client": "pupil9", "order": ["login"]}, "unknown registrar"),
    ],
)
def test_a_mistake_shows_when_the_scenario_loads(keys, words):
    with pytest.raises(InputError, match=words):
        expecting(keys)
