"""The action reset_registrar."""

import json
from random import Random

import pytest

from simulator.scenario.format import shipped
from simulator.scenario.snapshots import snapshot
from tests.machine.game import Game
from tests.machine.resets import reset_registrar
from tests.machine.worlds import CLIENTS
from tests.support.domains import host_objects
from tests.support.lesson import marks, student, work
from tests.support.rig import Rig

OLD = "student01-old.example"


@pytest.fixture
def lesson():
    rig = Rig(shipped("lesson"))
    rig.advance("0s")
    return rig


def gtld(rig):
    return rig.simulation.world.registries["gtld"]


def holdings(rig, client):
    registry = gtld(rig)
    return (
        {obj for store in registry.stores.values() for obj in store.objects.values() if obj.sponsor == client},
        registry.registrars.get(client),
        [str(each.text) for each in registry.mailbox.waiting(client)],
        [each for each in registry.till.statements if each.client == client],
        marks(report := rig.simulation.play.report(client)),
        report["advice"],
    )


@pytest.mark.parametrize("through_a_snapshot", [False, True])
def test_one_starts_again_and_the_other_goes_on(lesson, through_a_snapshot):
    first = holdings(lesson, "student01")
    for client in ("student01", "student02"):
        work(lesson, client).session.send(b"<nonsense")
        lesson.connect().login(client, "wrong-pass")
        lesson.connect().login(client, "wrong-pass")
    lesson.do("change_object", kind="registrar", id="student01", password="Another-1")
    lesson.advance("1d")
    if through_a_snapshot:
        lesson.do("restore", snapshot=json.loads(snapshot(lesson.simulation)))
    other = holdings(lesson, "student02")
    assert all(now != then for now, then in zip(holdings(lesson, "student01"), first, strict=True))
    lesson.do("reset_registrar", client="student01")
    assert (holdings(lesson, "student01"), holdings(lesson, "student02")) == (first, other)
    work(lesson, "student01")
    assert lesson.simulation.play.report("student01")["passed"]


def test_links_to_what_is_gone_are_cut(lesson):
    work(lesson, "student01")
    lesson.add(contacts=[{"id": "one-1", "sponsor": "student01"}])
    student(lesson, "student02").create(host_objects("ns1.student01.example")).expect(1000)
    lesson.do("change_object", id="student02.example", registrant="one-1")
    lesson.do("reset_registrar", client="student01")
    domain = lesson.show("domains", "student02.example")
    assert (list(domain["nameservers"]), domain["registrant"]) == ([], None)


@pytest.mark.parametrize("client", ["student01", "student02"])
def test_a_pending_transfer_is_cancelled_and_refunded(lesson, client):
    student(lesson, "student02", OLD).request_transfer().expect(1001)
    lesson.do("reset_registrar", client=client)
    assert "pendingTransfer" not in lesson.show("domains", OLD)["statuses"]
    assert gtld(lesson).registrars.get("student02").balance == 100


def test_a_domain_stays_with_its_gainer_until_that_is_reset(lesson):
    first = lesson.show("domains", OLD)
    student(lesson, "student02", OLD).request_transfer().expect(1001)
    student(lesson, "student01", OLD).transfer("approve").expect(1000)
    assert lesson.do("reset_registrar", client="student01")["left"] == [
        {"registry": "gtld", "kind": "domain", "id": OLD}
    ]
    assert lesson.show("domains", OLD)["sponsor"] == "student02"
    lesson.do("reset_registrar", client="student02")
    assert lesson.show("domains", OLD) == first


def test_a_domain_that_is_given_back_refunds_no_renewal_that_its_sponsor_never_paid(lesson):
    expires = lesson.show("domains", OLD)["expires"]
    student(lesson, "student02", OLD).request_transfer().expect(1001)
    lesson.do("advance_clock", to=expires)
    lesson.do("reset_registrar", client="student02")
    owner = student(lesson, "student01", OLD)
    assert "autoRenewPeriod" in owner.graces()
    assert owner.delete().code < 2000
    assert gtld(lesson).registrars.get("student01").balance == 100


def test_its_objects_are_as_old_as_everyone_elses(lesson):
    student(lesson, "student01", OLD).delete()
    lesson.advance("3y")
    lesson.do("reset_registrar", client="student01")
    assert lesson.show("domains", OLD)["expires"] == lesson.show("domains", "student02-old.example")["expires"]


def test_a_latecomer_gets_its_first_balance_back(lesson):
    lesson.add(registrars=[{"id": "student11", "password": "Change-me-11", "balance": 50}])
    student(lesson, "student11").create().expect(1000)
    lesson.do("reset_registrar", client="student11")
    assert gtld(lesson).registrars.get("student11").balance == 50
    assert student(lesson, "student11").available()


@pytest.mark.parametrize(("profile", "launch", "seed"), [("br", False, 5), ("br", False, 6), ("gtld", True, 2)])
def test_the_state_stays_whole_among_rival_tickets_and_applications(profile, launch, seed):
    chance = Random(seed)
    game = Game(profile, bool(seed % 2), chance, is_launch=launch)
    for _ in range(3):
        for _ in range(45):
            game.play(chance)
        reset_registrar(game, chance.choice(CLIENTS))
    game.finish()
    assert game.tally["resets"] == 3
