"""Rules that refuse, answer and reshape."""

import pytest

from simulator.scenario.format import find
from tests.rules.support import CREATE, NAME, Visitor, X, last_entry, ruled, x
from tests.scenario.saved_state import restored, saved
from tests.support import frames
from tests.support.rig import Rig

RENEW = NAME + "<domain:curExpDate>2027-01-05</domain:curExpDate>"


def test_a_refusal_names_the_object_and_the_journal_names_the_rule():
    when = {"command": "domain:create", "if": "not(//domain:registrant)"}
    rig = ruled({"when": when, "refuse": {"code": 2003, "message": "No registrant for {//domain:name} {{x}}"}})
    rig.do("clear_faults")
    reply = rig.client().run("domain:create", CREATE).expect(2003)
    assert reply.one("epp:result/epp:msg") == "No registrant for new.example {x}"
    assert last_entry(rig)["rules"] == ["rules[0]"]
    assert last_entry(rig)["fault"] is None
    assert rig.do("send_command", frame=frames.object_command("domain:create", CREATE))["result"] == 2003


def test_an_early_renewal_is_one_rule():
    when = {"command": "domain:renew", "if": "days-between($now, $object/domain:exDate) > 90"}
    rig = ruled({"when": when, "refuse": 2105})
    rig.advance("274d")
    rig.client().run("domain:renew", RENEW).expect(2105)
    rig.advance("1d")
    rig.client().run("domain:renew", RENEW).expect(1000)


def test_refusing_a_success_undoes_it_and_leaves_other_refusals_alone():
    rig = ruled({"when": {"command": "domain:*", "result": 1000, "if": "$balance = 100"}, "refuse": 2104})
    rig.client().run("domain:create", CREATE).expect(2104)  # The rig sees to it that nothing has changed.
    rig.client().run("domain:delete", NAME.replace("shop", "none")).expect(2303)
    rig.client("ClientY").run("domain:create", CREATE).expect(1000)


def test_a_refusal_is_recoded_over_the_policy_and_keeps_its_name():
    when = {"refusal": "not_sponsor", "if": "//domain:delete"}
    rig = ruled({"when": when, "refuse": 2304}, policy={"refusals": {"not_sponsor": {"code": 2202}}})
    assert rig.client("ClientY").run("domain:delete", NAME).expect(2304).all("epp:reason")
    assert last_entry(rig)["refusal"] == "not_sponsor"
    rig.client("ClientY").run("domain:renew", RENEW).expect(2202)


def test_a_refusal_before_the_login_can_be_recoded():
    rig = ruled({"when": {"refusal": "not_logged_in"}, "refuse": 2201}, {"when": "domain:info", "refuse": 2306})
    rig.connect().run("domain:info", NAME).expect(2201)


def test_a_login_that_is_refused_afterwards_opens_no_session():
    rig = ruled({"when": {"command": "login", "result": 1000}, "refuse": 2200})
    client = rig.connect()
    client.login().expect(2200)
    client.run("domain:info", NAME).expect(2002)


def test_the_first_result_has_its_language_too():
    rule = {"when": "domain:delete", "refuse": {"code": 2003, "message": "Puudub", "lang": "et"}}
    for policy in ({}, {"reply_style": {"lang": {"refusal": "en"}}}):
        assert Visitor(ruled(rule, policy=policy)).run("domain:delete").all("epp:msg[@lang='et']") == ["Puudub"]


def test_several_results_with_a_language_and_one_of_our_refusals():
    rig = ruled({"when": "domain:delete", "refuse": ["not_sponsor", {"code": 2003, "message": "Puudub", "lang": "et"}]})
    reply = Visitor(rig).run("domain:delete")
    assert reply.all("epp:result/@code") == ["2201", "2003"]
    assert reply.all("epp:msg[@lang='et']") == ["Puudub"]
    assert "shop.example" in reply.all("epp:reason")[0]


def test_a_required_extension():
    rig = ruled({"when": {"command": "domain:create", "if": "not(//x:document)"}, "refuse": 2003})
    assert Visitor(rig).run("domain:create", CREATE).code == 2003
    assert Visitor(rig).run("domain:create", CREATE, x("document", "abc")).code == 1000


def test_another_object_is_looked_up():
    when = {"command": "domain:info", "if": "object('contact', $object/domain:registrant)/contact:clID = 'ClientX'"}
    client = ruled({"when": when, "refuse": 2308}).client()
    client.run("domain:info", NAME).expect(2308)
    client.run("domain:info", NAME.replace("shop", "none")).expect(2303)


def test_a_foreign_command_is_answered_or_unimplemented():
    rig = ruled({"when": "x:info", "reply": "<x:infData><x:balance of='{$client}'>{$balance}</x:balance></x:infData>"})
    visitor = Visitor(rig)
    assert X in visitor.greeting.all("epp:objURI")
    answer = visitor.send(frames.command(f"<info>{x('info')}</info>"))
    assert (answer.code, answer.all("epp:resData//x:balance[@of='ClientX']")) == (1000, ["100.00"])
    assert visitor.send(frames.command(f"<check>{x('check')}</check>")).code == 2101


def test_a_saved_reply_is_read_from_its_file(tmp_path):
    saved = f'<epp xmlns="{frames.NAMESPACES["epp"]}"><response><result code="1001"><msg>Later</msg></result>'
    (tmp_path / "saved.xml").write_text(f"{saved}<resData>{x('data', 'kept')}</resData></response></epp>")
    (tmp_path / "base.yaml").write_text(
        "rules: [{name: a, when: 'domain:check', refuse: 2400}, {when: 'domain:*', remove: '//x:data/@y'}]\n"
        f"prefixes: {{x: '{X}'}}"
    )
    (tmp_path / "own.yaml").write_text(
        "version: 1\nregistries: {gtld: {like: base.yaml, rules: {name: a, when: 'domain:check', reply: saved.xml}}}"
    )
    script = find(str(tmp_path / "own.yaml"))
    assert [rule.get("name") for rule in script.scenario.registries["gtld"].rules] == ["a", None]
    answer = Visitor(Rig(script)).run("domain:check")
    assert (answer.code, answer.all("x:data")) == (1001, ["kept"])


def test_all_matching_rules_reshape_in_order():
    first = {"set": {"//domain:clID": "{lower-case($reply//domain:clID)}"}, "remove": "//domain:crID"}
    second = {
        "add": {
            "after //domain:crDate": "<domain:upID>robot</domain:upID><domain:upDate>{$now}</domain:upDate>",
            "//domain:status/@lang": "fr",
        }
    }
    rig = ruled({"when": "domain:info"} | first, {"when": "domain:info", "name": "second"} | second)
    reply = rig.client().run("domain:info", NAME).expect(1000)  # It is valid, so the order is the schema's.
    assert (reply.one("domain:clID"), reply.all("domain:crID")) == ("clientx", [])
    assert (reply.one("domain:upDate"), reply.one("domain:status[1]/@lang")) == ("2026-01-05T12:00:00.0Z", "fr")
    assert last_entry(rig)["rules"] == ["rules[0]", "second"]


def test_an_extension_is_added_for_sessions_that_selected_it_and_values_stay_text():
    rig = ruled({"when": "domain:check", "add": {"//epp:extension": "<x:echo>{//epp:clTRID}</x:echo>"}})
    assert Visitor(rig).run("domain:check", trid="&lt;a/&gt;{$now}").all("epp:extension/x:echo") == ["<a/>{$now}"]
    assert Visitor(rig, without=[X]).run("domain:check").all("epp:extension") == []


def test_the_greeting_is_reshaped_only_by_a_rule_that_names_it():
    rig = ruled({"when": "connect", "set": {"//epp:svID": "Theirs"}}, {"when": "*", "remove": "//epp:svDate"})
    assert rig.connect().greeting.one("epp:svID") == "Theirs"


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("//x:a or //domain:name", True),
        ("//x:a | //domain:name", True),
        ("//x:a = false()", True),
        ("not(//x:a) and //domain:name != 'other'", True),
        ("//x:a and //domain:name", False),
        ("$object/domain:roid", True),
        ("count(//x:a) = 0", True),
        ("//domain:name[not(x:a)]/../@y or 2 * 3 div 2 = 3", True),
        ("only(//domain:name, 'lower .') and not(only(//domain:name, 'lower'))", True),
        ("time-plus($now, '-1y') = '2025-01-05T12:00:00.0Z'", True),
        # The examples of XPath 1.0 §4.2.
        ("translate('--aaa--', 'abc-', 'ABC') = 'AAA' and substring-after('1999/04/01', '19') = '99/04/01'", True),
        ("substring-before('1999/04/01', '/') = 1999 and substring-before('a', 'b') = '' and contains('a', '')", True),
    ],
)
def test_conditions_mean_what_xpath_says(condition, holds):
    client = ruled({"when": {"command": "domain:info", "if": condition}, "refuse": 2306}).client()
    client.run("domain:info", NAME).expect(2306 if holds else 1000)


def test_a_patch_adds_under_a_condition_with_the_registrys_prefixes():
    rig = ruled()
    keys = {"if": "$reply//domain:name/@avail = 0", "add": {"//epp:extension": "<x:taken>{}</x:taken>"}}
    rig.do("add_fault", when={"command": "domain:check", "if": "count(//domain:name) = 1"}, effect="patch", **keys)
    rig.do("add_fault", when="host:check", effect="patch", remove="//host:reason")
    visitor = Visitor(restored(saved(rig)))
    assert visitor.run("domain:check").all("epp:extension/x:taken") == ["{}"]
    assert visitor.run("domain:check", NAME * 2).all("x:taken") == []
    assert visitor.run("domain:check", NAME.replace("shop", "free")).all("x:taken") == []


def test_an_answer_in_a_commands_place_can_still_be_refused():
    late = {"when": {"command": "domain:delete", "result": 1000, "client": "ClientY"}, "refuse": 2306}
    rig = ruled({"when": "domain:delete", "instead": True, "code": 1001}, late)
    rig.client().run("domain:delete", NAME).expect(1001)
    rig.client("ClientY").run("domain:delete", NAME).expect(2306)
    assert rig.client().run("domain:info", NAME).expect(1000).all("domain:status[@s='pendingDelete']") == []
