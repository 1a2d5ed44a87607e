"""A CSV in place of a scenario, wherever one is taken."""

import json
import subprocess
import sys
from base64 import b64encode

import pytest

from simulator.testing.fixture import SharedSimulator
from tests.support.server import EPPSIM, Server, environment


@pytest.fixture
def table(tmp_path):
    (tmp_path / "d.csv").write_text("Domain;Price\nshop.de;9,90\nloja.com.br;40\n")
    return tmp_path / "d.csv"


@pytest.mark.parametrize("command", ["check", "run", "drill"])
def test_a_command_takes_it_and_tells_what_it_ignored(table, tls_dir, command):
    program = "import os; print('br is on port', os.environ['EPPSIM_BR_PORT'])"
    words = [*EPPSIM, command, str(table), *([] if command == "check" else ["--", sys.executable, "-c", program])]
    done = subprocess.run(words, env=environment(EPPSIM_TLS_DIR=str(tls_dir)), capture_output=True, text=True)
    assert "ignored the columns: Price" in done.stdout + done.stderr
    assert done.returncode == (command == "drill")  # A drill fails a client that never connects.


@pytest.fixture
def czech(tmp_path):
    (tmp_path / "cz.csv").write_bytes("domain\nčaj.cz\n".encode("cp1250"))
    return tmp_path / "cz.csv"


@pytest.mark.parametrize("command", ["check", "run", "drill"])
def test_a_command_takes_the_encoding(czech, tls_dir, command):
    client = [] if command == "check" else ["--", sys.executable, "-c", ""]
    words = [*EPPSIM, command, "--encoding", "cp1250", str(czech), *client]
    done = subprocess.run(words, env=environment(EPPSIM_TLS_DIR=str(tls_dir)), capture_output=True, text=True)
    assert "from the letters of: čaj.cz" in done.stdout + done.stderr


def test_python_and_eppsim_do_take_the_encoding(czech, server):
    with SharedSimulator.attach(server.control_url) as simulator:
        simulator.begin(czech, None)
        assert "èaj.cz" in simulator.info["notes"][0]
        simulator.begin(czech, None, "cp1250")
        assert "čaj.cz" in str(simulator.info["notes"])
        assert "čaj.cz" in str(simulator.load_scenario(czech, encoding="cp1250")["notes"])
        words = [*EPPSIM, "do", "load_scenario", f"scenario={czech}", "encoding=cp1250"]
        done = subprocess.run(words, env=environment(**simulator.environment()), capture_output=True, check=True)
        assert "čaj.cz" in str(json.loads(done.stdout)["notes"])


def test_a_snapshot_can_be_sent_as_a_file(server):
    server.do("deposit", amount="7")
    content = b64encode(server.request("GET", "/v1/snapshot").body).decode()
    with SharedSimulator.attach(server.control_url) as simulator:
        simulator.reset()
        simulator.load_scenario(file="saved.json", content=content)
    assert server.get("/v1/registries/gtld/registrars/ClientX")["balance"] == "7.00"


def test_serve_takes_it(table, tls_dir):
    with Server(str(table), tls_dir=tls_dir) as server:
        assert server.get("/v1/registries/br/domains/loja.com.br")["sponsor"] == "ClientX"
        assert server.get("/v1/registries/gtld/domains")["total"] == 1


def test_the_fixture_s_handle_loads_it_and_the_api_exports_it(table, server):
    with SharedSimulator.attach(server.control_url) as simulator:
        simulator.begin(table, "2030-01-01")
        assert "ignored the columns: Price" in simulator.info["notes"][0]
    answer = server.request("GET", "/v1/registries/gtld/domains.csv")
    assert answer.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert answer.body.splitlines()[1].startswith(b"shop.de,ClientX,2031-01-01T00:00:00Z,")
    assert len(server.request("GET", "/v1/registries/gtld/domains.csv?client=ClientY").body.splitlines()) == 1
    assert server.request("GET", "/v1/registries/gtld/domains.csv?client=nobody").status == 400
    route = server.get("/openapi.json")["paths"]["/v1/registries/{registry}/domains.csv"]
    assert answer.headers["Content-Type"] in route["get"]["responses"]["200"]["content"]
