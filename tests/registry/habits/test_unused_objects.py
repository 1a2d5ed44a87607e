"""The policy key `unused_objects`."""

import json

from simulator.scenario.snapshots import snapshot
from tests.machine import worlds
from tests.machine.machine import run
from tests.machine.test_batches import undone
from tests.support.domains import NAME, Registrar, host_objects
from tests.support.rig import Rig

USED, SPARE = "ns1.elsewhere.invalid", "ns2.elsewhere.invalid"


def registry(**unused):
    domain = {"name": NAME, "registrant": "owner1", "nameservers": [USED]}
    keys = {"domains": [domain], "hosts": [USED, SPARE], "contacts": ["owner1", "spare1"]}
    return Rig({"version": 1, "registries": {"gtld": {"policy": {"unused_objects": unused}, **keys}}})


def left_after(rig, time):
    rig.advance(time)
    stores = rig.simulation.world.registry(None).stores
    return [*stores["host"].objects, *stores["contact"].objects]


def test_nothing_goes_without_the_policy():
    assert left_after(registry(), "3y") == [USED, SPARE, "owner1", "spare1"]


def test_each_kind_goes_after_its_time_and_the_sponsor_is_told():
    rig = registry(hosts="10d", contacts="20d", message="Tidied up")
    assert left_after(rig, "9d") == [USED, SPARE, "owner1", "spare1"]
    assert left_after(rig, "1d") == [USED, "owner1", "spare1"]
    assert left_after(rig, "10d") == [USED, "owner1"]
    host, contact = rig.client().messages()
    assert (host.one("host:infData/host:name"), contact.one("contact:infData/contact:id")) == (SPARE, "spare1")
    assert (host.one("epp:msgQ/epp:msg"), host.one("changePoll:operation")) == ("Tidied up", "autoDelete")


def test_the_time_counts_from_the_last_use_also_after_a_snapshot():
    rig = registry(hosts="10d")
    rig.advance("9d")
    Registrar(rig).update(add=host_objects(SPARE), rem=host_objects(USED)).expect(1000)
    rig.advance("5d")
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    assert USED in left_after(rig, "4d")
    assert left_after(rig, "1d") == [SPARE, "owner1", "spare1"]


def test_a_domain_uses_its_objects_until_it_is_purged():
    rig = registry(hosts="1d", contacts="1d")
    rig.advance("10d")
    Registrar(rig).delete().expect(1001)
    assert left_after(rig, "35d") == [USED, "owner1"]
    assert left_after(rig, "1d") == []


def test_a_prohibition_stops_the_count():
    rig = registry(hosts="10d")
    rig.do("change_object", kind="host", id=SPARE, statuses="clientDeleteProhibited")
    assert SPARE in left_after(rig, "50d")
    rig.do("change_object", kind="host", id=SPARE, statuses=[])
    assert SPARE in left_after(rig, "9d")
    assert SPARE not in left_after(rig, "1d")


def test_a_batch_that_fails_starts_no_count():
    rig = registry(hosts="10d")
    assert undone(rig, lambda: rig.do("delete_object", id=NAME, purge=True))
    assert USED in left_after(rig, "11d")


def test_a_registrar_that_is_reset_uses_another_registrars_host_again():
    keys = {"domains": [{"name": NAME, "nameservers": [USED]}], "hosts": [{"name": USED, "sponsor": "ClientY"}]}
    rig = Rig({"version": 1, "registries": {"gtld": {"policy": {"unused_objects": {"hosts": "10d"}}, **keys}}})
    rig.do("reset_registrar", client="ClientX")
    assert left_after(rig, "11d") == [USED]


def test_a_reset_gives_back_no_count_for_a_host_that_another_registrar_now_uses():
    rig = registry(hosts="10d")
    Registrar(rig, "ClientY", "other.example").create(host_objects(SPARE)).expect(1000)
    rig.do("reset_registrar", client="ClientX")
    assert SPARE in left_after(rig, "11d")


def test_random_play_keeps_every_invariant(monkeypatch):
    monkeypatch.setattr(worlds, "HABITS", [worlds.UNUSED_OBJECTS] * 9)  # A game takes each at even odds.
    tally = run("gtld", True, 3, habits=True, shrink=False)
    assert [state for state in ("host autoDelete", "contact autoDelete", "restores") if not tally[state]] == []
