"""The ways in which a server with a state file is told to end."""

import json
import os
import signal
from contextlib import contextmanager

import pytest

from simulator.cli.stopping import ending_signals
from simulator.testing.control import Control
from tests.support.processes import after, running
from tests.support.server import EPPSIM, PATIENCE_SECONDS, environment, wait_for


@contextmanager
def serving(state, first=None):
    """Its output goes to a pipe that nobody reads any more."""
    ready, (reader, writer) = state.with_name("ready.json"), os.pipe()
    os.close(reader)
    command = [*EPPSIM, "serve", "--port=0", "--no-tls", f"--state={state}", f"--ready-file={ready}"]
    variables = {key: value for key, value in environment().items() if key != "PYTHONUNBUFFERED"}
    with running(after(first, command) if first else command, env=variables, stdout=writer, stderr=writer) as process:
        os.close(writer)
        wait_for(ready.exists, "the ready file")
        yield process, Control(json.loads(ready.read_text())["control_url"])


@pytest.mark.parametrize("how", [signal.SIGHUP, signal.SIGUSR1], ids=lambda how: how.name)
def test_an_ending_signal_saves_though_the_output_is_gone(state, how):
    with serving(state) as (process, control):
        control.do("add_objects", domains=["last.example"])
        process.send_signal(how)
        assert process.wait(PATIENCE_SECONDS) == 0
    assert '"last.example"' in state.read_text()


def test_under_nohup_the_server_goes_on(state):
    with serving(state, "signal.signal(signal.SIGHUP, signal.SIG_IGN)") as (process, control):
        process.send_signal(signal.SIGHUP)
        control.do("add_objects", domains=["later.example"])
        wait_for(lambda: control.get("info")["state"]["saved"], "the save")
        assert process.poll() is None


def test_a_limit_on_processor_time_is_an_ending():
    assert signal.SIGXCPU in ending_signals()
