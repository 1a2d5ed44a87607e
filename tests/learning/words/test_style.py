"""The style, the ids and the texts of successful replies."""

from datetime import timedelta

import pytest

from tests.learning.learnt import Theirs, differences, learnt
from tests.learning.words.test_refusals import on_domain
from tests.replay.test_player import CONTACT, SECRET


def day(label, with_transfers=True, **keys):
    """Three domains and a contact are made, checked and shown, and another registrar asks for each domain."""
    theirs = Theirs(**keys)
    theirs.run("create", CONTACT, kind="contact"), theirs.run("info", "<d:id>anna</d:id>", kind="contact")
    for number in range(3):
        theirs.clock.advance_to(theirs.clock.now + timedelta(seconds=61.3))
        name = f"<d:name>{label}{number}.shop</d:name>"
        for verb, content in (("create", name + SECRET), ("check", name), ("info", name)):
            on_domain(theirs, verb, content)
        if not with_transfers:
            continue
        body = f'<d:transfer xmlns:d="urn:ietf:params:xml:ns:domain-1.0">{name}{SECRET}</d:transfer>'
        theirs.send(f'<transfer op="request">{body}</transfer>', "ClientY")
        message = theirs.send('<poll op="req"/>').partition(' id="')[2].partition('"')[0]
        theirs.send(f'<poll op="ack" msgID="{message}"/>')
    return theirs.log


@pytest.mark.parametrize(
    "policy",
    [
        {"reply_style": {"times": "milliseconds", "booleans": "words", "transaction_ids": "tx-{seconds}-{hex:10}"}},
        {"reply_style": {"times": "seconds", "upper_case_domains": ["info"], "transaction_ids": "{uuid}"}},
        {"reply_style": {"times": "zero_tenths", "grace_ends": True, "transaction_ids": "SRV{number:9}"}},
        {"reply_style": {"lang": {"success": "en-US", "poll": "en-GB"}, "transaction_ids": "r.{digits:12}"}},
        {"roid_form": "{number}_{kind}", "roid_suffix": "NIC", "poll_style": {"ids": "number_and_year"}},
        {"roid_form": "REG-{number}", "roid_counter": "per_kind", "poll_style": {"ids": "{uuid}"}},
        {"zone_as_roid_suffix": True, "roid_form": "R{number}"},
        {"success_messages": {"en": {"1000": "Done", "1301": "You have mail"}}},
        {"check_reasons": {"domain": {"in_use": "{object} is taken"}}},
        {"poll_style": {"texts": {"pending": "{losing} may lose {object}"}}},
    ],
    ids=str,
)
def test_the_settings_are_read_off_the_replies(policy):
    found = learnt(day("anchor", policy=policy))["policy"]
    assert {key: found.get(key) for key in policy} == policy


def test_names_come_in_unicode():
    theirs = Theirs(policy={"reply_style": {"unicode_names": "always"}, "checks": {"missing_idn_table": False}})
    assert "bücher.shop" in on_domain(theirs, "create", f"<d:name>xn--bcher-kva.shop</d:name>{SECRET}")
    assert learnt(theirs.log)["policy"]["reply_style"] == {"unicode_names": "always"}


def test_our_own_style_teaches_nothing():
    keys = learnt(day("anchor"))
    assert {"reply_style", "poll_style", "roid_form", "roid_suffix", "check_reasons"}.isdisjoint(keys.get("policy", {}))
    assert "rules" not in keys


@pytest.mark.parametrize(
    "rule",
    [
        {"when": "domain:info", "remove": "//domain:crID"},
        {"when": "domain:create", "set": {"//epp:result/epp:msg": "Registered"}},
        {"when": "domain:check", "remove": "//domain:reason"},
        {"when": "domain:info", "add": {"after //domain:crDate": "<domain:upID>{$client}</domain:upID>"}},
        {
            "when": "domain:info",
            "add": {"//epp:extension": '<x:info xmlns:x="urn:x:y-1.0"><x:held>0</x:held></x:info>'},
        },
        {"when": "domain:create", "add": {"//domain:creData/domain:name/@as": "{//domain:name}"}},
        {"when": "domain:info", "set": {"//domain:status/@s": "ok"}},
    ],
    ids=str,
)
def test_what_replies_always_have_or_lack_holds_for_other_names(rule):
    exam = day("beacon", False, rules=[rule])
    assert differences(exam, {})
    assert differences(exam, learnt(day("anchor", False, rules=[rule]))) == []


def infos(label, count, rule):
    theirs = Theirs(rules=[rule])
    for number in range(count):
        name = f"<d:name>{label}{number}.shop</d:name>"
        on_domain(theirs, "create", name + SECRET), on_domain(theirs, "info", name + SECRET * (number % 2))
    return theirs.log


def test_an_element_may_depend_on_the_command():
    rule = {"when": {"command": "domain:info", "if": "//domain:authInfo"}, "remove": "//domain:crID"}
    assert differences(infos("beacon", 4, rule), learnt(infos("anchor", 8, rule))) == []


def test_one_reply_makes_no_rule():
    assert "rules" not in learnt(infos("anchor", 1, {"when": "domain:info", "remove": "//domain:crID"}))
