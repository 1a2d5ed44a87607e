"""Every path that a released version took in a `patch` still loads, and does what it did."""

import pytest

from simulator.documents.problems import InputError
from tests.rules.support import NAME, last_entry
from tests.support.rig import Rig


def patched(path):
    fault = {"when": "domain:check", "effect": "patch", "set": {path: "patched.example"}}
    return Rig({"version": 1, "faults": [fault]})


def checked_name(rig):
    return rig.client().run("domain:check", NAME).one("domain:name")


NAMES = [f"'name{n}.example'" for n in range(400)] + ["'shop.example'"]
WORKING = {
    "a long union": " | ".join(f"//domain:name[. = {each}]" for each in NAMES),
    "a long predicate": f"//domain:name[{' or '.join(f'. = {each}' for each in NAMES)}]",
    "a long text": f"//domain:cd[last()]/*[1][name() != '{'x' * 5000}' and true() and not(false())]",
    "deep groups": "(" * 400 + "//domain:name" + ")" * 400,
    "deep calls": "//domain:name[" + "translate(" * 100 + "." + ", 'q', 'y')" * 100 + " = 'shop.example']",
    "many arguments": "//domain:name[. = concat(" + "'', " * 150 + "'shop.example')]",
    "a name without a prefix": "//domain:name | name | //child::name",
    "a slash too many": "///domain:name[///epp:msg]",
    "the namespace axis": "//domain:name[namespace::domain]",
    "a rare letter": "//domain:name[not(domain:a·b | xml:a)]",
    "a mistake that is never reached": "//domain:name[true() or matches(., $pattern) or contains(.)]",
}


@pytest.mark.parametrize("path", WORKING.values(), ids=WORKING)
def test_it_works(path):
    assert checked_name(patched(path)) == "patched.example"


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("//domain:name[matches(., 'shop')]", "unknown function matches()"),
        ("//domain:name[domain:f()]", "unknown function domain:f()"),
        ("//domain:name[. != $name]", "has no $name"),
        ("//domain:name[contains(.)]", "wrong number of arguments"),
        ("//domain:name[" + "translate(" * 300 + "." + ", 'x', 'y')" * 300 + "]", "too complex"),
    ],
    ids=lambda each: each[:40],
)
def test_a_path_that_fails_gets_a_note_and_leaves_the_reply_alone(path, words):
    rig = patched(path)
    (note,) = rig.simulation.world.notices
    assert "faults[0].set" in note
    assert words in note
    assert checked_name(rig) == "shop.example"
    assert words in last_entry(rig)["notes"][0]


def test_a_condition_has_no_such_leniency():
    with pytest.raises(InputError, match="unknown function"):
        Rig({"version": 1, "faults": [{"when": {"if": "//domain:name[matches(., 'a')]"}, "effect": "hang"}]})
