"""A launch, in a browser."""

from playwright.sync_api import expect

from tests.support.domains import Registrar
from tests.support.launch import CLAIMS, LANDRUSH, SUNRISE, apply


def load(server, *phases, **keys):
    gtld = {"phases": list(phases), "contacts": ["jd1234"], "hosts": ["ns1.a.invalid", "ns2.a.invalid"]}
    gtld |= {"zones": ["example"]}
    clock = {"start": "2026-01-05T12:00:00Z"}
    server.do("load_scenario", scenario={"version": 1, "clock": clock, "registries": {"gtld": gtld | keys}})


def statuses(server):
    return [each["status"] for each in server.get("/v1/registries/gtld/applications")["items"]]


def test_a_whole_launch(console, server):
    claims = [{"label": "brand", "validators": ["local"]}]
    load(server, SUNRISE, CLAIMS, claims=claims, tokens=[{"token": "<won>", "name": "nic.example"}])
    console.go("launch")
    calendar, marks = console.card("Calendar"), console.card("Issue a mark")
    expect(calendar.locator("[aria-current]")).to_contain_text("sunrise")
    marks.get_by_label("Labels").fill("acme")
    marks.get_by_label("Not after").fill("-1d")
    console.press("Issue")
    console.follow("Use it in a create")
    console.send(2306)
    expect(console.card("Reply")).to_contain_text("expired at 2026-01-04")
    mark = console.main.locator("input[name=mark]").input_value()
    console.choose(Registrar="ClientY", Template="domain create (signed mark, with a fee)")
    expect(console.main.locator("input[name=mark]")).to_have_value(mark)
    console.choose(Template="domain check")
    console.choose(Template="domain create (signed mark)")  # This has a new mark.
    console.send(1001)
    console.follow("Open acme.example")
    console.expect_state("Applied for")
    console.follow("Create")
    console.choose(Registrar="ClientX")
    console.send(1001)

    console.go("desk")
    console.press("Validate as operator: APP-1")
    console.follow("APP-1")
    console.expect_state("Validated")
    console.go("launch")
    console.press("To the end of this phase")
    expect(calendar.locator("[aria-current]")).to_contain_text("claims")
    expect(console.card("Open applications")).to_contain_text("waits for the operator's award")
    console.press("Award as operator: APP-2")
    expect(console.card("Open applications")).to_contain_text("No open applications")
    assert statuses(server) == ["rejected", "allocated"]
    console.go("objects/gtld/domains/acme.example")
    expect(console.card("Earlier requests for this name").locator(".badge")).to_have_text(["rejected", "allocated"])
    console.follow("Application APP-1")
    expect(console.card("What became of it")).to_contain_text("allocated to another application")

    console.go("launch")
    console.follow("brand")
    console.send(1000)
    expect(console.card("Reply")).to_contain_text("claimKey")
    console.follow("Open brand.example")
    console.follow("Create")
    console.send(1000)
    console.go("launch")
    console.press("Go to the start of open")
    expect(calendar).to_contain_text("The phase is open, with no end.")
    console.go("objects/gtld/tokens")
    console.follow("Use it")
    console.send(1000)
    console.go("objects/gtld/tokens")
    expect(console.main.get_by_role("table")).to_contain_text("2026-05-05 12:00:00 by Client")
    names = [each["name"] for each in server.get("/v1/registries/gtld/domains")["items"]]
    assert names == ["acme.example", "brand.example", "nic.example"]


def test_applications_in_a_custom_phase_after_a_quiet_period(console, server):
    load(server, LANDRUSH | {"phase": "custom", "name": "<early>", "from": "+1d"})
    console.go("launch")
    expect(console.card("Calendar")).to_contain_text("A quiet period")
    console.press("To the next phase")
    expect(console.card("Calendar")).to_contain_text("The phase is custom (<early>)")
    console.go("objects/gtld/domains/shop.example")
    console.follow("Create")
    console.send(1001)
    console.choose(Registrar="ClientY")
    console.send(1001)
    for verb in ("update", "info", "delete"):
        console.choose(Template=f"application {verb}")
        with console.page.expect_response("**/send_command") as sent:
            console.press("Send")
        assert sent.value.json()["result"] == 1000
    console.go("objects/gtld/applications")
    row = ["APP-1", "shop.example", "pendingValidation", "custom (<early>)", "ClientX"]
    expect(console.main.get_by_role("cell")).to_have_text(row)
    console.follow("APP-1")
    console.press("Reject as operator: APP-1")
    console.expect_state("Rejected")
    expect(console.main.get_by_role("link", name="Withdraw")).to_have_count(0)


def test_the_routes_of_a_launch(server):
    path = "/v1/registries/gtld"
    rules = {"name": None, "until": None, "applications": False, "marks": False, "notices": False}
    assert server.get(path)["phases"] == [rules | {"phase": "open", "from": None}]
    load(server, LANDRUSH, claims=["ação"])
    start, end = "2026-01-05T12:00:00Z", "2026-02-04T12:00:00Z"
    assert server.get(path)["phases"] == [
        rules | {"phase": "landrush", "from": start, "until": end, "applications": True},
        rules | {"phase": "open", "from": end},
    ]
    claim = {"id": "xn--ao-siap", "unicode_name": "ação", "validators": ["tmch"]}
    assert server.get(f"{path}/claims")["items"] == [claim] == [server.get(f"{path}/claims/XN--AO-SIAP")]
    assert server.request("GET", f"{path}/claims/other").status == 404

    keys = [apply(Registrar(server, client)) for client in ("ClientX", "ClientY", "ClientZ")]
    server.do("review", kind="application", id=keys.pop(1), approve=False)
    (contest,) = server.get(f"{path}/contests")["items"]
    assert (contest["id"], [each["id"] for each in contest["applications"]]) == ("shop.example", keys)
    assert server.get(f"{path}/contests/other.example")["applications"] == []
