"""The console as a user works it."""

from playwright.sync_api import expect

REPORT_VIOLATIONS = "addEventListener('securitypolicyviolation', (e) => console.error('CSP', e.violatedDirective))"
# A blank page and an error page have no storage, and refuse to show it.
FORGET = "() => { if (location.protocol === 'http:') for (const each of [localStorage, sessionStorage]) each.clear() }"


class Console:
    def __init__(self, page):
        self.page, self.url, self.troubles = page, None, []
        self.main = page.get_by_role("main")
        page.add_init_script(REPORT_VIOLATIONS)
        page.on("pageerror", lambda error: self.troubles.append(str(error)))
        page.on("console", self._logged)
        page.on("request", self._requested)

    def open(self, server):
        self.url, self.troubles = server.control_url, []
        self.page.set_viewport_size({"width": 1360, "height": 900})
        return self

    def leave(self):
        """The next test finds a blank page, no token and no preferences."""
        self.page.evaluate(FORGET)
        self.page.goto("about:blank")

    def _logged(self, message):
        is_refusal = message.text.startswith("Failed to load resource") and "/console/" not in message.location["url"]
        if message.type == "error" and not is_refusal:
            self.troubles.append(message.text)

    def _requested(self, request):
        if not request.url.removeprefix("blob:").startswith(self.url):
            self.troubles.append(request.url)
        if request.method == "POST" and request.headers.get("content-type") != "application/json":
            self.troubles.append(f"{request.url} was not sent as JSON")

    def go(self, path=""):
        self.page.goto(f"{self.url}/#/{path}")

    def follow(self, name):
        self.page.get_by_role("link", name=name, exact=True).first.click()

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).click()

    def confirm(self, verb):
        self.press(verb, self.page.get_by_role("dialog"))

    def card(self, title):
        return self.page.get_by_role("region", name=title, exact=True)

    def choose(self, **menus):
        """On "Send a command"."""
        ready = expect(self.page.get_by_role("button", name="Send", exact=True)).to_be_enabled
        ready()
        for label, value in menus.items():
            self.main.get_by_role("combobox", name=label).select_option(value)
            ready()

    def send(self, code, **blanks):
        self.choose()
        for name, value in blanks.items():
            self.main.locator(f"input[name={name}]").fill(value)
        self.press("Send")
        expect(self.card("Reply").locator(".notice strong").last).to_contain_text(str(code))

    def search_traffic(self, text):
        self.go("traffic")
        self.main.get_by_role("searchbox", name="Search by object").fill(text)

    def expect_state(self, state):
        expect(self.main.locator(".diagram [aria-current]")).to_have_text(state)

    def fact(self, label):
        return self.main.locator(f"dt:text-is('{label}') + dd")
