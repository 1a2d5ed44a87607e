import pytest

from simulator.documents.problems import InputError
from tests.support.rig import Rig


def generated(profile, count=300, seed=0, **settings):
    registry = {"generate": {"domains": count}, **settings}
    return Rig({"version": 1, "seed": seed, "registries": {profile: registry}})


def names(rig):
    return list(rig.simulation.world.registry(None).domains.objects)


@pytest.mark.parametrize("profile", ["gtld", "br", "enum"])
def test_generated_domains_are_served_like_any_other(profile):
    rig = generated(profile)
    assert len(names(rig)) == 300
    sessions = {client: rig.client(client) for client in ("ClientX", "ClientY", "ClientZ")}
    shown = [rig.show("domains", name) for name in names(rig)]
    assert len({each["roid"] for each in shown}) == 300
    assert {each["sponsor"] for each in shown} == set(sessions)
    for each in shown[::7]:
        session, name = sessions[each["sponsor"]], f"<domain:name>{each['name']}</domain:name>"
        info = session.run("domain:info", name).expect(1000)
        assert info.one("domain:crDate") < "2026-01-05T12" < info.one("domain:exDate") <= "2027-01-05T12:00:00.0Z"
        expiry = f"<domain:curExpDate>{info.one('domain:exDate')[:10]}</domain:curExpDate>"
        session.run("domain:renew", name + expiry).expect(1000)


def test_each_expires_once_within_a_year():
    assert generated("gtld").advance("1y")["events"] == 300


def test_the_seed_decides_the_names():
    assert names(generated("gtld", seed=7)) == names(generated("gtld", seed=7))
    assert not set(names(generated("gtld", seed=7))) & set(names(generated("gtld", seed=8)))


def test_reserved_names_are_passed_over():
    unreserved = names(generated("gtld"))
    assert not set(names(generated("gtld", reserved=unreserved[::2]))) & set(unreserved[::2])


def test_add_objects_generates_more_and_links_them(rig):
    assert rig.add(generate={"domains": 50}) == {"added": {"domains": 50}}
    assert rig.add(generate={"domains": 50}) == {"added": {"domains": 50}}
    assert len(names(rig)) == 101
    last = rig.show("domains", names(rig)[-1])
    assert (last["registrant"], last["nameservers"]) == ("jd1234", ["ns1.example.net", "ns2.example.net"])


def test_a_policy_that_cannot_be_met_adds_nothing():
    rig = Rig({"version": 1, "registries": {"gtld": {"policy": {"required_contacts": ["admin"]}}}})
    before = rig.state()
    with pytest.raises(InputError, match=r"generate\.domains: .* role admin"):
        rig.add(generate={"domains": 500})
    assert rig.state() == before


@pytest.mark.parametrize(
    ("registries", "complaint"),
    [
        ({"gtld": {"generate": {"domains": 2_000_001}}}, "0 to 2,000,000"),
        ({name: {"generate": {"domains": 1_500_000}} for name in ("a", "b")}, "at most 2,000,000 domains between"),
        ({"enum": {"zones": ["1." * 13 + "e164.arpa"], "generate": {"domains": 500}}}, "too few free names"),
    ],
)
def test_too_many_are_refused_before_any_is_made(registries, complaint):
    with pytest.raises(InputError, match=complaint):
        Rig({"version": 1, "registries": registries})


def test_a_step_that_would_queue_millions_of_messages_is_refused():
    rig = generated("gtld", count=20_000)
    with pytest.raises(InputError, match="with 20,000 events waiting, one step is at most 100y"):
        rig.advance("101y")
    assert rig.advance("1s")["now"] == "2026-01-05T12:00:01Z"
