"""Transfers that end at once, what they leave behind, and who hears of them."""

import json
import re

import pytest

from simulator.scenario.snapshots import snapshot
from tests.support.domains import NAME, PASSWORD, Registrar, at, auth, element, registered
from tests.support.rig import Rig

AT_ONCE = {"transfer_style": {"immediate": True}}


def with_contacts(policy):
    rig = Rig(policy=policy)
    roles = {"registrant": "anna", "contacts": {"admin": ["anna"], "tech": ["bert"]}}
    contacts = [{"id": each, "email": f"{each}@example.org"} for each in ("anna", "bert")]
    rig.add(contacts=contacts, domains=[{"name": NAME, **roles}])
    return rig, Registrar(rig), Registrar(rig, "ClientY")


def contacts_of(registrar):
    return registrar.info().all("domain:infData/*[self::domain:registrant or self::domain:contact]")


def statuses_told(registrar):
    return [message.one("domain:trStatus") for message in registrar.messages()]


def test_an_immediate_transfer_is_never_pending():
    _, x, y = registered(AT_ONCE)
    reply = y.request_transfer().expect(1000)
    assert reply.all("domain:trnData/*")[1:] == [
        *("serverApproved", "ClientY", at("2026-01-05"), "ClientX", at("2026-01-05"), at("2028-01-05"))
    ]
    assert (y.info().one("domain:clID"), y.statuses()) == ("ClientY", {"ok"})
    assert statuses_told(x) == statuses_told(y) == ["serverApproved"]


def test_the_action_is_immediate_too_and_a_seeded_transfer_still_waits():
    rig, _, y = registered(AT_ONCE)
    rig.do("request_transfer", id=NAME, client="ClientY")
    assert y.info().one("domain:clID") == "ClientY"
    _, x, _ = registered(AT_ONCE, transfer_to="ClientY")
    assert x.statuses() == {"pendingTransfer"}


@pytest.mark.parametrize(("shows", "shown"), [("changed", None), ("always", at("2027-01-05"))])
def test_a_transfer_may_add_no_time(shows, shown):
    _, _, y = registered({"transfer_period": "0y", "transfer_style": {"immediate": True, "shows_expiry": shows}})
    assert y.request_transfer().expect(1000).one("domain:exDate") == shown
    assert y.expiry() == at("2027-01-05")


def test_a_rejected_transfer_may_show_the_expiry_that_it_asked_for():
    _, x, y = registered({"transfer_style": {"shows_expiry": "asked"}})
    y.request_transfer()
    assert x.transfer("reject").one("domain:exDate") == at("2028-01-05")
    assert x.expiry() == at("2027-01-05")


@pytest.mark.parametrize(("side", "updater"), [("none", None), ("losing", "ClientX"), ("gaining", "ClientY")])
def test_a_transfer_may_count_as_an_update(side, updater):
    _, _, y = registered({"transfer_style": {"immediate": True, "updater": side}})
    y.request_transfer()
    assert (y.info().one("domain:upID"), y.info().one("domain:upDate")) == (updater, updater and at("2026-01-05"))


def test_each_contact_is_copied_once_and_the_original_stays():
    _, x, y = with_contacts({"transfer_style": {"contacts": "copy"}})
    y.request_transfer()
    assert contacts_of(x) == ["anna", "anna", "bert"]
    x.transfer("approve")
    assert contacts_of(y) == ["101", "101", "102"]
    copy, original = (
        each.session.run("contact:info", f"<contact:id>{key}</contact:id>") for each, key in [(y, "102"), (x, "bert")]
    )
    assert (copy.one("contact:email"), copy.one("contact:clID")) == ("bert@example.org", "ClientY")
    assert (copy.all("contact:status/@s"), original.all("contact:status/@s")) == (["ok", "linked"], ["ok"])
    assert copy.one("contact:pw") != original.one("contact:pw")


@pytest.mark.parametrize(("way", "back"), [("copy", ["103", "103", "104"]), ("reuse", ["anna", "anna", "bert"])])
def test_a_domain_that_returns_may_find_its_old_contacts_also_after_a_snapshot(way, back):
    rig, _, y = with_contacts({"transfer_style": {"immediate": True, "contacts": way}})
    y.request_transfer().expect(1000)
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    x = Registrar(rig)
    x.request_transfer().expect(1000)
    assert contacts_of(x) == back


def test_a_transfer_renews_the_auth_info_in_the_same_way_each_run():
    issued = set()
    for _ in range(2):
        _, x, y = registered(AT_ONCE | {"issued_auth_info": {"at": ["transfer"], "alphabet": "hex", "length": 32}})
        y.request_transfer().expect(1000)
        issued.add(y.info().one("domain:pw"))
    (new,) = issued
    assert re.fullmatch("[0-9a-f]{32}", new)
    x.request_transfer().expect(2202)
    x.transfer("request", auth(new)).expect(1000)
    assert x.info().one("domain:pw") != new


def test_a_create_without_auth_info_gets_one():
    rig = Rig(policy={"issued_auth_info": {"at": ["create"]}, "checks": {"empty_auth_info": False}})
    without, given = Registrar(rig), Registrar(rig, name="given.example")
    without.run("create", auth("")).expect(1000)
    given.create()
    assert (len(without.info().one("domain:pw")), given.info().one("domain:pw")) == (16, PASSWORD)


def test_a_new_registrant_gets_a_new_auth_info():
    _, x, _ = with_contacts({"issued_auth_info": {"at": ["registrant_change"]}})
    x.update(chg=element("registrant", "anna")).expect(1000)
    assert x.info().one("domain:pw") == PASSWORD
    x.update(chg=element("registrant", "bert")).expect(1000)
    assert len(x.info().one("domain:pw")) == 16


@pytest.mark.parametrize(
    ("style", "losing", "gaining"),
    [
        ({"silent": ["clientApproved"]}, ["pending"], []),
        ({"silent": ["pending"]}, ["clientApproved"], ["clientApproved"]),
        ({"transfer_end_for": "losing"}, ["pending", "clientApproved"], []),
        ({"transfer_end_for": "gaining"}, ["pending"], ["clientApproved"]),
        ({"order": "newest"}, ["clientApproved", "pending"], ["clientApproved"]),
    ],
)
def test_who_hears_of_a_transfer_and_in_what_order(style, losing, gaining):
    _, x, y = registered({"poll_style": style})
    y.request_transfer()
    x.transfer("approve")
    assert (statuses_told(x), statuses_told(y)) == (losing, gaining)


@pytest.mark.parametrize(("approve", "count"), [(True, 0), (False, 1)])
def test_the_two_ends_of_a_pending_action_are_silenced_apart(approve, count):
    rig = Rig(policy={"review": ["domain:create"], "poll_style": {"silent": ["actionApproved"]}})
    x = Registrar(rig)
    x.create().expect(1001)
    rig.do("review", id=NAME, approve=approve)
    assert len(x.messages()) == count


@pytest.mark.parametrize(("style", "named"), [("acknowledged", "1"), ("next", "2")])
def test_an_ack_may_name_the_next_message(style, named):
    rig = Rig(policy={"poll_style": {"ack_id": style}})
    for text in ("One", "Two"):
        rig.do("queue_message", text=text)
    assert rig.client().ack("1").all("epp:msgQ/@*") == ["1", named]
