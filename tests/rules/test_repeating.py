"""`for-each`, and one rule for every version of an extension."""

import pytest

from simulator.documents.problems import InputError
from tests.rules.support import NAME, Visitor, X, ruled, x

OLDER = "urn:example:x-0.9"


def adding(xml, **keys):
    return ruled({"when": "domain:check", "add": {"//epp:extension": xml}}, **keys)


def names(count):
    return "".join(f"<domain:name>n{number}.example</domain:name>" for number in range(count))


def test_an_element_is_written_for_each_node_and_never_for_none():
    inner = '<x:is for-each="$each/@avail">{$each}</x:is><x:no for-each="$each/x:absent"/><x:of>{$each}</x:of>'
    rig = adding(f'<x:all><x:one for-each="$reply//domain:name">{inner}</x:one><x:last>{{$client}}</x:last></x:all>')
    answer = Visitor(rig).run("domain:check", NAME + names(1))
    assert answer.all("x:one/*") == ["0", "shop.example", "1", "n0.example"]
    assert answer.all("x:last") == ["ClientX"]
    assert not answer.all("*/@for-each")


def test_an_action_gets_an_item_for_each_node():
    change = {"do": "change_object", "id": "shop.example", "statuses": ["serverHold", {"for-each": "//x:s"}]}
    rig = ruled({"when": {"command": "domain:info", "if": "//x:lock"}, "do": [change]})
    locks = ["serverDeleteProhibited", "serverRenewProhibited"]
    assert Visitor(rig).run("domain:info", NAME, x("lock", "".join(x("s", each) for each in locks))).code == 1000
    assert {"serverHold", *locks} <= set(rig.show("domains", "shop.example")["statuses"])


@pytest.mark.parametrize(
    ("xml", "count"),
    [
        ('<x:a for-each="count(//domain:name)"/>', 1),
        ('<x:a for-each="//domain:name"><x:b for-each="//domain:name"/></x:a>', 101),
    ],
)
def test_a_value_or_too_many_copies_fail_the_command(xml, count):
    assert Visitor(adding(xml)).run("domain:check", names(count)).code == 2400


def test_each_is_unknown_outside():
    with pytest.raises(InputError, match=r"has no \$each here"):
        adding("<x:a>{$each}</x:a>")


def test_one_prefix_means_every_version_of_a_kept_extension():
    rule = {
        "when": {"command": "domain:check", "if": "//x:ask"},
        "add": {"//epp:extension": "<x:told>{//x:ask}</x:told>"},
    }
    rig = ruled(rule, keeps=[{"namespace": [X, OLDER], "kind": "domain"}])
    for spoken, other in ((X, OLDER), (OLDER, X)):
        answer = Visitor(rig, without=[other]).run("domain:check", NAME, f'<ask xmlns="{spoken}">why</ask>')
        assert answer.root.findtext(f".//{{{spoken}}}told") == "why"
