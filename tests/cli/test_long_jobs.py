"""Long jobs show their progress on a terminal, and a signal ends them. None of these jobs would finish in seconds."""

import json
import os
import pty
import select
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from simulator.progress import watched_by
from simulator.testing.control import Control
from tests.support.rig import START, Rig
from tests.support.server import EPPSIM, PATIENCE_SECONDS, environment, wait_for

SERVE = ("serve", "--port=0", "--no-tls", "--ready-file=ready.json", f"--start={START}")
# The first save is as usual, and no later one gets to its end.
ON_A_SLOW_DISK = """
import time
from simulator.cli.main import main
from simulator.server.state.file import StateFile

def slowly(pieces):
    yield from pieces
    while True:
        time.sleep(0.01)
        yield b" "

usual = StateFile.replacing
StateFile.replacing = lambda file, pieces: usual(file, slowly(pieces) if file.path.exists() else pieces)
main()
"""


def many(count):
    return {"version": 1, "registries": {"gtld": {"generate": {"domains": count}}}}


class Terminal:
    def __init__(self, descriptor):
        self._descriptor, self.text = descriptor, ""

    def shows(self, words):
        with suppress(OSError):  # The process has ended.
            while select.select([self._descriptor], [], [], 0)[0]:
                self.text += os.read(self._descriptor, 4096).decode()
        return words in self.text


@contextmanager
def on_a_terminal(folder, words, count, program=EPPSIM):
    (folder / "many.json").write_text(json.dumps(many(count)))
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [*program, *words, "many.json"],
        cwd=folder,
        env=environment(TERM="xterm"),
        stdout=subprocess.DEVNULL,
        stderr=theirs,
    )
    try:
        yield process, Terminal(ours)
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


@pytest.mark.parametrize(("words", "how", "code"), [(["check"], signal.SIGINT, 1), (SERVE, signal.SIGTERM, 143)])
def test_a_load_is_shown_and_aborted(tmp_path, words, how, code):
    with on_a_terminal(tmp_path, words, 2_000_000) as (process, terminal):
        wait_for(lambda: terminal.shows("Generating domains on gtld: "), "the progress")
        process.send_signal(how)
        assert process.wait(PATIENCE_SECONDS) == code
        assert not terminal.shows("Traceback")
        assert terminal.text.rpartition("\r\x1b[K")[2].strip() in ("", "Aborted!")


@pytest.mark.parametrize("options", [[], ["--state=state.json"]])
def test_a_stop_does_not_wait_for_a_step(tmp_path, options):
    ready = tmp_path / "ready.json"
    with on_a_terminal(tmp_path, [*SERVE, *options], 5000) as (process, terminal):
        wait_for(ready.exists, "the server")
        url = json.loads(ready.read_text())["control_url"]
        Control(url).do("add_objects", domains=["last.example"])
        step = HTTPConnection(urlsplit(url).netloc, timeout=PATIENCE_SECONDS)
        step.request("POST", "/v1/actions/advance_clock", '{"by": "200y"}', {"Content-Type": "application/json"})
        wait_for(lambda: terminal.shows("Running clock events: "), "the progress")
        process.terminate()
        assert process.wait(PATIENCE_SECONDS) == 0
        with pytest.raises(ConnectionError):
            step.getresponse()
        assert not ready.exists()
    if options:
        saved = json.loads((tmp_path / "state.json").read_text())
        registry = saved["registries"]["gtld"]
        assert (saved["clock"]["now"], registry["messages"]) == (START, [])
        assert registry["objects"]["domain"][-1]["id"] == "last.example"


def test_a_slow_last_save_is_announced_and_a_second_signal_leaves_without_it(tmp_path):
    ready, state = tmp_path / "ready.json", tmp_path / "state.json"
    program = (sys.executable, "-c", ON_A_SLOW_DISK)
    with on_a_terminal(tmp_path, [*SERVE, "--state=state.json"], 1, program) as (process, terminal):
        wait_for(ready.exists, "the server")
        before = state.read_bytes()
        Control(json.loads(ready.read_text())["control_url"]).do("add_objects", domains=["unsaved.example"])
        process.terminate()
        wait_for(lambda: terminal.shows("Saving state.json. Stop again"), "the word of a slow save")
        process.terminate()
        assert process.wait(PATIENCE_SECONDS) == 1
        assert terminal.shows("stopped without saving")
        assert (state.read_bytes(), ready.exists()) == (before, False)


def test_each_long_part_of_a_load_reports_and_a_short_one_does_not():
    reports = []
    listed = "".join(f"      - name{number}.example\n" for number in range(1001))
    with watched_by(reports.append):
        Rig()
        assert reports == []
        Rig(f"version: 1\nregistries:\n  gtld:\n    domains:\n{listed}")
    assert list(dict.fromkeys(reports)) == [
        ("Reading values", 1000, None),
        None,
        ("Checking domains", 1000, 1001),
        ("Adding domains to gtld", 1000, 1001),
    ]
