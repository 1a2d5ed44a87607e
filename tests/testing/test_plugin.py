"""Each suite runs once in a pytest of its own, which finds the plugin by its entry point."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.support.server import environment
from tests.test_installation import PIP, run

SUITE = """
import asyncio, os, signal, ssl, unittest
import pytest

CREATES = {"version": 1, "expect": [{"command": "domain:create", "count": 1}]}

def test_makes_a_mess(eppsim):
    eppsim.load_scenario({"version": 1, "clock": {"start": "2050-01-01"}, "registries": {"x": {"profile": "gtld"}}})
    eppsim.add_fault("refuse")
    eppsim.restore(eppsim.snapshot())
    eppsim.close()

def test_finds_none(eppsim):
    assert list(eppsim.info["registries"]) == ["gtld", "br", "enum"]
    assert (eppsim.faults(), eppsim.journal()) == ([], [])
    assert eppsim.now().year != 2050

@pytest.mark.eppsim(scenario="data/idn.yaml")
def test_file(eppsim):
    assert eppsim.control.get("registries", "gtld")["idn_tables"][0]["id"] == "mine"

@pytest.mark.eppsim(start="2040-01-01")
class TestMarkers:
    @pytest.mark.eppsim(CREATES)
    def test_met(self, eppsim):
        assert eppsim.client().create("a.example").text("crDate").startswith("2040")

@pytest.mark.eppsim(scenario=CREATES)
def test_unmet(eppsim):
    pass

@pytest.mark.eppsim(scenario=CREATES)
def test_marker_alone():
    pass

@pytest.mark.eppsim(start="2040-01-01")
def test_start_stays(eppsim):
    for fields in ({"scenario": "default"}, {"name": "default"}, {"scenario": CREATES}, {"scenario": "version: 1"}):
        eppsim.load_scenario(**fields)
        assert eppsim.now().isoformat() == "2040-01-01T00:00:00+00:00"
    eppsim.load_scenario({"version": 1, "clock": {"start": "2050-01-01"}})
    assert eppsim.now().year == 2050

@pytest.mark.eppsim(scenario=CREATES, verify=False)
def test_unverified(eppsim):
    pass

@pytest.mark.eppsim(scenario=CREATES)
def test_skipped(eppsim):
    pytest.skip()

@pytest.mark.eppsim(scenario=CREATES)
def test_fails(eppsim):
    assert eppsim.client().info("absent.example").ok

@pytest.mark.eppsim(scenario="defualt")
def test_unknown_scenario(eppsim):
    pass

@pytest.mark.eppsim(senario="default")
def test_unknown_key(eppsim):
    pass

class TestAsyncio(unittest.IsolatedAsyncioTestCase):
    @pytest.fixture(autouse=True)
    def _sim(self, eppsim):
        self.sim = eppsim

    async def test_asyncio(self):
        context = ssl.create_default_context(cafile=self.sim.ca_file)
        with self.sim.synced_time():
            reader, writer = await asyncio.open_connection(self.sim.host, self.sim.port("gtld"), ssl=context)
            assert b"greeting" in await reader.readexactly(int.from_bytes(await reader.readexactly(4)) - 4)
            await asyncio.sleep(0.01)
        writer.close()
        await writer.wait_closed()

def test_kills(eppsim, _eppsim_process):
    pid = _eppsim_process.pid  # It is None once the process has died.
    os.kill(pid, signal.SIGKILL)
    os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)

def test_after_the_death(eppsim):
    assert eppsim.client().poll().ok
"""
WORKERS = """
import os, pathlib, pytest

@pytest.mark.parametrize("number", range(6))
def test_create(eppsim, number):
    eppsim.client().create("a.example").expect(1000)
    pathlib.Path(f"seen {os.environ['PYTEST_XDIST_WORKER']} {eppsim.port()}").touch()

def test_fails(eppsim):
    assert eppsim.client().info("absent.example").ok
"""
IDN = "version: 1\nregistries: {gtld: {profile: gtld, idn_tables: [{id: mine, file: table.txt}]}}"


def run_pytest(folder, tls_dir, suite, *options, **variables):
    (folder / "pytest.ini").write_text("[pytest]\nfilterwarnings = error")
    (folder / "suite").mkdir(exist_ok=True)
    (folder / "suite" / "test_suite.py").write_text(suite)
    command = [sys.executable, "-m", "pytest", "--strict-markers", "-p", "no:hypothesispytest", *options]
    variables = environment(EPPSIM_TLS_DIR=str(tls_dir), **variables)
    return subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True, timeout=120, check=False)


@pytest.fixture(scope="module")
def played(tmp_path_factory, tls_dir):
    """The output, and for each test what went wrong with it."""
    folder = tmp_path_factory.mktemp("plugin")
    (data := folder / "suite" / "data").mkdir(parents=True)
    (data / "idn.yaml").write_text(IDN)
    (data / "table.txt").write_text("U+0061\nU+00E9\n")
    output = run_pytest(folder, tls_dir, SUITE, "--junitxml=out.xml").stdout
    cases = ElementTree.parse(folder / "out.xml").iter("testcase")
    return output, {case.get("name"): [(each.tag, each.text) for each in case] for case in cases}


@pytest.mark.parametrize(
    "name", ["makes_a_mess", "finds_none", "file", "met", "start_stays", "unverified", "asyncio", "after_the_death"]
)
def test_what_passes(played, name):
    assert played[1][f"test_{name}"] == []


@pytest.mark.parametrize(
    ("name", "outcome", "words"),
    [
        ("unmet", "failure", "exactly 1 of domain:create: 0 arrived"),
        ("marker_alone", "failure", "0 arrived"),
        ("fails", "failure", "<Response 2303"),
        ("skipped", "skipped", ""),
        ("unknown_scenario", "error", "did you mean 'default'"),
        ("unknown_key", "error", "not (senario=...)"),
        ("kills", "failure", "no simulator answers"),
    ],
)
def test_what_does_not(played, name, outcome, words):
    ((tag, text),) = played[1][f"test_{name}"]
    assert tag == outcome
    assert words in text


def test_a_failing_test_shows_its_exchanges_without_passwords(played):
    output = played[0]
    assert "gtld ClientX domain:info absent.example -> 2303" in output
    assert "<clID>ClientX</clID>" in output
    assert "foo-BAR2" not in output


def test_each_xdist_worker_has_one_process(tmp_path, tls_dir):
    output = run_pytest(tmp_path, tls_dir, WORKERS, "-n2").stdout
    assert "1 failed, 6 passed" in output
    assert "domain:info absent.example -> 2303" in output
    _, workers, ports = zip(*(path.name.split() for path in tmp_path.glob("seen *")), strict=True)
    assert sorted(workers) == ["gw0", "gw1"]
    assert len(set(ports)) == 2


def test_a_project_that_does_not_use_it_loads_only_the_plugin(tmp_path, tls_dir):
    suite = """
import sys
def test_modules():
    loaded = {name for name in sys.modules if name.startswith(("simulator", "twisted", "lxml", "freezegun"))}
    assert not loaded and "pytest_eppsim" in sys.modules
"""
    done = run_pytest(tmp_path, tls_dir, suite)
    assert done.returncode == 0, done.stdout


def test_a_project_may_have_a_simulator_of_its_own(tmp_path, tls_dir):
    (tmp_path / "simulator.py").write_text("MINE = True")
    suite = "import simulator\ndef test_mine(): assert simulator.MINE\ndef test_ours(eppsim): pass"
    output = run_pytest(tmp_path, tls_dir, suite).stdout
    assert "1 passed, 1 error" in output
    assert "simulator.py'> hides it" in output


def test_the_plugin_can_be_switched_off(tmp_path, tls_dir):
    output = run_pytest(tmp_path, tls_dir, "def test_ours(eppsim): pass", "-p", "no:eppsim").stdout
    assert "fixture 'eppsim' not found" in output


@pytest.mark.parametrize(
    ("version", "outcome", "words"),
    [
        ("6.0.0", "1 failed, 1 passed, 2 errors", "need pytest 7 or later, and this is 6.0.0"),
        ("6.2.5", "1 failed, 1 passed, 2 errors", "need pytest 7 or later, and this is 6.2.5"),
        ("7.0.0", "2 failed, 2 passed", "domain:info absent.example -> 2303"),
    ],
)
def test_an_old_pytest_runs_other_tests_and_ours_work_or_say_why_not(tmp_path, tls_dir, version, outcome, words):
    old = tmp_path / "old"
    run(*PIP, "install", "--no-compile", "--target", old, f"pytest=={version}", cwd=tmp_path)
    suite = """
import pytest
def test_passes(): pass
def test_fails(): assert False
def test_fixture(eppsim): assert eppsim.client().info("absent.example").ok
@pytest.mark.eppsim
def test_marker(): pass
"""
    # The other installed plugins need a newer pytest, and pytest 6.0 cannot rewrite assertions on Python 3.11.
    options = ("-p", "eppsim", "--assert=plain", "-W", "ignore::DeprecationWarning", "suite")
    done = run_pytest(tmp_path, tls_dir, suite, *options, PYTHONPATH=str(old), PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    assert f"pytest-{version}" in done.stdout, done.stderr
    assert f"= {outcome} in " in done.stdout
    assert words in done.stdout
