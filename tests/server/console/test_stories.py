"""Whole stories, clicked through in a browser."""

from msgspec.structs import fields
from playwright.sync_api import expect

from simulator.faults import Fault
from simulator.scenario.actions import ACTIONS
from tests.support import br

MARKUP = '<img src=x onerror="document.title=1"><b>Ana</b>'


def test_a_transfer(console, server):
    console.go()
    console.follow("Objects")
    console.follow("example.net")
    console.expect_state("Registered")
    console.follow("Transfer")
    console.send(2202, password="not-the-one")
    expect(console.card("Reply")).to_contain_text("authInfo password is wrong")
    console.send(1001, password="2fooBAR")
    console.follow("Open example.net")
    console.expect_state("Pending transfer")
    expect(console.card("Life cycle")).to_contain_text("Registry approves the transfer in 5 days")

    console.follow("Operator's desk")
    console.press("Deny as operator: example.net")
    expect(console.card("Waiting for a decision")).to_contain_text("Nothing waits")
    console.follow("Send a command")
    console.send(1001)
    console.follow("Open example.net")
    console.press("To next event")
    expect(console.page.locator("#now")).to_have_text("2026-01-10 12:00:00 UTC")
    console.expect_state("Grace period")
    expect(console.fact("Sponsor")).to_have_text("ClientY")
    assert server.get("/v1/registries/gtld/domains/example.net")["transfer"]["status"] == "serverApproved"

    expect(console.card("Life cycle")).to_contain_text("Transfer grace period ends in 5 days")
    console.press("Go there: 2026-01-15 12:00:00", console.card("Due"))
    console.expect_state("Registered")
    expect(console.main).not_to_contain_text("grace period ends")

    console.follow("Traffic")
    registrar, entries = console.main.get_by_role("combobox", name="Registrar"), console.main.locator(".entry")
    registrar.select_option("ClientX")
    expect(entries.filter(has_text="ClientY")).to_have_count(0)
    registrar.select_option("ClientY")
    expect(entries.filter(has_not_text="ClientY")).to_have_count(0)
    refusal = server.get("/v1/journal?result=2202")["items"][0]["refusal"]
    entries.filter(has_text=refusal).click()
    expect(console.card("Entry")).to_contain_text(f"Refusal: {refusal}")
    console.page.reload()
    expect(registrar).to_have_value("ClientY")


def test_a_release_process(console, server):
    server.do("add_objects", registry="br", organizations=[br.RIVAL], released=["feira.org.br"])
    console.go("desk")
    console.press("Open")
    expect(console.card("Release process on br")).to_contain_text("offered")
    console.follow("feira.org.br")
    console.expect_state("Offered")
    console.follow("Create")
    console.send(1001, organization=br.COMPANY)
    console.choose(Registrar="ClientY")
    console.send(1001, organization=br.RIVAL, ns1=br.SILENT)
    console.follow("Open feira.org.br")

    tickets = console.card("Tickets, in order").get_by_role("listitem")
    expect(tickets).to_contain_text([br.COMPANY, br.RIVAL])
    expect(tickets.nth(1).locator(".badge")).to_have_text(["notReceived", "queryTimeOut", "waiting"])
    console.press("Award: ticket 2")
    console.expect_state("Assigned")
    expect(tickets.first).to_contain_text("denied")
    console.press("Accept: CNPJ of ticket 2")
    expect(tickets.nth(1).locator(".badge").first).to_have_text("received")
    console.press(f"Mend: {br.SILENT} for feira.org.br")
    expect(tickets.nth(1)).to_contain_text("It becomes a domain in 1 minute")
    console.press("+1h")
    console.expect_state("Registered")
    expect(console.fact("Organization")).to_have_text(br.RIVAL)


def test_markup_from_a_client_stays_text(console, server):
    def expect_text():
        expect(console.main).to_contain_text(MARKUP)
        expect(console.main.locator("img, b")).to_have_count(0)

    console.go("send")
    console.choose(Template="contact create")
    editor = console.main.get_by_role("textbox", name="Frame")
    editor.fill(editor.input_value().replace("Marina Duarte", f"<![CDATA[{MARKUP}]]>"))
    console.send(1000, id="<b>ana</b>")  # this also shows that a changed blank keeps the edit
    assert server.get("/v1/registries/gtld/contacts?q=ana")["items"][0]["name"] == MARKUP
    console.follow("Open <b>ana</b>")
    expect(console.fact("Name")).to_have_text(MARKUP)
    expect_text()
    console.follow("Contacts")
    expect(console.main.get_by_role("cell", name=MARKUP)).to_be_visible()
    expect_text()
    console.follow("Traffic")
    expect(console.card("Entry")).to_contain_text(MARKUP)
    expect_text()


def test_a_fault_is_armed_and_marked_in_the_traffic(console, server):
    console.go("desk")
    faults = console.card("Faults")
    expect(faults.get_by_role("combobox", name="Effect").locator("option")).to_have_text(list(Fault.variants))
    faults.get_by_label("Command").fill("domain:chek")
    console.press("Arm")
    expect(faults.get_by_role("alert")).to_contain_text("domain:chek")
    expect(faults.get_by_label("Command")).to_be_focused()
    faults.get_by_label("Command").fill("domain:check")
    faults.get_by_role("combobox", name="Effect").select_option("result")
    faults.get_by_label("Code").fill("2400")
    faults.get_by_label("Code").press("Enter")
    expect(faults.get_by_role("row").last).to_contain_text("0 of 1")

    console.follow("Traffic")
    expect(console.main).to_contain_text("No traffic yet")
    server.client().run("domain:check", "<domain:name>a.example</domain:name>").expect(2400)
    expect(console.main.locator(".entry.struck")).to_contain_text("fault: result")
    expect(console.card("Entry")).to_contain_text("The same command may work later")
    console.main.get_by_role("link", name="login").press("Enter")
    expect(console.card("Entry")).to_contain_text("<pw>********</pw>")


def test_every_action_has_a_form(console, server):
    console.go("desk")
    card = console.card("Any action")
    for name, action in ACTIONS.items():
        card.get_by_role("combobox", name="Action").select_option(name)
        keys = card.locator("form [name]").evaluate_all("(all) => all.map((each) => each.name.split('.')[0])")
        shown = (
            next(iter(Fault.variants.values())) if action is Fault else action
        )  # The form opens on the first effect.
        assert set(keys) == {each.encode_name for each in fields(shown)} - {"effect"}, name
    card.get_by_role("combobox", name="Action").select_option("add_objects")
    card.get_by_label("Generate domains").fill("3")
    console.press("Run")
    expect(card.get_by_role("group", name="Answer")).to_be_visible()
    assert server.get("/v1/registries/gtld/domains")["total"] == 4


def test_a_snapshot_outlives_another_scenario(console, server, tmp_path):
    def upload(label, path):
        with console.page.expect_file_chooser() as chooser:
            console.press(label)
        chooser.value.set_files(path)

    server.do("advance_clock", by="3d")
    console.go("desk")
    with console.page.expect_download() as download:
        console.press("Save")
    download.value.save_as(tmp_path / "saved.json")
    (tmp_path / "solo.yaml").write_text("version: 1\nregistries: {solo: {profile: gtld}}")
    upload("Load a file…", tmp_path / "solo.yaml")
    console.confirm("Load")
    expect(console.card("Tickets on br")).to_have_count(0)
    upload("Restore a file…", tmp_path / "solo.yaml")
    expect(console.card("Snapshot")).to_contain_text("not a snapshot")
    upload("Restore a file…", tmp_path / "saved.json")
    console.confirm("Restore")
    expect(console.page.locator("#now")).to_have_text("2026-01-08 12:00:00 UTC")
    console.press("Reset")
    console.confirm("Reset")
    expect(console.page.locator("#now")).to_have_text("2026-01-05 12:00:00 UTC")


def test_lists_are_paged_and_searched(console, server):
    server.do("add_objects", domains=[f"shop{number}.example" for number in range(60)])
    console.go("zones/gtld/net")
    expect(console.main.get_by_role("row", name="ns1.example.net. A 192.0.2.1")).to_be_visible()
    console.follow("Objects")
    console.press("Next")
    expect(console.main).to_contain_text("26\N{EN DASH}50 of 61")
    expect(console.main.get_by_role("button", name="Next")).to_be_focused()
    console.main.get_by_role("searchbox").fill("shop59")
    expect(console.main.locator("tbody a")).to_have_text(["shop59.example"])
    console.main.get_by_role("searchbox").fill("nowhere")
    expect(console.main).to_contain_text("Nothing matches")
