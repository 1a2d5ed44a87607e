"""Each shipped scenario, over real sockets: a careful client meets its expectations, and a careless one does not."""

import re
import ssl

import pytest

from simulator.scenario.composing.files import OPERATORS
from simulator.scenario.format import DEFAULT, shipped, shipped_names
from tests.support import frames
from tests.support.br import Provider, pendings
from tests.support.br_organizations import Asn
from tests.support.domains import Registrar, at
from tests.support.launch import apply, encoded_mark, launch, news, notice
from tests.support.lesson import STUDENTS, work
from tests.support.numbers import Holder

PLAYS = {}
LOGOUT = frames.command("<logout/>")


def play(function):
    PLAYS[function.__name__.replace("_", "-")] = function
    return function


def loses_its_connection():
    return pytest.raises((AssertionError, OSError), match=r"has closed|reset|EOF")


@play
def lost_create_reply(server, careful):
    with loses_its_connection():
        Registrar(server).create()
    again = Registrar(server)
    if careful:
        assert again.info().expect(1000).one("domain:clID") == "ClientX"
    else:
        again.create().expect(2302)


@play
def lost_renew_reply(server, careful):
    with loses_its_connection():
        Registrar(server, name="example.net").renew("1y", "2031-01-05")
    again = Registrar(server, name="example.net")
    assert again.expiry() == at("2032-01-05")
    if not careful:
        again.renew("1y").expect(1000)


@play
def flaky_network(server, careful):
    registrar, names = Registrar(server), [f"shop{number}.example" for number in range(12)]
    for name in names:
        for attempt in range(5):
            registrar.name = name
            try:
                if not (attempt and careful) or registrar.available():
                    registrar.create()
                break
            except (AssertionError, OSError):
                registrar = Registrar(server)
    assert server.get("/v1/registries/gtld/domains?q=shop")["total"] == len(names)
    assert all(fault["hits"] for fault in server.get("/v1/faults")["items"])


@play
def unusual_xml(server, careful):
    registrar = Registrar(server)
    reply = registrar.run("check").expect(1000)
    if reply.one("domain:name/@avail") == "true" if careful else b'avail="1"' in reply.frame:
        registrar.create().expect(1000)
        registrar.session.send(LOGOUT).expect(1500)
    assert b"<domain:" not in reply.frame


@play
def duplicate_message(server, careful):
    session = server.client()
    first = session.poll().expect(1301).one("epp:msgQ/@id")
    session.ack(first).expect(1000)
    if careful:
        assert [message.one("epp:msgQ/@id") for message in session.messages()] == [first]


@play
def expired_certificate(server, careful):
    context = server.tls_context()
    if careful:
        with pytest.raises(ssl.SSLCertVerificationError, match="expired"):
            server.connect(context=context)
    else:
        context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        server.connect(context=context).login().expect(1000)


@play
def maintenance(server, careful):
    codes = [server.connect().login().code for _ in range(4 if careful else 1)]
    assert codes == ([2500, 2500, 2500, 1000] if careful else [2500])


@play
def rate_limit(server, careful):
    registrar, codes = Registrar(server), []
    for _ in range(20):
        codes.append(registrar.run("check").code)
        if careful and codes[-1] == 2400:
            server.do("advance_clock", by="1s")
    assert set(codes) == {1000, 2400}


@play
def session_limit(server, careful):
    first, _ = server.client(), server.client()
    for _ in range(1 if careful else 4):
        server.connect().login().expect(2502)
    first.send(LOGOUT).expect(1500)
    first.expect_closed()
    server.connect().login().expect(1000)


@play
def transfer_away(server, careful):
    if careful:
        (request,) = server.client().messages()
        assert [request.one(f"domain:{key}") for key in ("name", "trStatus", "reID")] == [
            "example.net",
            "pending",
            "ClientY",
        ]
        Registrar(server, name="example.net").transfer("reject").expect(1000)
    server.do("advance_clock", by="5d")
    if careful:
        server.client().messages()
    assert server.get("/v1/registries/gtld/domains/example.net")["sponsor"] == ("ClientX" if careful else "ClientY")


@play
def expiry_and_restore(server, careful):
    registrar = Registrar(server, name="example.net")
    assert registrar.graces() == {"redemptionPeriod"}
    registrar.restore("request").expect(1000)
    if careful:
        registrar.restore("report").expect(1000)
    server.do("advance_clock", by="8d")
    assert registrar.graces() == (set() if careful else {"redemptionPeriod"})


def quoted_price(registrar):
    reply = registrar.run("check", extension='<fee:check><fee:command name="create"/></fee:check>').expect(1000)
    return reply.one("fee:command/fee:fee")


def create_for(registrar, price):
    return registrar.create(extension=f"<fee:create><fee:fee>{price}</fee:fee></fee:create>")


def charges(server):
    return [each["amount"] for each in server.get("/v1/registries/gtld/transactions")["items"]]


@play
def premium_name(server, careful):
    registrar = Registrar(server, name="gold.example")
    if not careful:
        registrar.create().expect(2003)
    create_for(registrar, quoted_price(registrar)).expect(1000)
    assert charges(server) == ["-500.00"]


@play
def price_rise(server, careful):
    registrar = Registrar(server)
    assert quoted_price(registrar) == "10.00"
    if careful:
        create_for(registrar, "10.00").expect(2004)
        create_for(registrar, quoted_price(registrar)).expect(1000)
    else:  # Without a fee in the command, it pays a price that it never saw.
        registrar.create().expect(1000)
    assert charges(server) == ["-25.00"]


@play
def out_of_funds(server, careful):
    registrar, codes = Registrar(server), []
    for number in range(3 if careful else 4):
        registrar.name = f"shop{number}.example"
        codes.append(registrar.create().code)
    assert codes == ([1000, 1000, 2104] if careful else [1000, 1000, 2104, 2104])
    (warning,) = registrar.messages()
    assert "5.00 USD" in warning.one("epp:msgQ/epp:msg")


def through_a_launch(server, careful):
    registrar = Registrar(server, name="acme.example")
    key = apply(registrar, "sunrise", marks=encoded_mark(server, "acme"))
    server.do("advance_clock", by="10s")
    assert news(registrar) == [("infData", key, "pendingAllocation", None), ("panData", key, "rejected", "0")]
    registrar.name = "brand.example"
    if not careful:
        registrar.create().expect(2003)
    assert registrar.run("check", extension=launch("check", "claims")).one("launch:name/@exists") == "1"
    by_its_own_clock = notice(not_after=at("2026-01-06"), accepted=at("2026-01-05"))
    registrar.create(extension=launch("create", "claims", by_its_own_clock)).expect(1000)
    registrar.name = "shop.example"
    registrar.create(extension=launch("create", "open")).expect(1000)


PLAYS["launch"] = through_a_launch


@play
def lame_delegation(server, careful):
    provider = Provider(server)
    ticket = provider.open()
    assert pendings(provider.ticket(ticket), "dns") == ["queryTimeOut"]
    if not careful:
        provider.request().expect(2302)
    server.do("advance_clock", by="11s")
    assert provider.outcomes() == [(ticket, True)]


@play
def contested_release(server, careful):
    provider = Provider(server, name="disputada.com.br")
    ticket = provider.open()
    server.do("advance_clock", by="10s")
    if careful:
        assert provider.outcomes() == [(ticket, False)]


@play
def enum_verification(server, careful):
    holder = Holder(server)
    holder.create().expect(1001)
    assert "pendingVerification" in holder.statuses()
    if not careful:
        holder.create().expect(2302)
    server.do("advance_clock", by="10s")
    assert len(holder.session.messages()) == 1
    assert holder.statuses() == {"ok"}


@play
def asn_review(server, careful):
    asn = Asn(server.client())
    asn.create().expect(1001)
    server.do("advance_clock", by="10s")
    (outcome,) = asn.session.messages()
    assert outcome.one("asn:number/@paResult") == "0"
    if not careful:
        asn.renew(at("2027-01-05")).expect(2303)


@play
def lesson(server, careful):
    for client in STUDENTS if careful else STUDENTS[:1]:
        work(server, client)


@pytest.mark.parametrize("careful", [True, False], ids=["careful", "careless"])
@pytest.mark.parametrize("name", PLAYS)
def test_only_a_careful_client_passes(server, name, careful):
    server.do("load_scenario", name=name)
    assert not server.get("/v1/report")["passed"], "a client that never came must not pass"
    PLAYS[name](server, careful)
    report = server.get("/v1/report")
    assert report["passed"] is careful, report["expectations"]


def test_each_has_a_play_a_plain_name_and_one_line_of_description():
    assert {*PLAYS, DEFAULT, *OPERATORS.names()} == set(shipped_names())
    for name in shipped_names():
        assert re.fullmatch("[a-z]+(-[a-z]+)*", name)
        assert re.fullmatch(r".{20,130}\.", shipped(name).scenario.description)
