"""Frames are found in whatever surrounds or escapes them."""

import csv
import html
import io
import json
import random
from urllib.parse import quote_plus

import pytest
from lxml import etree

from simulator.recordings.finder import find_frames
from simulator.recordings.frames import LARGEST_FRAME
from simulator.recordings.lines import LONGEST_LINE
from tests.support.needs import reference_dir

SECRET = "a\\n&b#12 'é\"<ž😀"
PRETTY = f"""<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"
  a="">
  <command>
    <pw>{html.escape(SECRET, quote=False)}</pw>
    <clTRID>ABC-1</clTRID>
  </command>
</epp>
"""
COMPACT = PRETTY.replace("\n  a", " a").replace("\n    ", "").replace("\n  ", "").replace("\n", "")
HELLO = '<epp xmlns="urn:x"><hello/></epp>'


def found(log):
    return list(find_frames([log if isinstance(log, bytes) else log.encode()]))


def content(root):
    return [(each.tag, dict(each.attrib), (each.text or "").strip(), (each.tail or "").strip()) for each in root.iter()]


def contents(log):
    return [each.problem or content(each.root) for each in found(log)]


def expected(*frames):
    return [content(etree.fromstring(each.encode())) for each in frames]


def as_csv(text):
    csv.writer(row := io.StringIO()).writerow([7, text, "ok"])
    return row.getvalue()


def each_line(form):
    return lambda text: "".join(form(index, line) + "\n" for index, line in enumerate(text.splitlines()))


def dump(form, group=1):
    def written(text):
        content = (len(text) + 4).to_bytes(4) + text.encode()
        rows = [(at, content[at : at + 16]) for at in range(0, len(content), 16)]
        return "".join(
            form.format(at, row.hex(" ", -group), "".join(chr(each) if 31 < each < 127 else "." for each in row)) + "\n"
            for at, row in rows
        )

    return written


FORMS = {
    "hexdump": dump("{:08x}  {:48}  |{}|"),
    "xxd": dump("{:08x}: {:40} {}", 2),
    "openssl": dump("{:04x} - {:48}  {}"),
    "netty": dump("|{:08x}| {:48}|{}|"),
    "plain": lambda text: f"12:00:01 got {text} in 3 ms\n",
    "prefix": each_line(lambda n, line: f"Jan  9 12:00:{n:02}.{7**n} epp[12]: S: {line}"),
    "longer first prefix": each_line(lambda n, line: f"12:00:0{n} INFO {'' if n else 'Sending: '}{line}"),
    "suffix": each_line(lambda n, line: f"[2026-01-01 12:00:0{n}] app.INFO: {line} [] []"),
    "remarks": each_line(lambda n, line: f"(7) {line}" + "\n(7) still reading" * line.endswith(">")),
    "colours": each_line(lambda n, line: f"\x1b[32m{n}\x1b[0m | \x1b[1;34m{line}\x1b[0m"),
    "json": lambda text: json.dumps({"xml": text, "ms": 3}) + "\n",
    "json twice": lambda text: json.dumps({"log": json.dumps({"xml": text})}) + "\n",
    "json for html": lambda text: json.dumps(text).replace("<", "\\u003c").replace(">", "\\u003e").replace("/", "\\/"),
    "json by line": each_line(lambda n, line: json.dumps({"log": line + "\n", "time": f"12:00:{9**n}"})),
    "bytes": lambda text: f"got {(len(text) + 4).to_bytes(4) + text.encode()!r}\n",
    "repr": lambda text: f"got {text!a}\n".replace("\\xe9", "\\u00e9"),
    "html": lambda text: f"<td>{html.escape(text)}</td>\n",
    "html in json": lambda text: json.dumps(html.escape(text, quote=False)) + "\n",
    "url": lambda text: f"POST /?xml={quote_plus(text)} 200\n",
    "bytes in json": lambda text: json.dumps({"message": repr(text.encode())}) + "\n",
    "sql": lambda text: "INSERT INTO log VALUES (1,'" + text.replace("'", "''") + "');\n",
    "csv": as_csv,
    "json in csv": lambda text: as_csv(json.dumps(text)),
    "syslog": lambda text: "<14>Jan  9 12:00:00 host epp: " + text.replace("\n", "#012") + "\n",
    "windows": lambda text: text.replace("\n", "\r\n"),
}


@pytest.mark.parametrize("frame", [PRETTY, COMPACT], ids=["pretty", "compact"])
@pytest.mark.parametrize("form", FORMS)
def test_a_frame_comes_out_as_it_went_in(form, frame):
    assert contents("started\n" + FORMS[form](frame) * 2) == expected(frame, frame)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"])
def test_any_encoding_cut_anywhere(encoding):
    log = f"one\n{PRETTY}".encode(encoding)
    (frame,) = find_frames(log[index : index + 1] for index in range(len(log)))
    assert ([content(frame.root)], frame.line, frame.guessed_encoding) == (expected(PRETTY), 2, None)


@pytest.mark.parametrize(("declared", "text", "guess"), [("windows-1250", "čaj", None), ("UTF-8", "èaj", "cp1252")])
def test_a_narrow_encoding_is_the_declared_one_or_a_guess_that_is_named(declared, text, guess):
    (frame,) = found(f'<?xml version="1.0" encoding="{declared}"?><epp>čaj</epp>'.encode("cp1250"))
    assert (frame.root.text, frame.guessed_encoding) == (text, guess)


def test_a_frame_knows_its_place():
    first, second = found(f"a\nb\n\nc\n--READ--\n12:00 out {HELLO} in {PRETTY.strip()} done")
    assert (first.line, first.before, first.after, first.above) == (6, "12:00 out ", " in ", ("b", "c", "--READ--"))
    assert (second.line, second.last_line, second.before, second.after) == (6, 13, "12:00 out  in ", " done")
    assert second.line_of(second.root[0]) == 9


@pytest.mark.parametrize("writers", [("(11):", "(12):"), ("C:", "S:"), ("[main]", "[worker]")])
@pytest.mark.parametrize("time", ["", "12:00:00.{} "])
def test_two_writers_are_told_apart_by_their_prefixes(writers, time):
    frames = PRETTY, PRETTY.replace("ABC-1", "XYZ-2").replace("command", "response")
    pairs = zip(*(each.splitlines() for each in frames), strict=True)
    lines = [f"{writer} {line}" for pair in pairs for writer, line in zip(writers, pair, strict=True)]
    assert contents("\n".join(time.format(n) + line for n, line in enumerate(lines))) == expected(*frames)


@pytest.mark.parametrize("frame", [PRETTY, COMPACT], ids=["pretty", "compact"])
def test_chunks_of_a_socket_may_end_anywhere(frame):
    sent = (len(frame) + 4).to_bytes(4) + frame.encode()
    for cut in range(10, len(sent)):
        log = "".join(f"12:00:00 read {len(each)}: {each!r}\n" for each in (sent[:cut], sent[cut:]))
        assert contents(log) == expected(frame), cut
    for cut in range(110, len(sent)):
        log = b"".join(b"12:00:00 read: %s\n" % each for each in (sent[:cut], sent[cut:]))
        assert contents(log) == expected(frame), cut


@pytest.mark.parametrize(
    "frame",
    [
        '<e:epp xmlns:e="https://nic.example/epp-2.1"><e:hello/></e:epp>',
        '<epp:epp xmlns:epp="urn:x">\n<epp:hello/>\n</epp:epp>',
        f"<epp><value>{HELLO}</value></epp>",
        f"<epp><msg>{html.escape(HELLO)}</msg></epp>",
        f"<epp><msg><![CDATA[{HELLO}]]></msg></epp>",
        "<epp><mark>\nAAAA\nBBBB\n</mark></epp>",
    ],
)
def test_other_envelopes_and_frames_that_quote_one(frame):
    assert contents(f"<?xml version='1.0'?><other></other>\nan <epp> client\n{frame}") == expected(frame)


@pytest.mark.parametrize("form", ["plain", "prefix", "json", "bytes", "csv", "windows"])
def test_a_frame_that_is_cut_off_never_swallows_the_next(form):
    for cut in range(PRETTY.index("xmlns") + 5, len(PRETTY) - 1):
        broken, whole = sorted(found(FORMS[form](PRETTY[:cut]) + FORMS[form](PRETTY)), key=lambda each: each.line)
        assert (broken.line, "is cut off" in broken.problem, [content(whole.root)]) == (1, True, expected(PRETTY)), cut


@pytest.mark.parametrize(
    ("broken", "problem"),
    [
        ("<epp>\n<a></b></epp>", "is not well-formed XML: Opening and ending tag mismatch: a and b (line 3)"),
        ("<epp>pass&word;</epp>", "is not well-formed XML: Entity not defined (line 2)"),
        ("<!DOCTYPE epp [<!ENTITY a 'b'>]>\n<epp>&a;</epp>", "must not have a DTD"),
        ("</command></epp>", "is cut off: its <epp> is missing"),
        (lambda: f"<epp>{'a' * LARGEST_FRAME}</epp>", "is larger than 4 MiB"),
        (lambda: "a" * 2 * LONGEST_LINE, "is in a line of more than 8 MiB"),
    ],
)
def test_what_is_no_frame_is_reported_by_line(broken, problem):
    first, second = found(f"\n{broken() if callable(broken) else broken}\n{HELLO}")
    assert (first.line, first.problem, second.xml) == (2, problem, HELLO)


def test_a_dump_without_line_ends_may_be_longer_than_a_line():
    frame = f"\0\0\1\1<epp>{'a' * 100_000}</epp>".encode()
    assert [each.problem for each in find_frames([frame] * 100)] == [None] * 100


def test_damaged_logs_give_frames_or_problems():
    chance = random.Random(1)
    for form in [*FORMS.values()] * 20:
        log = bytearray(form(PRETTY).encode() * 2)
        for _ in range(4):
            start, source = chance.randrange(len(log)), chance.randrange(len(log))
            log[start : start + chance.randrange(9)] = chance.choice([chance.randbytes(2), log[source : source + 30]])
        frames = found(bytes(log) + f"\n\nlast: {HELLO}".encode())
        assert all((each.root is None) != (each.problem is None) for each in frames)
        assert HELLO in [each.xml for each in frames]


def test_the_logs_of_real_clients():
    paths = sorted(reference_dir().glob("logs/clients/*.log"))
    assert paths
    for path in paths:
        log = path.read_bytes()
        assert [each.problem for each in found(log)] == [None] * log.count(b"</epp>"), path.name


@pytest.mark.parametrize("name", ["ee", "namingo"])
def test_the_recordings_of_real_registries(name):
    log = (reference_dir() / "logs" / f"{name}.jsonl").read_bytes()
    rows = enumerate(map(json.loads, log.splitlines()), 1)
    sent = [
        (number, row[key]) for number, row in rows for key in ("request", "response") if "</epp>" in (row[key] or "")
    ]
    whole = [(each.line, each.xml) for each in found(log) if each.xml.endswith("</epp>")]
    assert whole == [(number, text[text.index("<epp") :].strip()) for number, text in sent]


def test_a_chunk_may_end_one_frame_and_start_the_next():
    stream = ((len(COMPACT) + 4).to_bytes(4) + COMPACT.encode()) * 3
    log = "".join(f"12:00:00 read {stream[at : at + 120]!r}\n" for at in range(0, len(stream), 120))
    assert contents(log) == expected(COMPACT) * 3


QUOTED_CHUNKS = {
    "bytes": lambda chunk: f"12:00:00 read {len(chunk)}: {chunk!r}",
    "json": lambda chunk: json.dumps({"time": "12:00:00", "data": chunk.decode("latin-1")}),
    "go": lambda chunk: json.dumps({"data": chunk.decode("latin-1"), "n": len(chunk)}).replace("<", "\\u003c"),
}


@pytest.mark.parametrize("logged", QUOTED_CHUNKS.values(), ids=QUOTED_CHUNKS)
@pytest.mark.parametrize("frame", [HELLO, f'<?xml version="1.0"?>{HELLO}', '<e:epp xmlns:e="urn:x"><e:a/></e:epp>'])
def test_a_chunk_may_end_in_the_length_or_in_the_first_or_last_tag(logged, frame):
    stream = ((len(frame) + 260).to_bytes(4) + frame.encode()) * 2
    for cut in range(1, len(stream)):
        assert contents(f"{logged(stream[:cut])}\n{logged(stream[cut:])}") == expected(frame) * 2, cut


def test_the_start_of_a_first_tag_waits_for_its_own_writer():
    log = f"[one] read b'<'\n[two] read b'<ep'\n[one] read b'{HELLO[1:]}'\n[two] read b'{HELLO[3:]}'"
    assert contents(log) == expected(HELLO) * 2
