import ssl

import pytest
from playwright.sync_api import expect

from tests.support import br, numbers

STATES = {
    "gtld/hosts/ns1.example.net": "In use",
    "gtld/domains/free.example": "Available",
    "gtld/domains/old.example": "Redemption",
    "gtld/contacts/mak21": "Active",
    "br/organizations/" + br.COMPANY.replace("/", "%2F"): "In use",
    "br/asns/64500": "Active",
    "br/tickets/1": "Ticket",
    "br/released/antiga.com.br": "Release list",
    "br/domains/loja.com.br": "Frozen",
    f"enum/numbers/{numbers.DN}": "Registered",
}


def test_each_kind_of_object_shows_its_state(console, server):
    server.do("add_objects", domains=["old.example"])
    server.client().run("domain:delete", "<domain:name>old.example</domain:name>").expect(1001)
    domains = [{"name": "loja.com.br", "expires": "+1h"}]
    lists = {"asns": ["64500"], "tickets": ["ong.org.br"], "released": ["antiga.com.br"], "domains": domains}
    server.do("add_objects", registry="br", **lists)
    server.do(
        "add_objects", registry="enum", numbers=[{"number": numbers.NUMBER, "naptrs": [{"regex": "!^.*$!sip:a@b!"}]}]
    )
    server.do("advance_clock", by="1d")
    for path, state in STATES.items():
        console.go(f"objects/{path}")
        console.expect_state(state)
    console.main.get_by_text("What RDAP publishes").click()
    expect(console.main.get_by_role("group", name="RDAP")).to_contain_text(f'"ldhName": "{numbers.DN}"')
    for kind, text in {"tickets": "doc: notReceived", "asns": "AS64500", "messages": "loja.com.br"}.items():
        console.go(f"objects/br/{kind}")
        expect(console.main.get_by_role("table")).to_contain_text(text)
    console.go("objects/moon")
    expect(console.main).to_contain_text("a registry named moon")


@pytest.mark.parametrize("view", ["objects", "timeline"])
def test_a_list_that_shrinks_shows_its_last_page(console, server, view):
    server.do("add_objects", generate={"domains": 60})
    console.go(view)
    console.press("Next")
    expect(console.main).to_contain_text("26\N{EN DASH}50 of")
    server.do("reset")
    expect(console.main).to_contain_text("1\N{EN DASH}1 of 1")
    expect(console.main).to_contain_text("example.net")
    assert "offset" not in console.page.url


def test_a_failed_handshake_is_marked_in_the_traffic(console, server):
    with pytest.raises(ssl.SSLCertVerificationError):
        server.connect(context=ssl.create_default_context())
    console.go("traffic")
    expect(console.main.locator(".entry .badge.bad")).to_have_text("failed")
    expect(console.card("Entry").get_by_role("alert")).to_contain_text("the TLS handshake failed")
    expect(console.card("Entry").locator("h3, .xml")).to_have_count(0)


def test_an_idle_close_is_explained_and_is_no_failure(console, server):
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {"policy": {"idle_timeout": "1s"}}}})
    server.client()
    console.go("traffic?client=ClientX")
    expect(console.main.locator(".entry").first).to_contain_text("Idle session is closed (session 1)")
    expect(console.main.locator(".entry .badge.bad")).to_have_count(0)
    expect(console.card("Entry")).to_contain_text("ClientX sent nothing for longer than the policy's idle_timeout")
