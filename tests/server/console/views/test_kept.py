"""Kept data and plain objects in the console."""

from playwright.sync_api import expect

REGISTRY = {
    "keeps": [{"namespace": "urn:example:extra-1.0", "kind": "contact"}],
    "plain_objects": ["urn:example:nsgroup-1.1"],
    "contacts": [{"id": "ana", "kept": {"extra": {"vat": "<b>1</b>"}}}],
    "objects": [{"kind": "nsgroup", "id": "Main", "data": {"ns": ["a.invalid", "b.invalid"]}}],
}


def test_they_are_shown_as_text_and_have_templates(server, console):
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": REGISTRY}})
    console.go("objects/gtld/contacts/ana")
    expect(console.fact("Kept")).to_have_text("extra / vat: <b>1</b>")
    console.go("objects/gtld/nsgroups")
    console.follow("Main")
    expect(console.fact("Data")).to_contain_text("ns: b.invalid")
    console.follow("Delete")
    console.send(1000)
    assert server.get("/v1/registries/gtld/nsgroups")["items"] == []
