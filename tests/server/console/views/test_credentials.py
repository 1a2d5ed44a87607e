"""Long passwords, user agents, tokens and secure authInfo, in a browser."""

from playwright.sync_api import expect


def test_the_console_works_with_modern_credentials(console, server):
    gtld = {
        "registrars": [{"id": "ClientX", "password": "a password of more than sixteen characters"}],
        "contacts": ["jd1234"],
        "hosts": ["ns1.a.invalid", "ns2.a.invalid"],
        "tokens": [{"token": "<b>won</b>", "name": "nic.example"}],
        "policy": {"secure_auth_info": True},
    }
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": gtld}})
    agent = "<loginSec:userAgent><loginSec:app>Shop 2</loginSec:app></loginSec:userAgent>"
    server.connect().login(extension=f"<loginSec:loginSec>{agent}</loginSec:loginSec>").expect(2200)
    console.go(f"traffic?entry={server.get('/v1/journal')['items'][-1]['id']}")
    expect(console.main).to_contain_text("User agent: Shop 2")

    console.go("objects/gtld/tokens")
    expect(console.main.locator("tbody td")).to_have_text(["nic.example", "<b>won</b>", "unused", "Use it"])

    console.go("send?template=domain create")
    console.send(1000, name="shop.example")
