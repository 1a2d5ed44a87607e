"""examples/, copied out of the checkout and run against the installed package."""

import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
import yaml

from simulator.cli.main import main
from tests.support import needs
from tests.support.server import environment
from tests.test_installation import FOLDERS, ROOT, installed, wheel

WORKFLOW = yaml.safe_load((ROOT / "examples" / "github-actions.yml").read_text("utf-8"))
STEPS = {step.get("name"): step.get("run") for step in WORKFLOW["jobs"]["epp"]["steps"]}

NAIVE_FAILURES = {
    "gtld/connect/expired-certificate": "accepted a bad certificate",
    "gtld/connect/wrong-host": "accepted a bad certificate",
    "gtld/connect/unknown-ca": "accepted a bad certificate",
    "gtld/domain:check/error": "reported success though nothing was registered",
    "gtld/domain:check/restyled": "reported success though nothing was registered",
    "gtld/domain:create/error": "reported success though nothing was registered",
    "gtld/domain:create/split": "failed on a legal reply",
    "gtld/domain:create/garbage": "assumed success",
    "gtld/domain:create/silence": "hung",
    "gtld/domain:info/restyled": "failed on a legal reply",
    "gtld/domain:renew/error": "reported success though work was left undone",
    "gtld/domain:renew/lost-reply": "renewed twice",
}


@pytest.fixture
def shell(tmp_path_factory, tmp_path, tls_dir):
    home, _ = installed(wheel, tmp_path_factory.getbasetemp())
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = f"{home / 'bin'}{os.pathsep}{os.environ['PATH']}"
    variables = environment(PATH=path, EPPSIM_TLS_DIR=str(tls_dir), EPP_TIMEOUT="1")

    def run(line, code=0):
        done = subprocess.run(
            line, shell=True, cwd=tmp_path, env=variables, capture_output=True, text=True, check=False, timeout=300
        )
        assert done.returncode == code, done.stdout + done.stderr
        return done.stdout

    return run


def verdicts(card, mark):
    return dict(re.findall(rf"^{mark}  (\S+): (.*)$", card, re.MULTILINE))


def totals(path):
    suite = ElementTree.parse(path).find("testsuite")
    return tuple(int(suite.get(key)) for key in ("tests", "failures", "skipped"))


def test_the_python_registrar_passes_its_suite(shell, tmp_path):
    shell("python -m " + STEPS["Python tests, with the fixture"])  # pytest is borrowed, without its program
    assert totals(tmp_path / "reports" / "pytest.xml") == (6, 0, 0)


def test_the_perl_registrar_survives_a_lost_reply(shell, tmp_path):
    probe = ["perl", "-MNet::EPP::Simple", "-e1"]
    if not shutil.which("perl") or subprocess.run(probe, capture_output=True, check=False).returncode:
        needs.missing("Net::EPP is absent: install libnet-epp-perl")
    assert shell(STEPS["A client in another language"]) == "registered shop.example\n"
    assert totals(tmp_path / "reports" / "run.xml") == (4, 0, 0)


def test_the_careful_client_passes_every_fault(shell, tmp_path):
    passed = verdicts(shell(STEPS["The drill"]), "PASS")
    refusing = {name for name, verdict in NAIVE_FAILURES.items() if "certificate" in verdict}
    assert passed.pop("undisturbed") == "worked"
    assert passed.keys() > NAIVE_FAILURES.keys()
    assert passed == {name: "stopped cleanly" if name in refusing else "recovered" for name in passed}
    assert totals(tmp_path / "reports" / "drill.xml") == (25, 0, 0)


def test_each_mistake_of_the_naive_client_is_named_and_can_be_replayed(shell):
    card = shell("eppsim drill --timeout 3 -- python examples/drill/naive.py", code=1)
    assert verdicts(card, "FAIL") == NAIVE_FAILURES
    (line,) = re.findall(r"^  (eppsim drill .* gtld/domain:renew/lost-reply .*)$", card, re.MULTILINE)
    again = shell(line, code=1)
    assert verdicts(again, "(?:PASS|FAIL)") == {
        "undisturbed": "worked",
        "gtld/domain:renew/lost-reply": "renewed twice",
    }
    assert "example.net was renewed 2 times, not 1; domain changed (+24 months)" in again
    assert "it cost 10.00 USD more" in again


def test_the_dockerfile_copies_what_a_build_needs_and_uses_real_flags():
    text = (ROOT / "examples" / "Dockerfile").read_text("utf-8")
    copied = {word for line in re.findall(r"^COPY (.*)", text, re.MULTILINE) for word in line.split()[:-1]}
    assert copied == {*FOLDERS, "setup.cfg", "pyproject.toml", "README.md", "LICENSE"}
    name, *words = yaml.safe_load(re.search(r"^CMD (.*)", text, re.MULTILINE)[1])
    assert main.commands[name].make_context(name, words).params["tls_name"] == ("eppsim",)
