"""eppsim serve, as a process."""

import json
import re
import signal
import socket
import subprocess
import sys
from datetime import UTC, datetime

import pytest
from cryptography.x509 import load_pem_x509_certificate

from simulator.server.tls.certificates import Authority, certificate_pem, issue_leaf, new_issuer
from tests.support import frames
from tests.support.ports import free_ports
from tests.support.processes import read_line, running
from tests.support.replies import Reply
from tests.support.rig import START
from tests.support.server import EPPSIM, PATIENCE_SECONDS, Server, SocketClient, environment, wait_for


def run_suggested_command(server):
    command = wait_for(lambda: re.search(r"in another terminal: +(.+)\n", server.output()), "the banner")[1]
    assert server.control_url in command
    done = subprocess.run(command, shell=True, env=environment(), capture_output=True, timeout=PATIENCE_SECONDS)
    assert done.returncode == 0, done.stderr
    return Reply(done.stdout)


def lines_during(server, act):
    earlier = len(server.output())
    act()
    server.get("/v1/clock")  # by the time this is answered, the last line is out
    return server.output()[earlier:].splitlines()


@pytest.fixture
def failing_serve(tls_dir, tmp_path):
    """Gives the one line that a failed start prints."""

    def run(*words):
        command = [*EPPSIM, "serve", "--port", "0", "--tls-dir", tls_dir, "--ready-file", "ready.json", *words]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment(), capture_output=True, text=True, timeout=PATIENCE_SECONDS
        )
        assert (done.returncode, done.stdout) == (1, ""), done.stderr
        assert not (tmp_path / "ready.json").exists()
        (line,) = done.stderr.splitlines()
        return line

    return run


def test_the_banner_has_all_that_a_client_needs(server):
    banner = server.output().partition("Ctrl-C")[0]
    for fact in (f"localhost:{server.port()}", "ClientX / foo-BAR2", server.ca_file, server.control_url, START):
        assert fact in banner
    assert re.search(f"console +{server.control_url}/\n", banner)
    assert re.search(f"dns +localhost:{server.info['dns_port']} ", banner)


def test_the_suggested_command_works(server):
    assert run_suggested_command(server).expect(1000).one("domain:name/@avail") == "1"


def test_the_suggested_command_works_with_a_token_and_the_users_own_certificate(tls_dir, tmp_path):
    own, both = Authority(tmp_path).server_credentials(), tmp_path / "both.pem"
    key = load_pem_x509_certificate(own.certificate_file.read_bytes()).public_key()
    for_another_host = issue_leaf(new_issuer(), key, "epp.registry.example", names=["epp.registry.example"])
    both.write_bytes(certificate_pem(for_another_host) + own.key_file.read_bytes())
    scenario = {"version": 1, "registries": {"own": {"zones": ["own"], "registrars": [{"id": "Mine"}]}}}
    with Server("--token", "it's secret", "--cert", both, tls_dir=tls_dir, scenario=scenario) as server:
        assert run_suggested_command(server).one("domain:name[@avail='1']") == "example.own"
        assert b"PRIVATE" not in server.request("GET", "/v1/ca.pem", None, {"Authorization": "Bearer it's secret"}).body


def test_each_exchange_is_one_line(server):
    def session():
        client = server.client()
        client.run("domain:check", "".join(f"<domain:name>{name}.test</domain:name>" for name in "abcde"))
        client.run("domain:info", "<domain:name>absent.test</domain:name>")
        client.send(frames.command("<logout/>"))

    assert [line.removeprefix("2026-01-05 12:00:00  gtld #1 ") for line in lines_during(server, session)] == [
        "-  connect -> greeting",
        "ClientX  login ClientX -> 1000",
        "ClientX  domain:check a.test b.test c.test and 2 more -> 1000",
        "ClientX  domain:info absent.test -> 2303 absent.test does not exist",
        "ClientX  logout -> 1500",
    ]


@pytest.mark.parametrize(
    "name",
    ["a&#10;b&#13;c", "a\x9b2Jb", "a\u202eb", "a\u2028b", "a\x1b[2Jb", "a" * 100_000],
    ids=["line breaks", "CSI", "right to left", "line separator", "escape", "long"],
)
def test_a_client_cannot_garble_the_terminal(server, name):
    client = server.client()
    (line,) = lines_during(server, lambda: client.run("domain:info", f"<domain:name>{name}</domain:name>"))
    assert line.isprintable()
    assert len(line) < 2100


def test_passwords_stay_out_of_the_exchange_lines(server):
    client = server.connect()
    lines = lines_during(server, lambda: [client.login(password=each) for each in ("wrong-one", "tiny", "foo-BAR2")])
    assert len(lines) == 3
    assert not re.search("wrong-one|tiny|foo-BAR2", "".join(lines))


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM], ids=["Ctrl-C", "SIGTERM"])
def test_a_quiet_server_stops_cleanly_with_a_session_open(tls_dir, how):
    before = datetime.now(UTC).replace(microsecond=0)
    with Server("--quiet", tls_dir=tls_dir) as server:
        client, clock = server.client(), server.get("/v1/clock")
        assert clock["rate"] == 1
        assert before <= datetime.fromisoformat(clock["now"]) <= datetime.now(UTC)
        server.stop(how)
        client.expect_closed()
        assert (server.output(), server.errors()) == ("", "")
        assert sorted(path.name for path in server.folder.iterdir()) == ["stderr", "stdout"]


def test_ports_are_consecutive_and_start_overrides_the_scenarios_clock(tls_dir):
    first, second = free_ports(2)
    scenario = {"version": 1, "clock": {"start": "2040-01-01", "rate": 60}, "registries": {"one": {}, "two": {}}}
    ports = ("--port", first, "--control-port", 0, "--dns-port", 0)
    with Server(*ports, "--start", START, tls_dir=tls_dir, scenario=scenario) as server:
        assert (server.port("one"), server.port("two")) == (first, second)
        assert server.get("/v1/clock") == server.do("reset") == {"now": START, "rate": 0}


def test_the_server_outlives_the_reader_of_its_output(tmp_path):
    ready_file = tmp_path / "ready.json"
    command = [*EPPSIM, "serve", "--port", "0", "--no-tls", "--ready-file", ready_file]
    with running(command, env=environment(), stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            read_line(process.stdout)
            process.stdout.close()
            port = json.loads(ready_file.read_text())["registries"]["gtld"]["port"]
            with SocketClient("localhost", port, None) as client:
                client.login().expect(1000)
        finally:
            process.terminate()
        assert (process.wait(PATIENCE_SECONDS), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize(
    ("option", "purpose"), [("--port", "the registry gtld"), ("--control-port", "control API"), ("--dns-port", "DNS")]
)
def test_a_taken_port_gives_one_line(failing_serve, option, purpose):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        line = failing_serve("--control-port", "0", option, port)
    assert re.search(f"port {port} .*{purpose}.*in use", line)


def test_a_dns_port_that_is_taken_for_udp_alone_gives_one_line(failing_serve):
    with socket.socket(type=socket.SOCK_DGRAM) as taken:
        taken.bind(("127.0.0.1", 0))
        port = str(taken.getsockname()[1])
        assert re.search(f"port {port} for DNS.*in use", failing_serve("--dns-port", port))


def test_dns_and_rdap_cost_no_imports_until_they_are_asked(tls_dir):
    program = [sys.executable, "-X", "importtime", "-m", "simulator"]
    with Server("--no-tls", tls_dir=tls_dir, executable=program) as server:
        assert not re.search(r"twisted\.names|server\.rdap|server\.zone", server.errors())
        server.request("GET", "/rdap/help")
        assert "server.rdap" in server.errors()


def test_a_faulty_scenario_gives_one_line(failing_serve, tmp_path):
    (tmp_path / "faulty.yaml").write_text("version: 1\nregistries:\n  gtld:\n    policy:\n      max_sesions: 3\n")
    assert re.search(r"faulty.yaml:5.*policy.max_sesions.*did you mean 'max_sessions'", failing_serve("faulty.yaml"))


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["--start", "tomorrow"], "--start"),
        (["--cert", "absent.pem"], "absent.pem"),
        (["--ready-file", "absent/ready.json"], "absent/ready.json"),
    ],
)
def test_a_bad_option_gives_one_line(failing_serve, words, named):
    assert named in failing_serve(*words)


def test_a_second_signal_is_no_error(tls_dir):
    with Server("--quiet", tls_dir=tls_dir) as server:
        for each in (signal.SIGSTOP, signal.SIGINT, signal.SIGTERM):  # held, so that both arrive together
            server.process.send_signal(each)
        server.stop(signal.SIGCONT)
        assert (server.errors(), server.ready_file.exists()) == ("", False)
