"""`eppsim record` in front of the real process, on loopback."""

import json
import socket
import stat
import subprocess
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
from pyepp.domain import Domain
from pyepp.epp import EppCommunicator

from simulator import Log, SimulatorError, record
from simulator.server.tls.certificates import Authority
from tests.support import frames
from tests.support.processes import after
from tests.support.server import EPPSIM, PATIENCE_SECONDS, Server, SocketClient, environment, framed, wait_for

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:pyepp")

HELLO = '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>'


def poll(trid):
    return frames.command('<poll op="req"/>', trid=trid)


@contextmanager
def recording(server, tls_dir, folder, *flags, target=None, trusting=True, first=None):
    output, ready = folder / "out.jsonl", folder / "ready.json"
    words = [target or f"localhost:{server.port()}", "-o", output, "--port", 0, "--ready-file", ready, *flags]
    words += ["--tls-dir", tls_dir, *(["--ca", server.ca_file] if trusting else [])]
    with subprocess.Popen(
        [*(after(first, EPPSIM) if first else EPPSIM), "record", *map(str, words)],
        env=environment(),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            wait_for(lambda: ready.exists() or process.poll() is not None, "the ready file")
            port = json.loads(ready.read_text())["port"] if ready.exists() else None
            yield SimpleNamespace(
                process=process,
                port=port,
                output=output,
                connect=lambda: SocketClient("localhost", port, server.tls_context()),
                lines=lambda: [json.loads(line) for line in output.read_text().splitlines()],
                ended=lambda: (process.wait(PATIENCE_SECONDS), process.stderr.read()),
            )
        finally:
            process.kill()


@pytest.fixture(scope="module")
def shared(shared_server, tls_dir, tmp_path_factory):
    with recording(shared_server, tls_dir, tmp_path_factory.mktemp("record")) as recorder:
        yield recorder
        recorder.process.terminate()
        code, errors = recorder.ended()
        assert code == 0
        assert "Traceback" not in errors, errors


@pytest.fixture
def recorder(server, shared):
    earlier = len(shared.lines())
    return SimpleNamespace(**vars(shared) | {"lines": lambda: shared.lines()[earlier:]})


def test_sessions_are_recorded_side_by_side_without_their_secrets(recorder):
    with recorder.connect() as first, recorder.connect() as second, recorder.connect() as third:
        first.login().expect(1000)
        second.login("ClientY").expect(1000)
        third.login().expect(1000)
        reply = first.send(poll("A-1")).expect(1300)
    lines = recorder.lines()
    assert [each["client"] for each in lines] == [None] * 3 + ["ClientX", "ClientY", "ClientX", "ClientX"]
    assert [each["session"] - lines[0]["session"] for each in lines] == [0, 1, 2, 0, 1, 2, 0]
    assert lines[0]["request"] is None
    assert reply.one("epp:svTRID") in lines[-1]["response"]
    assert lines[3]["request"] == lines[5]["request"]
    assert not [each for each in frames.PASSWORDS.values() if each in recorder.output.read_text()]
    assert stat.S_IMODE(recorder.output.stat().st_mode) == 0o600


def test_split_and_pipelined_frames_and_a_half_close_pass(recorder):
    with recorder.connect() as client:
        client.login()
        stream = b"".join(framed(poll(f"P-{number}")) for number in range(20))
        for start in range(0, len(stream), 131):
            client.socket.sendall(stream[start : start + 131])
        socket.socket.shutdown(client.socket, socket.SHUT_WR)
        assert [client.receive().one("epp:clTRID") for _ in range(20)] == [f"P-{number}" for number in range(20)]
        client.expect_closed()
    for number, line in enumerate(recorder.lines()[2:]):
        assert f">P-{number}<" in line["request"]
        assert f">P-{number}<" in line["response"]
    assert len(recorder.lines()) == 22


def test_garbage_reaches_the_server_and_not_the_disk(recorder):
    with recorder.connect() as client:
        client.send("<epp><pw>Unclosed-secret7</epp>").expect(2001)
        client.socket.sendall(b"\0\0\0\1Loose-secret8")
        assert "00 00 00 01" in client.receive().reason
        client.expect_closed()
    assert len(recorder.lines()) == 2
    assert "secret" not in recorder.output.read_text()


def test_a_client_is_held_back_while_the_server_does_not_read(server, recorder):
    padded = framed(HELLO.replace("<hello/>", f"<hello/><!--{' ' * 500_000}-->"))
    with recorder.connect() as client:
        client.login()
        server.do("add_fault", when={"command": "poll"}, effect="delay", by="60s")
        client.socket.sendall(framed(poll("SLOW-1")))
        client.socket.settimeout(0.5)
        with pytest.raises(TimeoutError):  # noqa: PT012
            for _ in range(200):
                client.socket.sendall(padded)
    with recorder.connect() as client:
        client.login().expect(1000)


def test_a_real_client_notices_nothing(server, recorder, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", server.ca_file)
    epp = EppCommunicator("localhost", str(recorder.port))
    epp.connect()
    epp.login("ClientX", frames.PASSWORDS["ClientX"])
    assert Domain(epp).check(["free.example"]).result_data["free.example"]["avail"]
    epp.logout()
    assert [each for each in recorder.lines() if "free.example" in each["response"]]


def test_it_shows_the_certificate_and_a_kill_loses_no_answered_command(tls_dir, tmp_path):
    credentials = Authority(tls_dir).client_credentials("ClientX")
    account = {"id": "ClientX", "password": frames.PASSWORDS["ClientX"], "certificate": credentials.fingerprint}
    scenario = {"version": 1, "registries": {"gtld": {"registrars": [account]}}}
    flags = ("--cert", credentials.certificate_file, "--key", credentials.key_file)
    with Server(tls_dir=tls_dir, scenario=scenario) as server:
        with SocketClient("localhost", server.port(), server.tls_context()) as direct:
            assert direct.login().code != 1000
        with recording(server, tls_dir, tmp_path, *flags) as recorder, recorder.connect() as client:
            client.login().expect(1000)
            recorder.process.kill()
            recorder.ended()
            assert len(recorder.lines()) == 2


def test_a_lost_reply_is_recorded_as_one(server, recorder):
    server.do("add_fault", when={"command": "poll"}, effect="disconnect")
    with recorder.connect() as client:
        client.login()
        client.socket.sendall(framed(poll("LOST-1")))
        client.expect_closed()
    assert "LOST-1" in recorder.lines()[-1]["request"]
    assert recorder.lines()[-1]["response"] is None


@pytest.mark.parametrize(("fault", "words"), [("issuer", "is not trusted"), ("port", "refused"), ("name", "not for")])
def test_a_server_that_cannot_be_reached_or_trusted_gets_no_command(server, tls_dir, tmp_path, fault, words):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        targets = {"port": f"127.0.0.1:{unused.getsockname()[1]}", "name": f"[::ffff:127.0.0.1]:{server.port()}"}
        with recording(server, tls_dir, tmp_path, target=targets.get(fault), trusting=fault != "issuer") as recorder:
            with pytest.raises(AssertionError, match="closed"):
                recorder.connect()
            recorder.process.terminate()
            code, errors = recorder.ended()
    assert code == 1
    assert words in errors
    assert not recorder.output.exists()


def test_an_existing_file_is_left_alone(server, tls_dir, tmp_path):
    Path(tmp_path, "out.jsonl").write_text("last night")
    with recording(server, tls_dir, tmp_path) as recorder:
        code, errors = recorder.ended()
    assert (code, recorder.output.read_text()) == (1, "last night")
    assert "out.jsonl exists" in errors


def test_a_full_disk_ends_the_recording_after_a_whole_line(server, tls_dir, tmp_path):
    limit = "resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))"
    with recording(server, tls_dir, tmp_path, first=limit) as recorder, recorder.connect() as client:
        client.send(HELLO.replace("<hello/>", f"<hello/><!--{' ' * 100_000}-->"))
        code, errors = recorder.ended()
    assert (code, len(recorder.lines())) == (1, 1)
    assert "cannot write" in errors


def test_python_records_while_a_block_runs(server, tls_dir, tmp_path, monkeypatch):
    monkeypatch.setenv("EPPSIM_TLS_DIR", str(tls_dir))
    target, output = f"localhost:{server.port()}", tmp_path / "out.jsonl"
    with record(target, output, ca=server.ca_file) as recorder:
        assert recorder.ca_file == str(server.ca_file)
        with SocketClient(recorder.host, recorder.port, server.tls_context()) as client:
            client.login().expect(1000)
    assert ["<login>" in (each.request or "") for each in Log([output])] == [False, True]
    with pytest.raises(SimulatorError, match="exists: remove it"), record(target, output):
        pass
