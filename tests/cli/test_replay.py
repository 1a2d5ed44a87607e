import json
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

import simulator
from simulator import progress
from simulator.cli.main import main
from tests.machine.recording import record, write


@pytest.fixture(scope="module")
def recording():
    return record(moves=20)


@pytest.fixture(autouse=True)
def folder(recording, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(recording.lines, tmp_path / "epp.jsonl")
    (tmp_path / "world.json").write_text(json.dumps(recording.scenario))
    return tmp_path


def replay(*words):
    return CliRunner().invoke(main, ["replay", *words], catch_exceptions=False)


def test_it_prints_the_report_and_writes_both_files(recording, folder):
    done = replay(
        "epp.jsonl", "--scenario", "world.json", "--json", "r.json", "--html", "r.html", "--require", "words=100%"
    )
    assert (done.exit_code, done.stderr) == (0, "")
    assert "No differences." in done.stdout
    data = json.loads((folder / "r.json").read_text())
    assert (data["exchanges"], data["differences"]) == (len(recording.lines), [])
    assert data["agree"] == simulator.replay_log(folder / "epp.jsonl", scenario="world.json").agree
    assert "Replay of epp.jsonl" in (folder / "r.html").read_text()


def test_it_says_what_the_reading_left_out(recording, folder):
    with (folder / "epp.jsonl").open("a") as file:
        file.write('{"time": "2026-\n')
    assert re.search(f"Left out 1, .*: line {len(recording.lines) + 1}", replay("epp.jsonl").stdout)


def test_require_fails_when_nothing_was_compared(recording, folder):
    write([recording.lines[1] | {"response": "<epp><response>"}], folder / "epp.jsonl")
    done = replay("epp.jsonl", "--require", "0")
    assert (done.exit_code, done.stderr) == (1, "Error: --require is not met: nothing was compared\n")


def test_json_on_standard_output_stands_alone():
    assert json.loads(replay("epp.jsonl", "--like", "verisign", "--json", "-").stdout)["differences"]


@pytest.mark.parametrize(
    ("share", "code"), [("1", 0), ("100%", 0), ("data=1.0", 0), ("words=.5", 0), ("words=100%", 1)]
)
def test_require_sets_the_exit_code(recording, folder, share, code):
    last = recording.lines[-1] | {"response": recording.lines[-1]["response"].replace("</msg>", "\x9b!</msg>")}
    write([*recording.lines[:-1], last], folder / "epp.jsonl")
    done = replay("epp.jsonl", "--scenario", "world.json", "--require", share, "--json", "r.json")
    assert (done.exit_code, "agree in words, and 100% must" in done.stderr) == (code, bool(code))
    assert len(json.loads((folder / "r.json").read_text())["differences"]) == 1
    assert "\\x9b!" in done.stdout


@pytest.mark.parametrize(
    ("words", "error"),
    [
        (["--require", "95"], "write 0.95 or 95%"),
        (["--require", "nan"], "write 0.95 or 95%"),
        (["--require", "codes=1"], "there are code, data and words"),
        (["--like", "verisign", "--scenario", "default"], "not both"),
        (["--like", "verisgn"], "verisign"),
        (["--scenario", "absent.yaml"], "absent.yaml"),
        (["absent.log"], "absent.log"),
        (["--json", "./epp.jsonl"], "would overwrite epp.jsonl"),
        (["--json", "r", "--html", "r"], "would overwrite the file of --json"),
        (["--html", "absent/r.html"], "the folder absent does not exist"),
    ],
)
def test_a_mistake_gets_an_error_that_names_it(words, error):
    done = replay("epp.jsonl", *words)
    assert (done.exit_code > 0, done.stdout) == (True, "")
    assert error in done.stderr


def test_the_python_api_is_imported_on_demand_and_needs_no_server():
    program = (
        "import sys, simulator; assert 'lxml' not in sys.modules;"
        "assert simulator.replay_log(['epp.jsonl']).compared; assert 'twisted' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_the_playing_of_a_clients_own_log_shows_progress(recording, folder, monkeypatch):
    monkeypatch.setattr(progress, "STRIDE", 10)
    frames = [each[side] for each in recording.lines for side in ("request", "response") if each[side]]
    (folder / "epp.log").write_text("\n".join(frames))
    seen = []
    with progress.watched_by(seen.append):
        simulator.replay_log("epp.log")
    assert ("Going through the exchanges", 20, len(recording.lines)) in seen
