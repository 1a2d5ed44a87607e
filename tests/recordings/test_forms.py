"""One dialogue reads the same from every form of log, and from any set of files."""

import bz2
import csv
import gzip
import io
import json
import lzma
import random
from datetime import timedelta

import pytest

from simulator.cli.journal import journal_line
from simulator.documents.problems import InputError
from simulator.recordings.exchanges import write_recording
from simulator.recordings.frames import LARGEST_FRAME
from simulator.recordings.lines import LONGEST_LINE
from simulator.recordings.log import Log
from tests.recordings.dialogues import START, dialogue, left_out, lines, log_of, pairs, read, untimed
from tests.scenario.saved_state import SAVED

TRIDS = pytest.mark.parametrize("trid", ["T-{session}{n}", ""], ids=["unique", "none"])


def two_sessions(trid="T-{session}{n}"):
    return dialogue(trid=trid) + dialogue(2, "bob", START + timedelta(days=1), trid=trid)


def table(turns, columns, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows([["id", "a", "b", "c"], *map(columns, turns)])
    return text.getvalue()


def chunks(turn, frame):
    packet = (len(frame.encode()) + 4).to_bytes(4) + frame.encode()
    return "\n".join(f"{turn.time} \x1b[32m{packet[at : at + 120]!r}\x1b[0m" for at in range(0, len(packet), 120))


def recording(turns):
    return "".join(json.dumps(each._asdict() | {"time": each.time.isoformat()}) + "\n" for each in turns)


def printed(turns):
    text = ""
    for each in turns:
        entry = dict.fromkeys(["op", "reason", "fault", "result"]) | {"type": "exchange", "command": "x", "objects": []}
        text += journal_line(entry | each._asdict() | {"time": each.time.isoformat(), "registry": "gtld"}) + "\n"
        text += "".join(f"  {side}: {frame}\n" for side, frame in zip("CS", each[3:], strict=True) if frame)
    return text


FORMS = {
    "text": lines,
    "newest first": lambda turns: "".join(reversed(lines(turns).splitlines(keepends=True))),
    "json": lambda turns: lines(turns, lambda turn, frame: json.dumps({"xml": frame, "at": str(turn.time)})),
    "json with both": lambda turns: "".join(
        json.dumps({"ts": each.time.timestamp(), "request": each.request, "response": each.response}) + "\n"
        for each in turns
    ),
    "json array": lambda turns: json.dumps(
        [{"at": str(each.time), "in": each.request, "out": each.response} for each in turns]
    ),
    "indented json": lambda turns: json.dumps(
        [{"at": str(each.time), "in": each.request, "out": each.response} for each in turns], indent=2
    ),
    "chunks": lambda turns: lines(turns, chunks),
    "csv": lambda turns: table(turns, lambda each: [each.time.second, each.time, each.request, each.response]),
    "csv newest first": lambda turns: table(
        turns[::-1], lambda each: [7, each.request, each.response, each.time], delimiter=";"
    ),
    "csv reply first": lambda turns: table(
        turns, lambda each: [each.time, each.response, "ok", each.request], delimiter="\t"
    ),
    "recording": recording,
    "recording with commas": lambda turns: recording(turns).replace("}\n", "},\n"),
    "printed journal": printed,
}


@TRIDS
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_exchanges(tmp_path, form, trid):
    log = log_of(tmp_path, FORMS[form](two_sessions(trid)))
    assert read(log) == two_sessions(trid) == read(log)
    assert (log.findings.exchanges, log.findings.sessions, left_out(log)) == (18, 2, {})


@TRIDS
@pytest.mark.parametrize("time", ["", "%Y-%m-%d %H:%M:%S ", "%Y-%m-%d %H:00:00Z "])
def test_commands_and_replies_in_two_files(tmp_path, trid, time):
    turns = two_sessions(trid)
    for side, name in ((3, "sent.log"), (4, "received.log")):
        (tmp_path / name).write_text(
            "".join(f"{each.time:{time or ' '}}{each[side]}\n" for each in turns if each[side]), "utf-8"
        )
    assert untimed(read(Log(tmp_path))) == untimed(turns)


@TRIDS
@pytest.mark.parametrize("name", ["{n}-{side}.xml", "{side}/{n}.xml", "{time:%Y%m%d-%H%M%S}_{side}.xml"])
def test_a_file_for_each_frame(tmp_path, trid, name):
    turns = two_sessions(trid)
    for n, turn in enumerate(turns):
        for side, frame in (("out", turn.request), ("in", turn.response)):
            path = tmp_path / name.format(n=n, side=side, time=turn.time)
            path.parent.mkdir(exist_ok=True)
            if frame:
                path.write_text(frame, "utf-8")
    same = list if "time" in name else untimed
    assert same(read(Log(tmp_path))) == same(turns)


@pytest.mark.parametrize("form", [lines, recording, lambda turns: lines(turns, lambda turn, frame: frame)])
def test_a_rotated_log_in_a_folder(tmp_path, form):
    rows = form(two_sessions()).encode().splitlines(keepends=True)
    names = {
        "epp.log.10.gz": gzip.compress,
        "epp.log.2.xz": lzma.compress,
        "epp.log.1.bz2": bz2.compress,
        "epp.log": bytes,
    }
    size = len(rows) // 4 + 1
    for index, (name, pack) in enumerate(names.items()):
        (tmp_path / name).write_bytes(pack(b"".join(rows[index * size : (index + 1) * size])))
    assert untimed(read(Log([tmp_path, tmp_path / "epp.log"]))) == untimed(two_sessions())


@pytest.mark.parametrize("form", [lines, recording])
def test_files_of_one_time_are_merged_and_keep_their_sessions_apart(tmp_path, form):
    first, second = dialogue(), [each._replace(session=1) for each in dialogue(2, "bob", START + timedelta(seconds=1))]
    (tmp_path / "a").write_text(form(first), "utf-8")
    (tmp_path / "b").write_text(form(second), "utf-8")
    found = read(Log(tmp_path))
    assert pairs(found) == pairs(sorted(first + second))
    assert len({each.session for each in found}) == len({each[1:3] for each in found}) == 2


def test_a_cut_archive_is_read_as_far_as_it_goes(tmp_path):
    log = log_of(tmp_path, gzip.compress(lines(dialogue()).encode())[:-8])
    assert read(log) == dialogue()
    assert "damaged or cut off" in str(log.findings)


def test_a_log_that_grows_reads_the_same_again(tmp_path):
    log = log_of(tmp_path, recording(dialogue()))
    (tmp_path / "epp.log").write_text(recording(two_sessions()), "utf-8")
    assert read(log) == dialogue()


def test_a_recording_names_its_bad_lines_and_its_limits(tmp_path):
    good = dialogue()[1]
    large = recording([good._replace(request="x" * (LARGEST_FRAME + 1))])
    bad = [
        '{"request": null, "response": null}\n',
        recording([good]).replace("2027", "x"),
        "{\n",
        large,
        "x" * (LONGEST_LINE + 99999),
    ]
    log = log_of(tmp_path, recording([good]) + "".join(bad))
    assert read(log) == [good]
    reasons = {line: reason for reason, (line,) in left_out(log).items()}
    for line, words in enumerate(
        ["without a frame", "whose time", "not JSON", "larger than 4 MiB", "more than 8 MiB"], 2
    ):
        assert words in reasons[line]


def test_an_entity_is_never_expanded(tmp_path):
    turn = dialogue()[1]._replace(request='<!DOCTYPE epp [<!ENTITY a "b">]><epp>&a;</epp>')
    (exchange,) = log_of(tmp_path, recording([turn]))
    assert (exchange.sent, exchange.request) == (None, turn.request)


def test_a_saved_recording_reads_whole_and_is_written_alike():
    exchanges = list(Log(SAVED / "recording-v1.jsonl"))
    assert [(each.session, each.client, each.sent is None, each.received is None) for each in exchanges] == [
        (1, None, True, False),
        (1, "alice", False, False),
        ("b", "bob", False, True),
        (None, None, False, False),
    ]
    assert [each.time - START for each in exchanges] == [
        timedelta(seconds=each) for each in (0, 7, 14.000001, 14.000001)
    ]
    write_recording(exchanges[:3], written := io.StringIO())
    assert (SAVED / "recording-v1.jsonl").read_text().startswith(written.getvalue())


@pytest.mark.parametrize("form", FORMS)
def test_a_damaged_log_gives_exchanges_or_a_plain_error(tmp_path, form):
    chance, whole = random.Random(form), FORMS[form](two_sessions()).encode()
    pieces = [
        b"",
        b"\n",
        b"\xff",
        b"\0",
        b'"',
        b"\\",
        b"9",
        b"0000",
        b"<epp>",
        b"</epp>",
        b"99/99/99 23:59:60",
        b"\\ud800",
        b"null",
    ]
    for _ in range(12):
        text = bytearray(whole)
        for _ in range(chance.choice([1, 5, 40])):
            at, other = chance.randrange(len(text)), chance.randrange(len(text))
            text[at : at + chance.choice([0, 1, 4, 200])] = chance.choice([*pieces, text[other : other + 300]])
        log = log_of(tmp_path, bytes(text))
        try:
            exchanges = list(log)
        except InputError as error:
            exchanges = str(error)
        if isinstance(exchanges, str):
            assert "eppsim record" in exchanges
        else:
            write_recording(exchanges, io.StringIO())
            assert f"Found {len(exchanges)} exchange" in str(log.findings)
            assert all((each.request or each.response) and 0 < each.line <= text.count(b"\n") + 1 for each in exchanges)
