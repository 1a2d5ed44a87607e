"""A trainer stops what a scenario would do by itself."""

from playwright.sync_api import expect


def test_a_step_is_read_and_skipped_and_one_fault_is_disarmed(console, server):
    server.do("load_scenario", name="lame-delegation")
    for effect in ("lose_response", "wrong_cltrid"):
        server.do("add_fault", effect=effect, when="domain:renew")
    console.go("timeline")
    script = console.card("The scenario's script")
    expect(script).to_contain_text("host ns1.example.net")
    expect(script).to_contain_text("10s after domain:create with result 1001")
    console.press("Skip: step 0")
    expect(script.locator(".badge")).to_have_text("skipped")
    assert [step["state"] for step in server.get("/v1/timeline")["items"]] == ["skipped"]

    console.follow("Operator's desk")
    console.press("Disarm: fault 1")
    expect(console.card("Faults").locator("td .badge")).to_have_text(["wrong_cltrid"])
