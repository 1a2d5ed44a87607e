"""The command itself. tests/test_examples.py holds whole drills of the two sample clients."""

import os
import pty
import re
import signal
import socket
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from simulator.cli.main import main
from simulator.testing.drill.process import KEPT_OUTPUT_BYTES, execute
from simulator.testing.shell import shell_line
from tests.cli.checker import CHECKER
from tests.support import needs
from tests.support.processes import read_some, running
from tests.support.server import EPPSIM, PATIENCE_SECONDS, environment, wait_for

SEND = [*EPPSIM, "send", "--check", "shop.example"]
CHECK = [*CHECKER, "shop.example"]
TAKEN = [*CHECKER, "example.net"]
MISREADS = """"$@" | grep -q '<domain:name avail="0"' && echo taken || echo AVAILABLE"""


@pytest.fixture
def options(tmp_path, tls_dir):
    return {"cwd": tmp_path, "env": environment(EPPSIM_TLS_DIR=str(tls_dir), TERM="xterm", COLUMNS="150")}


@pytest.fixture
def run(options):
    return lambda *words: subprocess.run(
        words, capture_output=True, text=True, check=False, timeout=PATIENCE_SECONDS, **options
    )


def shell(script, *words):
    return ["sh", "-c", script, "sh", *words]


def properties(path):
    return {each.get("name"): each.get("value") for each in ElementTree.parse(path).iter("property")}


def is_gone(pid):
    """An orphan stays a zombie in a container that has no init."""
    if not Path("/proc/self").exists():
        needs.missing("/proc is absent")
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


def test_a_command_that_never_connects_fails_and_its_output_stays_text(run, tmp_path):
    done = run(*EPPSIM, "drill", "--junit", "out.xml", "--", "printf", r"\033[2J\000\377]]><&[bold]")
    assert done.returncode == 1
    assert "FAIL  undisturbed: never connected" in done.stdout
    shown = "\\x1b[2J\\x00\ufffd]]><&[bold]"
    assert shown in done.stdout
    assert "\x1b" not in done.stdout + done.stderr
    (case,) = ElementTree.parse(tmp_path / "out.xml").iter("testcase")
    assert case.find("failure").get("message").startswith("never connected")
    assert shown in case.findtext("system-out")


def test_the_replay_line_keeps_the_scenario_and_the_command(run, tmp_path):
    (tmp_path / "it's mine.yaml").write_text("version: 1\nregistries: {mine: {profile: gtld}}")
    command = ["sh", "-c", '"$@"\nexit 0\n', "sh", *CHECK]
    first = run(*EPPSIM, "drill", "it's mine.yaml", "--only", "*:check/error", "--", *command)
    again = run("sh", "-c", re.search(r"Replay:\n(.*)\n\nFaults", first.stdout, re.DOTALL)[1])
    for done in (first, again):
        assert done.returncode == 1
        assert "FAIL  mine/domain:check/error: reported success though work was left undone" in done.stdout
    assert "2400 [fault: result]" in again.stdout


def test_the_scenario_is_given_once():
    done = CliRunner().invoke(main, ["drill", "default", "--scenario", "other", "--", "true"])
    assert done.exit_code == 2
    assert "give the scenario once" in done.output


def test_a_pattern_that_matches_nothing_lists_the_names(run):
    done = run(*EPPSIM, "drill", "--only", "*renew*", "--", *CHECK)
    assert done.returncode == 2
    assert "gtld/domain:check/error" in done.stderr


def test_a_terminal_gets_a_progress_bar_and_a_table(options):
    screen, terminal = pty.openpty()
    command = [*EPPSIM, "drill", "--only", "*/login/disconnect", "--", *CHECK]
    with running(command, stdin=terminal, stdout=terminal, stderr=terminal, **options) as process:
        os.close(terminal)
        seen = b"".join(iter(partial(read_some, screen), b""))
        process.wait(PATIENCE_SECONDS)
    os.close(screen)
    assert process.returncode == 0
    for text in ("0/1", "Verdict and evidence", "PASS stopped cleanly", "Faults: 1 tried, 1 passed, 0 failed."):
        assert text in seen.decode()


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGUSR1], ids=lambda how: how.name)
def test_a_drill_that_is_terminated_ends_the_command(options, tmp_path, how):
    command = [*EPPSIM, "drill", "--", "sh", "-c", "echo $$ > draft; mv draft pid; exec sleep 600"]
    with running(command, stderr=subprocess.DEVNULL, **options) as process:
        wait_for((tmp_path / "pid").exists, "the command")
        process.send_signal(how)
        assert process.wait(PATIENCE_SECONDS) == 128 + how
    assert is_gone(int((tmp_path / "pid").read_text()))


@pytest.mark.parametrize(("how", "code"), [(signal.SIGINT, 1), (signal.SIGTERM, 143)], ids=["Ctrl-C", "SIGTERM"])
def test_a_signal_just_as_the_command_starts_ends_it(signalled, how, code):
    assert signalled(how, "sleep", "drill", "--", "sleep", "600") == code


def test_a_signal_ends_a_simulator_that_is_still_loading(signalled, tmp_path):
    (many := tmp_path / "many.yaml").write_text("{version: 1, registries: {gtld: {generate: {domains: 2000000}}}}")
    began = time.monotonic()
    assert signalled(signal.SIGTERM, "simulator.cli.child", "drill", str(many), "--", "true") == 143
    assert time.monotonic() - began < 10


def test_ctrl_c_ends_every_job_with_its_simulator_and_children(options, tmp_path):
    script = 'test -e ran || { touch ran; exec "$@"; }; sleep 600 & echo $EPPSIM_PORT $$ $! >> pids; wait'
    command = [*EPPSIM, "drill", "--jobs=2", "--timeout=600", "--", *shell(script, *CHECK)]
    pids = tmp_path / "pids"
    pids.touch()
    with running(command, stderr=subprocess.PIPE, **options) as process:
        try:
            wait_for(lambda: pids.read_text().count("\n") == 2, "both jobs")
        finally:
            process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.communicate(timeout=PATIENCE_SECONDS)[1]
    assert process.returncode == 1
    jobs = {port: family for port, *family in map(str.split, pids.read_text().splitlines())}
    assert len(jobs) == 2
    for port, family in jobs.items():
        wait_for(lambda family=family: all(map(is_gone, family)), "the children to end")
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", int(port)))


def test_recovering_and_stopping_are_counted_apart(run, tmp_path):
    only = ["--only=*/unknown-ca", "--only=*:check/error", "--only=*/split"]
    done = run(*EPPSIM, "drill", *only, "--junit=out.xml", "--", *SEND)
    assert done.returncode == 0
    assert done.stdout.endswith("3 passed, 0 failed. Of those that passed, 1 recovered and 2 stopped cleanly.\n")
    assert properties(tmp_path / "out.xml") == {"recovered": "1", "stopped": "2", "warnings": "0"}


def test_required_recovery_excuses_only_a_bad_certificate(run):
    only = ["--only=*/unknown-ca", "--only=*:check/error"]
    done = run(*EPPSIM, "drill", "--require-recovery", *only, "--", *CHECK)
    assert done.returncode == 1
    assert "PASS  gtld/connect/unknown-ca: stopped cleanly" in done.stdout
    assert "FAIL  gtld/domain:check/error: did not recover" in done.stdout
    assert "drill --require-recovery -v --only gtld/domain:check/error" in done.stdout


def test_a_changed_output_is_a_warning_and_any_number_of_jobs_report_the_same(run, tmp_path):
    script = f"echo asking $EPPSIM_PORT; {MISREADS}"
    words = ["--only=*/restyled", "--only=*/split", "--only=*/refused", "--junit=out.xml", "--", *shell(script, *TAKEN)]
    one, three = (run(*EPPSIM, "drill", f"--jobs={jobs}", *words) for jobs in (1, 3))
    assert (one.returncode, one.stdout) == (three.returncode, three.stdout)
    assert re.search(
        r"PASS  \S+/restyled: recovered\n(.*\n){3} +warning: .*\n +- taken\n +\+ AVAILABLE\nPASS", one.stdout
    )
    assert one.stdout.endswith(" Warnings: 1.\n")
    assert properties(tmp_path / "out.xml")["warnings"] == "1"
    assert "+ AVAILABLE" in (tmp_path / "out.xml").read_text()


def test_output_that_changes_by_itself_is_no_warning(run):
    done = run(*EPPSIM, "drill", "--only=*/restyled", "--", *shell(f"echo $$; {MISREADS}", *TAKEN))
    assert done.returncode == 0
    assert "warning" not in done.stdout.lower()


def test_the_time_limit_ends_children_that_left_the_process_group():
    script = """
import os, signal, subprocess, time
signal.signal(signal.SIGTERM, signal.SIG_IGN)
ways = [{}, {"process_group": 0}, {"start_new_session": True}]
print(os.getpid(), *(subprocess.Popen(["sleep", "600"], **way).pid for way in ways), flush=True)
time.sleep(600)
"""
    ended = execute([sys.executable, "-c", script], {}, 1.5)
    pids = ended.output.split()
    assert (ended.code, len(pids)) == (None, 4)
    wait_for(lambda: all(map(is_gone, pids)), "the children to end")


def test_a_finished_run_leaves_nothing_behind_and_keeps_the_end_of_its_output():
    ended = execute(["sh", "-c", "seq 100000; sleep 600 & echo $!"], {}, PATIENCE_SECONDS)
    assert (ended.code, len(ended.output)) == (0, KEPT_OUTPUT_BYTES)
    wait_for(lambda: is_gone(ended.output.split()[-1]), "the child to end")


@pytest.mark.parametrize(
    "word", ["", "a b", "it's", "$HOME `id` *", "-\n%s\\n'!\"$x", "end\n\n", "\x1b[2J\x9b1", "ação\t1", "\udcff"]
)
def test_any_word_survives_the_shell_and_is_safe_to_print(word):
    line = shell_line(["printf", "%s", word])
    assert line.replace("\n", "").isprintable()
    assert subprocess.run(["sh", "-c", line], capture_output=True, check=True).stdout == os.fsencode(word)
