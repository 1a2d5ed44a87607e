"""The console, a real client over TLS and the DNS port all see one registry."""

import dns.query
import pytest
from playwright.sync_api import expect
from pyepp.domain import Domain, DomainData
from pyepp.epp import EppCommunicator

from tests.support.frames import PASSWORDS
from tests.support.resolver import Resolver, lines, outcome

NAME = "shop.net"
SERVERS = ["ns1.example.net", "ns2.example.net"]


@pytest.mark.filterwarnings("ignore::DeprecationWarning:pyepp")
def test_the_console_a_client_and_dns_agree(console, server, monkeypatch, tmp_path):
    def log_in():
        epp = EppCommunicator("localhost", str(server.port("gtld")))
        epp.connect()
        epp.login("ClientX", PASSWORDS["ClientX"])
        return epp, Domain(epp)

    def expect_delegation(hosts):
        console.go("zones/gtld/net")
        expect(console.main.get_by_role("table")).to_contain_text("example.net.")
        rows = console.main.locator("tbody tr", has_text=NAME)
        expect(rows).to_have_count(len(hosts))
        answer = Resolver(server, dns.query.udp)(NAME, "NS")
        assert outcome(answer) == ("referral" if hosts else "nxdomain")
        shown = sorted(" ".join(row.split()) for row in rows.all_inner_texts())
        assert shown == [line for line in lines(answer.authority) if " NS " in line]
        assert shown == [f"{NAME}. NS {host}." for host in hosts]

    monkeypatch.setenv("SSL_CERT_FILE", server.ca_file)
    console.go("traffic")
    first, domains = log_in()
    people = {"registrant": "jd1234", "admin": "sh8013", "tech": "sh8013"}
    assert domains.create(DomainData(NAME, 1, host=SERVERS, password="2fooBAR!x", **people)).code == 1000
    expect(console.main.locator(".entry").first).to_contain_text(f"domain:create {NAME}")
    expect(console.card("Entry").get_by_role("group", name="Request")).to_contain_text(SERVERS[1])
    expect_delegation(SERVERS)

    console.go("desk")
    with console.page.expect_download() as download:
        console.press("Save")
    download.value.save_as(tmp_path / "saved.json")
    faults = console.card("Faults")
    faults.get_by_role("combobox", name="Effect").select_option("result")
    faults.get_by_label("Command").fill("domain:delete")
    faults.get_by_label("Code").fill("2400")
    console.press("Arm")
    expect(faults.get_by_role("row").last).to_contain_text("0 of 1")
    assert domains.delete(NAME).code == 2400
    assert domains.delete(NAME).code == 1000
    expect_delegation([])

    console.go("desk")
    with console.page.expect_file_chooser() as chooser:
        console.press("Restore a file…")
    chooser.value.set_files(tmp_path / "saved.json")
    console.confirm("Restore")
    expect(console.page.get_by_role("status")).to_contain_text("restored")
    assert not first._read()  # The restore has ended the session.
    first._ssl_socket.close()
    second, domains = log_in()
    assert domains.info(NAME).result_data.host == SERVERS
    second.logout()
    expect_delegation(SERVERS)
