"""Commands meet their replies, sessions are told apart, and repeats go."""

import random
import re
from datetime import timedelta

import pytest

from simulator.recordings.log import Log
from simulator.recordings.pairing.pairs import REPEAT
from tests.recordings.dialogues import (
    EPP,
    START,
    about,
    command,
    dialogue,
    greeting,
    left_out,
    lines,
    log_of,
    pairs,
    read,
    untimed,
)
from tests.support.needs import reference_dir

TRIDS = pytest.mark.parametrize("trid", ["T-{session}{n}", "same", ""], ids=["unique", "one for all", "none"])
NO_TIME = timedelta()


def bare(frames):
    return "".join(f"{each}\n" for each in frames if each)


@TRIDS
@pytest.mark.parametrize(("commands", "replies"), [(1, 1), (1, 2), (3, 1), (3, 2)])
def test_repeats_go_and_two_identical_polls_stay(tmp_path, trid, commands, replies):
    turns = dialogue(trid=trid) + dialogue(2, start=START + timedelta(hours=1), trid=trid)
    log = log_of(
        tmp_path, bare(each for turn in turns for each in [turn.request] * commands + [turn.response] * replies)
    )
    assert untimed(read(log)) == untimed(turns)
    assert len(left_out(log).get(REPEAT, [])) == 16 * (commands - 1) + 18 * (replies - 1)


@TRIDS
def test_an_exchange_that_is_logged_twice_counts_once(tmp_path, trid):
    turns = dialogue(trid=trid)
    assert read(log_of(tmp_path, lines(turn for turn in turns for _ in range(2)))) == turns


def test_a_server_that_repeats_its_svtrid_loses_no_reply(tmp_path):
    turns = [each._replace(response=re.sub(r"S-\d+", "S", each.response)) for each in dialogue(trid="", step=NO_TIME)]
    assert read(log_of(tmp_path, lines(turns))) == turns


@TRIDS
@pytest.mark.parametrize("depth", [2, 3, 6])
def test_pipelined_commands_are_answered_in_order(tmp_path, trid, depth):
    turns = dialogue(trid=trid)
    sent, answers = ([each[side] for each in pairs(turns[2:])] for side in (0, 1))
    sliding = sent[:depth] + [
        each for pair in zip(answers, sent[depth:] + [None] * depth, strict=True) for each in pair
    ]
    assert untimed(read(log_of(tmp_path, bare([*turns[0].frames, *turns[1].frames, *sliding])))) == untimed(turns)


@TRIDS
def test_a_command_that_was_never_sent_takes_no_reply(tmp_path, trid):
    turns = dialogue(trid=trid)
    unsent = turns[3]._replace(request=command(about("update", "draft.example"), trid and "same"), response=None)
    log = log_of(tmp_path, lines([*turns[:3], unsent, *turns[3:]]))
    assert read(log) == turns
    assert [places for reason, places in left_out(log).items() if "never" in reason] == [[6]]


@TRIDS
def test_a_retry_after_a_lost_reply_is_no_repeat(tmp_path, trid):
    first, second = (
        dialogue(trid=trid, step=NO_TIME),
        dialogue(2, trid=trid, step=NO_TIME, start=START + timedelta(seconds=1)),
    )
    turns = [*first[:3], first[3]._replace(request=second[3].request, response=None), *second[:2], *second[3:]]
    assert read(log_of(tmp_path, lines(turns))) == turns


def test_a_hello_gets_its_greeting_and_starts_no_session(tmp_path):
    turns = dialogue()
    turns[3:3] = [turns[2]._replace(request=EPP.format("<hello/>"), response=greeting(turns[2].time))] * 2
    assert read(log_of(tmp_path, lines(turns))) == turns


def side_by_side(trid, form):
    """Two registrars at once, whose replies come in the other order."""
    both = list(zip(dialogue(1, "alice", trid=trid), dialogue(2, "bob", trid=trid), strict=True))
    frames = [(one, one.response) for one in both[0]]
    for first, second in both[1:]:
        frames += [(first, first.request), (second, second.request), (second, second.response), (first, first.response)]
    text = "".join(f"{turn.time.isoformat()} {form(turn.session, len(frame))} {frame}\n" for turn, frame in frames)
    return [turn for pair in both for turn in pair], text


@TRIDS
@pytest.mark.parametrize(
    "form",
    [
        lambda session, size: f"host app[81{session}]: {size} bytes",
        lambda session, size: f"[{['', 'main', 'worker'][session]}] DEBUG",
        lambda session, size: f"len={size} pid=77 conn=c{session}f",
        lambda session, size: f"[pool-1-thread-{session}] INFO Wire:{size}",
    ],
)
def test_sessions_are_told_apart_by_the_margin(tmp_path, trid, form):
    turns, text = side_by_side(trid, form)
    assert read(log_of(tmp_path, text)) == turns


@pytest.mark.parametrize("trid", ["{client}-{n}", "APP-71{session}-{n}", "{client}{n}"])
def test_sessions_are_told_apart_by_the_form_of_their_cltrids(tmp_path, trid):
    turns, text = side_by_side(trid, lambda *_: "")
    assert read(log_of(tmp_path, text)) == turns


def test_sessions_that_nothing_tells_apart_still_pair_and_the_guess_is_named(tmp_path):
    turns, text = side_by_side("{n}{session}", lambda *_: "")
    log = log_of(tmp_path, text)
    found = read(log)
    assert pairs(found) == pairs(turns)
    assert [each.client for each in found if "<info>" in (each.request or "")] == ["alice", "bob"]
    assert "is a guess" in str(log.findings)


def test_the_replies_show_whose_session_it_is(tmp_path):
    turns = dialogue()[2:] + dialogue(2, "bob", START + timedelta(hours=1))
    text = lines(turns).replace("<clID>bob<", "<clID>XXXXXXXX<")
    assert [each.client for each in log_of(tmp_path, text)] == [each.client for each in turns]


def test_a_session_from_before_the_log_is_the_only_registrars_under_its_login(tmp_path):
    turns = dialogue()[6:] + dialogue(2, start=START + timedelta(hours=1))
    text = lines(turns).replace("<d:clID>alice<", "<d:clID>REG-1<")
    assert {each.client for each in log_of(tmp_path, text)} == {"alice"}


@TRIDS
def test_broken_frames_are_named_and_shift_nothing(tmp_path, trid):
    turns = dialogue(trid=trid)
    refused = turns[3].response.replace("1000", "2001")
    turns[3] = turns[3]._replace(request=turns[3].request.replace("</update>", ""), response=refused)
    turns[4] = turns[4]._replace(request=turns[4].request[:90] + "...")
    log = log_of(tmp_path, lines([turns[8]._replace(request=None, time=START), *turns[:8]]))
    assert pairs(read(log)) == pairs(turns[:4] + turns[5:8])
    assert left_out(log) == {
        "a reply whose command is not in the log": [1],
        "a frame that is cut off: its </epp> is missing": [9],
        "the reply to a broken command": [10],
    }


@pytest.mark.parametrize(("server", "is_mixed"), [("Registry2", False), ("Another", True)])
def test_a_log_of_two_registries_says_so(tmp_path, server, is_mixed):
    log = log_of(tmp_path, lines(dialogue() + dialogue(2, start=START + timedelta(hours=1), server=server)))
    read(log)
    assert (f"mix registries: Registry (line 1), {server} (line 18)" in str(log.findings)) == is_mixed


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("getnamingo-epp-client", 8),
        ("metaregistrar", 8),
        ("net-dri", 8),
        ("net-epp-simple", 9),
        ("pyepp", 7),
        ("verisign-sdk", 7),
    ],
)
def test_the_logs_of_real_clients(name, count):
    log = Log(reference_dir() / "logs" / "clients" / f"{name}.log")
    first, *others = exchanges = list(log)
    assert (len(exchanges), first.request, set(left_out(log)) - {REPEAT}) == (count, None, set())
    assert {(each.session, each.client, each.time.date().isoformat()) for each in exchanges} == {
        (1, "ClientX", "2026-12-24")
    }
    for each in others:
        assert each.sent.findtext(".//{*}clTRID") == each.received.findtext(".//{*}clTRID")


@pytest.mark.parametrize("name", ["ee", "namingo"])
@pytest.mark.parametrize("has_trids", [True, False])
def test_a_real_recording_comes_back_from_a_text_log(tmp_path, name, has_trids):
    def logged(frame):
        frame = frame and frame[frame.index("<epp") :].strip()
        return frame if has_trids or not frame else re.sub(r"\s*<clTRID>.*?</clTRID>", "", frame)

    recorded = read(Log(reference_dir() / "logs" / f"{name}.jsonl"))
    turns = [each._replace(request=logged(each.request), response=logged(each.response)) for each in recorded]
    found = read(
        log_of(tmp_path, lines(turns, lambda turn, frame: f"{turn.time.isoformat()} ({turn.session}) {frame}"))
    )
    assert [(each.time, each.session, *each[3:]) for each in found] == [
        (each.time, each.session, *each[3:]) for each in turns
    ]


@TRIDS
@pytest.mark.parametrize("seed", range(4))
def test_five_processes_in_any_order(tmp_path, trid, seed):
    chance, text = random.Random(seed), ""
    sessions = [dialogue(pid, chance.choice(["alice", "bob"]), step=NO_TIME, trid=trid) for pid in range(1, 6)]
    queues = [lines(each, lambda turn, frame: f"{START} [{turn.session}00] {frame}").splitlines() for each in sessions]
    while queues := [each for each in queues if each]:
        text += chance.choice(queues).pop(0) + "\n"
    found = {}
    for turn in read(log_of(tmp_path, text)):
        found.setdefault(turn.session, []).append(turn[2:])
    assert {tuple(each) for each in found.values()} == {tuple(turn[2:] for turn in each) for each in sessions}
