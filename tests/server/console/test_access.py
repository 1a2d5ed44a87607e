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


def test_a_registrar_signs_in_and_gets_only_the_views_that_work(open_console, tls_dir):
    def sign_in(password):
        console.page.get_by_label("Registrar id").fill("ClientY")
        console.page.get_by_label("EPP password").fill(password)
        console.press("Sign in")

    with Server("--token", "open-sesame", "--registrar-access", tls_dir=tls_dir) as server:
        password = server.get("/v1/registries/gtld/registrars/ClientY")["password"]
        server.do("add_objects", registry="gtld", domains=[{"name": "rival.example", "sponsor": "ClientX"}])
        console = open_console(server)
        console.go()
        sign_in("wrong")
        expect(console.page.get_by_role("dialog")).to_contain_text("That id and password were refused")
        sign_in(password)
        expect(console.page.get_by_label("Clock")).to_contain_text("Signed in as ClientY")
        views = console.page.get_by_role("navigation", name="Views").get_by_role("link")
        expect(views).to_have_text(["Overview", "Objects", "Traffic", "Send a command"])
        expect(console.page.get_by_role("button")).to_have_text(["Skip to the content", "CA file", "Sign out"])
        with console.page.expect_download() as saved:
            console.press("CA file")
        assert saved.value.path().read_text().startswith("-----BEGIN CERTIFICATE")
        expect(console.card("Expectations and advice")).to_contain_text("Nothing to report")

        console.follow("Send a command")
        console.choose(Template="contact create")
        expect(console.main.get_by_role("combobox", name="Registrar").get_by_role("option")).to_have_text(["ClientY"])
        console.send(1000)
        console.choose(Template="domain create")
        console.send(1000, name="mine.example")
        console.follow("Open mine.example")
        expect(console.fact("Sponsor")).to_have_text("ClientY")
        expect(console.main.get_by_role("button")).to_have_count(0)
        for path, text in {
            "objects/gtld/domains": "mine.example",
            "objects/gtld/domains/rival.example": "Not one of yours",
            "objects/br/domains/padaria.com.br": "Not one of yours",
            "traffic": "domain:create",
            "desk": "There is no such page",
        }.items():
            console.go(path)
            expect(console.main).to_contain_text(text)
            expect(console.main).not_to_contain_text("Loading")
            expect(console.main).not_to_contain_text("ClientX")
            expect(console.main.get_by_role("alert")).to_have_count(0)

        console.press("Sign out")
        console.page.get_by_label("Token", exact=True).fill("open-sesame")
        console.press("Unlock")
        expect(views.last).to_have_text("Operator's desk")
