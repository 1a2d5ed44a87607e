"""What a transfer does, and who is told of it."""

import pytest

from tests.learning.learnt import differences, learnt
from tests.learning.terms.logs import Registry

NAMES = ("a.shop", "b.shop", "c.shop", "d.shop")


def with_every_ending(**policy):
    theirs = Registry(**policy)
    theirs.create(*NAMES)
    theirs.do("info")
    for name in NAMES:
        theirs.wait(0.1)
        theirs.transfer("request", name)
    for op, name, client in zip(
        ("approve", "reject", "cancel"), NAMES, ("ClientX", "ClientX", "ClientY"), strict=False
    ):
        theirs.wait(0.1)
        theirs.transfer(op, name, client)
    theirs.wait(20)
    theirs.do("info", client="ClientY")
    theirs.drain()
    return theirs


@pytest.mark.parametrize(
    "policy",
    [
        {"transfer_approval": "7d", "transfer_period": "2y", "clear_auth_info_on_transfer": True},
        {"transfer_style": {"updater": "losing", "shows_expiry": "asked"}, "reply_style": {"last_ack": "no_messages"}},
        {"poll_style": {"order": "newest", "ack_id": "next", "transfer_end_for": "gaining"}},
        {"poll_style": {"tells_actor": False, "silent": ["pending"], "transfer_outcome": True}},
        {"issued_auth_info": {"at": ["transfer"], "alphabet": "hex", "length": 24}},
    ],
)
def test_the_habits_of_a_transfer_are_learnt_as_they_were_set(policy):
    found = learnt(with_every_ending(**policy).log)["policy"]
    assert {key: found.get(key) for key in policy} == policy


def test_where_no_end_of_a_transfer_is_told_none_will_be():
    endings = ["clientApproved", "clientRejected", "clientCancelled", "serverApproved"]
    theirs = with_every_ending(poll_style={"silent": endings})
    assert learnt(theirs.log)["policy"]["poll_style"] == {"silent": [*endings, "serverCancelled"]}


def test_an_immediate_transfer_that_adds_no_time_and_has_a_lock():
    theirs = Registry(transfer_style={"immediate": True}, transfer_period="0y", transfer_lock="60d")
    theirs.create()
    for days in (10, 40, 25):
        theirs.wait(days)
        theirs.transfer("request")
    assert theirs.taught("transfer_style.immediate", "transfer_period", "transfer_lock") == [True, "0s", "60d"]


def test_a_refusal_that_says_when_the_lock_ends_gives_it_exactly():
    theirs = Registry(transfer_lock="11d")
    theirs.create()
    for days in (2, 40):
        theirs.wait(days)
        theirs.transfer("request")
    assert theirs.taught("transfer_lock") == ["11d"]


def test_a_registry_as_ours_teaches_nothing_of_this():
    found = learnt(with_every_ending().log)
    assert not {"poll_style", "transfer_style", "issued_auth_info", "transfer_lock", "add_grace"} & {
        *found.get("policy", ())
    }


def test_an_event_that_queues_no_message():
    theirs = Registry(poll_style={"silent": ["autoRenew"]})
    theirs.create()
    theirs.watch(380)
    theirs.drain()
    assert theirs.taught("poll_style.silent") == [("autoRenew",)]


def test_a_delete_that_always_gets_1001_becomes_a_rule():
    theirs = Registry(rules=[{"when": "domain:delete", "code": 1001}])
    theirs.create(*NAMES)
    for name in NAMES:
        theirs.do("delete", name)
        theirs.do("info", name)
    found = learnt(theirs.log)
    assert [rule["code"] for rule in found["rules"]] == [1001]
    assert differences(theirs.log, found) == []


def test_a_cancel_that_names_the_sponsor_as_its_actor():
    when = {"command": "domain:transfer", "op": "cancel"}
    theirs = Registry(rules=[{"when": when, "set": {"//domain:acID": "ClientX"}}])
    theirs.create()
    theirs.transfer("request")
    theirs.transfer("cancel")
    assert differences(theirs.log, {})
    assert differences(theirs.log, learnt(theirs.log)) == []


def test_an_event_that_is_told_in_words_alone():
    theirs = Registry(
        rules=[{"when": {"command": "poll", "result": 1301}, "remove": ["//epp:resData", "//epp:extension"]}]
    )
    theirs.create()
    theirs.wait(380)
    theirs.drain()
    likeness = Registry(rules=learnt(theirs.log)["rules"])
    likeness.create()
    likeness.wait(380)
    reply = likeness.send('<poll op="req"/>')
    assert 'code="1301"' in reply
    assert "resData" not in reply
