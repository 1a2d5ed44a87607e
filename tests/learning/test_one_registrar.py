"""A registrar's log lacks the other registrars, and the objects from before it began."""

import pytest

from tests.learning.learnt import Theirs, learnt
from tests.learning.terms.logs import SECRET, Registry
from tests.learning.verdicts import test_verdicts as verdicts
from tests.replay.test_player import CONTACT


def of_client_x(theirs):
    theirs.log = [each for each in theirs.log if each.client == "ClientX"]
    return theirs


def after_transfers_to_us(answers, **poll_style):
    theirs = Registry(poll_style=poll_style)
    for number, answer in enumerate(answers):
        theirs.do("create", name := f"name{number}.shop", SECRET, client="ClientY")
        theirs.transfer("request", name, "ClientX")
        theirs.transfer(answer, name, "ClientY")
        theirs.wait(9)
        theirs.drain()
    return of_client_x(theirs)


def test_the_other_sides_answer_is_not_taken_for_a_silent_approval_by_the_server():
    theirs = after_transfers_to_us(["approve", "reject", "approve"])
    assert theirs.taught("poll_style.silent", "poll_style.transfer_end_for") == [(), "both"]


def test_the_gaining_side_that_is_never_told_shows_who_is():
    theirs = after_transfers_to_us(["approve", "reject"], transfer_end_for="losing")
    theirs.create("own.shop")
    theirs.transfer("request", "own.shop")
    theirs.wait(9)
    theirs.drain()
    assert of_client_x(theirs).taught("poll_style.silent", "poll_style.transfer_end_for") == [(), "losing"]


def test_a_transfer_lock_is_dated_by_what_a_later_info_shows():
    theirs = Registry(transfer_lock="30d", refusals={"transfer_too_soon": {"reason": "Too soon"}})
    theirs.do("create", "a.shop", SECRET, client="ClientY")
    for days in (25, 10):
        theirs.wait(days)
        theirs.transfer("request", client="ClientX")
    theirs.watch(6)
    assert of_client_x(theirs).taught("transfer_lock") == ["30d"]


def test_a_rule_is_found_where_an_unseen_sponsor_could_explain_its_code():
    when = {"command": "domain:create", "if": "contains(//domain:name, '-')"}
    theirs = verdicts.Registry(rules=[{"when": when, "refuse": {"code": 2201, "message": "No such name for you"}}])
    log = theirs.creates(*({"name": f"{each}-hats.shop"} for each in ("red", "blue", "old")), usual=20)
    assert verdicts.rules_of(learnt(log[1:])) == ["//domain:name[contains(., '-')]"]  # The contact is from before.


@pytest.mark.parametrize(("mistakes", "codes"), [(1, [None]), (2, [2201])])
def test_such_a_code_is_a_mistakes_own_only_if_that_always_gets_it(mistakes, codes):
    theirs = Theirs(policy={"refusals": {"invalid_email": {"code": 2201, "reason": "Bad address"}}})
    for key in ("anna", "berta"):
        theirs.run("create", CONTACT.replace("anna<", f"{key}<"), kind="contact")
    theirs.log.clear()
    for key in ("anna", "berta"):
        theirs.run("update", f"<d:id>{key}</d:id><d:chg><d:email>a@example.org</d:email></d:chg>", kind="contact")
    for key in ("anna", "berta")[:mistakes]:
        theirs.run("update", f"<d:id>{key}</d:id><d:chg><d:email>nothing</d:email></d:chg>", kind="contact")
    refusals = learnt(theirs.log).get("policy", {}).get("refusals", {})
    assert [refusals.get("invalid_email", {}).get("code")] == codes
