"""Domains that start in the middle of a deletion or a transfer, and transfers that a timeline requests."""

import pytest

from simulator.documents.problems import InputError
from tests.support.domains import NAME, Registrar, at, registered
from tests.support.rig import Rig


@pytest.mark.parametrize("statuses", [["redemptionPeriod"], ["pendingDelete", "redemptionPeriod"]])
def test_a_domain_in_redemption_can_be_restored(statuses):
    _, owner, _ = registered(statuses=statuses, expires="-10d")
    assert (owner.statuses(), owner.graces()) == ({"pendingDelete"}, {"redemptionPeriod"})
    owner.restore("request").expect(1000)
    owner.restore("report").expect(1000)
    assert (owner.statuses(), owner.expiry()) == ({"ok"}, at("2026-12-26"))


@pytest.mark.parametrize(
    ("status", "since", "left", "then"),
    [
        ("redemptionPeriod", "-28d", 2, {"pendingDelete"}),
        ("pendingRestore", "-1d", 6, {"redemptionPeriod"}),
        ("pendingDelete", None, 5, None),
    ],
)
def test_the_phase_runs_from_since(status, since, left, then):
    rig, owner, _ = registered(statuses=[status], since=since)
    rig.advance(f"{left - 1}d")
    assert owner.graces() == {status}
    rig.advance("1d")
    assert owner.available() if then is None else owner.graces() == then


@pytest.mark.parametrize(
    ("keys", "gaining"), [({"statuses": ["pendingTransfer"]}, "ClientY"), ({"transfer_to": "ClientZ"}, "ClientZ")]
)
def test_a_domain_in_a_transfer(keys, gaining):
    rig, owner, _ = registered(since="-2d", **keys)
    (message,) = owner.messages()
    assert [message.one(f"domain:{each}") for each in ("reID", "reDate", "acDate")] == [
        gaining,
        at("2026-01-03"),
        at("2026-01-08"),
    ]
    rig.advance("3d")
    assert (owner.info().one("domain:clID"), owner.expiry()) == (gaining, at("2028-01-05"))


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ({"statuses": ["pendingDelete", "pendingTransfer"]}, "statuses: .* cannot also be in a transfer"),
        ({"statuses": ["pendingTransfer", "clientTransferProhibited"]}, "statuses: .*clientTransferProhibited"),
        ({"statuses": ["pendingDelete"], "since": "-5d"}, "since: is so long ago that pendingDelete would have ended"),
        ({"since": "-1d"}, "since: needs one of these among the statuses"),
        ({"transfer_to": "ClientX"}, "transfer_to: a transfer needs another registrar"),
        ({"transfer_to": "Nobody"}, "transfer_to: unknown registrar"),
    ],
)
def test_impossible_states_are_explained(keys, error):
    with pytest.raises(InputError, match=error):
        registered(**keys)


def test_a_registry_without_redemption_has_no_domain_in_it():
    with pytest.raises(InputError, match="no domain is ever in redemptionPeriod"):
        Rig(registry="br").add(domains=[{"name": "loja.com.br", "statuses": ["redemptionPeriod"]}])


def test_a_timeline_requests_a_transfer_and_the_gaining_registrar_pays():
    gtld = {"domains": [NAME], "prices": {"premium": {NAME: {"transfer": "300"}}}}
    step = {"after": "1d", "do": "request_transfer", "id": NAME, "client": "ClientY", "period": "2y"}
    rig = Rig({"version": 1, "registries": {"gtld": gtld}, "timeline": step})
    rig.advance("1d")
    (message,) = Registrar(rig).messages()
    assert (message.one("domain:reID"), message.one("domain:exDate")) == ("ClientY", at("2029-01-05"))
    assert [str(each.amount) for each in rig.simulation.world.registry(None).till.statements] == ["-600.00"]
    with pytest.raises(InputError, match=r"id: .*pending"):
        rig.do("request_transfer", id=NAME, client="ClientZ")


def test_a_seed_can_be_in_the_middle_of_things_that_its_sponsor_knows_of():
    domains = [
        {"name": "a.example", "graces": {"status": "autoRenewPeriod", "until": "+3d"}},
        {"name": "b.example", "transfer_to": "ClientY", "quiet": True},
    ]
    rig = Rig({"version": 1, "registries": {"gtld": {"domains": domains, "messages": {"text": "Hi", "queued": "-1d"}}}})
    assert [each.one("epp:qDate") for each in rig.client().messages()] == ["2026-01-04T12:00:00.0Z"]
    assert "pendingTransfer" in rig.show("domains", "b.example")["statuses"]
    assert rig.show("domains", "a.example")["grace_statuses"] == ["autoRenewPeriod"]
    rig.advance("3d")
    assert rig.show("domains", "a.example")["grace_statuses"] == []
    changed = rig.do("change_object", id="a.example", graces={"status": "renewPeriod", "until": "now+1d"})
    assert changed["grace_statuses"] == ["renewPeriod"]
