"""A file reads in the console as it does on the command line."""

import pytest
from playwright.sync_api import expect

from simulator.documents.reading import decoded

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
        assert decoded(content).removeprefix("\ufeff") == SCENARIO
        upload(console, name, content)
        console.confirm("Load")
        expect(console.page.locator("#toasts")).to_have_text(f"{name} was loaded.")
        assert server.get("/v1/registries/gtld/contacts/joao")["name"] == NAME, name


def test_what_is_not_text_is_refused(console):
    console.go("desk")
    for name, content in NOT_TEXT.items():
        with pytest.raises(UnicodeDecodeError):
            decoded(content)
        upload(console, name, content)
        expect(console.card("Scenario").get_by_role("alert")).to_contain_text(f"{name}: some of its bytes are not text")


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


def test_a_bad_table_changes_nothing(console, server):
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
