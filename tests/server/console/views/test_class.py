"""The teacher's table."""

import pytest
from playwright.sync_api import expect

from tests.support.lesson import STUDENTS, work
from tests.support.server import Server


@pytest.fixture
def server(tls_dir):
    with Server("--token", "open-sesame", "--registrar-access", tls_dir=tls_dir) as own:
        yield own


def test_a_student_in_the_browser_passes_alone_and_is_reset(open_console, server):
    server.do("load_scenario", name="lesson")
    for client in STUDENTS[1:]:
        work(server, client, "renew" if client == "student10" else None)

    def send(template, code=1000, **blanks):
        console.choose(Template=template)
        console.send(code, **blanks)

    def change(content):
        console.main.get_by_role("textbox", name="Frame").fill(
            '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><update>'
            '<update xmlns="urn:ietf:params:xml:ns:domain-1.0">'
            f"<name>student01.example</name>{content}</update></update></command></epp>"
        )
        console.send(1000)

    console = open_console(server)
    console.go("send")
    console.page.get_by_label("Registrar id").fill("student01")
    console.page.get_by_label("EPP password").fill("Change-me-01")
    console.press("Sign in")
    send("domain check", name="student01.example")
    send("domain create", name="student01.example")
    send("host create", name="ns1.student01.example")
    send("domain renew", name="student01-old.example")
    send("session poll", 1301)
    send("session poll ack")
    change('<add><ns><hostObj>ns1.student01.example</hostObj></ns><status s="clientTransferProhibited"/></add>')
    change("<rem><ns><hostObj>ns1.example.net</hostObj><hostObj>ns2.example.net</hostObj></ns></rem>")

    console.follow("Overview")
    expect(console.card("Expectations and advice").locator(".badge")).to_have_text(["met"] * 5)

    console.page.evaluate("sessionStorage.clear(); sessionStorage.setItem('token', 'open-sesame')")
    console.page.reload()
    console.follow("Class")
    table = console.card("Who has done what")
    first, last = (table.get_by_role("row").filter(has_text=client) for client in ("student01", "student10"))
    expect(table).to_contain_text("9 of 10 passed")
    expect(first).to_contain_text("5 of 5")
    expect(last.locator(".badge")).to_have_text(["4 of 5", "met", "met", "met", "not met", "met"])
    expect(console.card("Tasks")).to_contain_text("Task 4 Renew ID-old.example, exactly once")
    console.press("Reset: student01")
    console.confirm("Reset")
    expect(first).to_contain_text("0 of 5")
    expect(table).to_contain_text("8 of 10 passed")
