"""Balances, prices and the statement, in a browser."""

from playwright.sync_api import expect

from tests.support.domains import Registrar

GOLD = {"create": "500.00", "renew": "450.00", "transfer": "400.00", "restore": "90.00", "class": "<b>gold</b>"}


def load(server, registrars=(), **settings):
    gtld = {"registrars": list(registrars), "contacts": ["jd1234"], "hosts": ["ns1.a.invalid", "ns2.a.invalid"]}
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": gtld | settings}})


def cells(card, row):
    return card.locator("tbody tr").nth(row).get_by_role("cell")


def amounts(server):
    return [each["amount"] for each in server.get("/v1/registries/gtld/transactions")["items"]]


def test_a_deposit_shows_in_the_balance_and_the_statement(console, server):
    load(server, [{"id": "ClientY"}, {"id": "ClientX", "balance": "10.00", "low_balance": "9.50"}])
    Registrar(server).create().expect(1000)
    console.go("objects/gtld/registrars")
    console.follow("0.00 USD")
    balances, form, statement = map(console.card, ["Balances", "Deposit", "Statement"])
    expect(cells(balances, 0)).to_have_text(["ClientY", "no limit", "", ""])
    expect(cells(balances, 1)).to_have_text(["ClientX", "no funds0.00 USD", "0.00", "9.50"])
    trid = server.get("/v1/registries/gtld/transactions")["items"][0]["svTRID"]
    charge = ["create shop.example", "-10.00", "0.00", "ClientX", "2026-01-05 12:00:00", trid]
    expect(cells(statement, 0)).to_have_text(charge)

    def deposit(amount):
        form.get_by_label("Amount").fill(amount)
        console.press("Deposit")

    deposit("1.005")
    expect(form.get_by_role("alert")).to_contain_text("too many decimals")
    expect(form.get_by_label("Amount")).to_be_focused()
    deposit("9.5")
    expect(cells(balances, 1).nth(1)).to_have_text("low9.50 USD")
    deposit("999999999999.99")
    expect(cells(balances, 1).nth(1)).to_have_text("1000000000009.49 USD")
    expect(cells(statement, 0)).to_contain_text(["deposit", "+999999999999.99", "1000000000009.49"])

    for _ in range(23):
        server.do("deposit", client="ClientX", amount="-0.10")
    console.page.reload()
    console.press("Next", statement)
    expect(statement.get_by_role("cell")).to_have_text(charge)
    statement.get_by_role("combobox", name="Registrar").select_option("ClientY")
    expect(statement).to_contain_text("Nothing matches")


def test_prices_are_shown_and_changed_to_the_last_digit(console, server):
    premium = {f"name{number}.net": {"create": "70.00"} for number in range(10, 22)}
    load(server, prices={"zones": {"net": {"renew": "12.00"}}, "premium": premium})
    console.go("billing")
    prices, names = console.card("Prices"), console.card("Premium names")
    expect(cells(prices, 0)).to_have_text(["net", "10.00", "12.00", "10.00", "40.00"])
    console.press("Next", names)
    expect(names.get_by_role("link")).to_have_text(["name20.net", "name21.net"])
    names.get_by_role("searchbox").fill("NAME13")
    expect(names.locator("tbody td")).to_have_text(
        ["name13.net", "premium", "70.00", "12.00", "10.00", "40.00", "Remove"]
    )

    console.main.get_by_text("Change prices", exact=True).click()
    form = console.main.get_by_role("form", name="Set prices")
    form.get_by_label("Create").fill("8.10")
    form.get_by_label("Premium").fill('{"name13.net": {"create": 1.0000000000000000001}}')
    console.press("Set prices")
    expect(form.get_by_role("alert")).to_contain_text("1.0000000000000000001")
    form.get_by_label("Premium").fill('{"name13.net": null}')
    console.press("Set prices")
    expect(names).to_contain_text("No premium name matches")
    expect(cells(prices, 1)).to_have_text(["Other zones", "8.10", "10.00", "10.00", "40.00"])


def test_a_premium_name_is_bought_from_its_page(console, server):
    load(server, prices={"currency": "EUR", "premium": {"gold.example": GOLD}}, policy={"transfer_grace": "0s"})
    console.go("billing")
    console.follow("gold.example")
    expect(console.card("Premium price")).to_contain_text("<b>gold</b>")
    expect(console.card("Premium price").get_by_role("cell")).to_have_text(["500.00", "450.00", "400.00", "90.00"])
    console.follow("Create")
    console.choose()
    expect(console.main.locator("input[name=fee]")).to_have_value("500.00")
    server.do("set_prices", premium={"gold.example": {"create": "510.00"}})
    console.send(1000)
    console.choose(Template="domain check (with fees)")
    console.send(1000)
    expect(console.card("Reply")).to_contain_text("450.00")
    console.choose(Template="domain renew (with a fee)")
    console.send(2004, fee="449.99")
    console.send(1000, fee="450.00")
    console.choose(Registrar="ClientY", Template="domain transfer request (with a fee)")
    console.send(1001)
    server.do("review", id="gold.example", approve=True)
    Registrar(server, "ClientY", "gold.example").delete().expect(1001)
    console.follow("Open gold.example")
    console.follow("Restore")
    console.send(1000)
    assert amounts(server) == ["-510.00", "-450.00", "-400.00", "-90.00"]


def test_a_premium_idn_is_created_with_its_table_and_its_fee(console, server):
    load(server, prices={"premium": {"pão.example": GOLD}})
    console.go("objects/gtld/domains/pão.example")
    console.follow("Create")
    console.send(1000, table="pt")
    assert amounts(server) == ["-500.00"]


def test_no_fee_is_stated_to_a_registry_without_the_extension(console, server):
    load(server, prices={"premium": {"gold.example": GOLD}}, policy={"extensions": ["rgp-1.0"]})
    console.go("objects/gtld/domains/gold.example")
    console.follow("Create")
    console.send(1000)
    expect(console.main.get_by_role("combobox", name="Template")).not_to_contain_text("fee")
    assert amounts(server) == ["-500.00"]


def test_a_premium_price_is_set_and_removed_without_json(console, server):
    console.go("billing")
    console.main.get_by_text("Set a premium price", exact=True).click()
    form = console.main.get_by_role("form", name="Premium price")
    for label, text in {"Name": "gold.example", "Class": "gold", "Create": "-500", "Renew": "450.5"}.items():
        form.get_by_label(label).fill(text)
    console.press("Set the price")
    expect(form.get_by_role("alert")).to_contain_text("must not be negative")
    form.get_by_label("Create").fill("500.000")
    console.press("Set the price")
    expect(form.locator(".notice.warn")).to_contain_text("500.000")  # It could have meant half a million.
    row = console.card("Premium names").locator("tbody td")
    expect(row).to_have_text(["gold.example", "gold", "500.00", "450.50", "10.00", "40.00", "Remove"])
    console.press("Remove: the prices of gold.example")
    expect(row).to_have_count(0)
    assert server.get("/v1/registries/gtld")["prices"]["premium"] == {}
