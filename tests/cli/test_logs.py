"""eppsim logs."""

import gzip
import json

import pytest
from click.testing import CliRunner

from simulator.cli.main import main
from tests.recordings.dialogues import dialogue, lines

LOG = lines(dialogue())


@pytest.fixture
def logs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "epp.log").write_text(LOG, "utf-8")
    return lambda *words, **more: CliRunner().invoke(main, ["logs", *words], **more)


def test_it_says_what_it_found_and_left_out(logs):
    result = logs("-", input=gzip.compress((LOG + LOG.splitlines()[-1]).encode()))
    assert result.output.splitlines() == [
        "Found 9 exchanges in 1 file: 1 greeting and 8 commands.",
        "Sessions: 1",
        "Registrars: alice (9)",
        "Registry: Registry",
        "Time: 2027-03-04 10:20:30 to 2027-03-04 10:21:26 UTC",
        "Left out 1, a frame that was logged again: line 18",
    ]


def test_a_recording_has_no_secret_unless_asked(logs, tmp_path):
    assert logs("epp.log", "-o", "out").exit_code == logs("epp.log", "-o", "all", "--keep-secrets").exit_code == 0
    hidden, kept = ((tmp_path / name).read_text() for name in ("out", "all"))
    assert [json.loads(each)["request"] for each in kept.splitlines()] == [each.request for each in dialogue()]
    assert "foo-BAR" not in hidden
    first, second = (each.partition("<")[0] for each in hidden.split("<d:pw>")[1:])
    assert first == second


def test_another_file_is_overwritten_only_when_asked(logs, tmp_path):
    (out := tmp_path / "out").write_text("mine")
    refused = logs("epp.log", "-o", "out")
    assert (refused.exit_code, "--force" in refused.output, out.read_text()) == (1, True, "mine")
    assert logs("epp.log", "-o", "out", "--force").exit_code == 0
    assert len(out.read_text().splitlines()) == len(dialogue())


@pytest.mark.parametrize("words", [("epp.log", "-o", "./epp.log"), (".", "-o", "epp.log"), ("epp.log", "-o", "link")])
def test_an_input_is_never_overwritten(logs, tmp_path, words):
    (tmp_path / "link").symlink_to("epp.log")
    assert "would overwrite" in logs(*words, "--force").output
    assert (tmp_path / "epp.log").read_text("utf-8") == LOG


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("", "has no EPP frame."),
        ("started\n", "has no EPP frame."),
        (lines(each._replace(response=None) for each in dialogue()), "has only commands"),
        (lines(each._replace(request=None) for each in dialogue()), "has only replies"),
    ],
    ids=["empty", "prose", "commands", "replies"],
)
def test_a_log_without_exchanges_points_to_record_and_leaves_the_output_alone(logs, tmp_path, text, problem):
    result = logs("-", "-o", "epp.log", "--force", input=text.encode())
    assert (result.exit_code, problem in result.output, "eppsim record" in result.output) == (1, True, True)
    assert [each.read_text("utf-8") for each in tmp_path.iterdir()] == [LOG]


def test_a_missing_file_is_named(logs):
    assert logs("absent.log").output == "Error: cannot read absent.log: No such file or directory\n"
