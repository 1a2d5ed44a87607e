"""Rules that run actions, now and later."""

import pytest

from tests.rules.support import CREATE, NAME, Visitor, last_entry, ruled, x
from tests.scenario.saved_state import restored, saved
from tests.support import frames

MOVE = [
    {"do": "request_transfer", "id": "{//x:name}", "client": "{//x:to}"},
    {"do": "review", "id": "{//x:name}", "approve": True},
]
RELEASE = {"when": {"if": "//x:release"}, "code": 1000, "do": MOVE}
SCHEDULING = [
    {
        "when": {"command": "domain:delete", "if": "//x:date", "result": [1000, 1001]},
        "instead": True,
        "code": 1001,
        "do": {"do": "delete_object", "id": "{//domain:name}", "purge": True, "at": "{//x:date}", "as": "deletion"},
    },
    {"when": {"command": "domain:delete", "if": "//x:cancel"}, "instead": True, "cancel": "deletion"},
    {
        "when": {"command": "domain:info", "if": "due('deletion')"},
        "add": {"//epp:extension": "<x:date>{due('deletion')}</x:date>"},
    },
]
JUNE = "2026-06-01T00:00:00.0Z"


def release(rig, client="ClientX", name="shop.example", to="ClientY"):
    content = x("release", f"<x:name>{name}</x:name><x:to>{to}</x:to>")
    return Visitor(rig, client).send(frames.command(f"<update>{content}</update>")).code


def test_a_release_moves_the_domain_for_its_sponsor_only():
    rig = ruled(RELEASE)
    assert release(rig, "ClientY") == 2201
    assert release(rig, name="none.example") == 2303
    assert release(rig, to="Nobody") >= 2000
    assert release(rig) == 1000
    assert rig.show("domains", "shop.example")["sponsor"] == "ClientY"


def test_a_rule_can_be_open_to_anyone():
    assert release(ruled(RELEASE | {"anyone": True}), "ClientY") == 1000


def test_a_failed_action_undoes_the_command_and_the_other_actions():
    actions = [
        {"do": "queue_message", "text": "Made"},
        {"do": "deposit", "amount": "5", "after": "1d"},
        {"do": "disconnect"},
        {"do": "set_status", "id": "none.example", "add": "serverHold"},
    ]
    rig = ruled({"when": "domain:create", "do": actions})
    client = rig.client()
    client.run("domain:create", CREATE).expect(2303)
    client.poll().expect(1300)


def test_values_stay_text_in_an_actions_xml():
    action = {"do": "queue_message", "text": "{//epp:clTRID}", "xml": "<x:note>{//epp:clTRID}</x:note>"}
    visitor = Visitor(ruled({"when": "domain:check", "do": action}), "ClientY")
    visitor.run("domain:check", trid="&lt;a&gt;&amp;")
    answer = visitor.send(frames.command('<poll op="req"/>'))
    assert answer.all("x:note") == answer.all("epp:msgQ/epp:msg") == ["<a>&"]


@pytest.fixture
def scheduled():
    rig = ruled(*SCHEDULING)
    assert Visitor(rig, "ClientY").run("domain:delete", NAME, x("date", JUNE)).code == 2201
    assert Visitor(rig).run("domain:delete", NAME, x("date", JUNE)).code == 1001
    return rig


def test_a_scheduled_delete_survives_a_snapshot_and_happens_on_time(scheduled):
    rig = restored(saved(scheduled))
    rig.do("advance_clock", to="2026-05-31T23:59:59Z")
    assert Visitor(rig).run("domain:info").all("x:date") == [JUNE]
    rig.advance("1s")
    assert last_entry(rig)["rules"] == ["rules[0]"]
    assert Visitor(rig).run("domain:info").code == 2303


def test_only_the_sponsor_cancels_it(scheduled):
    assert Visitor(scheduled, "ClientY").run("domain:delete", NAME, x("cancel")).code == 2201
    assert Visitor(scheduled).run("domain:delete", NAME.replace("shop", "SHOP"), x("cancel")).code == 1000
    scheduled.advance("200d")
    answer = Visitor(scheduled).run("domain:info")
    assert (answer.code, answer.all("x:date")) == (1000, [])


def test_it_lapses_with_a_transfer(scheduled):
    scheduled.do("request_transfer", id="shop.example", client="ClientY")
    scheduled.advance("200d")
    assert Visitor(scheduled, "ClientY").run("domain:info").code == 1000


def test_a_reset_forgets_it(scheduled):
    scheduled.do("reset")
    scheduled.advance("200d")
    assert Visitor(scheduled).run("domain:info").code == 1000


def test_a_time_that_is_none_refuses_the_command():
    assert Visitor(ruled(*SCHEDULING)).run("domain:delete", NAME, x("date", "soon")).code == 2306


def test_an_issued_code_is_shown_repeated_and_withdrawn_in_time():
    change = {"do": "change_object", "id": "{//domain:name}", "quiet": True}
    rig = ruled(
        {
            "when": {"command": "domain:info", "if": "//x:request and not(due('code'))"},
            "do": [
                change | {"auth_info": "XXXX-{random-text(8, 'upper digit')}"},
                change | {"auth_info": "withdrawn", "after": "40d", "as": "code"},
            ],
            "set": {"//domain:pw": "{object('domain', //domain:name)//domain:pw}"},
        }
    )
    first, second = (Visitor(rig).run("domain:info", NAME, x("request")).all("domain:pw") for _ in range(2))
    assert first == second
    assert (first[0][:5], len(first[0])) == ("XXXX-", 13)
    rig.advance("40d")
    assert Visitor(rig).run("domain:info").all("domain:pw") == ["withdrawn"]


def test_a_rule_that_sends_its_own_command_comes_to_an_end():
    frame = frames.object_command("domain:check", "<domain:name>{//domain:name}</domain:name>")
    rig = ruled({"when": "domain:check", "do": {"do": "send_command", "frame": frame}})
    assert Visitor(rig).run("domain:check").code == 1000
    checks = [entry for entry in rig.simulation.play.journal if entry.command == "domain:check"]
    assert [(entry.result, entry.objects) for entry in checks] == [(1000, ("shop.example",)), (2306, ("shop.example",))]
