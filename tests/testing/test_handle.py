import os
import pickle
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from simulator import Simulator, SimulatorError, UnmetExpectations
from tests.support.processes import read_line, running
from tests.support.server import PATIENCE_SECONDS, Server, wait_for

PARENT = """
import os, sys, time, simulator
with simulator.Simulator() as sim:
    if "fork" in sys.argv and os.fork() == 0:
        sys.stdin.read()
        os._exit(0)
    try:
        print(sim.port(), flush=True)
        sys.stdin.read()
    except KeyboardInterrupt:
        time.sleep(0.3)  # a child that got the signal too would be gone by now
        print(sim.report()["passed"], flush=True)
"""


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def parent(*words):
    with running(
        [sys.executable, "-c", PARENT, *words],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        yield process, int(read_line(process.stdout))


def test_a_child_serves_a_document_and_ends_with_the_block(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("click.py").write_text("raise SystemExit('a module of the user was imported')")
    registries = {"my-tld": {"profile": "gtld", "registrars": [{"id": "Acme", "password": "secret-1"}]}}
    start = datetime(2030, 1, 1, tzinfo=UTC)
    with Simulator({"version": 1, "registries": registries}, start=start) as sim:
        port = sim.port("my-tld")
        assert sim.now() == start
        assert sim.client().available("a.example")
        assert sim.environment() == {
            "EPPSIM_HOST": "localhost",
            "EPPSIM_PORT": str(port),
            "EPPSIM_MY_TLD_PORT": str(port),
            "EPPSIM_CLIENT_ID": "Acme",
            "EPPSIM_PASSWORD": "secret-1",
            "EPPSIM_CA_FILE": sim.ca_file,
            "EPPSIM_CONTROL_URL": sim.control_url,
        }
    assert not listens(port)
    with pytest.raises(SimulatorError, match="not running"):
        sim.port()


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ("defualt", "did you mean 'default'"),
        (Path("absent"), "cannot be read"),
        ({"version": 2}, "^scenario: version"),
        ("\n" * 11 + "version: 2", "^scenario:12: version"),
    ],
)
def test_a_failed_start_raises_with_the_childs_message(scenario, message):
    with pytest.raises(SimulatorError, match=message):
        Simulator(scenario).open()


def test_a_scenario_may_be_text():
    with Simulator("version: 1\nregistries: {mine: {profile: gtld}}", tls=False) as sim:
        assert list(sim.info["registries"]) == ["mine"]
        with pytest.raises(SimulatorError, match="without TLS"):
            _ = sim.ca_file


@pytest.fixture
def homeless(monkeypatch):
    monkeypatch.delenv("EPPSIM_TLS_DIR")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setenv("HOME", os.devnull)


def test_without_a_writable_home_the_ca_is_temporary(homeless):
    with Simulator() as sim:
        folder = Path(sim.ca_file).parent
        assert sim.client().available("a.example")
    assert not folder.exists()


def test_a_temporary_ca_goes_with_a_killed_parent(homeless, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with parent() as (process, _):
        assert list(tmp_path.glob("*/ca.pem"))
        process.kill()
        wait_for(lambda: not list(tmp_path.iterdir()), "the folder to go")


def test_a_writable_home_keeps_the_ca(homeless, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    with Simulator() as sim:
        ca_file = Path(sim.ca_file)
    assert ca_file.is_relative_to(tmp_path)
    assert ca_file.exists()


def test_a_named_tls_folder_is_never_replaced(monkeypatch):
    monkeypatch.setenv("EPPSIM_TLS_DIR", f"{os.devnull}/tls")
    with pytest.raises(SimulatorError, match=f"{os.devnull}/tls"):
        Simulator().open()


@pytest.mark.parametrize("words", [(), ("fork",)])
def test_the_child_dies_with_a_killed_parent(words):
    with parent(*words) as (process, port):
        assert listens(port)
        os.kill(process.pid, signal.SIGKILL)
        wait_for(lambda: not listens(port), "the child's end")


def test_the_pipe_alone_ends_the_child():
    command = [sys.executable, "-m", "simulator.cli.child", "serve", "--port=0", "--quiet"]
    assert subprocess.run(command, input=b"", timeout=30, check=False).returncode == 0


def test_ctrl_c_reaches_only_the_parent():
    with parent() as (process, _):
        os.killpg(process.pid, signal.SIGINT)
        assert read_line(process.stdout) == b"True\n"
        assert process.wait(PATIENCE_SECONDS) == 0


def test_attaching_takes_a_token_and_leaves_the_simulator_running(tls_dir):
    with Server("--token", "sesame", "--no-tls", tls_dir=tls_dir) as server:
        with pytest.raises(SimulatorError) as refusal:
            Simulator.attach(server.control_url)
        assert refusal.value.status == 401
        with Simulator.attach(server.control_url, token="sesame") as sim:
            assert not sim.client("ClientY").available("example.net")
            assert sim.environment()["EPPSIM_TOKEN"] == "sesame"
            assert "EPPSIM_CA_FILE" not in sim.environment()
        assert listens(server.port())


def test_look_ups(sim):
    sim.add_objects(contacts=[f"bulk{number}" for number in range(1100)])
    assert len({each["id"] for each in sim.objects("contacts", q="bulk")}) == 1100
    assert sim.object("organization", "005.506.560/0001-36", "br")["sponsor"] == "ClientX"
    sim.queue_message(client="ClientY", text="Hello")
    assert ([each["text"] for each in sim.messages("ClientY")], sim.messages("ClientX")) == (["Hello"], [])
    with pytest.raises(SimulatorError, match="unknown kind"):
        sim.exists("domian", "example.net")
    with pytest.raises(SimulatorError, match="there are gtld, br, enum"):
        sim.port("com")


def test_every_listing_is_found_in_the_first_registry_that_has_it(sim):
    sim.add_objects(registry="br", released=["antiga.com.br"], tickets=["nova.com.br"], asns=[64500])
    sim.add_objects(registry="enum", numbers=["+44 20 7946 0000"])
    for kind in ("released", "ticket", "lines", "asns", "number"):
        assert len(sim.objects(kind)) == 1
    assert sim.exists("released", "antiga.com.br")
    assert (len(sim.objects("organizations")), sim.objects("pending")) == (3, [])


def test_an_id_is_looked_for_in_every_registry(sim):
    sim.add_objects(registry="br", domains=["loja.com.br"])
    assert sim.exists("domain", "loja.com.br")
    assert not sim.exists("domain", "loja.com.br", "gtld")
    assert not sim.exists("ticket", 404)
    assert sim.domain("loja.com.br") == sim.domain("loja.com.br", "br")
    assert sim.contact("fan") == sim.contact("fan", "br")
    assert sim.contact("jd1234") == sim.contact("jd1234", "gtld") != sim.contact("jd1234", "enum")
    with pytest.raises(SimulatorError, match="does not exist"):
        sim.object("ticket", 404)
    with pytest.raises(SimulatorError, match="unknown kind"):
        sim.exists("ticket", 404, "gtld")


def test_hosts_are_listed_where_they_are_objects(sim):
    registries = {"br": {"profile": "br"}, "gtld": {"profile": "gtld", "hosts": ["ns.elsewhere.de"]}}
    sim.load_scenario({"version": 1, "registries": registries})
    assert [each["id"] for each in sim.objects("hosts")] == ["ns.elsewhere.de"]


def test_the_journal_takes_python_times(sim):
    sim.client().check("early.example")
    sim.advance_clock(by="2d")
    sim.client().check("late.example")
    for moment in (sim.now(), timedelta(days=1), "+1d"):
        assert [each["object"] for each in sim.journal(command="domain:check", from_=moment)] == ["late.example"]


def test_the_journal_comes_whole(sim):
    for number in range(120):
        sim.client().check(f"n{number}.example")
    assert [each["object"] for each in sim.journal(command="domain:check")] == [f"n{n}.example" for n in range(120)]


def test_verify_says_what_is_missing(sim):
    sim.load_scenario({"version": 1, "expect": [{"command": "domain:create", "count": 1, "description": "one\x9b"}]})
    sim.client().check("a.example")
    with pytest.raises(AssertionError) as failure:
        sim.verify()
    assert isinstance(failure.value, UnmetExpectations)
    text = str(pickle.loads(pickle.dumps(failure.value)))
    assert text.startswith("1 of 1 expectation not met\n  FAIL  one\\x9b: 0 arrived\n")
    assert "domain:check a.example -> 1000" in text
    sim.client().create("a.example").expect(1000)
    sim.verify()


def test_importing_costs_nothing():
    code = "import sys, simulator, pytest_eppsim; simulator.Simulator; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"twisted", "lxml", "freezegun", "msgspec", "yaml"}.isdisjoint(modules)
