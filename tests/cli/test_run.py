import json
import os
import pty
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from simulator.cli.main import main
from tests.support.processes import after, read_line, read_until
from tests.support.server import EPPSIM, PATIENCE_SECONDS, environment

EXPECTING = {"version": 1, "expect": [{"command": "domain:check", "count": 1}]}
CHECK = [*EPPSIM, "send", "--check", "shop.example"]


@pytest.fixture
def start(tmp_path, tls_dir):
    (tmp_path / "expecting.json").write_text(json.dumps(EXPECTING))
    processes = []

    def start(*words, first=None, **options):
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        variables = environment(EPPSIM_TLS_DIR=str(tls_dir))
        command = [*(after(first, EPPSIM) if first else EPPSIM), "run", *words]
        processes.append(subprocess.Popen(command, cwd=tmp_path, env=variables, text=True, **streams | options))
        return processes[-1]

    yield start
    for process in processes:
        with process:
            process.kill()


def finish(process, stdin=None):
    output, errors = process.communicate(stdin, PATIENCE_SECONDS)
    return process.returncode, output, errors


def failures(path):
    cases = ElementTree.parse(path).iter("testcase")
    return [next((failure.get("message") for failure in case.iter("failure")), None) for case in cases]


def test_the_command_has_the_variables_the_streams_and_the_last_word(start):
    script = "import json, os, sys; print(json.dumps([dict(os.environ), input(), sys.argv[1:]])); sys.exit(7)"
    code, output, _ = finish(start("--", sys.executable, "-c", script, "--help", "--", "--junit"), "typed\n")
    variables, typed, arguments = json.loads(output)
    assert (code, typed, arguments) == (7, "typed", ["--help", "--", "--junit"])
    assert (variables["EPPSIM_CLIENT_ID"], variables["EPPSIM_PASSWORD"]) == ("ClientX", "foo-BAR2")
    assert variables["EPPSIM_PORT"] == variables["EPPSIM_GTLD_PORT"] != variables["EPPSIM_BR_PORT"]
    assert {"EPPSIM_CA_FILE", "EPPSIM_CONTROL_URL", "EPPSIM_ENUM_PORT"} < variables.keys()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection((variables["EPPSIM_HOST"], int(variables["EPPSIM_PORT"])))


def test_met_expectations_pass(start, tmp_path):
    assert finish(start("expecting.json", "--junit", "new/out.xml", "--", *CHECK))[0] == 0
    assert failures(tmp_path / "new" / "out.xml") == [None, None]


def test_an_unmet_expectation_fails_a_command_that_succeeded(start, tmp_path):
    code, _, errors = finish(start("expecting.json", "--junit", "out.xml", "--", "true", "\x1b[2J<&"))
    assert code == 1
    assert "domain:check" in errors
    assert "no connection" in errors
    assert [failure is not None for failure in failures(tmp_path / "out.xml")] == [False, True]


def test_a_command_that_loads_another_scenario_is_remarked_on(start):
    errors = finish(start("expecting.json", "--", *EPPSIM, "do", "load_scenario", "name=default"))[2]
    assert "loaded another scenario" in errors
    assert "loaded another scenario" not in finish(start("--", "true"))[2]


def test_a_failed_handshake_is_no_exchange(start):
    script = """
import os, socket, ssl, time, simulator
try:
    connection = socket.create_connection(("localhost", int(os.environ["EPPSIM_PORT"])))
    ssl.create_default_context().wrap_socket(connection, server_hostname="localhost")
except ssl.SSLError:
    while not simulator.Simulator.attach(os.environ["EPPSIM_CONTROL_URL"]).journal():
        time.sleep(0.01)
"""
    errors = finish(start("--", sys.executable, "-c", script))[2]
    assert "the journal shows no connection; failed attempts: 1; the TLS handshake failed" in errors


def test_a_missing_program_is_127(start, tmp_path):
    code, _, errors = finish(start("--junit", "out.xml", "--", "./absent\x1b"))
    assert code == 127
    assert "cannot run ./absent\\x1b" in errors
    assert failures(tmp_path / "out.xml") == ["cannot run ./absent\\x1b: No such file or directory"]


def test_a_bad_scenario_runs_nothing(start, tmp_path):
    code, _, errors = finish(start("defualt", "--", "touch", "ran"))
    assert (code, (tmp_path / "ran").exists()) == (1, False)
    assert "defualt" in errors
    assert "Traceback" not in errors


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_reaches_the_command_and_its_children_and_the_report_still_comes(start, number):
    script = "import signal, time; signal.signal(2, signal.SIG_DFL); print(flush=True); time.sleep(600)"
    process = start("--", "sh", "-c", '"$@"; true', "sh", sys.executable, "-c", script)
    read_line(process.stdout)
    process.send_signal(number)
    code, _, errors = finish(process)  # a child that lived on would keep the pipes open
    assert code == 128 + number
    assert f"ended by signal {number}" in errors


def test_a_signal_that_comes_while_the_command_is_being_started_reaches_its_children_too(signalled):
    assert signalled(signal.SIGTERM, "sh", "run", "--", "sh", "-c", "sleep 99 & echo; wait", after_a_line=True) == 143


def test_at_a_terminal_the_command_can_prompt_and_gets_ctrl_c(start):
    script = (
        "import signal, sys; signal.pthread_sigmask(signal.SIG_BLOCK, [2]);"
        "print(open('/dev/tty').readline().strip(), flush=True); signal.sigwait([2]); sys.exit(9)"
    )
    keyboard, terminal = pty.openpty()
    take_the_terminal = "errors = os.dup(2); os.login_tty(os.dup(0)); os.dup2(errors, 2)"
    try:
        process = start("--", sys.executable, "-c", script, first=take_the_terminal, stdin=terminal, stdout=None)
        os.write(keyboard, b"yes\n")
        read_until(keyboard, lambda seen: seen.count(b"yes") == 2)  # the echo, then the command
        os.write(keyboard, b"\x03")
        code, _, errors = finish(process)
    finally:
        for descriptor in (keyboard, terminal):
            with suppress(OSError):
                os.close(descriptor)
    assert code == 9
    assert "exit code 9; the journal shows no connection" in errors


@pytest.mark.parametrize("words", ["run", "run default --", "run python client.py", "drill python -u client.py"])
def test_the_command_goes_after_two_dashes(words):
    result = CliRunner().invoke(main, words.split())
    assert result.exit_code == 2
    assert "give your command after --" in result.output


@pytest.mark.parametrize("name", ["run", "drill"])
def test_a_junit_file_that_cannot_be_written_is_refused_before_the_run(name, tmp_path):
    (tmp_path / "file").touch()
    words = [name, "--junit", str(tmp_path / "file" / "out.xml"), "--", "touch", str(tmp_path / "ran")]
    result = CliRunner().invoke(main, words)
    assert (result.exit_code, (tmp_path / "ran").exists()) == (1, False)
    assert "cannot write" in result.output
