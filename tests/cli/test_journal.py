import json
import subprocess

import pytest

from simulator.cli import journal
from tests.support import frames
from tests.support.domains import Registrar
from tests.support.server import EPPSIM, PATIENCE_SECONDS, environment, wait_for


def check(server, name):
    Registrar(server, name=name).run("check")


def follow(eppsim, monkeypatch, steps, *options):
    """Each step happens between two requests. After the last comes Ctrl-C."""
    waiting = iter(steps)

    def pause(seconds):
        if (step := next(waiting, None)) is None:
            raise KeyboardInterrupt
        step()

    monkeypatch.setattr(journal.time, "sleep", pause)
    result = eppsim("journal", "--follow", "--json", "--command", "domain:check", *options)
    assert result.exit_code == 0, result.output
    return [json.loads(line)["object"] for line in result.stdout.splitlines()]


def test_lines(server, eppsim, monkeypatch):
    monkeypatch.setattr(journal, "_PAGE", 2)
    server.do("add_fault", effect="result", code=2400, when="domain:check")
    check(server, "a.example")
    assert eppsim("journal").stdout.splitlines() == [
        "2026-01-05 12:00:00  gtld #1 -  connect -> greeting",
        "2026-01-05 12:00:00  gtld #1 ClientX  login ClientX -> 1000",
        "2026-01-05 12:00:00  gtld #1 ClientX  domain:check a.example -> 2400 [fault: result]",
    ]


def test_follow_misses_nothing_across_resets(server, eppsim, monkeypatch):
    def three_quick_tests():
        for name in ("b.example", "c.example", "d.example"):
            check(server, name)
            server.do("reset")

    check(server, "a.example")
    seen = follow(eppsim, monkeypatch, [three_quick_tests, lambda: check(server, "e.example")])
    assert seen == [f"{letter}.example" for letter in "abcde"]


def test_follow_outlasts_a_scenario_without_its_registry(server, eppsim, monkeypatch):
    steps = [
        lambda: server.do("load_scenario", scenario={"version": 1, "registries": {"br": {}}}),
        lambda: server.do("load_scenario", name="default"),
        lambda: check(server, "a.example"),
    ]
    assert follow(eppsim, monkeypatch, steps, "--registry", "gtld") == ["a.example"]


def test_a_wrong_filter_ends_the_command(eppsim):
    result = eppsim("journal", "--follow", "--registry", "mars")
    assert (result.exit_code, "unknown registry" in result.stderr) == (1, True)


def test_dropped_entries_are_mentioned(server, eppsim):
    client = server.connect()
    for _ in range(20):
        client.send(b"?" * 1_000_000)
    assert "entries have left the journal" in eppsim("journal").stderr


@pytest.mark.parametrize("options", [[], ["--frames"], ["--json"]])
def test_a_clients_text_is_inert_and_its_password_hidden(server, eppsim, options):
    client = server.connect()
    client.send(frames.login("a\x9b2J\u202e", "Zq7xK9wv" * 3, [frames.NAMESPACES["domain"]])).expect(2001)
    client.send(b"\x1b]0;title\x07\x1b[2J\x7f<pw>Zq7xK9wv</pw>").expect(2001)
    for text in (eppsim("journal", *options).stdout, wait_for(server.output, "the server's lines")):
        assert "2J" in text
        assert all(line.isprintable() for line in text.split("\n"))
        assert "Zq7x" not in text


def test_a_terminal_that_lacks_a_character(server):
    check(server, "пример.example")
    variables = environment(EPPSIM_CONTROL_URL=server.control_url, PYTHONIOENCODING="latin-1")
    command = [*EPPSIM, "journal", "--name", "*.example"]
    assert rb"domain:check \u043f" in subprocess.check_output(command, env=variables, timeout=PATIENCE_SECONDS)
