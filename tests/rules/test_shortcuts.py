"""What is told without evaluating a condition, or remembered from an earlier command, must be what XPath gives."""

import pytest

from tests.rules.support import CREATE, last_entry, ruled

NAME = "<domain:name>new.example</domain:name>"
HOLD = '<domain:add><domain:status s="clientHold"/></domain:add>'
CONDITIONS = {
    "not(//domain:authInfo)": True,
    "not(//domain:name)": False,
    "not(//domain:name[. = 'other.example'])": True,
    "not(//domain:pw != 'a')": True,
    "(//domain:pw or //domain:name) and not(due('x'))": True,
    "has-status('clientHold') or //domain:name = 'other.example'": False,
    "has-status('addPeriod') and $reply//domain:exDate": True,
    "$reply//domain:trDate": False,
    "not($reply//domain:trDate)": True,
    "$reply//domain:crDate and not($reply//host:name)": True,
    "contains(/, 'new') and only(/, 'ascii')": True,
    "contains(/, 'completed')": False,
    "contains($reply, 'completed')": True,
    "not(only($reply, 'digit'))": True,
    "contains($reply, 'domain:name')": False,
}


def with_a_domain(*rules):
    rig = ruled(*rules)
    client = rig.client()
    client.run("domain:create", CREATE).expect(1000)
    return rig, client


@pytest.mark.parametrize("form", ["{}", "boolean({})"], ids=["with a shortcut", "without"])
def test_conditions(form):
    rules = [
        {"name": f"n{n}", "when": {"command": "domain:info", "if": form.format(each)}, "set": {"//epp:svTRID": "ruled"}}
        for n, each in enumerate(CONDITIONS)
    ]
    rig, client = with_a_domain(*rules)
    client.run("domain:info", NAME).expect(1000)
    acted = last_entry(rig)["rules"]
    assert {each: f"n{n}" in acted for n, each in enumerate(CONDITIONS)} == CONDITIONS


def test_an_object_is_seen_as_each_command_finds_it():
    held = "$object/domain:status/@s = 'clientHold'"
    _, client = with_a_domain({"when": {"command": "domain:info", "if": held}, "refuse": 2304})
    client.run("domain:info", NAME).expect(1000)
    client.run("domain:update", NAME + HOLD).expect(1000)
    client.run("domain:info", NAME).expect(2304)


def test_an_action_upon_an_info_leaves_its_object_as_it_was():
    change = {"do": "change_object", "id": "new.example", "auth_info": "3newBAR!x"}
    both = "{$object//domain:pw} {object('domain', //domain:name)//domain:pw}"
    _, client = with_a_domain({"when": "domain:info", "do": change, "set": {"//epp:msg": both}})
    assert "2fooBAR 3newBAR!x" in str(client.run("domain:info", NAME))
