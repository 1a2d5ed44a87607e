"""Mistakes in rules stop the load, and no XPath holds the server."""

import pytest

from simulator.documents.problems import InputError
from simulator.epp.xpath import expressions
from tests.rules.support import CREATE, Visitor, last_entry, ruled, x
from tests.support.rig import Rig

HEAD = "version: 1\nregistries:\n  gtld:\n    rules:\n      - {when: 'host:delete', refuse: 2306}\n      - "


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("{when: 'domain:info'}", "does nothing"),
        ("{when: 'domain:inof', refuse: 2306}", "unknown command"),
        ("{when: {if: '//domain:name['}, refuse: 2306}", "is not XPath"),
        ("{when: {if: '//dom:name'}, refuse: 2306}", "unknown prefix dom"),
        ("{when: {if: 'not(//registrant)'}, refuse: 2306}", "could never match"),
        ("{when: {if: '1 = 2'}, refuse: 2306}", "could never match"),
        ("{when: {command: 'domain:info', if: '//domain:create'}, refuse: 2306}", "could never match"),
        ("{when: {if: '//domain:infData'}, refuse: 2306}", "could never match"),
        ("{when: {if: '//domain:registrnt'}, refuse: 2306}", "did you mean 'domain:registrant'"),
        ("{when: 'host:delete', refuse: 2305}", "could never match"),
        ("{when: {result: 1234}, refuse: 2305}", "not a result code"),
        ("{when: {if: '//domain:name and $objet'}, refuse: 2306}", "$objet"),
        ("{when: {if: '//domain:name[matches(., 1)]'}, refuse: 2306}", "unknown function"),
        ("{when: {if: '//domain:name[contains(.)]'}, refuse: 2306}", "number of arguments"),
        ("{when: poll, refuse: {message: 'a {b'}}", "lone {"),
        ("{when: poll, refuse: 1000}", "not an error code"),
        ("{when: poll, refuse: not_sponser}", "did you mean"),
        ("{when: poll, refuse: 2306, do: {do: disconnect}}", "does not go with refuse"),
        ("{when: poll, code: 2306}", "use refuse"),
        ("{when: poll, reply: '<domain:a>'}", "is not XML"),
        ("{when: poll, add: {'//epp:msg': '<b>'}}", "<b> of line 1 is not closed"),
        ("{when: poll, add: {'//epp:msg': '<b/></b>'}}", "</b> closes nothing"),
        ("{when: poll, add: {'//epp:msg': '<domain:a>{//b:c}</domain:a>'}}", "unknown prefix b"),
        ("{when: poll, remove: '$object'}", "gives a value"),
        ("{when: poll, do: {do: reviw}}", "did you mean 'review'"),
        ("{when: poll, do: {do: review, id: '{$client}', approve: true, resaon: '{$now}'}}", "unknown key 'resaon'"),
        ("{when: poll, do: {do: review, id: '{$client}'}}", "approve: is required"),
        ("{when: poll, do: {do: review, id: '{$client}', approve: perhaps}}", "true or false"),
        ("{when: poll, do: {do: disconnect, after: soon}}", "not a duration"),
        ("{when: poll, do: {do: reset}}", "would replace"),
        ("{when: hello, refuse: 2306}", "in a greeting"),
    ],
)
def test_a_mistake_has_its_file_and_line(rule, words):
    with pytest.raises(InputError) as caught:
        Rig(HEAD + rule)
    assert "scenario.yaml:6" in str(caught.value)
    assert words in str(caught.value)


def test_the_number_of_rules_is_limited():
    with pytest.raises(InputError, match="more than 1,000"):
        ruled(*[{"when": "poll", "code": 1000}] * 1001)


ENDLESS = "//*[count(" * 12 + "//*" + ")]" * 12


@pytest.fixture
def hurried(monkeypatch):
    monkeypatch.setattr(expressions, "MOST_SECONDS", 0.02)


def test_a_rule_is_stopped_and_the_command_undone(hurried):
    rig = ruled({"when": "domain:create", "remove": ENDLESS, "name": "slow"})
    client = rig.client()
    client.run("domain:create", CREATE).expect(2400)
    assert "was stopped" in last_entry(rig)["reason"]
    assert last_entry(rig)["rules"] == ["slow"]
    client.poll().expect(1300)


@pytest.mark.parametrize("keys", [{"when": {"if": ENDLESS}, "remove": "//epp:msg"}, {"remove": ENDLESS}])
def test_a_fault_is_stopped_and_the_reply_sent(hurried, keys):
    rig = ruled()
    client = rig.client()
    rig.do("add_fault", effect="patch", **keys)
    client.run("domain:create", CREATE).expect(1000)
    assert "was stopped" in last_entry(rig)["notes"][0]


def test_a_plain_expression_is_stopped_on_a_frame_that_makes_it_slow(hurried):
    rig = ruled({"when": {"if": "//x:a//x:a/following::x:a/preceding::x:a"}, "refuse": 2306})
    assert Visitor(rig).run("domain:check", extension=x("a", "<x:a/>" * 4000)).code == 2400


def chain(operand, times):
    return " or ".join([operand] * times)


@pytest.mark.parametrize(
    "path",
    [
        f"//x:a[{chain('//x:b', 100)}]",
        f"//x:a[{chain('following::x:b', 100)}]",
        f"//x:a[1 = 2 or {chain('(' + chain('1 = 2', 200) + ')', 50)}]",
        "//x:a[" + "not(" * 400 + chain("name() = local-name()", 400) + ")" * 400 + "]",
    ],
    ids=["searches", "axes", "long", "deep"],
)
def test_an_expression_that_finds_nothing_is_stopped_too(hurried, path):
    rig = ruled({"when": {"command": "domain:check", "if": f"count({path})"}, "refuse": 2306})
    assert Visitor(rig).run("domain:check", extension=x("a", "<x:a/>" * 4000)).code == 2400
    assert "was stopped" in last_entry(rig)["reason"]
