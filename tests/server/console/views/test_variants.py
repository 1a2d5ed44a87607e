"""A domain's variants, and a registrar's limits, in the console."""

from playwright.sync_api import expect

from tests.registry.domains.test_variants import ACCENTS, with_table


def test_a_domain_links_to_its_variants(server, console):
    registry = with_table(ACCENTS) | {"domains": ["cafe.example", "café.example"]}
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": registry}})
    console.go("objects/gtld/domains/cafe.example")
    console.fact("Variants").get_by_role("link").click()
    expect(console.fact("Variants")).to_have_text("cafe.example")


def test_a_registrars_balance_is_unset(server, console):
    server.do("change_object", kind="registrar", id="ClientX", balance=5)
    console.go("desk")
    card = console.card("Change or delete an object")
    card.get_by_role("combobox", name="What to change").select_option("registrar")
    card.get_by_text("Change it").click()
    card.locator("input[name=id]").fill("ClientX")
    card.locator("select[name=unset]").select_option("balance")
    console.press("Change", card)
    expect(console.page.get_by_text("ClientX was changed.")).to_be_visible()
    assert server.get("/v1/registries/gtld/registrars/ClientX")["balance"] is None
