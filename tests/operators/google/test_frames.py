"""Google's own frames, and its use of the fee extension."""

import re

import pytest

from tests.epp.fee.asking import ask, check, create, offer, renew, request_restore, request_transfer, told, uris, within
from tests.operators.google.test_likeness import OURS, google
from tests.operators.shapes import real_frame, shape
from tests.support.domains import Registrar

RICH = "rich.example"
COMMANDS = ("create", "renew", "transfer", "restore")


def on_the_wire(name, value):
    """Its tests compare times and booleans by their meaning, so their frames do not spell them as the server does."""
    if name in ("avail", "paResult"):
        return {"1": "true", "0": "false"}.get(value, value)
    return re.sub(r"(?<=:\d\d)Z$", ".000Z", value)


def assert_like(reply, name):
    assert shape(reply.root) == shape(real_frame(f"google/{name}.xml"), on_the_wire)


def test_the_greeting():
    assert_like(google()[1].session.greeting, "nomulus-greeting")


@pytest.mark.parametrize(("version", "frame"), [("fee011", "check-fee-0.11-2026"), ("fee", "check-fee-1.0-2026")])
def test_the_check_of_a_standard_name(version, frame):
    assert_like(ask(google()[1], version, "shop.app"), frame)


def test_the_check_of_a_premium_name_in_0_6():
    questions = "".join(f"<domain><name>{RICH}</name><command>{each}</command></domain>" for each in COMMANDS)
    assert_like(check(google()[1], [RICH], within("fee06", "check", questions)), "nomulus-check-premium-fee-0.6")


def test_the_check_of_a_premium_name_in_1_0():
    questions = "".join(f'<command name="{each}"/>' for each in (*COMMANDS, "update"))
    assert_like(check(google()[1], [RICH], within("fee", "check", questions)), "nomulus-check-premium-fee-1.0")


def test_the_message_of_an_auto_renew():
    rig, x, _ = google(reserved=[])
    rig.advance("1y")
    assert_like(message := x.session.poll(), "nomulus-poll-autorenew")
    assert message.one("domain:exDate") == "2028-01-05T12:00:00.000Z"


def test_the_message_of_a_deletion():
    rig, x, _ = google(reserved=[])
    x.delete().expect(1001)
    rig.advance("35d")
    assert_like(x.session.poll(), "nomulus-poll-deleted")


def test_the_losing_sides_message_of_a_transfer():
    rig, x, y = google()
    y.request_transfer().expect(1001)
    x.messages()
    rig.advance("5d")
    assert_like(x.session.poll(), "nomulus-poll-transfer")


@pytest.mark.parametrize(
    ("version", "avail", "reason"),
    [("fee06", None, None), ("fee011", "false", "reserved"), ("fee012", None, None), ("fee", None, None)],
)
def test_a_reserved_name_has_every_price_but_that_of_a_create(version, avail, reason):
    _, x, _ = google()

    def answer(command):
        reply = ask(x, version, "nic.app", command)
        return [reply.one(f"{version}:{path}") for path in ("class", "fee", "*/@avail", "reason")]

    assert answer("create") == ["reserved", None, avail, reason]
    assert answer("renew")[:2] == ["standard" if version == "fee" else None, "8.00"]


@pytest.mark.parametrize(
    "question",
    [
        within("fee", "check", '<command name="create" phase="open"/>'),
        within("fee", "check", '<command name="delete"/>'),
        within("fee", "check", '<currency>EUR</currency><command name="create"/>'),
        within("fee012", "check", '<command name="create"><period unit="m">12</period></command>'),
        within("fee011", "check", '<command>transfer</command><period unit="y">2</period>'),
        within("fee011", "check", '<command>restore</command><period unit="y">2</period>'),
        within("fee06", "check", "<domain><name>other.app</name><command>create</command></domain>"),
    ],
)
def test_an_unusual_question_fails_the_check(question):
    check(google()[1], ["shop.app"], question).expect(2306)


def test_the_fee_must_be_exactly_the_price():
    _, x, _ = google()
    offers = ["", offer("create", "99.99"), offer("create", "100.01"), offer("create", "100.00", currency="EUR")]
    assert [create(x, RICH, each).code for each in offers] == [2003, 2004, 2004, 2306]
    create(x, RICH, offer("create", "100.00")).expect(1000)


def test_receipts():
    rig, x, y = google(reserved=[])
    rig.do("deposit", client="ClientX", amount="100.00")
    assert not create(x, "shop.app").expect(1000).find("epp:extension")
    renewed = renew(x, offer("renew", "8.00"))
    assert told(renewed, "renData") == ["currency USD", "fee 8.00"]
    assert dict(renewed.find("fee:fee")[0].attrib) == {"description": "renew"}
    assert request_transfer(y, offer("transfer", "8.00")).one("fee:fee/@description") == "renew"
    assert not y.transfer("query").find("epp:extension")
    assert Registrar(rig, name="shop.app").delete().one("fee:credit/@description") == "addPeriod credit"


def test_the_restore_of_an_expired_name_includes_its_renewal():
    rig, _, _ = google(prices={"premium": {OURS: {"renew": "100.00"}}})
    x = Registrar(rig, name=OURS, extensions=uris("fee"))
    rig.advance("366d")
    x.delete().expect(1001)
    asked = ask(x, "fee", OURS, "restore")
    assert (asked.all("fee:fee"), asked.one("fee:class")) == (["17.00", "100.00"], "premium")
    assert [request_restore(x, stated).code for stated in ("", offer("update", "17.00"))] == [2003, 2004]
    both = '<currency>USD</currency><fee description="restore">17.00</fee><fee description="renew">100.00</fee>'
    restored = request_restore(x, within("fee", "update", both)).expect(1000)
    assert (restored.all("fee:fee/@description"), restored.all("fee:fee")) == (
        ["restore", "renew"],
        ["17.00", "100.00"],
    )


def test_a_transfer_that_the_scenario_began_has_an_outcome_too():
    rig, _, y = google(domains=[{"name": OURS, "statuses": ["pendingTransfer"], "transfer_to": "ClientY"}])
    rig.advance("5d")
    assert y.session.poll().one("domain:panData/domain:name/@paResult") == "true"
