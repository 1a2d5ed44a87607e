"""The greeting, the services, the zones and the kinds of object."""

from dataclasses import replace

import pytest

from simulator.learning.api import learn
from simulator.recordings.exchanges import Exchange
from simulator.scenario.direct import DirectSession
from tests.learning.learnt import Theirs, differences, learnt
from tests.replay.test_player import CONTACT, IETF, SECRET

DS = (
    f'<extension><s:create xmlns:s="{IETF}secDNS-1.1"><s:dsData><s:keyTag>1</s:keyTag><s:alg>13</s:alg>'
    f"<s:digestType>2</s:digestType><s:digest>{'AB' * 32}</s:digest></s:dsData></s:create></extension>"
)
SERVERS = "<d:ns><d:hostAttr><d:hostName>ns1.example.net</d:hostName></d:hostAttr></d:ns>"


def on_domains(verb, *names, content="", extension=""):
    listed = "".join(f"<d:name>{name}</d:name>" for name in names)
    return f'<{verb}><d:{verb} xmlns:d="{IETF}domain-1.0">{listed}{content}</d:{verb}></{verb}>{extension}'


def login(*extensions):
    named = "".join(f"<extURI>{IETF}{name}</extURI>" for name in extensions)
    return (
        "<login><clID>ClientX</clID><pw>foo-BAR2</pw><options><version>1.0</version><lang>en</lang></options><svcs>"
        f"<objURI>{IETF}domain-1.0</objURI>{named and f'<svcExtension>{named}</svcExtension>'}</svcs></login>"
    )


def whole_session(theirs, *commands):
    """With its greeting."""
    session, number = DirectSession(theirs.simulation.play, "gtld"), len(theirs.log) + 2
    for frame in (None, *(f'<epp xmlns="{IETF}epp-1.0"><command>{each}</command></epp>' for each in commands)):
        reply = session.exchange(frame and frame.encode())[4:].decode()
        theirs.log.append(Exchange("log", len(theirs.log) + 1, theirs.clock.now, number, "ClientX", frame, reply))
    return theirs.log


def test_the_greeting_becomes_plain_keys():
    policy = {"server_id": "Shop EPP", "languages": ["en", "fr"], "data_policy": {"retention": "legal"}}
    policy |= {"extensions": ["rgp-1.0", "urn:example:odd-1.0"], "ignored_services": ["urn:example:odd-1.0"]}
    log = whole_session(Theirs(policy=policy))
    keys = learnt(log)
    assert "greeting" not in keys
    assert keys["policy"]["extensions"] == [f"{IETF}rgp-1.0", "urn:example:odd-1.0"]
    assert (keys["policy"]["server_id"], keys["policy"]["data_policy"]["retention"]) == ("Shop EPP", "legal")
    assert differences(log, keys) == []


def test_the_later_greeting_counts():
    earlier, later = Theirs(policy={"server_id": "Old EPP"}), Theirs(policy={"server_id": "New EPP"})
    log = [whole_session(each)[-1] for each in [earlier] * 3 + [later] * 4]
    assert learnt([replace(each, line=line) for line, each in enumerate(log, 1)])["policy"]["server_id"] == "New EPP"


def test_without_a_greeting_the_extensions_are_those_in_use():
    theirs = Theirs(policy={"extensions": ["secDNS-1.1"]})
    theirs.send(on_domains("create", "a.shop", content=SECRET, extension=DS))
    theirs.run("info")
    assert learnt(theirs.log)["policy"]["extensions"] == [f"{IETF}secDNS-1.1"]


def test_a_service_that_is_not_listed_may_be_named_and_works():
    policy = {"extensions": ["rgp-1.0"], "unlisted_services": ["secDNS-1.1"], "tolerated_services": ["secDNS-1.1"]}
    create = on_domains("create", "a.shop", content=SECRET, extension=DS)
    log = whole_session(Theirs(policy=policy), login("secDNS-1.1"), create, on_domains("info", "a.shop"))
    keys = learnt(log)
    assert keys["policy"]["unlisted_services"] == keys["policy"]["tolerated_services"] == [f"{IETF}secDNS-1.1"]
    assert differences(log, keys) == []


def test_replies_have_extensions_that_the_login_did_not_name():
    theirs = Theirs(policy={"checks": {"extension_not_selected": False}})
    log = whole_session(theirs, login(), on_domains("create", "a.shop", content=SECRET), on_domains("info", "a.shop"))
    assert learnt(log)["policy"]["checks"]["extension_not_selected"] is False


def test_zones_are_neither_mistakes_nor_customers_domains():
    theirs = Theirs(zones=["shop", "co.shop", "store", "acme.shop", "typo"])
    for name in ("a.shop", "b.shop", "a.co.shop", "a.com"):
        theirs.send(on_domains("create", name, content=SECRET))
    for label in "ab":
        theirs.send(on_domains("check", f"{label}.store", f"{label}.acme.shop", f"{label}.net"))
    theirs.send(on_domains("check", "a.typo"))
    assert learnt(theirs.log)["zones"] == ["shop", "co.shop", "store"]


def test_names_in_unicode_and_without_a_zone():
    theirs = Theirs(zones=["store", "shop"], policy={"names": {"unicode": True, "bare_labels": True}})
    for name in ("a.shop", "b.shop", "bare"):
        theirs.send(on_domains("create", name, content=SECRET))
    theirs.send(on_domains("check", "müller.shop"))
    keys = learnt(theirs.log)
    assert (keys["zones"], keys["policy"]["names"]) == (["store", "shop"], {"unicode": True, "bare_labels": True})


def test_thin_although_the_greeting_lists_contacts():
    theirs = Theirs(policy={"thin": True, "object_services": ["domain-1.0", "contact-1.0", "host-1.0"]})
    theirs.run("create", CONTACT, kind="contact")
    theirs.run("create", SECRET)
    assert learnt(whole_session(theirs))["policy"]["thin"] is True


def test_host_attributes_although_the_greeting_lists_hosts():
    hosts = {"object_services": ["domain-1.0", "contact-1.0", "host-1.0"], "ignored_services": ["host-1.0"]}
    theirs = Theirs(policy={"name_server_form": "hostAttr"} | hosts)
    theirs.run("create", SERVERS + SECRET)
    keys = learnt(whole_session(theirs))
    assert keys["policy"]["name_server_form"] == "hostAttr"
    assert differences(theirs.log, keys) == []


@pytest.mark.parametrize(
    "style",
    [
        {"chosen_by": "server", "prefix": "c"},
        {"chosen_by": "server", "alphabet": "mixed", "length": 16},
        {"chosen_by": "server", "prefix": "{client}-", "alphabet": "hex", "length": 6},
        {"prefix": "{client}:", "upper_case": True},
        {"prefix": "NIC-"},
        {"chosen_by": "server", "prefix": "NIC-", "alphabet": "hex", "length": 6},
        {},
    ],
)
def test_contact_ids(style):
    theirs = Theirs(policy={"contact_ids": style})
    for name in ("anna", "berta", "carl"):
        theirs.run("create", CONTACT.replace(">anna<", f">{name}<"), kind="contact")
    assert learnt(theirs.log).get("policy", {}).get("contact_ids", {}) == style


def test_a_login_name_apart_from_the_id_is_left_to_the_user():
    theirs = Theirs()
    theirs.run("create", SECRET)
    theirs.run("info")
    assert "LOGIN_NAME" not in str(learn(theirs.log).summary)
    log = [replace(each, client="x_epp") for each in theirs.log]
    assert "login: LOGIN_NAME" in str(learn(log).summary)
    assert "x_epp" not in str(learnt(log))


def test_a_login_that_names_secure_auth_info_shows_it_without_a_greeting():
    theirs = Theirs(policy={"secure_auth_info": True})
    log = whole_session(theirs, login("epp:secure-authinfo-transfer-1.0"))[1:]
    assert learnt(log)["policy"]["secure_auth_info"] is True


def test_renamed_namespaces_over_an_operator():
    theirs = Theirs()
    theirs.run("create", SECRET)
    ours, own = f"{IETF}domain-1.0", "https://nic.example/domain-2.1"
    log = [replace(e, request=e.request.replace(ours, own), response=e.response.replace(ours, own)) for e in theirs.log]
    assert learnt(log)["namespaces"] == learnt(log, like="google")["namespaces"] == {own: "domain-1.0"}


@pytest.mark.parametrize("shown", ["summary", "public"])
def test_what_another_registrar_is_shown(shown):
    theirs = Theirs(policy={"info_for_others": shown}, domains=[{"name": "a.shop", "sponsor": "ClientY"}])
    theirs.run("info")
    theirs.run("info")
    assert learnt(theirs.log)["policy"]["info_for_others"] == shown


def test_secure_auth_info_may_forbid_a_secret_in_a_create():
    theirs = Theirs(policy={"secure_auth_info": True})
    secrets = ("Zq7!wkdmfhrutlspcneoby4X", "Hv3?pqlamzkwnxjebcurt8Yd", "", "", "")
    creates = (
        f'<create><create xmlns="{IETF}domain-1.0"><name>name{number}.shop</name>'
        f"<authInfo><pw>{secret}</pw></authInfo></create></create>"
        for number, secret in enumerate(secrets)
    )
    keys = learnt(whole_session(theirs, login("epp:secure-authinfo-transfer-1.0"), *creates))
    assert keys["policy"].get("checks", {}).get("auth_info_at_create", True)
    assert "rules" not in keys


@pytest.mark.parametrize("proven", [[], ["a.shop"]])
def test_checks_show_a_zone_whose_creates_all_fail_for_other_causes(proven):
    theirs = Theirs(zones=["shop", "web"])
    for name in proven:
        theirs.send(on_domains("create", name, content=SECRET))
    for name in ("b.web", "c.web"):
        theirs.send(on_domains("check", name, "d.elsewhere"))
        theirs.send(on_domains("create", name, content=f"<d:registrant>nobody</d:registrant>{SECRET}"))
    assert learnt(theirs.log)["zones"] == ["shop"] * len(proven) + ["web"]


def test_ids_in_capitals_stay_although_they_bring_another_difference_to_light():
    theirs = Theirs(policy={"contact_ids": {"upper_case": True}, "refusals": {"already_exists": {"code": 2304}}})
    for key in ("anna", "berta", "ANNA", "BERTA"):
        theirs.run("create", CONTACT.replace("anna<", f"{key}<"), kind="contact")
    assert learnt(theirs.log)["policy"]["contact_ids"] == {"upper_case": True}
