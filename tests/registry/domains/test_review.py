"""Offline review (RFC 4931 §3.3)."""

import pytest

from simulator.documents.problems import InputError
from tests.support.domains import NAME, Registrar, at, auth, contact, host_objects, registered, status
from tests.support.rig import Rig

# The command, and how to tell that it took effect.
COMMANDS = {
    "create": (lambda x: x.create(host_objects("ns1.example.net")), lambda x: not x.available()),
    "update": (lambda x: x.update(add=status("clientHold")), lambda x: "clientHold" in x.statuses()),
    "renew": (lambda x: x.renew("2y", "2027-01-05"), lambda x: x.expiry() == at("2029-01-05")),
    "delete": (lambda x: x.delete(), lambda x: x.graces() == {"redemptionPeriod"}),
}
each_command = pytest.mark.parametrize("verb", COMMANDS)


def held(verb, **policy):
    policy = {"review": [f"domain:{verb}"], **policy}
    rig = Rig(policy=policy) if verb == "create" else registered(policy)[0]
    x = Registrar(rig)
    return rig, x, COMMANDS[verb][0](x).expect(1001)


def results(registrar):
    return [message.one("domain:panData/domain:name/@paResult") for message in registrar.messages()]


@each_command
def test_a_command_waits_and_stops_all_others(verb):
    rig, x, _ = held(verb)
    rig.advance("60d")
    assert x.statuses() == {f"pending{verb.title()}"}
    assert verb == "create" or not COMMANDS[verb][1](x)
    assert not x.messages()
    y = Registrar(rig, "ClientY")
    assert {x.renew().code, x.delete().code, x.update(chg=auth("new")).code, y.request_transfer().code} == {2304}
    y.create().expect(2302)


@each_command
@pytest.mark.parametrize("approve", [True, False])
@pytest.mark.parametrize("timed", [True, False])
def test_the_outcome_is_carried_out_and_reported(verb, approve, timed):
    policy = {"review_after": "2d", "review_outcome": "approve" if approve else "deny"} if timed else {}
    rig, x, reply = held(verb, **policy)
    rig.advance("3d" if timed else "2d")
    if not timed:
        assert rig.do("review", id=NAME, approve=approve)["approved"] is approve
    (message,) = x.messages()
    assert message.one(f"domain:panData/domain:name[@paResult='{int(approve)}']") == NAME
    assert message.all("domain:paTRID/*") == reply.all("epp:trID/*")
    assert message.one("domain:paDate") == at("2026-01-07")
    assert message.one("epp:msgQ/epp:msg")
    assert COMMANDS[verb][1](x) is approve
    if verb != ("delete" if approve else "create"):
        assert x.statuses() <= {"ok", "clientHold"}


def test_only_the_listed_commands_wait():
    rig, x, _ = held("create")
    rig.do("review", id=NAME, approve=True)
    assert {x.renew().code, x.update(add=status("clientHold")).code, x.delete().code} == {1000}


def test_a_faulty_command_is_refused_at_once():
    rig, x, _ = registered({"review": ["domain:*"]}, hosts=[f"ns.{NAME}"])
    Registrar(rig, name="other.example").create(contact("tech", "nobody")).expect(2303)
    x.update(rem=status("clientHold")).expect(2306)
    x.renew("10y").expect(2306)
    x.delete().expect(2305)
    x.renew().expect(1001)


def test_a_denial_gives_its_reason_and_quotes_no_client_id_that_was_not_sent():
    rig = Rig(policy={"review": ["domain:create"]})
    x = Registrar(rig)
    reply = x.create(trid=None)
    rig.do("review", id=NAME, approve=False, reason="Papers missing")
    (message,) = x.messages()
    assert "Papers missing" in message.one("epp:msgQ/epp:msg")
    assert message.all("domain:paTRID/*") == [reply.one("epp:svTRID")]


def test_a_review_is_decided_once():
    rig, x, _ = held("renew", review_after="2d")
    rig.do("review", id=NAME, approve=False)
    with pytest.raises(InputError, match="nothing that waits"):
        rig.do("review", id=NAME, approve=True)
    rig.advance("3d")
    assert results(x) == ["0"]


def test_an_update_whose_contact_is_gone_is_denied_whole():
    rig, x, _ = registered({"review": ["domain:update"]})
    x.update(add=contact("tech", "mak21") + status("clientHold")).expect(1001)
    x.session.run("contact:delete", "<contact:id>mak21</contact:id>").expect(1000)
    assert rig.do("review", id=NAME, approve=True)["approved"] is False
    assert results(x) == ["0"]
    assert x.statuses() == {"ok"}


def test_an_approval_keeps_what_the_operator_changed_meanwhile():
    rig, x, _ = held("update")
    rig.do("set_status", id=NAME, add=["serverHold"])
    rig.do("review", id=NAME, approve=True)
    assert x.statuses() == {"clientHold", "serverHold"}


@pytest.mark.parametrize(("approve", "after"), [(True, "ok"), (False, "clientUpdateProhibited")])
def test_pending_update_is_never_shown_with_the_lock_that_it_lifts(approve, after):
    rig, x, _ = registered({"review": ["domain:update"]}, statuses=["clientUpdateProhibited"])
    x.update(rem=status("clientUpdateProhibited")).expect(1001)
    assert x.statuses() == {"pendingUpdate"}
    rig.do("review", id=NAME, approve=approve)
    assert x.statuses() == {after}


@pytest.mark.parametrize("verb", ["update", "renew", "delete"])
@pytest.mark.parametrize("side", ["client", "server"])
def test_the_operator_cannot_pair_a_pending_status_with_its_prohibition(verb, side):
    rig, _, _ = held(verb)
    with pytest.raises(InputError, match=f"pending{verb.title()}"):
        rig.do("set_status", id=NAME, add=[f"{side}{verb.title()}Prohibited"])


def test_a_pending_create_holds_its_contacts_until_it_is_denied():
    rig = Rig(policy={"review": ["domain:create"]})
    x = Registrar(rig)
    x.create(contact("tech", "mak21")).expect(1001)
    x.session.run("host:create", f"<host:name>ns.{NAME}</host:name><host:addr>192.0.2.1</host:addr>").expect(2304)
    x.session.run("contact:delete", "<contact:id>mak21</contact:id>").expect(2305)
    rig.do("review", id=NAME, approve=False)
    x.session.run("contact:delete", "<contact:id>mak21</contact:id>").expect(1000)


def test_add_grace_starts_with_the_approval_and_a_slow_review_of_the_delete_does_not_spend_it():
    rig = Rig(policy={"review": ["domain:*"], "review_after": "10d"})
    x = Registrar(rig)
    x.create().expect(1001)
    rig.advance("14d")
    assert x.graces() == {"addPeriod"}
    x.delete().expect(1001)
    rig.advance("10d")
    assert x.available()
    assert results(x) == ["1", "1"]


@pytest.mark.parametrize(("approve", "expiry"), [(True, "2029-01-05"), (False, "2028-01-05")])
def test_expiry_waits_for_a_pending_renew(approve, expiry):
    rig, x, _ = held("renew")
    rig.advance("1y1d")
    assert x.expiry() == at("2027-01-05")
    rig.do("review", id=NAME, approve=approve)
    assert x.expiry() == at(expiry)
