"""A name that no frame can have stops the load, and one that is only unlikely gets a note."""

import pytest

from simulator.documents.problems import InputError
from tests.rules.support import X, ruled
from tests.support.frames import NAMESPACES

THEIRS = "urn:example:domain-2.0"
RENAMED = {"namespaces": {THEIRS: "domain-1.0"}}


def schema(namespace, content):
    text = f'<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="{namespace}">{content}</schema>'
    return {"schemas": [{"file": "their.xsd", "text": text}]}


def element(name):
    return f'<element name="{name}" type="string"/>'


OPEN = '<element name="data"><complexType><sequence><any processContents="lax"/></sequence></complexType></element>'


def refusing(condition, **when):
    return {"when": {"if": condition, **when}, "refuse": 2306}


def removing(path, command="domain:info"):
    return {"when": command, "remove": path}


@pytest.mark.parametrize(
    ("rule", "keys", "meant"),
    [
        (refusing("not(//domain:registrnt)"), {}, "domain:registrant"),
        (refusing("$object[domain:exdate]"), {}, "domain:exDate"),
        (refusing("//fee:comand"), {}, "fee:command"),
        (removing("//domain:crId"), {}, "domain:crID"),
        ({"when": "domain:info", "set": {"//epp:msg": "{//domain:nam}"}}, {}, "domain:name"),
        (refusing("//x:relase"), schema(X, element("release")), "x:release"),
        (refusing("//domain:lisence"), RENAMED | schema(THEIRS, element("licence")), "domain:licence"),
    ],
)
def test_it_is_refused(rule, keys, meant):
    with pytest.raises(InputError, match=f"which its schema does not have: did you mean '{meant}'"):
        ruled(rule, **keys)


@pytest.mark.parametrize(
    ("rule", "keys"),
    [
        (refusing("//domain:registrnt"), RENAMED),
        (refusing("//x:data/domain:registrnt"), {}),
        (refusing("//x:date"), schema(X, OPEN)),
        (refusing("//domain:registrnt", result=2001), {}),
        (removing("//domain:crId", "poll"), {}),
        (removing("//domain:infData/*[self::domain:outDate or self::domain:exDate]"), {}),
    ],
)
def test_it_gets_a_note(rule, keys):
    (note,) = [each for each in ruled(rule, **keys).simulation.world.notices if "never be found" in each]
    assert "rules[0]" in note
    assert "did you mean" in note


@pytest.mark.parametrize(
    ("rules", "keys"),
    [
        ([refusing("//x:anything/x:*")], {}),
        ([refusing("//domain:licence")], schema(NAMESPACES["domain"], element("licence"))),
        ([removing("//domain:outDate"), {"when": "domain:info", "add": {"//domain:infData": "<domain:outDate/>"}}], {}),
    ],
)
def test_it_may_well_exist(rules, keys):
    assert not [each for each in ruled(*rules, **keys).simulation.world.notices if "never be found" in each]
