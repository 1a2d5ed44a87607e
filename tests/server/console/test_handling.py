"""The console under a hasty hand, and on a narrow screen."""

import pytest
from playwright.sync_api import expect

from tests.support.domains import Registrar
from tests.support.launch import LANDRUSH, apply


def double_click(console, name, settled):
    """As a slow hand does it: the page has shown the first click's outcome before the second comes."""
    mouse, button = console.page.mouse, console.page.get_by_role("button", name=name, exact=True)
    button.hover()
    for count in (1, 2):
        mouse.down(click_count=count)
        mouse.up(click_count=count)
        settled()


def test_a_double_click_acts_once(console, server):
    gtld = {"phases": [LANDRUSH], "registrars": [{"id": "ClientX", "balance": "100.00"}, {"id": "ClientY"}]}
    gtld |= {"contacts": ["jd1234"], "hosts": ["ns1.a.invalid", "ns2.a.invalid"]}
    clock = {"start": "2026-01-05T12:00:00Z"}
    server.do("load_scenario", scenario={"version": 1, "clock": clock, "registries": {"gtld": gtld}})
    for name in ("a.example", "b.example"):
        apply(Registrar(server, "ClientY", name))

    console.go("desk")
    rows = console.card("Applications on gtld").get_by_role("listitem")
    double_click(console, "Reject as operator: APP-1", lambda: expect(rows).to_have_count(1))
    double_click(console, "+1h", lambda: expect(console.page.locator("#now")).to_contain_text("13:00:00"))

    console.go("billing")
    amount = console.card("Deposit").get_by_label("Amount")
    amount.fill("5")
    double_click(console, "Deposit", lambda: expect(console.card("Balances")).to_contain_text("105.00"))
    amount.fill("1")
    for _ in range(2):
        console.page.keyboard.down("Enter")  # The second is the key's repeat.
        expect(console.card("Balances")).to_contain_text("106.00")
    console.page.keyboard.up("Enter")

    server.do("add_objects", domains=[{"name": "old.example", "expires": "2027-01-01T00:00:00Z"}])
    console.go("send?registry=gtld&client=ClientX&template=domain renew&subject=old.example")
    console.choose()
    double_click(console, "Send", lambda: expect(console.card("Reply")).to_contain_text("2028-01-01"))
    console.follow("Open old.example")
    expect(console.card("History").get_by_role("listitem")).to_have_count(1)

    applications = server.get("/v1/registries/gtld/applications")["items"]
    assert [each["status"] == "rejected" for each in applications] == [True, False]
    assert server.get("/v1/registries/gtld/registrars/ClientX")["balance"] == "96.00"
    assert server.get("/v1/clock")["now"].startswith("2026-01-05T13:00")


@pytest.mark.parametrize(
    ("width", "height", "text"), [(375, 667, "normal"), (1024, 768, "normal"), (1280, 720, "large")]
)
def test_in_one_column_a_reply_and_an_entry_are_on_the_screen(console, server, width, height, text):
    client = server.client()
    for number in range(30):
        client.run("domain:check", f"<domain:name>n{number}.example</domain:name>").expect(1000)
    console.page.set_viewport_size({"width": width, "height": height})
    console.go("send")
    console.page.get_by_role("combobox", name="Text").select_option(text)
    console.send(1000)
    expect(console.card("Reply").locator(".notice")).to_be_in_viewport(ratio=1)
    expect(console.main.get_by_role("button", name="Send")).to_be_in_viewport()

    console.follow("See it in the traffic")
    entry = console.card("Entry")
    expect(entry.get_by_role("heading", name="domain:check")).to_be_in_viewport()
    line = console.main.locator(".entry", has_text="n20.example")
    line.click()
    expect(entry).to_contain_text("n20.example")
    expect(entry.locator(".notice")).to_be_in_viewport(ratio=1)
    expect(line).to_be_in_viewport()
    console.press("Close: Entry")
    expect(entry).not_to_be_in_viewport()


def test_the_desk_changes_and_deletes_a_domain_and_a_message_shows_its_xml(console, server):
    server.do("queue_message", xml='<n:notice xmlns:n="urn:example:notices">&lt;b&gt;</n:notice>')
    console.go("desk")
    card = console.card("Change or delete an object")
    card.get_by_text("Change it").click()
    card.locator("input[name=id]").fill("example.net")
    card.locator("input[name=statuses]").fill("clientHold")
    console.press("Change", card)
    expect(console.page.get_by_text("example.net was changed.")).to_be_visible()
    assert "clientHold" in server.get("/v1/registries/gtld/domains/example.net")["statuses"]
    card.get_by_text("Delete it").click()
    card.get_by_role("form", name="Delete object").locator("input[name=id]").fill("example.net")
    console.press("Delete", card)
    expect(console.page.get_by_text("example.net is in redemption.")).to_be_visible()

    console.go("objects/gtld/messages")
    console.main.get_by_text("XML", exact=True).click()
    expect(console.main.get_by_role("group", name="The message's XML")).to_contain_text("urn:example:notices")
