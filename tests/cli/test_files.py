"""eppsim check and scenarios."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from simulator.cli.main import main

SHIPPED = sorted(path.stem for path in (Path(__file__).parents[2] / "scenarios").glob("*.yaml"))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words):
    return CliRunner().invoke(main, words, catch_exceptions=False)


def test_scenarios_lists_each_with_its_description():
    assert re.findall(r"(?m)^(\S+) +\S", run("scenarios").stdout) == SHIPPED


def test_every_shipped_scenario_passes():
    result = run("check", *SHIPPED)
    assert (result.exit_code, re.findall(r"(?m)^(\S+): ok", result.stdout)) == (0, SHIPPED)


def test_check_counts_the_objects():
    gtld = "{domains: [a.test, b.test], registrars: [{id: ClientX, certificate: issued}]}"
    Path("mine.yaml").write_text(f"version: 1\nregistries: {{gtld: {gtld}, other: {{}}}}\n")
    assert run("check", "mine.yaml").stdout == "mine.yaml: ok: gtld (domains: 2), other (empty)\n"


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"version: 1\nregistrys: {}\n", r"bad.yaml:2.*did you mean 'registries'"),
        (b"version: 1\nregistries:\n  gtld:\n    domains:\n      - a.test\n      - a.test\n", r"bad.yaml:6.*a\.test"),
        (b"version: 1\nclock: [\n", r"bad.yaml:\d"),
        (b'version: 1\n"a\\e[2J\\nb": 1\n', r"bad.yaml:2.*\\x1b"),
        (b"\xff\xfe\xfd", "bad.yaml"),
        (b"", "bad.yaml.*empty"),
    ],
    ids=["misspelt", "against a rule", "not YAML", "control characters", "not text", "empty"],
)
def test_a_faulty_scenario_gets_one_line_and_the_next_is_still_checked(content, said):
    Path("bad.yaml").write_bytes(content)
    result = run("check", "bad.yaml", "default")
    (line,) = result.stderr.splitlines()
    assert re.search(said, line)
    assert result.exit_code == 1
    assert result.stdout.startswith("default: ok")


@pytest.mark.parametrize(("name", "said"), [("defualt", "did you mean 'default'"), ("absent.yaml", "absent.yaml")])
def test_a_scenario_that_is_not_there(name, said):
    result = run("check", name)
    assert result.exit_code == 1
    assert said in result.stderr
