"""An object's diagram and buttons, under policies other than the default."""

import pytest
from playwright.sync_api import expect

from tests.support import numbers

NAME = "<domain:name>old.example</domain:name>"
OVERPRINTED = """(diagram) => {
  const parts = [...diagram.querySelectorAll(".edge text, rect")];
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  return parts.flatMap((a, index) => parts.slice(index + 1)
    .filter((b) => meet(a.getBoundingClientRect(), b.getBoundingClientRect()))
    .map((b) => `${a.parentNode.textContent} / ${b.parentNode.textContent}`));
}"""

BROKEN_WORDS = r"""(element) => {
  const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT), range = new Range(), broken = [];
  while (texts.nextNode()) {
    for (const { 0: word, index } of texts.currentNode.data.matchAll(/[\w.]+/g)) {
      range.setStart(texts.currentNode, index);
      range.setEnd(texts.currentNode, index + word.length);
      if (range.getClientRects().length > 1) broken.push(word);
    }
  }
  return broken;
}"""


def load(server, registry, policy, **objects):
    server.do("load_scenario", scenario={"version": 1, "registries": {registry: {"policy": policy, **objects}}})


def labels(console):
    return console.main.locator(".diagram .edge text").all_text_contents()


def expect_buttons(console, *names):
    expect(console.main.locator(".heading .button")).to_have_text(list(names))


def use_projector(console):
    console.page.set_viewport_size({"width": 1024, "height": 768})
    console.page.get_by_role("combobox", name="Text").select_option(label="Projector")


@pytest.mark.parametrize(
    ("registry", "command", "path"),
    [
        ("gtld", "domain:*", "domains/new.example"),
        ("gtld", "host:*", "hosts/ns.example.invalid"),
        ("enum", "e164:*", f"numbers/{numbers.DN}"),
        ("enum", "number:create", f"numbers/{numbers.DN}"),
    ],
)
def test_a_create_under_review_has_its_state(console, server, registry, command, path):
    load(server, registry, {"review": [command]}, contacts=["ana"], hosts=["ns1.a.invalid", "ns2.a.invalid"])
    console.go(f"objects/{registry}/{path}")
    console.expect_state("Available")
    assert ("review" in labels(console)) == (command != "host:*")
    console.follow("Create")
    console.send(1001)
    console.go(f"objects/{registry}/{path}")
    console.expect_state("Pending create")
    expect_buttons(console, "Info")


@pytest.mark.parametrize(
    ("registry", "policy"),
    [
        ("gtld", {}),
        ("gtld", {"auto_renew": False}),
        ("gtld", {"auto_renew": False, "add_grace": "0d", "restore_report_limit": "0d"}),
        ("gtld", {"auto_renew": False, "redemption_period": "0d"}),
        ("br", {}),
    ],
)
def test_a_diagram_is_whole_and_legible_on_a_projector(console, server, registry, policy):
    if registry == "br":
        name, objects = "old.com.br", {"organizations": ["005.506.560/0001-36"]}
    else:
        name, objects = "old.example", {}
    load(server, registry, {"review": ["domain:*"], **policy}, domains=[name], **objects)
    server.client().run("domain:delete", f"<domain:name>{name}</domain:name>").expect(1001)
    console.go(f"objects/{registry}/domains/{name}")
    use_projector(console)
    console.expect_state("Under review")
    diagram = console.main.locator(".diagram")
    assert diagram.evaluate(OVERPRINTED) == []
    assert diagram.evaluate("({ parentNode: frame }) => frame.scrollWidth <= frame.clientWidth")
    assert ("or expiry" in labels(console)) == ("auto_renew" in policy)
    assert ("report" in labels(console)) == (registry == "gtld" and set(policy) <= {"auto_renew"})


def test_a_phone_shows_the_present_state_and_whole_words_under_a_compact_header(console, server):
    server.do("add_objects", registry="br", released=["antiga.com.br"])
    console.page.set_viewport_size({"width": 390, "height": 1200})
    console.go("objects/br/released/antiga.com.br")
    expect(console.main.locator(".diagram [aria-current] text")).to_be_in_viewport(ratio=0.99)
    assert console.main.bounding_box()["y"] < 200
    console.follow("Timeline")
    expect(console.main).to_contain_text("Registration expires")
    assert console.main.locator(".timeline").evaluate(BROKEN_WORDS) == []
    assert console.page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_restore_by_its_buttons(console, server):
    server.do("add_objects", domains=["old.example"])
    server.client().run("domain:delete", NAME).expect(1001)
    console.go("objects/gtld/domains/old.example")
    for label in ("Restore", "Report the restore"):
        expect_buttons(console, "Info", label)
        console.follow(label)
        console.send(1000)
        console.follow("Open old.example")
    console.expect_state("Registered")
    server.client().run("domain:delete", NAME).expect(1001)
    server.do("advance_clock", by="31d")
    console.expect_state("Pending delete")
    expect_buttons(console, "Info")


def test_a_number_in_redemption_cannot_be_restored(console, server):
    load(server, "enum", {"redemption_period": "30d"}, numbers=[numbers.NUMBER])
    console.go(f"objects/enum/numbers/{numbers.DN}")
    console.follow("Delete")
    console.send(1001)
    console.follow(f"Open {numbers.DN}")
    console.expect_state("Redemption")
    expect_buttons(console, "Info")
    expect(console.main.locator(".diagram")).not_to_contain_text("restore")
