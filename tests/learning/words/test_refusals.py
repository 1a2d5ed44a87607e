"""A refusal's code and words are learnt from one log, and judged on another that has other names."""

import pytest

from simulator.learning.words.templates import templates
from tests.learning.learnt import Theirs, differences, learnt
from tests.replay.test_player import SECRET


def mistakes(label, **keys):
    theirs = Theirs(**keys)
    name, absent = (f"<d:name>{each}.shop</d:name>" for each in (label, f"no-{label}"))
    for verb, content in (
        ("create", name + SECRET),
        ("create", name + SECRET),
        ("renew", f"{name}<d:curExpDate>2020-01-01</d:curExpDate>"),
        ("update", f'{name}<d:rem><d:status s="clientHold"/></d:rem>'),
        ("create", f"{absent}<d:registrant>{label}-1</d:registrant>{SECRET}"),
        ("info", absent),
        ("delete", absent),
    ):
        on_domain(theirs, verb, content)
    return theirs


def on_domain(theirs, verb, content):
    return theirs.send(f'<{verb}><d:{verb} xmlns:d="urn:ietf:params:xml:ns:domain-1.0">{content}</d:{verb}></{verb}>')


@pytest.mark.parametrize(
    "policy",
    [
        {"refusals": {"already_exists": {"code": 2306, "reason": "We have {value} already"}}},
        {"refusals": {"already_exists": {"message": "{OBJECT} is taken", "value": "culprit"}}},
        {"refusals": {"nothing_to_remove": {"value": '<domain:status s="{value}">{value}</domain:status>'}}},
        {"refusals": {"wrong_current_expiry": {"also": [{"code": 2104, "message": "No price for {object}"}]}}},
        {"refusals": {"object_not_found": {"cases": [{"element": "registrant", "code": 2306, "message": "Who?"}]}}},
        {"refusals": {"*": {"message": "Sorry, {explanation}"}}, "reply_style": {"explanation": "none"}},
        {"reply_style": {"explanation": "message"}},
        {"reply_style": {"culprit": "undef", "lang": {"refusal": "en-GB"}}},
        {"refusal_messages": {"en": {"2306": "Against our rules"}}},
    ],
    ids=str,
)
def test_the_wording_holds_for_other_names(policy):
    keys, exam = learnt(mistakes("anchor", policy=policy).log), mistakes("beacon", policy=policy).log
    assert differences(exam, {})
    assert differences(exam, keys) == []
    assert "anchor" not in repr(keys).lower()


def test_our_own_wording_teaches_nothing():
    assert {"refusals", "refusal_messages", "reply_style"}.isdisjoint(learnt(mistakes("anchor").log).get("policy", {}))


def test_the_general_pattern_words_refusals_that_the_log_never_had():
    names = ("already_exists", "wrong_current_expiry", "nothing_to_remove", "object_not_found")
    refusals = {name: {"message": f"{{standard}} -- {name.replace('_', ' ')}"} for name in names}
    keys = learnt(mistakes("anchor", policy={"refusals": refusals, "reply_style": {"explanation": "none"}}).log)
    assert keys["policy"]["refusals"]["*"] == {"message": "{standard} -- {explanation}"}


def test_the_kind_of_object_is_a_value():
    policy = {"refusals": {"object_not_found": {"message": "{Kind} unknown"}}}
    theirs, exam = Theirs(policy=policy), Theirs(policy=policy)
    theirs.run("info")
    assert "<msg>Host unknown</msg>" in exam.run("info", "<d:name>ns.example.net</d:name>", kind="host")
    assert differences(exam.log, learnt(theirs.log)) == []


def test_a_case_may_go_by_a_value():
    case = {"values": {"status": "pendingDelete"}, "message": "It is going"}
    theirs = Theirs(policy={"add_grace": "0s", "refusals": {"prohibited_by_status": {"cases": [case]}}})
    lock, renewal = '<d:status s="clientRenewProhibited"/>', "<d:curExpDate>2027-01-05</d:curExpDate>"
    theirs.run("create", SECRET), theirs.run("update", f"<d:add>{lock}</d:add>")
    assert "It is going" not in theirs.run("renew", renewal)
    theirs.run("update", f"<d:rem>{lock}</d:rem>"), theirs.run("delete")
    assert "It is going" in theirs.run("renew", renewal)
    assert differences(theirs.log, learnt(theirs.log)) == []


@pytest.mark.parametrize("words", ["Taken by rival.shop", "Taken until 2031-04-05", "Ask ann@example.com", "2fooBAR"])
def test_words_that_hold_somebodys_value_teach_only_their_code(words):
    policy = {"refusals": {"already_exists": {"code": 2306, "message": words}}}
    assert learnt(mistakes("anchor", policy=policy).log)["policy"]["refusals"] == {"already_exists": {"code": 2306}}


@pytest.mark.parametrize(("times", "is_learnt"), [(1, False), (2, True)])
def test_a_failure_is_a_habit_only_if_one_mistake_always_gets_it(times, is_learnt):
    theirs = Theirs(policy={"refusals": {"already_exists": {"code": 2400}}})
    theirs.run("create", SECRET)
    for _ in range(times):
        theirs.run("create", SECRET), theirs.run("info")
    assert ("2400" in repr(learnt(theirs.log))) is is_learnt


def test_the_longest_value_wins_and_a_part_of_a_word_is_none():
    values = {"value": "ns.a.shop", "parent": "a.shop", "role": "admin"}
    assert templates("NS.A.SHOP needs a.shop, administrator", values) == ("{VALUE} needs {parent}, administrator",)


def test_a_number_within_a_date_is_no_value_of_the_command():
    assert templates("Not after 2037-12-04, nor 12", {"value": "12"})[-1] == "Not after 2037-12-04, nor {value}"


@pytest.mark.parametrize(("words", "code"), [({"reason": "There is no transfer"}, 2303), ({}, 2301)])
def test_a_registry_with_words_of_its_own_answers_an_unseen_refusal_as_its_kin(words, code):
    theirs = Theirs(policy={"refusals": {"no_pending_transfer": {"code": 2303} | words}})
    theirs.run("create", SECRET)
    theirs.run("transfer", op="approve")
    ours = Theirs(policy=learnt(theirs.log)["policy"])
    ours.run("create", SECRET)
    assert f'code="{code}"' in ours.run("transfer", op="query")
