"""Ids as people write them: in addresses, searches and templates."""

import pytest
from playwright.sync_api import expect

from tests.support import br

NUMBER = "0.0.0.0.6.4.9.7.0.2.4.4.e164.arpa"


@pytest.mark.parametrize(
    ("path", "key"), [("gtld/domains/español.com", "xn--espaol-zwa.com"), ("enum/numbers/+442079460000", NUMBER)]
)
def test_a_page_under_another_spelling_acts_on_the_object(console, path, key):
    for label in ("Create", "Info", "Renew"):
        console.go(f"objects/{path}")
        console.follow(label)
        console.send(1000)
    console.go(f"objects/{path}")
    expect(console.card("History").get_by_role("listitem")).to_have_count(3)
    console.main.get_by_text("What RDAP publishes").click()
    expect(console.main.get_by_role("group", name="RDAP")).to_contain_text(f'"ldhName": "{key}"')


def test_other_typed_addresses(console, server):
    server.do("queue_message", text="Good morning")
    for path, text in {"registrars/ClientY": "ClientY", "messages/1": "Good morning"}.items():
        console.go(f"objects/gtld/{path}")
        expect(console.main.locator("tbody tr")).to_contain_text([text])
    console.go(f"objects/br/organizations/{br.COMPANY}")
    expect(console.fact("Sponsor")).to_have_text("ClientX")


def test_an_idn_is_created_from_its_template(console, server):
    console.go("send")
    console.choose(Template="domain create (an IDN)")
    console.send(1000)
    console.choose(Template="domain info")
    console.send(1000)
    expect(console.card("Reply")).to_contain_text("panadería")
    console.choose(Template="domain create (an IDN)")
    console.send(1000, name="straße.example", table="de")
    assert server.get("/v1/registries/gtld/domains/xn--strae-oqa.example")["idn_table"] == "de"


def test_templates_follow_the_id_that_br_assigns(console):
    console.go("send?registry=br&template=contact create")
    console.send(1000)
    for verb in ("info", "update"):
        console.choose(Template=f"contact {verb}")
        console.send(1000)


def test_an_id_is_not_a_glob(console, server):
    ids = ["a*b", "a?b", "a[x]b", "axb"]
    server.do("add_objects", contacts=ids)
    client = server.client()
    for each in ids:
        client.run("contact:info", f"<contact:id>{each}</contact:id>").expect(1000)
    for each in ids:
        console.go("objects/gtld/contacts")
        console.follow(each)
        expect(console.main.locator(".entry")).to_have_count(1)
        expect(console.main.locator(".entry")).to_contain_text(each)
        console.search_traffic(each)
        expect(console.main.locator(".entry")).to_have_count(1)
        expect(console.main.locator(".entry")).to_contain_text(each)


@pytest.mark.parametrize(
    ("registry", "kind", "typed", "key"),
    [("gtld", "domains", "español.com", "xn--espaol-zwa.com"), ("enum", "numbers", "+44 20 7946 0000", NUMBER)],
)
def test_searches_take_unicode_and_telephone_forms(console, server, registry, kind, typed, key):
    server.do("add_objects", registry=registry, **{kind: [typed]})
    server.client(registry=registry).run("domain:info", f"<domain:name>{key}</domain:name>").expect(1000)
    console.search_traffic(typed)
    expect(console.main.locator(".entry")).to_have_count(1)
    expect(console.main.locator(".entry")).to_contain_text(key)
    console.go(f"objects/{registry}/{kind}")
    with console.page.expect_response(lambda response: "q=" in response.url) as found:
        console.main.get_by_role("searchbox").fill(typed)
    assert [each["id"] for each in found.value.json()["items"]] == [key]
