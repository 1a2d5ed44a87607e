"""What a replay takes as given, and so only the real replies can teach."""

import pytest

from simulator.learning.terms.lives import tells_of_a_purge
from simulator.recordings.exchanges import Exchange
from simulator.replay.playing.frames import Heard
from tests.learning.learnt import learnt
from tests.learning.terms.logs import SECRET, Registry
from tests.replay.test_player import CONTACT, IETF

HOLD = '<d:add><d:status s="clientHold"/></d:add>'
NEW_SECRET = f"<d:chg>{SECRET.replace('123', '456')}</d:chg>"
WAITS = [
    {
        "when": {"command": "domain:update", "result": 1000, "if": "//domain:pw"},
        "instead": True,
        "code": 1001,
        "do": {"do": "queue_message", "after": "3d", "as": "wait", "text": "Nobody agreed to change {//domain:name}"},
    },
    {
        "when": {"command": "domain:info", "if": "due('wait')"},
        "add": {"after //domain:roid": '<domain:status s="pendingUpdate"/>'},
    },
]


def likeness(theirs):
    keys = learnt(theirs.log)
    return Registry(rules=keys.get("rules", ()), **keys["policy"])


def test_a_change_that_waits_has_its_status_and_then_lapses_with_a_message():
    theirs = Registry(rules=WAITS)
    theirs.create("a.shop", "b.shop", "c.shop")
    theirs.do("update", "c.shop", HOLD)
    for name in ("a.shop", "b.shop"):
        theirs.do("update", name, NEW_SECRET)
        theirs.do("info", name)
    theirs.wait(4)
    theirs.drain()
    ours = likeness(theirs)
    ours.create("z.shop")
    assert 'code="1001"' in ours.do("update", "z.shop", NEW_SECRET)
    ours.wait(2.5)
    assert "pendingUpdate" in ours.do("info", "z.shop")
    ours.wait(1)
    assert "Secret-123" in (info := ours.do("info", "z.shop"))
    assert "pendingUpdate" not in info
    assert "Nobody agreed to change z.shop" in ours.send('<poll op="req"/>')


def test_an_info_without_the_date_of_the_transfer():
    def infos_after_transfers(registry):
        registry.create("a.shop", "b.shop")
        for name in ("a.shop", "b.shop"):
            assert "serverApproved" in registry.transfer("request", name)
        registry.wait(1)
        return "".join(registry.do("info", name, client="ClientY") for name in ("a.shop", "b.shop"))

    rules = [{"when": "domain:info", "remove": "//domain:trDate"}]
    theirs = Registry(rules=rules, transfer_lock="0d", transfer_style={"immediate": True})
    infos_after_transfers(theirs)
    assert "trDate" not in infos_after_transfers(likeness(theirs))


def test_an_open_info_has_the_contacts_and_no_secret_even_for_a_wrong_one():
    def lesson(registry):
        registry.run("create", CONTACT, kind="contact")
        registry.do("create", content=f"<d:registrant>anna</d:registrant>{SECRET}")
        return [registry.do("info", content=each, client="ClientY") for each in ("", SECRET.replace("123", "456"))]

    lesson(theirs := Registry(info_for_others="open"))
    for reply in lesson(likeness(theirs)):
        assert ">anna<" in reply
        assert "authInfo" not in reply


def test_a_name_in_unicode_shows_what_a_new_registrant_does_to_its_secret():
    names = {"unicode": True, "idn_table": "inferred"}
    theirs = Registry(names=names, issued_auth_info={"at": ["registrant_change"]})
    for key in ("anna", "berta"):
        theirs.run("create", CONTACT.replace("anna<", f"{key}<"), kind="contact")
    theirs.do("create", "bücher.shop", f"<d:registrant>anna</d:registrant>{SECRET}")
    theirs.do("update", "bücher.shop", "<d:chg><d:registrant>berta</d:registrant></d:chg>")
    theirs.do("info", "bücher.shop")
    assert theirs.taught("issued_auth_info.at") == [("registrant_change",)]


@pytest.mark.parametrize(
    ("words", "is_a_purge"), [("Deleted: not.shop", True), ("The holder did not confirm the deletion of a.shop", False)]
)
def test_a_message_about_a_delete_that_never_came_tells_of_no_purge(words, is_a_purge):
    content = f'<result code="1301"/><msgQ><msg>{words}</msg></msgQ>'
    reply = f'<epp xmlns="{IETF}epp-1.0"><response>{content}</response></epp>'
    assert tells_of_a_purge(Heard(Exchange("log", 1, None, None, None, None, reply))) is is_a_purge
