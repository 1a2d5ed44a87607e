"""A real registry is played by eppsim under another policy, and the player is told only what its log has."""

import re
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from simulator.documents.reading import Document
from simulator.recordings.exchanges import Exchange
from simulator.replay.player import Player
from simulator.scenario.direct import DirectSession, StillSite
from simulator.scenario.format import parse
from simulator.scenario.simulation import Simulation

START = "2026-01-05T12:00:00Z"
IETF = "urn:ietf:params:xml:ns:"
PASSWORDS = {"ClientX": "foo-BAR2", "ClientY": "bar-FOO2"}
SECRET = "<d:authInfo><d:pw>2fooBAR</d:pw></d:authInfo>"
CONTACT = (
    '<d:id>anna</d:id><d:postalInfo type="int"><d:name>Anna</d:name><d:addr><d:city>Riga</d:city><d:cc>LV</d:cc>'
    f"</d:addr></d:postalInfo><d:email>anna@example.com</d:email>{SECRET}"
)
HOLD = '<d:add><d:status s="clientHold"/></d:add>'


def script(**keys):
    registries = {"gtld": {"zones": ["shop"]} | keys}
    return parse(Document("theirs", {"version": 1, "clock": {"start": START}, "registries": registries}))


class Theirs:
    """Only ClientX keeps a log, and that has neither the greeting nor the login."""

    def __init__(self, **keys):
        self.simulation = Simulation(script(**keys), StillSite(datetime.fromisoformat(START).timestamp()))
        self.clock, self.log, self._sessions = self.simulation.world.clock, [], {}
        services = "".join(f"<objURI>{IETF}{kind}-1.0</objURI>" for kind in ("domain", "contact", "host"))
        services += "".join(f"<objURI>{uri}</objURI>" for uri in keys.get("plain_objects", ()))
        extensions = "".join(f"<extURI>{uri}</extURI>" for uri in self._extensions())
        for client, password in PASSWORDS.items():
            self._sessions[client] = DirectSession(self.simulation.play, "gtld")
            self.send(
                f"<login><clID>{client}</clID><pw>{password}</pw><options><version>1.0</version><lang>en</lang>"
                f"</options><svcs>{services}<svcExtension>{extensions}</svcExtension></svcs></login>",
                client,
            )
        self.log.clear()

    def _extensions(self):
        return self.simulation.world.registry(None).menu.listed_extensions

    def send(self, content, client="ClientX"):
        frame = f'<epp xmlns="{IETF}epp-1.0"><command>{content}</command></epp>'
        reply = self._sessions[client].exchange(frame.encode())[4:].decode()
        if client == "ClientX":
            self.log.append(Exchange("log", len(self.log) + 1, self.clock.now, 1, client, frame, reply))
        return reply

    def run(self, verb, content="", op="", client="ClientX", kind="domain"):
        content = f"<d:name>a.shop</d:name>{content}" if kind == "domain" else content
        body = f'<d:{verb} xmlns:d="{IETF}{kind}-1.0">{content}</d:{verb}>'
        return self.send(f"<{verb}{op and f' op={op!r}'}>{body}</{verb}>", client)

    def wait(self, days):
        self.clock.advance_to(self.clock.now + timedelta(days=days))


def verdicts(log, like=None):
    """`agrees`, the level that differs, `given` or `skipped`."""
    outcomes = Player(like, log).play()
    return [each.verdict if each.verdict != "compared" else each.level or "agrees" for each in outcomes]


def test_an_object_from_before_the_log_is_given_once_and_then_compared():
    theirs = Theirs(domains=[{"name": "a.shop", "created": "2020-03-01", "expires": "2027-03-01"}])
    theirs.run("update", HOLD)
    theirs.run("info")
    theirs.run("renew", "<d:curExpDate>2027-03-01</d:curExpDate>")
    theirs.run("info")
    assert verdicts(theirs.log)[:2] == ["given", "given"]
    player = Player(None, theirs.log)
    assert [each.agrees("code") for each in player.play()][3]
    assert player.registry.domains.objects["a.shop"].expires.date().isoformat() == "2028-03-01"
    assert player.knowledge.presumed["domain", "a.shop"].line == 1


def test_a_transfer_that_another_registrar_asked_for_is_taken_from_the_message():
    theirs = Theirs()
    theirs.run("create", SECRET)
    theirs.wait(70)
    theirs.run("transfer", SECRET, "request", "ClientY")
    theirs.wait(1)
    assert 'code="2304"' in theirs.run("update", HOLD)
    theirs.send('<poll op="req"/>')
    player = Player(None, theirs.log)
    assert [(each.verdict, each.level) for each in player.play()] == [("compared", None)] * 2 + [("given", None)]
    event = player.knowledge.outside[0]
    assert (event.name, event.subject, event.detail, event.line) == ("transfer", ("domain", "a.shop"), "pending", 3)


@pytest.mark.parametrize("they_accept", [True, False])
def test_after_a_difference_the_world_follows_the_real_registry(they_accept):
    lax, strict = {"policy": {"max_period": "10y"}}, {"policy": {"max_period": "2y"}}
    theirs = Theirs(**(lax if they_accept else strict))
    theirs.run("create", f'<d:period unit="y">5</d:period>{SECRET}')
    theirs.run("info")
    assert verdicts(theirs.log, script(**(strict if they_accept else lax))) == ["code", "agrees"]


def test_a_contact_goes_by_the_id_that_their_server_chose():
    theirs = Theirs(policy={"contact_ids": {"chosen_by": "server", "alphabet": "hex"}})
    chosen = re.search("<contact:id>(.*?)<", theirs.run("create", CONTACT, kind="contact"))[1]
    theirs.run("create", f"<d:registrant>{chosen}</d:registrant>{SECRET}")
    theirs.run("info")
    assert verdicts(theirs.log, script(policy={"contact_ids": {"chosen_by": "server"}})) == ["agrees"] * 3
    assert verdicts(theirs.log) == ["data", "agrees", "agrees"]


def test_a_masked_secret_is_right_or_wrong_as_the_reply_says():
    theirs = Theirs(domains=[{"name": "a.shop", "sponsor": "ClientY"}])
    theirs.run("info", SECRET)
    assert 'code="2202"' in theirs.run("info", SECRET.replace("2fooBAR", "mistyped"))
    theirs.run("info", SECRET)
    log = [replace(each, request=re.sub("2fooBAR|mistyped", "****", each.request)) for each in theirs.log]
    assert verdicts(log) == ["given", "given", "agrees"]


@pytest.mark.parametrize("has_run", [True, False])
def test_a_lost_reply_is_an_outage_whose_effect_a_later_reply_settles(has_run):
    theirs, elsewhere = Theirs(), Theirs()
    (theirs if has_run else elsewhere).run("create", SECRET)
    lost = replace((theirs if has_run else elsewhere).log.pop(), response=None)
    theirs.run("info")
    theirs.run("info")
    outcomes = list(Player(script(), [lost, *theirs.log]).play())
    assert (outcomes[0].verdict, outcomes[0].is_outage) == ("skipped", True)
    assert [each.verdict for each in outcomes[1:]] == ["compared" if has_run else "given", "compared"]
    assert not any(each.differences for each in outcomes)


@pytest.mark.parametrize(("days", "verdict"), [(36, "given"), (45, "code")])
def test_a_purge_that_comes_a_little_late_is_a_job_and_a_later_one_is_a_difference(days, verdict):
    theirs = Theirs(policy={"pending_delete_period": "20d"})
    theirs.run("create", SECRET)
    theirs.wait(10)
    theirs.run("delete")
    theirs.wait(days)
    theirs.run("info")
    assert verdicts(theirs.log) == ["agrees", "agrees", verdict]


def test_an_operator_that_lacks_the_zone_gets_it():
    theirs = Theirs()
    theirs.run("check")
    assert Player("verisign", theirs.log).registry.zones.names == ("shop",)


def test_a_command_that_the_log_cut_short_is_skipped():
    theirs = Theirs()
    theirs.run("create", SECRET)
    cut = replace(theirs.log[0], request=theirs.log[0].request[:120])
    assert verdicts([cut]) == ["skipped"]


@pytest.mark.parametrize("first", ["host", "user", "parent"])
def test_a_rename_that_only_seemed_to_succeed_is_taken_back_with_its_links(first):
    host = "<d:name>ns.far.example</d:name>"
    user = {"name": "b.shop", "sponsor": "ClientY", "nameservers": ["ns.far.example"]}
    world = {"hosts": ["ns.far.example"], "domains": ["a.shop", user, user | {"name": "c.shop", "sponsor": "ClientX"}]}
    theirs = Theirs(**world)
    change = "<d:add><d:addr>192.0.2.7</d:addr></d:add><d:chg><d:name>ns.a.shop</d:name></d:chg>"
    refusal = theirs.run("update", host + change, kind="host")
    assert 'code="2305"' in refusal
    theirs.log[0] = replace(theirs.log[0], response=refusal.replace('code="2305"', 'code="1000"'))
    looks = {"host": ("host", host), "user": ("domain", "<d:name>c.shop</d:name>")}
    looks["parent"] = ("domain", "<d:name>a.shop</d:name>")
    for kind, name in (looks[first], *looks.values()):
        theirs.send(f'<info><d:info xmlns:d="{IETF}{kind}-1.0">{name}</d:info></info>')
    assert verdicts(theirs.log, script(**world)) == ["code", "given", "agrees", "agrees", "agrees"]
