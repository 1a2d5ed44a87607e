"""Finding out what happened: outcomes, an object's history, searches and the lines that a reason cites."""

from playwright.sync_api import expect

from tests.support import br

BROKEN = """<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><info>

<info xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>example.net</name><authInfo><pw>
secret
</pw></authInfo>
<stray/></info></info></command></epp>"""


def test_a_ticket_is_found_and_so_is_its_end(console, server):
    server.do("add_objects", registry="br", asns=[{"number": 64501, "organization": br.COMPANY}])
    console.go("send?registry=br&template=domain create")
    console.send(1001, name="loja.com.br", organization=br.COMPANY, ns1=br.SILENT)
    console.choose(Template="contact create")
    console.send(1000)
    bare = "".join(filter(str.isdigit, br.COMPANY))
    for kind, typed, shown in (
        ("asns", "AS64501", "AS64501"),
        ("tickets", "%231", "#1"),
        ("organizations", bare, br.COMPANY),
    ):
        console.go(f"objects/br/{kind}?q={typed}")
        expect(console.main.locator("tbody td:first-child")).to_have_text([shown])
    console.follow(br.COMPANY)
    expect(console.card("History")).to_contain_text("domain:create")
    console.go(f"objects/br/contacts/{server.get('/v1/registries/br/contacts')['items'][-1]['id']}")
    expect(console.card("History")).to_contain_text("contact:create")

    server.do("advance_clock", by="60d")
    console.go("objects/br/domains/loja.com.br")
    expect(console.card("Earlier requests for this name")).to_contain_text(f"in time from {br.SILENT}")
    console.follow("Ticket 1")
    expect(console.card("What became of it").locator(".badge")).to_have_text("denied")
    expect(console.card("History").locator(".entry")).to_contain_text(["Time to mend", "domain:create"])


def test_a_long_history_leads_to_the_line_that_a_reason_cites(console, server):
    for _ in range(9):
        reason = server.do("send_command", frame=BROKEN)["reason"]
    assert reason.startswith("line 6:")
    console.go("objects/gtld/domains/example.net")
    console.follow("See all in Traffic")
    expect(console.main.locator(".entry")).to_have_count(9)
    cited = console.card("Entry").locator(".cited").first
    expect(cited).to_contain_text("<stray/>")
    expect(cited).to_have_attribute("data-line", "6")
