"""Publication, holds, expiry, freezing and removal."""

import pytest

from simulator.documents.problems import InputError
from tests.support.br import COMPANY, NAME, Provider, br, br_rig, publication, servers
from tests.support.domains import at, contact, status


def registered(policy=None, **seed):
    rig = br_rig(policy, domains=[{"name": NAME, "expires": "+10d"} | seed])
    return rig, Provider(rig)


def test_a_new_domain_and_a_new_delegation_take_a_minute_to_publish():
    rig = br_rig()
    x = Provider(rig)
    x.open()
    rig.advance("119s")
    assert x.publication() == ("waitingPublication",)
    rig.advance("1s")
    assert publication(x.update(add=contact("tech", "hkk"))) == ("published",)
    assert publication(x.update(add=servers("ns3.example.net"))) == ("waitingPublication",)
    rig.advance("1m")
    assert x.publication() == ("published",)


@pytest.mark.parametrize("reason", ["billing", "courtOrder", "registry", "dns", "invalidData"])
def test_a_hold_leads_through_all_four_flags(reason):
    rig, x = registered()
    rig.do("set_hold", domain=NAME, add=[reason])
    assert x.publication() == ("waitingWithdrawal", reason)
    (message,) = x.messages()
    assert (message.one("epp:code"), message.one("epp:objectId")) == ("4", NAME)
    assert publication(message) == ("waitingWithdrawal", reason)
    rig.advance("1m")
    assert publication(x.renew()) == ("onHold", reason)
    rig.do("set_hold", domain=NAME, remove=[reason])
    assert x.publication() == ("waitingPublication",)
    rig.advance("1m")
    assert (x.publication(), x.codes()) == (("published",), [4])


def test_a_hold_lifted_in_time_never_leaves_the_zone():
    rig, x = registered()
    rig.do("set_hold", domain=NAME, add=["dns", "courtOrder"])
    rig.do("set_hold", domain=NAME, remove=["dns"])
    assert x.publication() == ("waitingWithdrawal", "courtOrder")
    rig.do("set_hold", domain=NAME, remove=["courtOrder"])
    assert x.publication() == ("published",)


def test_the_sponsor_withdraws_and_publishes_but_cannot_lift_the_operators_hold():
    rig, x = registered()
    assert publication(x.change(br("publicationStatus", "onHold"))) == ("waitingWithdrawal", "registry")
    rig.advance("1m")
    assert publication(x.change(br("publicationStatus", "published"))) == ("waitingPublication",)
    rig.do("set_hold", domain=NAME, add=["courtOrder"])
    assert publication(x.change(br("publicationStatus", "published"))) == ("onHold", "courtOrder")


def test_hold_statuses_show_the_reason_registry():
    rig, x = registered()
    assert publication(x.update(add=status("clientHold"))) == ("waitingWithdrawal", "registry")
    rig.do("set_status", registry="br", id=NAME, add=["serverHold"])
    rig.advance("1m")
    assert publication(x.update(rem=status("clientHold"))) == ("onHold", "registry")


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"domain": "outra.com.br", "add": ["dns"]}, "domain"),
        ({}, "add"),
        ({"add": ["dns"]}, "add"),
        ({"add": ["whim"]}, "add[0]"),
        ({"remove": ["billing"]}, "remove"),
        ({"remove": ["registry"]}, "remove"),
    ],
)
def test_a_bad_hold_names_its_field_and_changes_nothing(fields, field):
    rig, _ = registered(holds=["dns"], statuses=["clientHold"])
    before = rig.state()
    with pytest.raises(InputError) as error:
        rig.do("set_hold", **{"domain": NAME} | fields)
    assert (error.value.field, rig.state()) == (field, before)


def test_auto_renew_renews():
    rig, x = registered()
    assert x.info().one("brdomain:autoRenew/@active") == "0"
    x.change(br("autoRenew", active="true")).expect(1000)
    rig.advance("10d")
    assert (x.expiry(), x.publication(), x.codes()) == (at("2027-01-15"), ("published",), [6])


def test_an_expired_domain_freezes_and_is_removed_after_90_days():
    rig, x = registered()
    rig.advance("10d")
    assert (x.publication(), x.codes()) == (("waitingWithdrawal", "billing"), [7])
    rig.do("advance_clock", to="2026-04-15T11:59:59Z")
    assert (x.publication(), x.codes()) == (("onHold", "billing"), [])
    rig.advance("1s")
    assert x.codes() == [5]
    x.info().expect(2303)
    assert "2026-05-13" in x.request().expect(2306).reason


def test_a_renew_thaws_a_domain_and_counts_from_the_old_expiry():
    rig, x = registered()
    rig.advance("99d")
    reply = x.renew().expect(1000)
    assert (reply.one("domain:exDate"), publication(reply)) == (at("2027-01-15"), ("waitingPublication",))
    rig.advance("100d")
    assert (x.publication(), x.codes()) == (("published",), [7])


def test_auto_renew_thaws_a_domain():
    rig, x = registered()
    rig.advance("20d")
    x.change(br("autoRenew", active=1)).expect(1000)
    assert (x.expiry(), x.publication(), x.codes()) == (at("2027-01-15"), ("waitingPublication",), [7, 6])


def test_a_delete_is_final_and_lists_the_name():
    rig, x = registered()
    x.delete().expect(1000)
    x.info().expect(2303)
    assert (rig.show("released", NAME)["state"], x.messages()) == ("waiting", [])


def test_a_redemption_period_takes_the_name_out_of_the_zone():
    rig, x = registered({"redemption_period": "30d"})
    x.delete().expect(1001)
    rig.advance("1m")
    assert x.publication() == ("onHold", "registry")


@pytest.mark.parametrize("policy", ["public", "minimal"])
def test_another_registrar_learns_the_holder_and_changes_nothing(policy):
    rig, _ = registered({"info_for_others": policy})
    y = Provider(rig, "ClientY")
    assert (y.holder(), y.info().find("domain:authInfo")) == (COMPANY, [])
    y.change(br("autoRenew", active=1)).expect(2201)


def test_a_transfer_keeps_holder_and_expiry():
    rig, x = registered()
    y = Provider(rig, "ClientY")
    y.request_transfer().expect(1001)
    x.transfer("approve").expect(1000)
    assert (y.holder(), y.expiry(), y.codes()) == (COMPANY, at("2026-01-15"), [3])


def test_a_reviewed_update_checks_its_servers_again_when_approved():
    rig, x = registered({"review": ["domain:update"]})
    x.change(br("autoRenew", active=1), add=servers("ns3.example.net")).expect(1001)
    rig.do("set_nameserver", host="ns3.example.net", status="other")
    assert not rig.do("review", registry="br", id=NAME, approve=True)["approved"]
    x.change(br("autoRenew", active=1)).expect(1001)
    rig.do("review", registry="br", id=NAME, approve=True)
    assert (x.info().one("brdomain:autoRenew/@active"), x.codes()) == ("1", [2, 2])
