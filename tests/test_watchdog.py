import re
import subprocess
import sys
from pathlib import Path

from tests.support.server import PATIENCE_SECONDS, environment

SUITE = """
import subprocess, threading, pytest

@pytest.fixture
def stuck_at_the_end():
    yield
    threading.Event().wait()

def test_hangs():
    subprocess.run(["sleep", "600"], start_new_session=True)

def test_fails_and_then_hangs(stuck_at_the_end):
    assert False

def test_passes():
    pass
"""


def run(folder, *options):
    (folder / "test_suite.py").write_text(SUITE)
    variables = environment(
        EPPSIM_TEST_SECONDS="1", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", PYTHONPATH=str(Path(__file__).parents[1])
    )
    command = [sys.executable, "-m", "pytest", "-p", "tests.support.watchdog", "--tb=line", *options]
    return subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True, timeout=PATIENCE_SECONDS)


def test_a_hung_test_fails_by_name_its_children_end_and_the_rest_run(tmp_path):
    done = run(tmp_path, "-p", "xdist", "-n1", "-s", "-k", "not fails")  # With -s, the child holds our pipe.
    assert re.search(r"crashed while running .*::test_hangs", done.stdout)
    assert "1 failed, 1 passed" in done.stdout
    assert re.search(r'test_suite.py", line \d+ in test_hangs', done.stderr)
    assert "Killed what the worker left: sleep 600" in done.stderr


def test_a_hang_after_a_failure_shows_its_stack_though_output_is_captured(tmp_path):
    done = run(tmp_path, "-k", "fails")
    assert done.returncode == 1
    assert re.search(r'test_suite.py", line \d+ in stuck_at_the_end', done.stderr)
