"""Two things may be wrong with one command, and two causes may share a code."""

import pytest

from tests.learning.learnt import Theirs, learnt
from tests.learning.verdicts.test_verdicts import HOSTS, Registry, codes_that_differ, rules_of
from tests.replay.test_player import CONTACT

WITHOUT_CITY = {"command": "contact:create", "if": "//contact:city = 'Nowhere'"}
WITH_FAX = {"command": "contact:create", "if": "//contact:fax"}
STRICT = [
    {"when": WITHOUT_CITY, "refuse": {"code": 2003, "message": "We know no such place"}},
    {"when": WITH_FAX, "refuse": {"code": 2306, "message": "The fax is not supported"}},
]


@pytest.mark.parametrize("passes", [0, 2])
def test_a_check_of_ours_is_off_if_they_refuse_its_commands_for_other_causes(passes):
    theirs = Theirs(rules=STRICT, policy={"checks": {"postal_info_not_ascii": False}})
    accented = CONTACT.replace(">Anna<", ">Ānna<")
    with_fax = accented.replace("<d:email>", "<d:fax>+371.1234567</d:fax><d:email>")
    contacts = [*[accented] * passes, *[CONTACT] * 6, accented.replace("Riga", "Nowhere"), with_fax]
    for number, content in enumerate([*contacts, with_fax] if passes else contacts):
        theirs.run("create", content.replace("anna<", f"anna{number}<"), kind="contact")
    policy = learnt(theirs.log)["policy"]
    assert policy["checks"] == {"postal_info_not_ascii": False}
    assert "postal_info_not_ascii" not in policy.get("refusals", {})


def test_words_that_blame_one_element_are_no_evidence_of_a_limit_on_another():
    when = {"command": "domain:create", "if": "string-length(//domain:registrant) > 8"}
    theirs = Registry(rules=[{"when": when, "refuse": {"code": 2308, "message": "This registrant is too long"}}])
    theirs.with_hosts().run("create", CONTACT.replace("anna<", "annabella<"), kind="contact")
    log = theirs.creates(*[{"servers": 2}] * 12, {"servers": len(HOSTS) // 2, "holder": "annabella"}, usual=0)
    assert "max_name_servers" not in learnt(log).get("policy", {})


def test_a_log_that_has_made_all_its_domains_shows_the_code_for_an_absent_one():
    recoded = {"policy": {"refusals": {"object_not_found": {"code": 2201}}}}
    theirs, exam = Registry(**recoded), Registry(**recoded)
    theirs.creates()
    theirs.create(client="ClientY", holder="")
    for verb in ("info", "delete"):
        theirs.on("absent.shop", verb)
        exam.on("unknown.shop", verb)
    keys = learnt(theirs.log)
    assert (keys["policy"]["refusals"]["object_not_found"]["code"], rules_of(keys)) == (2201, [])
    assert codes_that_differ(exam.log, keys) == []


def test_one_registrars_refusals_may_be_about_the_domains_of_others():
    theirs = Registry()
    theirs.creates()
    for _ in range(3):
        theirs.on(theirs.create(client="ClientY", holder=""), "delete")
    log = [each for each in theirs.log if each.client == "ClientX"]
    assert "refusals" not in learnt(log).get("policy", {})
