import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.server.console.driver import Console
from tests.support import needs

PATIENCE_MS = 20_000  # only a failing test waits this long
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="package")
def browser():
    """Not for the whole session: Playwright keeps an event loop running, which other tests would trip over."""
    program = shutil.which("chromium") or needs.missing("chromium is not on PATH")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def open_console(browser):
    """Any page error, violation of the content security policy or request to another origin fails the test."""
    context = browser.new_context(viewport={"width": 1360, "height": 900})
    context.set_default_timeout(PATIENCE_MS)
    opened = []

    def open_for(server):
        opened.append(Console(context.new_page(), server.control_url))
        return opened[-1]

    yield open_for
    context.close()
    assert [trouble for console in opened for trouble in console.troubles] == []


@pytest.fixture
def console(server, open_console):
    return open_console(server)
