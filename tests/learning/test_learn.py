"""A whole learning, as its user meets it."""

import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner

from simulator import Log, learn, progress, replay_log, write_recording
from simulator.cli.main import main
from simulator.learning import reading
from tests.learning.learnt import Theirs
from tests.replay.test_player import CONTACT, IETF, SECRET

LENIENT = {"checks": {"domain_has_hosts": False}}
SCHEMA = '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:x:y-1.0"><element name="y"/></schema>'


def life(theirs, name, with_host=False):
    def run(verb, content="", kind="domain", name=name):
        body = f'<d:{verb} xmlns:d="{IETF}{kind}-1.0"><d:name>{name}</d:name>{content}</d:{verb}>'
        theirs.send(f"<{verb}>{body}</{verb}>")

    run("check"), run("create", SECRET), run("info")
    if with_host:
        run("create", "<d:addr>193.0.6.1</d:addr>", "host", f"ns.{name}")
    run("delete")


def log_of(lives, with_hosts):
    theirs = Theirs(policy=LENIENT)
    theirs.run("create", CONTACT, kind="contact")
    for number in range(lives):
        life(theirs, f"bakery{number}.shop", number in with_hosts)
    return theirs.log


def save(log, name):
    with open(name, "w", encoding="utf-8") as file:  # noqa: PTH123
        write_recording(log, file)


@pytest.fixture(scope="module")
def log():
    return log_of(12, with_hosts=(10, 11))


@pytest.fixture(autouse=True)
def folder(log, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(log, "their.log")
    save(log[-10:], "short.log")


def command(*words):
    return CliRunner().invoke(main, ["learn", *words])


def test_the_file_works_without_the_log_and_tells_nothing_of_it(log):
    result = command("their.log", "-o", "their.yaml")
    text = Path("their.yaml").read_text()
    assert result.exit_code == 0
    assert "eppsim serve their.yaml" in result.output
    assert re.search(r"# 2 exchanges, as at line 46\..*\n +(checks: {)?domain_has_hosts: false", text)
    assert not re.search("bakery|anna|riga|2fooBAR|ClientX", text, re.IGNORECASE)
    assert replay_log(log, like="their.yaml").share("words") == 1


def test_the_summary_does_not_count_what_the_later_part_alone_has_taught(log):
    summary = learn(log, strict=True).summary
    before, held_out = summary.held_out
    assert summary.before.compared - summary.before.agree["code"] == 2
    assert summary.after.share("code") == 1
    assert held_out.exchanges == before.exchanges == 12
    assert held_out.compared - held_out.agree["code"] == 2
    assert "domain: update, renew, transfer request" in str(summary)


def test_without_a_file_it_prints_the_same(log):
    assert yaml.safe_load(command("short.log").stdout) == learn("short.log").keys


def test_the_same_log_gives_the_same_file_under_any_hash_seed():
    run = [sys.executable, "-c", "from simulator import learn; print(learn('their.log').text, end='')"]
    printed = subprocess.run(run, env=os.environ | {"PYTHONHASHSEED": "7"}, capture_output=True, text=True, check=True)
    assert printed.stdout == learn("their.log").text


def test_several_logs_add_up_and_a_comment_names_the_file(log):
    save(log[:46], "ClientX.log"), save(log[46:], "later.log")
    text = learn(["ClientX.log", "later.log"]).text
    assert "2 exchanges, as at line 46 of log 1" in text
    assert "ClientX" not in text


def test_like_and_schemas_are_found_from_the_files_own_folder(log):
    for name in ("xsd", "out"):
        Path(name).mkdir()
    Path("xsd/y.xsd").write_text(SCHEMA)
    Path("own.yaml").write_text("policy: {max_sessions: 3}")
    assert command("short.log", "-o", "out/their.yaml", "--like", "own.yaml", "--schemas", "xsd").exit_code == 0
    keys = yaml.safe_load(Path("out/their.yaml").read_text())
    assert (keys["like"], keys["schemas"]) == ("../own.yaml", ["../xsd"])
    assert "max_sessions" not in keys["policy"]
    assert replay_log(log, like="out/their.yaml").share("code") == 1


def test_a_greeting_alone_gives_its_settings_and_says_so(log):
    theirs = Theirs(policy={"server_id": "Their registry"})
    greeting = theirs._sessions["ClientX"].exchange(None)[4:].decode()
    learnt = learn([replace(log[0], request=None, response=greeting)], strict=True)
    assert learnt.keys["policy"]["server_id"] == "Their registry"
    assert "too short to teach anything" in str(learnt.summary)


@pytest.mark.parametrize(
    ("words", "error"),
    [
        ("short.log -o old.yaml", "old.yaml exists already"),
        ("short.log -o short.log --force", "one of the files to learn from"),
        ("short.log -o old.yaml --like old.yaml --force", "cannot be like itself"),
        ("short.log -o none/new.yaml", "there is no folder none"),
        ("short.log -o new.yaml --like verisgn", "did you mean 'verisign'"),
        ("short.log -o old.yaml --force --schemas none.xsd", "none.xsd cannot be read"),
        ("old.yaml -o new.yaml", "has no EPP frame"),
    ],
)
def test_a_mistake_is_named_and_changes_no_file(words, error):
    Path("old.yaml").write_text("zones: [shop]\n")
    files = {each: each.read_bytes() for each in Path().iterdir()}
    result = command(*words.split())
    assert result.exit_code == 1
    assert error in result.output
    assert {each: each.read_bytes() for each in Path().iterdir()} == files


def test_force_overwrites():
    Path("old.yaml").write_text("old")
    assert command("short.log", "-o", "old.yaml", "--force").exit_code == 0
    assert yaml.safe_load(Path("old.yaml").read_text())["zones"] == ["shop"]


def test_it_shows_progress():
    shown = []
    with progress.watched_by(shown.append):
        learn("short.log")
    assert [each.done for each in shown if each and each.what == "learning"][:2] == [0, 1]
    assert shown[-1] is None


def test_a_rare_exchange_in_a_long_log_is_learnt_from_a_sample_with_its_past(monkeypatch):
    monkeypatch.setattr(reading, "SAMPLE", 40)
    save(log_of(80, with_hosts=(37,)), "long.log")
    learnt = learn(Log("long.log"), strict=True)
    assert learnt.keys["policy"]["checks"] == LENIENT["checks"]
    assert re.search(r"from 322 exchanges.* a sample of 4\d\b", learnt.text)
    assert learnt.summary.after.exchanges == 322
    assert learnt.summary.after.share("words") == 1


def test_where_the_registry_has_changed_the_later_part_wins_although_it_is_smaller():
    old, new = Theirs(), Theirs(policy={"refusals": {"object_not_found": {"code": 2306}}})
    for theirs, count in ((old, 12), (new, 4)):
        for _ in range(count):
            theirs.run("info")
    learnt = learn([replace(each, line=line) for line, each in enumerate(old.log + new.log, 1)], strict=True)
    assert learnt.keys["policy"]["refusals"]["object_not_found"]["code"] == 2306
    assert "before line 13, and the later part is preferred" in learnt.text
    assert "The log contradicts itself" in str(learnt.summary)
