import pytest
from click.testing import CliRunner

from simulator.cli.main import main


@pytest.fixture
def eppsim(server):
    """Runs the command in this process, against `server`."""

    def run(*words, stdin=None, **variables):
        environment = {"EPPSIM_CONTROL_URL": server.control_url, "EPPSIM_TOKEN": None} | variables
        return CliRunner().invoke(main, list(map(str, words)), stdin, environment, catch_exceptions=False)

    return run
