"""WHOIS and RDAP in Traffic."""

from playwright.sync_api import expect

from tests.server.lookups.asking import Public
from tests.support.server import Server


def test_traffic_shows_look_ups_and_their_text_stays_text(tls_dir, open_console):
    with Server("--whois-port", 0, "--rdap-port", 0, tls_dir=tls_dir) as server:
        server.client()
        Public(server).rdap("domain/example.net")
        Public(server).whois("registrar <b>bold</b>")
        console = open_console(server)
        console.go("traffic?sort=lookups")
        entries, shown = console.main.locator(".entry"), console.card("Entry")
        expect(entries).to_contain_text(["no match", "200 OK"])
        expect(entries).to_have_count(2)
        expect(shown).to_contain_text('No match for "<B>BOLD</B>".')
        entries.last.click()
        expect(shown).to_contain_text('"ldhName": "example.net"')
        console.leave()
