"""eppsim plays the real registry. What is learnt from one log must hold for commands that this log never had."""

from itertools import count

import pytest

from simulator.recordings.exchanges import Exchange
from simulator.scenario.direct import DirectSession
from tests.learning.learnt import Theirs, differences, learnt
from tests.replay.test_player import CONTACT, HOLD, IETF, SECRET
from tests.support.frames import login

HOSTS = [f"ns{number}.example.net" for number in range(16)]
NUMBERS = count(100)


class Registry(Theirs):
    def __init__(self, **keys):
        super().__init__(**keys)
        self.run("create", CONTACT, kind="contact")

    def on(self, name, verb, content="", op="", client="ClientX"):
        body = f'<d:{verb} xmlns:d="urn:ietf:params:xml:ns:domain-1.0"><d:name>{name}</d:name>{content}</d:{verb}>'
        content = f"<{verb}{op and f' op={op!r}'}>{body}</{verb}>"
        reply = self.send(content, client)
        if client != "ClientX":  # Here both registrars keep the log.
            frame = f'<epp xmlns="{IETF}epp-1.0"><command>{content}</command></epp>'
            self.log.append(Exchange("log", len(self.log) + 1, self.clock.now, 2, client, frame, reply))
        return reply

    def create(self, period="", servers=0, holder="anna", secret="2fooBAR", name="", client="ClientX"):
        name = name or f"name{next(NUMBERS)}.shop"
        content = f'<d:period unit="{period[-1]}">{period[:-1]}</d:period>' if period else ""
        names = "".join(f"<d:hostObj>{each}</d:hostObj>" for each in HOSTS[:servers])
        content += f"<d:ns>{names}</d:ns>" if names else ""
        content += f"<d:registrant>{holder}</d:registrant>" if holder else ""
        self.on(name, "create", content + SECRET.replace("2fooBAR", secret), client=client)
        return name

    def with_hosts(self):
        for each in HOSTS:
            self.run("create", f"<d:name>{each}</d:name>", kind="host")
        return self

    def creates(self, *changes, usual=8):
        for change in (*[{}] * usual, *changes):
            self.create(**change)
        return self.log


def codes_that_differ(log, keys):
    return [each for each in differences(log, keys) if each[1].level == "code"]


def rules_of(keys):
    return [rule["when"].get("if") for rule in keys.get("rules", ())]


def test_two_checks_that_one_command_fails_are_both_switched_off():
    theirs = Registry(policy={"checks": {"already_present": False, "nothing_to_remove": False}})
    name = theirs.create()
    theirs.on(name, "update", HOLD)
    theirs.on(name, "update", HOLD + '<d:rem><d:status s="clientRenewProhibited"/></d:rem>')
    assert learnt(theirs.log)["policy"]["checks"] == {"already_present": False, "nothing_to_remove": False}


def test_a_wider_limit_is_preferred_to_no_check():
    policy = learnt(Registry(policy={"max_name_servers": 15}).with_hosts().creates({"servers": 14}, usual=1))["policy"]
    assert (policy["max_name_servers"], policy.get("checks")) == (15, None)


@pytest.mark.parametrize(
    ("policy", "changes"),
    [
        ({"min_name_servers": 2, "max_name_servers": 6}, [{"servers": each} for each in (2, 3, 1, 9)]),
        ({"max_period": "5y"}, [{"period": "2y"}, {"period": "8y"}]),
        ({"min_period": "3mo"}, [{"period": "3m"}, {"period": "1m"}]),
        ({"min_auth_info_length": 6}, [{"secret": "2fB"}]),
        ({"auth_info_needs": ["digit", "upper"]}, [{"secret": "fooBARs"}]),
        ({"required_contacts": ["registrant"]}, [{"holder": ""}]),
        ({"checks": {"period_not_in_years": True}}, [{"period": "24m"}, {"period": "2y"}]),
    ],
)
def test_a_key_is_found_from_what_passed_and_what_failed(policy, changes):
    keys = learnt(Registry(policy=policy).with_hosts().creates(*changes))
    assert {key: keys["policy"].get(key) for key in policy} == policy
    assert not rules_of(keys)


def test_a_transfer_lock_takes_the_usual_value_within_its_range_and_their_code():
    too_soon = {"code": 2201, "reason": "Too soon"}  # Our own words would say when the lock ends.
    theirs = Registry(policy={"transfer_lock": "55d", "refusals": {"transfer_too_soon": too_soon}})
    first, second = (theirs.create(holder="") for _ in range(2))
    for name in (first, second):
        theirs.wait(35)
        theirs.on(name, "transfer", SECRET, "request", "ClientY")
    policy = learnt(theirs.log)["policy"]
    assert (policy["transfer_lock"], policy["refusals"]["transfer_too_soon"]["code"]) == ("60d", 2201)


@pytest.mark.parametrize(
    ("condition", "seen", "unseen"),
    [
        ("contains(//domain:name, '-')", [{"name": "a-b.shop"}, {"name": "red-hats.shop"}], {"name": "x-ray.shop"}),
        ("//domain:ns", [{"servers": 1}, {"servers": 3}], {"servers": 2}),
        (
            "string-length(//domain:name) < 8",
            [{"name": f"{each}.shop"} for each in ("ab", "c", "de")],
            {"name": "zz.shop"},
        ),
    ],
)
def test_a_rule_holds_for_names_that_the_log_never_had(condition, seen, unseen):
    refuse = {"code": 2308, "message": "We will not register {//domain:name}"}
    rules = [{"when": {"command": "domain:create", "if": condition}, "refuse": refuse}]
    keys = learnt(Registry(rules=rules).with_hosts().creates(*seen, usual=16))
    assert [rule["refuse"] for rule in keys["rules"]] == [refuse]
    assert not differences(Registry(rules=rules).with_hosts().creates(unseen, {"name": "another.shop"}), keys)


def test_one_refusal_whose_words_point_to_nothing_makes_no_rule():
    rules = [{"when": {"command": "domain:create", "name": "a-b.shop"}, "refuse": 2308}]
    assert not rules_of(learnt(Registry(rules=rules).creates({"name": "a-b.shop"}, usual=16)))


def test_refusals_that_no_condition_separates_from_the_passes_make_no_rule():
    rules = [{"when": {"command": "domain:create", "name": "same[147].shop"}, "refuse": 2308}]
    log = Registry(rules=rules).creates(*({"name": f"same{each}.shop"} for each in range(10)), usual=0)
    assert not rules_of(learnt(log))


def test_a_renew_only_near_the_expiry_is_learnt_with_the_number_in_their_words():
    early = {"command": "domain:renew", "if": "days-between($now, $object/domain:exDate) > 80"}
    theirs = Registry(rules=[{"when": early, "refuse": {"code": 2105, "message": "Renew in the last 80 days"}}])
    for name in [theirs.create() for _ in range(8)]:
        theirs.wait(45)
        theirs.on(name, "renew", "<d:curExpDate>2027-01-05</d:curExpDate>")
    assert rules_of(learnt(theirs.log)) == [early["if"]]


def test_a_cause_that_wins_over_one_of_our_refusals():
    rules = [{"when": {"command": "domain:create", "if": "not(//domain:registrant)"}, "refuse": 2003}]

    def log(name):
        return Registry(rules=rules).creates(*[{"name": name}] * 4, *[{"name": name, "holder": ""}] * 2)

    assert not codes_that_differ(log("other.shop"), learnt(log("taken.shop")))


def test_an_update_of_a_deleted_domain_is_learnt_and_a_renew_stays_refused():
    theirs = Registry(policy={"during_deletion": ["update"]})
    name = theirs.create()
    theirs.wait(10)
    theirs.on(name, "delete")
    assert 'code="1000"' in theirs.on(name, "update", HOLD)
    assert 'code="2304"' in theirs.on(name, "renew", "<d:curExpDate>2027-01-05</d:curExpDate>")
    assert 's="clientHold"' in theirs.on(name, "info")
    assert learnt(theirs.log)["policy"]["during_deletion"] == ["update"]


def test_hosts_without_their_domain_show_that_check_to_be_off():
    theirs = Registry(policy={"checks": {"parent_domain_not_found": False}})
    theirs.creates()
    for name in ("ns.one.shop", "ns.two.shop"):
        theirs.run("create", f"<d:name>{name}</d:name><d:addr>192.0.2.1</d:addr>", kind="host")
    assert learnt(theirs.log)["policy"]["checks"] == {"parent_domain_not_found": False}


def logins(policy, password, connections, tries):
    theirs = Theirs(policy=policy)
    frame = login("ClientX", password, [f"{IETF}domain-1.0"])
    for number in range(connections):
        session = DirectSession(theirs.simulation.play, "gtld")
        for _ in range(tries):
            reply = session.exchange(frame.encode())[4:].decode()
            theirs.log.append(Exchange("log", len(theirs.log) + 1, theirs.clock.now, number, None, frame, reply))
    return theirs.log


def test_the_failed_login_that_closes_the_connection():
    assert learnt(logins({"max_login_failures": 2}, "not-the-one", 2, 2))["policy"]["max_login_failures"] == 2


def test_the_most_sessions():
    log = logins({"max_sessions": 4}, "foo-BAR2", 5, 1)  # One session was open before the log began.
    assert learnt(log)["policy"]["max_sessions"] == 3


def test_another_registrars_contact_is_refused_in_an_update_too():
    foreign = "object('contact', //domain:registrant)/contact:clID != $client"
    rules = [{"when": {"command": ["domain:create", "domain:update"], "if": foreign}, "refuse": 2201}]
    theirs = Registry(rules=rules)
    theirs.creates(*[{"client": "ClientY"}] * 2)
    keys = learnt(theirs.log)
    name = theirs.create(holder="", client="ClientY")
    change = "<d:chg><d:registrant>anna</d:registrant></d:chg>"
    assert 'code="2201"' in theirs.on(name, "update", change, client="ClientY")
    assert not codes_that_differ(theirs.log, keys)


def test_a_rule_quotes_the_element_that_the_registry_quotes():
    refuse = {"code": 2306, "reason": "Too short", "culprit": "//domain:name"}
    when = {"command": "domain:create", "if": "string-length(substring-before(//domain:name, '.')) < 4"}
    theirs = Registry(rules=[{"when": when, "refuse": refuse}])
    log = theirs.creates({"name": "ab.shop"}, {"name": "abc.shop"}, {"name": "x.shop"})
    assert ">x.shop</d:name></value><reason>Too short<" in log[-1].response
    keys = learnt(log)
    assert [rule["refuse"] for rule in keys["rules"]] == [refuse]
    assert not differences(log, keys)


def test_a_limit_that_nothing_has_passed_is_taken_from_the_words():
    keys = learnt(Registry(policy={"names": {"min_host_labels": 5}}).with_hosts().creates(usual=1))
    assert keys["policy"]["names"] == {"min_host_labels": 5}
    assert not rules_of(keys)


def test_a_registry_that_wants_a_fee_for_every_name():
    theirs = Registry(policy={"checks": {"missing_standard_fee": True}})
    fee = f'<extension><create xmlns="{IETF}epp:fee-1.0"><fee>10.00</fee></create></extension>'
    for name in ("one.shop", "two.shop"):
        body = f'<d:create xmlns:d="{IETF}domain-1.0"><d:name>{name}</d:name>{SECRET}</d:create>'
        theirs.send(f"<create>{body}</create>{fee}")
    keys = learnt(theirs.creates(usual=3))
    assert keys["policy"]["checks"] == {"missing_standard_fee": True}
    assert not rules_of(keys)


@pytest.mark.parametrize(("code", "is_learnt"), [(2105, True), (2304, True), (2201, False)])
def test_an_absent_object_may_get_a_code_that_usually_speaks_of_its_status(code, is_learnt):
    theirs = Registry(policy={"refusals": {"object_not_found": {"code": code}}})
    theirs.create()
    for name in ("one.shop", "two.shop"):
        theirs.on(name, "info")
    found = learnt(theirs.log).get("policy", {}).get("refusals", {})
    assert found == ({"object_not_found": {"code": code}} if is_learnt else {})
