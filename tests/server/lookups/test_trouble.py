"""Faults on look-ups, their place in the journal, and the limits that both ports share."""

import json
import time

import pytest
from twisted.internet.task import Clock
from twisted.internet.testing import StringTransport

from simulator.recordings.log import Log
from simulator.server import look_ups
from simulator.server.whois.port import WhoisDesk
from tests.support.rig import Rig


def test_a_rate_limit_and_an_outage(server, public):
    server.do("add_fault", when="rdap", effect="result", code=429, retry_after="30s", times=1)
    server.do("add_fault", when={"command": ["rdap", "whois"], "name": "*.net"}, effect="result", code=503, times=2)
    limited = public.rdap("domain/example.net")
    assert (limited.status, limited.headers["Retry-After"], limited.json["errorCode"]) == (429, "30", 429)
    assert [public.rdap(f"domain/{name}").status for name in ("free.example", "example.net")] == [404, 503]
    assert public.whois("example.net") == "Error: The service is temporarily unavailable.\r\n"
    assert public.rdap("domain/example.net").status == 200
    struck = server.get("/v1/journal?fault=*")["items"]
    assert [(each["command"], each["status"]) for each in struck] == [("rdap", 429), ("rdap", 503), ("whois", 503)]


def test_a_delay(server, public):
    server.do("add_fault", when="rdap", effect="delay", by="200ms")
    began = time.monotonic()
    assert public.rdap("domain/example.net").status == 200
    assert time.monotonic() - began >= 0.2


def test_closed_connections(server, public):
    both = {"command": ["rdap", "whois"]}
    server.do("add_fault", when=both, effect="disconnect", times=2)
    server.do("add_fault", when=both, effect="reset")
    assert (public.whois("example.net"), public.raw_rdap(b"GET /help HTTP/1.1\r\n\r\n")) == ("", b"")
    with pytest.raises(ConnectionResetError):
        public.whois("example.net")


def test_faults_on_epp_and_on_look_ups_keep_apart(server, public):
    server.do("add_fault", when="rdap", effect="disconnect")
    server.client()
    assert server.request("GET", "/rdap/help", headers={"Authorization": "Bearer secret"}).status == 200
    server.do("clear_faults")
    for when in ("*", "connect", {"name": "example.net"}):
        server.do("add_fault", when=when, effect="disconnect")
    assert public.rdap("domain/example.net").status == 200
    assert public.whois("example.net").startswith("Domain Name")


@pytest.mark.parametrize(
    ("fault", "field"),
    [
        ({"when": "rdap", "effect": "result", "code": 2400}, "code"),
        ({"when": "login", "effect": "result", "code": 429}, "code"),
        ({"effect": "result", "code": 2400, "retry_after": "1s"}, "retry_after"),
        ({"when": "whois", "effect": "restyle"}, "effect"),
        ({"when": {"command": "rdap", "client": "ClientX"}, "effect": "hang"}, "when.client"),
        ({"when": {"command": "rdap", "if": "true()"}, "effect": "hang"}, "when.if"),
    ],
)
def test_a_fault_that_does_not_fit_is_refused(server, fault, field):
    answer = server.attempt("add_fault", **fault)
    assert (answer.status, answer.json["field"]) == (400, field)


def test_the_journal_shows_look_ups_and_nothing_takes_them_for_epp(server, public, tmp_path):
    server.do("load_scenario", scenario={"version": 1, "expect": [{"command": "*", "count": 1}]})
    before = server.get("/v1/report")
    public.rdap("domain/free.net", Authorization="Bearer hush")
    text = public.whois("example.net")
    assert server.get("/v1/report") == before
    assert server.get("/v1/journal?type=exchange")["items"] == []
    free, taken = server.get("/v1/journal?type=lookup")["items"]
    assert (free["command"], free["registry"], free["object"], free["status"]) == ("rdap", "gtld", "free.net", 404)
    assert "hush" not in json.dumps(free)
    assert (taken["query"], taken["answer"]) == ("example.net", text)
    assert server.get("/v1/journal?command=whois")["items"] == [taken]
    assert "rdap free.net -> 404 Not Found" in server.output()
    server.client()
    path = tmp_path / "journal.jsonl"
    path.write_text("".join(json.dumps(each) + "\n" for each in server.get("/v1/journal")["items"]))
    assert len(list(Log([path]))) == 2  # the greeting and the login


class Socket(StringTransport):
    def loseWriteConnection(self):
        pass


@pytest.fixture
def port():
    return look_ups.LookUpPort(Rig().simulation, WhoisDesk(), Clock())


def connected(port):
    connection = port.buildProtocol(None)
    connection.makeConnection(Socket())
    return connection


def test_a_slow_client_is_refused_however_it_drips(port):
    slow = connected(port)
    for _ in range(10):
        assert not slow.transport.value()
        slow.dataReceived(b"a")
        port.reactor.advance(1)
    assert slow.transport.value().startswith(b"Error: The whole query must arrive within 10 seconds")
    port.reactor.advance(5)
    assert slow.transport.disconnected


def test_the_oldest_connection_makes_room(port, monkeypatch):
    monkeypatch.setattr(look_ups, "MOST_CONNECTIONS", 3)
    oldest, second, _, newest = (connected(port) for _ in range(4))
    newest.dataReceived(b"free.net\r\n")
    assert oldest.transport.value() == b"Error: At most 3 connections can be open at once.\r\n"
    assert not second.transport.value()
    assert newest.transport.value().startswith(b"No match")
