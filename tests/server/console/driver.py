"""The console as a user works it."""

from playwright.sync_api import Error, expect

REPORT_VIOLATIONS = "addEventListener('securitypolicyviolation', (e) => console.error('CSP', e.violatedDirective))"
# It defines settled(), which waits until no request is under way and so nothing is about to be drawn.
COUNT_REQUESTS = """{
  const open = new Set();
  for (const [owner, name] of [[window, "fetch"], [Response.prototype, "json"]]) {
    const usual = owner[name];
    owner[name] = function (...given) {
      const promise = usual.apply(this, given).finally(() => open.delete(promise));
      open.add(promise);
      return promise;
    };
  }
  window.settled = async () => {
    do {
      await Promise.allSettled(open);
      await new Promise((resolve) => setTimeout(resolve));
    } while (open.size);
  };
}"""
# A blank page and an error page have no storage, and refuse to show it.
FORGET = "() => { if (location.protocol === 'http:') for (const each of [localStorage, sessionStorage]) each.clear() }"
IS_SIGNED_IN = "() => ['token', 'registrar'].some((key) => key in sessionStorage)"
# The first pulse may have begun before the server changed. Pulses run one at a time, so the second has not.
CATCH_UP = """async (patience) => {
  for (const _ of [1, 2]) {
    await new Promise((resolve, reject) => {
      addEventListener("tick", resolve, { once: true });
      setTimeout(() => reject(new Error("the console has no pulse")), patience);
      dispatchEvent(new Event("acted"));
    });
  }
}"""
# All that outlasts a view. Whatever else the console comes to remember must be put back here too.
START_AFRESH = """async () => {
  const { draft } = await import("/console/send/draft.js");
  const { mountPreferences } = await import("/console/preferences.js");
  for (const each of [localStorage, sessionStorage]) each.clear();
  Object.assign(draft, { registry: null, client: null, template: null, typed: {}, edited: null, created: [] });
  mountPreferences(document.getElementById("preferences"));
  document.getElementById("toasts").replaceChildren();
  for (const dialog of document.querySelectorAll("dialog")) dialog.remove();
}"""
# Playwright's goto may return while the last view is still on the page.
SHOW = """(address) => new Promise((resolve) => {
  if (new URL(address).href === location.href) resolve();
  addEventListener("hashchange", () => resolve(), { once: true });
  location.href = address;
}).then(settled)"""
PATIENCE_MS = 20_000  # only a failing test waits this long


class Console:
    def __init__(self, page):
        self.page, self.url, self.troubles = page, None, []
        self._is_loaded = self._is_left_over = False
        self.main = page.get_by_role("main")
        page.add_init_script(REPORT_VIOLATIONS)
        page.add_init_script(COUNT_REQUESTS)
        page.on("pageerror", lambda error: self.troubles.append(str(error)))
        page.on("console", self._logged)
        page.on("request", self._requested)

    def open(self, server):
        if server.control_url != self.url:
            self._unload()
        self.url = server.control_url
        self.page.set_viewport_size({"width": 1360, "height": 900})
        return self

    def leave(self, keep_for=None):
        """The next test finds no view, no draft, no token and no preferences.

        Loading the page costs as much as most tests do, so it stays if it is of the server `keep_for`.
        """
        if self._is_loaded and keep_for and keep_for.control_url == self.url and not self.page.evaluate(IS_SIGNED_IN):
            self.page.evaluate(SHOW, f"{self.url}/#/between-tests")
            self._is_left_over = True
        else:
            self._unload()

    def _unload(self):
        if self._is_loaded:
            self._is_loaded = self._is_left_over = False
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
        address = f"{self.url}/#/{path}"
        if self._is_left_over:
            self._is_left_over = False
            self.catch_up()
            self.page.evaluate(START_AFRESH)
        if self._is_loaded:
            self.page.evaluate(SHOW, address)
        else:
            self._is_loaded = True
            self.page.goto(address)
            self._settle()

    def catch_up(self):
        """Has the page read the clock and the registries now, as it would within a second."""
        self.page.evaluate(CATCH_UP, PATIENCE_MS)

    def follow(self, name):
        self.page.get_by_role("link", name=name, exact=True).first.click()
        self._settle()

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).click()
        self._settle()

    def _settle(self):
        """A click is lost if its target moves or is drawn again between the press and the release."""
        try:
            self.page.evaluate("window.settled?.()")
        except Error as error:
            if "navigation" not in error.message:  # Signing out loads the page anew.
                raise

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
