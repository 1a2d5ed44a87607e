import os
import pty
import re
import subprocess

import pytest

from simulator.cli.demos import STORIES
from simulator.cli.demos.stage import Stage
from simulator.testing.control import Control, SimulatorError
from tests.support.processes import read_until
from tests.support.replies import Reply
from tests.support.server import EPPSIM, PATIENCE_SECONDS, environment

# What each story must say, given that it starts on 2026-01-05.
TOLD = {
    "life": ["registered until 2027-01-05", "until 2028-01-05", "redemptionPeriod", "completed on 2027-02-09"],
    "transfer": ["ClientX has until 2026-01-10", "clientRejected", "serverApproved", "until 2028-01-05"],
    "launch": ["APP-2 both wait until 2026-02-04", "with ClientY until 2027-02-04", "From 2026-05-05", "used up"],
    "release": ["2026-01-14 00:00", "2026-02-11 00:00", "Ticket 3 is denied", "belongs to 11.444.777/0001-61"],
    "enum": ["leads to sip:ana@example.com and mailto:ana@example.com", "still leads to mailto:ana@example.com"],
    "lost-reply": ["no reply", "< 2302", "since 2026-01-05, until 2028-01-05"],
}
# For each story, a policy under which one of its claims is false.
UNTRUE = {
    "life": ({"auto_renew_grace": "0s"}, "rgpStatus/@s should be autoRenewPeriod, but is absent"),
    "transfer": ({"transfer_period": "2y"}, "exDate should be 2028-01-05, but is 2029-01-05"),
    "launch": ({"review": ["domain:create"]}, "aurora.example should get 1000, but got 1001"),
    "release": ({"publication_delay": "1d"}, "should be published, but is waitingPublication"),
    "enum": ({"redemption_period": "30d"}, "should get 1000, but got 1001"),
    "lost-reply": (
        {"min_period": "3y", "default_period": "3y", "transfer_period": "3y"},
        "should get 2302, but got 2306",
    ),
}


def words(result):
    return " ".join(result.output.split())


def domains(server):
    return [domain["name"] for domain in server.get("/v1/registries/gtld/domains")["items"]]


def test_without_a_name_it_lists_the_stories(eppsim):
    assert [line.split()[0] for line in eppsim("demo", COLUMNS="100").output.splitlines()[:-2]] == list(TOLD)


def test_an_unknown_name_gets_a_suggestion(eppsim):
    result = eppsim("demo", "tranfser")
    assert result.exit_code == 2
    assert "transfer" in result.output


@pytest.mark.parametrize("name", STORIES)
def test_each_story_plays_to_its_end(eppsim, server, name):
    result = eppsim("demo", name, "--attach")
    assert result.exit_code == 0, result.output
    assert [fact for fact in TOLD[name] if fact not in words(result)] == []
    assert (
        result.output.index(f"{server.control_url}/") < result.output.index("replaces") < result.output.index("\n1. ")
    )
    assert "[Enter" not in result.output
    assert "<epp" not in result.output


@pytest.mark.parametrize("name", STORIES)
def test_the_xml_shown_is_valid_and_is_what_the_registry_saw(eppsim, server, name):
    shown = re.findall(r"<epp .*?</epp>", eppsim("demo", name, "--attach", "--xml").output, re.DOTALL)
    transactions = [Reply(frame.encode()).one("epp:command/epp:clTRID") for frame in shown]
    entries = server.get("/v1/journal?limit=1000")["items"]
    sent = [entry for entry in entries if entry["command"] not in (None, "connect", "login")]
    assert list(filter(None, transactions)) == [f"DEMO-{number + 1}" for number in range(len(sent))]
    assert len(shown) == 2 * len(sent) - (name == "lost-reply")


@pytest.mark.parametrize("name", STORIES)
def test_a_story_fails_where_the_registry_does_otherwise(eppsim, monkeypatch, name):
    policy, complaint = UNTRUE[name]
    as_written = Stage.set
    monkeypatch.setattr(Stage, "set", lambda *both, **objects: as_written(*both, **objects, policy=policy))
    result = eppsim("demo", name, "--attach")
    assert result.exit_code == 1
    assert "the registry departed from the story" in result.stderr
    assert complaint in result.stderr
    assert "The end" not in result.output


@pytest.mark.parametrize("columns", [44, 130])
def test_the_text_fits_the_terminal_and_no_word_is_split(eppsim, columns):
    for command in (["demo"], ["demo", "release", "--attach"]):
        fitted, unwrapped = (eppsim(*command, COLUMNS=str(width)) for width in (columns, 2000))
        assert words(fitted) == words(unwrapped)
        assert max(map(len, fitted.output.splitlines())) <= columns
    assert max(map(len, fitted.output.splitlines())) > columns - 15


def test_a_step_waits_for_enter(eppsim, server):
    result = eppsim("demo", "life", "--attach", "--step", stdin="\n" * 3)
    assert result.exit_code == 1
    assert re.findall(r"^(\d)\. ", result.output, re.MULTILINE) == ["1", "2"]
    assert server.get("/v1/registries/gtld/domains/bakery.example")["statuses"] == ["inactive"]
    assert server.get("/v1/registries/gtld")["policy"]["idle_timeout"] == "0s"


def test_stopping_at_the_warning_leaves_the_state(eppsim, server):
    assert eppsim("demo", "life", "--attach", "--step", stdin="").exit_code == 1
    assert domains(server) == ["example.net"]


def test_attaching_to_nothing_says_so(eppsim):
    result = eppsim("demo", "life", "--attach", EPPSIM_CONTROL_URL="nonsense")
    assert result.exit_code == 1
    assert "not the URL of a control API" in result.stderr


def test_on_a_terminal_it_steps_through_a_simulator_of_its_own(server):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"\n" * 6)
    variables = environment(EPPSIM_CONTROL_URL=server.control_url)
    try:
        command = [*EPPSIM, "demo", "lost-reply"]
        subprocess.run(
            command,
            stdin=terminal,
            stdout=terminal,
            stderr=terminal,
            env=variables,
            timeout=PATIENCE_SECONDS,
            check=True,
        )
        screen = read_until(keyboard, lambda seen: b"stop the simulator" in seen)
    finally:
        os.close(keyboard)
        os.close(terminal)
    assert screen.count(b"[Enter: go on]") == 5
    assert domains(server) == ["example.net"]
    with pytest.raises(SimulatorError, match="no simulator answers"):
        Control(re.search(r"http://[\w.:]+", screen.decode())[0]).get("info")
