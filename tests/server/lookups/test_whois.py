"""WHOIS, over its socket and with the whois command."""

import shutil
import socket
import subprocess

import pytest

from tests.server.lookups.asking import all_from, consenting_holder
from tests.support.br import COMPANY
from tests.support.needs import missing
from tests.support.server import PATIENCE_SECONDS


def values(text, title):
    return [line.partition(":")[2].strip() for line in text.splitlines() if line.startswith(f"{title}:")]


def test_the_whois_command(server, public):
    if not shutil.which("whois"):
        missing("the whois command is not installed")

    def whois(name):
        command = ["whois", "-h", "127.0.0.1", "-p", str(public.whois_port), name]
        return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS, check=True).stdout

    text, domain = whois("example.net"), server.get("/v1/registries/gtld/domains/example.net")
    assert values(text, "Registry Domain ID") == [domain["roid"]]
    assert values(text, "Registry Expiry Date") == [f"{domain['expires'][:19]}Z"]
    assert values(text, "Registrar") == ["ClientX"]
    assert values(text, "Domain Status") == ["ok https://icann.org/epp#ok"]
    assert values(text, "Name Server") == ["ns1.example.net", "ns2.example.net"]
    assert values(text, "Registrant Name") == values(text, "Tech Email") == ["REDACTED"]
    assert whois("free.net").startswith('No match for "FREE.NET".')


@pytest.mark.parametrize(
    ("query", "start"),
    [
        ("EXAMPLE.net.", "Domain Name: example.net\r\n"),
        ("domain =example.net", "Domain Name: example.net\r\n"),
        (b"example.net\n", "Domain Name: example.net\r\n"),
        ("ns1.example.net", "Server Name: ns1.example.net\r\nIP Address: 192.0.2.1\r\n"),
        ("nameserver ns9.example.net", "No match"),
        ("registrar clienty", "Registrar: ClientY\r\n"),
        ("bücher.net", 'No match for "XN--BCHER-KVA.NET".'),
        ("free.elsewhere", "Error: This server does not serve the zone of free.elsewhere"),
        ("", "Error: The query is empty"),
        ("a b\x1b.net", "Error: "),
        (b"\xff\r\n", "Error: A query is written in ASCII or UTF-8"),
        pytest.param(b"a" * 300_000, "Error: A query has at most 1024 bytes", id="long"),
    ],
)
def test_queries(public, query, start):
    text = public.whois(query)
    assert text.startswith(start)
    assert text.replace("\r\n", "").isprintable()


def test_a_client_that_closes_its_side_gets_its_answer_also_after_a_delay(server, public):
    server.do("add_fault", when="whois", effect="delay", by="50ms")
    connection = socket.create_connection(("127.0.0.1", public.whois_port), PATIENCE_SECONDS)
    connection.sendall(b"example.net\r\n")
    connection.shutdown(socket.SHUT_WR)
    assert all_from(connection).startswith(b"Domain Name: example.net")


def test_consent_shows_a_field_and_its_text_forges_no_other(server, public):
    consenting_holder(server, "Ann&#13;&#10;Registrar: Forged&#x2028;DNSSEC: a&#x85;DNSSEC: b")
    text = public.whois("open.example")
    assert values(text, "Registrant Name")[0].split()[:3] == ["Ann", "Registrar:", "Forged"]
    assert (values(text, "Registrar"), values(text, "DNSSEC")) == (["ClientX"], ["unsigned"])
    assert values(text, "Registrant Email") == ["open@example.org"]
    assert not any(secret in text for secret in ("Hidden", "Hideout", "205550100", "open1", "2fooBAR"))


def test_a_reserved_name_is_not_free(server, public):
    scenario = {"version": 1, "registries": {"gtld": {"profile": "gtld", "reserved": ["nic.net"]}}}
    server.do("load_scenario", scenario=scenario)
    assert public.whois("nic.net").startswith("The registry has reserved nic.net.")


def test_a_br_holder_is_redacted_in_both(server, public):
    server.do("add_objects", registry="br", domains=[{"name": "loja.com.br", "organization": COMPANY}])
    text, answer = public.whois("loja.com.br"), public.rdap("domain/loja.com.br")
    assert values(text, "Registrant Name") == ["REDACTED"]
    assert [each["roles"] for each in answer.json["entities"]].count(["registrant"]) == 1
    assert COMPANY[:10] not in text + answer.body.decode()
