import signal
import subprocess

import pytest
from click.testing import CliRunner

from simulator.cli.main import main
from tests.support.processes import read_line
from tests.support.server import PATIENCE_SECONDS


@pytest.fixture
def eppsim(server):
    """Runs the command in this process, against `server`."""

    def run(*words, stdin=None, **variables):
        environment = {"EPPSIM_CONTROL_URL": server.control_url, "EPPSIM_TOKEN": None} | variables
        return CliRunner().invoke(main, list(map(str, words)), stdin, environment, catch_exceptions=False)

    return run


@pytest.fixture
def signalled(monkeypatch, tls_dir):
    """Runs the command in this process, and gives its exit code. No child of it may be left.

    The signal comes before Popen returns the child whose command has `word`. With `after_a_line`, that child has
    printed one by then, and the signal must also end whatever shares its output.
    """

    def run(how, word, *words, after_a_line=False):
        children, usual = [], subprocess.Popen

        def start(command, **options):
            is_awaited = after_a_line and word in command
            children.append(child := usual(command, **options | ({"stdout": subprocess.PIPE} if is_awaited else {})))
            if is_awaited:
                read_line(child.stdout)
            if word in command:
                signal.raise_signal(how)
            return child

        monkeypatch.setattr(subprocess, "Popen", start)
        try:
            done = CliRunner().invoke(main, words, env={"EPPSIM_TLS_DIR": str(tls_dir)}, catch_exceptions=False)
            assert [child.args for child in children if child.poll() is None] == []
            if after_a_line:
                children[-1].communicate(timeout=PATIENCE_SECONDS)
        finally:
            for child in children:
                child.kill()
        return done.exit_code

    return run
