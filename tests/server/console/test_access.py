from playwright.sync_api import expect

from tests.support.server import Server


def test_the_page_asks_for_the_token_and_says_when_the_server_is_gone(open_console, tls_dir):
    with Server("--token", "open-sesame", tls_dir=tls_dir) as server:
        for path in ("/v1/info", "/openapi.json", "/missing", "/console"):
            assert server.request("GET", path).status == 401
        console = open_console(server)
        console.go("objects")
        console.page.get_by_label("Token", exact=True).fill("wrong")
        console.press("Unlock")
        expect(console.page.get_by_role("dialog")).to_contain_text("That token was refused")
        console.page.keyboard.type("open-sesame\n")
        expect(console.main).to_contain_text("example.net")
    expect(console.page.locator("#offline")).to_be_visible()
    expect(console.main).to_contain_text("example.net")
