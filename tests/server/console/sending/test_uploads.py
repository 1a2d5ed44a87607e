"""A file reads in the console as it does on the command line."""

import json
import re

from playwright.sync_api import expect

NAME = "João d\N{RIGHT SINGLE QUOTATION MARK}Ávila"
SCENARIO = f"version: 1\nregistries:\n  gtld:\n    contacts: [{{id: joao, name: {NAME}}}]\n"
UNICODE = ["utf-8", "utf-16-le", "utf-16-be"]
FILES = {
    **{encoding: SCENARIO.encode(encoding) for encoding in [*UNICODE, "cp1252"]},
    **{f"marked {encoding}": f"\ufeff{SCENARIO}".encode(encoding) for encoding in [*UNICODE, "utf-32-le", "utf-32-be"]},
}
NOT_TEXT = {
    "mixed": SCENARIO.encode() + b"# \xe3\n",
    "undefined": SCENARIO.encode("cp1252") + b"# \x81\n",
    "cut": SCENARIO.encode("utf-16")[:-1],
}


def upload(console, name, content):
    with console.page.expect_file_chooser() as chooser:
        console.press("Load a file…")
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def test_each_encoding_loads(console, server):
    console.go("desk")
    for name, content in FILES.items():
        upload(console, name, content)
        console.confirm("Load")
        expect(console.page.locator("#toasts")).to_have_text(f"{name} was loaded.")
        expect(console.card("Tickets on br")).to_have_count(0)  # A click is lost if the page is drawn again under it.
        assert server.get("/v1/registries/gtld/contacts/joao")["name"] == NAME, name


def test_what_is_not_text_is_refused(console):
    console.go("desk")
    for name, content in NOT_TEXT.items():
        upload(console, name, content)
        console.confirm("Load")
        expect(console.card("Scenario").get_by_role("alert")).to_contain_text(re.compile(f"{name}:.*not text"))


def test_a_guessed_encoding_is_named_and_can_be_stated(console, server):
    console.go("desk")
    content = "domain\nčaj.cz\n".encode("cp1250")
    upload(console, "czech.csv", content)
    console.confirm("Load")
    expect(console.card("Tickets on br")).to_have_count(0)
    expect(console.card("Scenario")).to_contain_text("Windows-1252")
    console.main.get_by_label("Encoding of the file").fill("cp1250")
    upload(console, "czech.csv", content)
    console.confirm("Load")
    expect(console.card("Scenario")).not_to_contain_text("Windows-1252")
    assert server.get("/v1/registries/gtld/domains")["items"][0]["unicode_name"] == "čaj.cz"


def test_a_portfolio_goes_in_and_comes_out(console, server):
    console.go("desk")
    upload(console, "mine.csv", "Domínio;Preço\nbücher.de;9,90\n".encode("cp1252"))
    console.confirm("Load")
    expect(console.card("Tickets on br")).to_have_count(0)  # The page is drawn again for the one registry that is left.
    expect(console.card("Scenario")).to_contain_text("mine.csv: ignored the columns: Preço")
    console.go("objects/gtld/domains")
    with console.page.expect_download() as saved:
        console.press("Export all as CSV")
    assert saved.value.suggested_filename == "gtld-domains.csv"
    assert saved.value.path().read_text().splitlines()[1].startswith("xn--bcher-kva.de,ClientX,")


def test_a_bad_table_changes_nothing_and_a_snapshot_loads(console, server):
    def load(name, content):
        upload(console, name, content)
        console.confirm("Load")

    console.go("desk")
    errors = console.card("Scenario").get_by_role("alert").get_by_role("listitem")
    load("bad.csv", b"domain,expires\na.com,2027-13-45\nb.com,2027-14-46\n")
    expect(errors).to_contain_text(["bad.csv:2: expires", "bad.csv:3: expires"])
    expect(errors.first).not_to_contain_text("bad.csv: bad.csv")
    load("titles.csv", b"domain,expires\n")
    expect(errors).to_have_text(["titles.csv: lists no domains, so nothing was replaced"])
    assert server.get("/v1/registries/gtld/domains/example.net")

    saved = json.dumps(server.get("/v1/snapshot")).encode()
    server.do("advance_clock", by="3d")
    load("saved.json", saved)
    expect(console.page.locator("#toasts")).to_have_text("saved.json was loaded.")
    assert server.get("/v1/clock")["now"] == "2026-01-05T12:00:00Z"
