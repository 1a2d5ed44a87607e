import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.server.console.driver import PATIENCE_MS, Console
from tests.support import needs

BROWSERS = ["chromium-headless-shell", "chromium"]  # The first has the same engine, and takes less time.
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# These pages do too little to repay an optimizing compiler, or processes of their own.
FRUGAL = ["--js-flags=--max-opt=1 --single-threaded", "--single-process"]
PROMPT = ["--disable-frame-rate-limit"]  # Each click first waits for two frames.
# The headless shell would otherwise round each letter to whole pixels, and so measure text unlike the full browser.
TRUE_TEXT = ["--font-render-hinting=none"]


@pytest.fixture(scope="package")
def shared_console():
    """One tab for all tests, because a new one costs more than most tests do.

    It is not for the whole session: Playwright keeps an event loop running, which other tests would trip over.
    """
    program = next(filter(None, map(shutil.which, BROWSERS)), None) or needs.missing("chromium is not on PATH")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(
            executable_path=program, args=OFFLINE + FRUGAL + PROMPT + TRUE_TEXT
        ).new_page()
        page.set_default_timeout(PATIENCE_MS)
        yield Console(page)


@pytest.fixture
def open_console(shared_console, shared_server, request):
    """Any page error, violation of the content security policy or request to another origin fails the test."""
    failures = request.session.testsfailed
    yield shared_console.open
    shared_console.leave(shared_server if request.session.testsfailed == failures else None)
    troubles, shared_console.troubles = shared_console.troubles, []
    assert troubles == []


@pytest.fixture
def console(server, open_console):
    return open_console(server)
