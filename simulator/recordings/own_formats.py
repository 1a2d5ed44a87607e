"""Reads what eppsim writes itself, exactly and quickly: a recording, and the journal as JSON Lines or as printed."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from itertools import islice, pairwise

import msgspec

from simulator.recordings.exchanges import Exchange
from simulator.recordings.findings import Findings
from simulator.recordings.frames import LARGEST_FRAME
from simulator.recordings.lines import LONGEST_LINE, as_characters, numbered_lines
from simulator.recordings.sources import Source

Lines = Iterable[tuple[int, str | None]]
Reader = Callable[[str, Lines, Findings], Iterator[Exchange]]

_KEYS = {"time", "session", "client", "request", "response"}
_SAMPLE_BLOCKS, _SAMPLE_LINES = 16, 200
_HEADING = re.compile(
    r"(?P<time>\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)  (?P<registry>\S+) "
    r"(?:clock  |#(?P<session>[0-9]{1,18}|-) (?P<client>.+?)  )"
)
_TOO_LONG = f"a line of more than {LONGEST_LINE >> 20} MiB"
_NO_FRAME = "an entry without a frame, such as an event of the clock"


class _Record(msgspec.Struct, gc=False):
    request: str | None
    response: str | None
    time: str | None = None
    session: int | str | None = None
    client: str | None = None
    registry: object = None


_DECODER = msgspec.json.Decoder(_Record)


def reader_for(source: Source) -> Reader | None:
    """None if the file's start is in none of our formats."""
    sample = numbered_lines(islice(source.chunks(Findings()), _SAMPLE_BLOCKS))
    lines = [line for _, line in islice(sample, _SAMPLE_LINES) if line]
    if any(map(_is_a_record, lines[:5])):
        return _recorded
    is_printed = any(_HEADING.match(line) and below.startswith(("  C: ", "  S: ")) for line, below in pairwise(lines))
    return _printed if is_printed else None


def _is_a_record(line: str) -> bool:
    """A client's own JSON may have some of our keys, with other meanings."""
    try:
        keys, record = set(json.loads(line.rstrip(", "))), _record(line)
        has_zone = record.time is None or datetime.fromisoformat(record.time).tzinfo is not None
    except (ValueError, TypeError, RecursionError, msgspec.ValidationError):  # In an old msgspec it is no ValueError.
        return False
    return has_zone and (keys >= _KEYS or keys <= _KEYS)


def _record(line: str) -> _Record:
    try:
        return _DECODER.decode(line)
    except (msgspec.DecodeError, UnicodeError):  # Bytes of another encoding, or a comma as in a list.
        return msgspec.convert(json.loads(as_characters(line, None)[0].rstrip(", "), strict=False), _Record)


def _time(text: str) -> datetime:
    time = datetime.fromisoformat(text)
    return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)


def _recorded(name: str, lines: Lines, findings: Findings) -> Iterator[Exchange]:
    for number, line in lines:
        if line is None:
            findings.leave_out(name, number, _TOO_LONG)
        elif line and not line.isspace():
            try:
                record = _record(line)
                time = _time(record.time) if record.time else None
            except msgspec.ValidationError as error:
                findings.leave_out(name, number, f"a line that is no exchange: {error}")
            except (json.JSONDecodeError, RecursionError):
                findings.leave_out(name, number, "a line that is not JSON, or is cut off")
            except (ValueError, OverflowError):
                findings.leave_out(name, number, "a line whose time is not like 2027-01-31T12:00:00Z")
            else:
                registry = record.registry if isinstance(record.registry, str) else None
                frames = record.request, record.response
                exchange = Exchange(name, number, time, record.session, record.client or None, *frames, registry)
                if _is_usable(exchange, findings):
                    yield exchange


def _is_usable(exchange: Exchange, findings: Findings) -> bool:
    size = max(len(exchange.request or ""), len(exchange.response or ""))
    if size > LARGEST_FRAME:
        findings.leave_out(exchange.source, exchange.line, f"a frame that is larger than {LARGEST_FRAME >> 20} MiB")
    elif not size:
        findings.leave_out(exchange.source, exchange.line, _NO_FRAME)
    return 0 < size <= LARGEST_FRAME


def _printed(name: str, lines: Lines, findings: Findings) -> Iterator[Exchange]:
    for number, heading, frames in _entries(name, lines, findings):
        try:
            time = _time(heading["time"])
        except ValueError:
            time = None
        session = int(heading["session"]) if heading["session"] not in (None, "-") else None
        client = None if heading["client"] == "-" else heading["client"]
        request, response = (as_characters("\n".join(frames[side]), None)[0] or None for side in "CS")
        exchange = Exchange(name, number + 1, time, session, client, request, response, heading["registry"])
        if _is_usable(exchange, findings):
            yield exchange


def _entries(name: str, lines: Lines, findings: Findings) -> Iterator[tuple[int, re.Match[str], dict[str, list[str]]]]:
    entry: tuple[int, re.Match[str], dict[str, list[str]]] | None = None
    size = 0
    for number, line in lines:
        if line is None:
            findings.leave_out(name, number, _TOO_LONG)
        elif entry and line.startswith(("  C:", "  S:")):
            if size <= 2 * LARGEST_FRAME:
                entry[2][line[2]].append(line[5:])
                size += len(line) - 4
        elif heading := _HEADING.match(line):
            if entry:
                yield entry
            entry, size = (number, heading, {"C": [], "S": []}), 0
    if entry:
        yield entry
