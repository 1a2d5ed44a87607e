"""What the drill and `run` tell beyond the exit code: the user's own check, crashes and refusals."""

import sys
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from simulator.cli.main import main
from simulator.testing.drill.crashes import ending, was_killed
from simulator.testing.drill.process import Exit, execute
from simulator.testing.shell import shell_line
from tests.cli.checker import CHECKER
from tests.support import frames
from tests.support.server import EPPSIM, PATIENCE_SECONDS

CHECK = shell_line([*CHECKER, "example.net"])
# It writes down "gone" at the first failure, and then asks again.
JUMPS_TO_CONCLUSIONS = f"echo ours > db; {CHECK} >/dev/null 2>&1 || {{ echo gone > db; {CHECK} >/dev/null; }}; cat db"


@pytest.fixture
def invoke(tmp_path, tls_dir, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(main, words, env={"EPPSIM_TLS_DIR": str(tls_dir)}, catch_exceptions=False)


def test_verify_fails_a_run_with_its_output_and_may_ask_the_registry(invoke):
    verify = f'[ $EPPSIM_EXIT_CODE = 0 ] || {CHECK} || exit 9; grep -q ours db || {{ echo "<lost>"; echo it; exit 3; }}'
    only = ["--only=*:check/error", "--only=*/unknown-ca"]
    client = f"{CHECK} >/dev/null 2>&1; c=$?; echo ours > db; [ $c = 0 ] || {{ {CHECK} && echo gone > db; }}"
    done = invoke("drill", *only, "--verify", verify, "--junit=out.xml", "--", "sh", "-c", client)
    assert done.exit_code == 1
    assert "PASS  gtld/connect/unknown-ca: stopped cleanly" in done.output
    assert "FAIL  gtld/domain:check/error: failed verification" in done.output
    assert "verify:   exit code 3\n        <lost>\n        it\n" in done.output
    assert f"drill {shell_line(['--verify', verify])} -v" in done.output
    (failure,) = ElementTree.parse("out.xml").iter("failure")
    assert "<lost>" in failure.text


def test_an_empty_verify_is_refused(invoke):
    assert "the command is empty" in invoke("drill", "--verify", "", "--", "true").output


def test_any_recovered_run_warns_of_changed_output(invoke):
    done = invoke("drill", "--only=*:check/error", "--", "sh", "-c", JUMPS_TO_CONCLUSIONS)
    assert done.exit_code == 0
    assert "the output changed\n        - ours\n        + gone\n" in done.output


@pytest.mark.parametrize(
    ("script", "told"),
    [
        ("{}['exDate']", "exit code 1 after an uncaught exception (KeyError: 'exDate')"),
        ("raise SystemExit('Error: refused')", "exit code 1"),
        (
            "import traceback\ndef f():\n try: 1/0\n except Exception: traceback.print_exc()\nf(); exit(1)",
            "exit code 1",
        ),
    ],
)
def test_an_uncaught_exception_is_told_from_a_clean_stop(script, told):
    assert ending(execute([sys.executable, "-c", script], {}, PATIENCE_SECONDS)) == told


@pytest.mark.parametrize(
    "output",
    [
        'Exception in thread "main" java.io.IOException: boom\n\tat A.main(A.java:3)\n',
        "PHP Fatal error:  Uncaught Exception: boom in /a.php:3\nStack trace:\n",
        "panic: boom\n\ngoroutine 1 [running]:\n",
        "Error: boom\n    at main (/a.js:1:7)\n\nNode.js v20.1.0\n",
        "a.rb:1:in `<main>': boom (RuntimeError)\n",
        "boom at a.pl line 3.\n",
    ],
)
def test_other_languages_exceptions_are_quoted(output):
    assert "boom" in ending(Exit(1, 0, f"working\n{output}")).partition("uncaught exception")[2]


def test_a_signal_is_seen_through_a_shell():
    ended = execute(["sh", "-c", "sh -c 'kill -KILL $$'; exit $?"], {}, PATIENCE_SECONDS)
    assert was_killed(ended)
    assert "signal 9" in ending(ended)


def test_a_failed_run_shows_the_last_refusals(invoke, tmp_path):
    (tmp_path / "info.xml").write_text(frames.object_command("domain:info", "<domain:name>absent.com</domain:name>"))
    client = shell_line([*EPPSIM, "send", "info.xml"])
    done = invoke("run", "verisign", "--junit=out.xml", "--", "sh", "-c", f"{client} >/dev/null 2>&1; exit 4")
    assert done.exit_code == 4
    for shown in (done.output, ElementTree.parse("out.xml").findtext(".//failure")):
        assert "domain:info absent.com -> 2303" in shown.partition("The last refusals:\n")[2]
