"""One or two refusals teach a rule where the reply points to their cause."""

from tests.learning.learnt import Theirs, learnt
from tests.learning.verdicts.test_verdicts import Registry, codes_that_differ, rules_of
from tests.replay.test_player import IETF, SECRET


def test_a_server_that_reads_an_element_only_without_a_prefix():
    when = {"command": "domain:create", "if": "contains(name(//domain:create), ':')"}
    theirs = Theirs(rules=[{"when": when, "refuse": {"code": 2003, "message": "Something is missing"}}])
    for number in range(5):
        content = f"<name>name{number}.shop</name>{SECRET.replace('d:', '')}"
        theirs.send(f'<create><create xmlns="{IETF}domain-1.0">{content}</create></create>')
    theirs.run("create", SECRET)
    assert rules_of(learnt(theirs.log)) == [when["if"]]


def test_words_that_two_checks_share_teach_the_other_check_and_no_rule():
    alike = {"code": 2005, "message": "Bad addr"}
    refusals = {"private_address": alike, "invalid_address": alike}
    theirs = Registry(policy={"checks": {"private_address": True}, "refusals": refusals})
    name = theirs.create()
    for number, address in enumerate([*["45.197.254.39"] * 6, "10.0.0.2", "10.0.0.3", "300.1.2.3", "300.1.2.4"]):
        theirs.run("create", f"<d:name>ns{number}.{name}</d:name><d:addr>{address}</d:addr>", kind="host")
    keys = learnt(theirs.log)
    assert (keys["policy"]["checks"], rules_of(keys)) == ({"private_address": True}, [])


def test_a_period_that_a_create_may_not_have_is_refused_in_a_renew_too():
    when = {"command": ["domain:create", "domain:renew"], "if": "//domain:period[@unit = 'm'][. mod 12 != 0]"}
    rules = [{"when": when, "refuse": {"code": 2306, "message": "Such a period is not sold"}}]
    keys = learnt(Registry(rules=rules).creates({"period": "1y"}, {"period": "24m"}, {"period": "18m"}))
    exam = Registry(rules=rules)
    name = exam.create(period="12m")
    exam.create(period="30m")
    expiry = exam.clock.now.replace(year=exam.clock.now.year + 1).date()
    reply = exam.on(name, "renew", f'<d:curExpDate>{expiry}</d:curExpDate><d:period unit="m">15</d:period>')
    assert "not sold" in reply
    assert codes_that_differ(exam.log, keys) == []


def test_one_bad_text_teaches_nothing_of_an_element_with_other_attributes():
    when = {"command": "host:create", "if": "//host:addr[@ip = 'v6'][string-length(.) < 8]"}
    theirs = Registry(rules=[{"when": when, "refuse": {"code": 2306, "message": "The addr is too short"}}])
    name = theirs.create()
    for number, address in enumerate([*["2a08:1d4e:7777::53"] * 12, "2a08::1"]):
        theirs.run("create", f'<d:name>ns{number}.{name}</d:name><d:addr ip="v6">{address}</d:addr>', kind="host")
    assert rules_of(learnt(theirs.log)) == [when["if"]]


def test_a_few_passes_with_one_value_and_failures_with_others_show_the_set_that_is_taken():
    when = {"command": "domain:update", "if": "//domain:status/@s[not(. = 'clientHold')]"}
    theirs = Registry(rules=[{"when": when, "refuse": {"code": 2306, "message": "This status is not for you"}}])
    for _ in range(8):
        theirs.on(theirs.create(), "update", f"<d:chg>{SECRET}</d:chg>")
    for status in ("clientHold", "clientHold", "clientRenewProhibited", "clientDeleteProhibited"):
        theirs.on(theirs.create(), "update", f'<d:add><d:status s="{status}"/></d:add>')
    assert rules_of(learnt(theirs.log)) == [when["if"]]


def test_words_that_ask_for_an_element_teach_when_it_is_needed():
    when = {"command": "domain:create", "if": "//domain:ns and not(//domain:period)"}
    theirs = Registry(rules=[{"when": when, "refuse": {"code": 2003, "message": "A period is required"}}]).with_hosts()
    log = theirs.creates(*[{"servers": 2, "period": "1y"}] * 6, {"servers": 2}, usual=3)
    assert rules_of(learnt(log)) == [when["if"]]
