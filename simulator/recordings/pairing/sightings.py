"""What pairing needs to know of a frame: what it says, and what the log wrote around it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import lru_cache
from typing import Literal

from lxml import etree
from msgspec import Struct, field

from simulator.recordings.frames import Frame
from simulator.recordings.pairing.stamps import Stamp, split_stamp
from simulator.recordings.reply_times import own_time
from simulator.recordings.secrets import is_masked

Kind = Literal["command", "reply", "greeting"]
Labels = dict[str, str]
FILE = "file"

_MOST_LABELS = 40
_MOST_NAMES = 5
_LABEL = re.compile(
    r"""(?:(?P<key>[A-Za-z_][\w.]{0,30})\\?(?:=|["']: ?)\\?["']?"""
    r"|\b(?P<word>(?i:conn(?:ection)?|sess(?:ion)?|thread|pid|worker|socket|fd))[ :#]{1,3})?"
    r"(?P<value>\w(?:[\w.@/-]*\w)?)"
)
_BETWEEN_COLUMNS = re.compile(r"[,;|\t]|=\W?$")
_BETWEEN_ROWS = re.compile(r"[})\]]\s*,\s*[{(\[]|[\x00-\x08]")
_BROKEN_KIND = re.compile(r"(?:<|lt;)(?:\w+:)?(response|greeting|command|hello)\b")
_BROKEN_TRID = re.compile(r"clTRID>\s*([^<\s]{1,64})\s*<")
_DATA_OF = {"chkData": "check", "infData": "info", "creData": "create", "renData": "renew", "trnData": "transfer"}


class Sighting(Struct, eq=False, gc=False):
    source: str
    line: int
    kind: Kind
    xml: str
    problem: str | None = None
    stamp: Stamp | None = None
    labels: Labels = field(default_factory=dict)  # The margin's words by their place, such as a process id.
    row: tuple[str, int] | None = None  # A command and a reply with the same row belong together.
    verb: str = ""  # For a reply, the command that its data answers.
    op: str = ""
    names: tuple[str, ...] = ()
    client_trid: str | None = None
    server_trid: str | None = None
    code: int = 0
    registrars: Labels = field(default_factory=dict)  # by element, such as clID
    has_auth_info: bool = False
    own_time: datetime | None = None
    time: datetime | None = None
    number: int = 0  # its place in the whole log
    is_repeat: bool = False

    def seconds_after(self, other: "Sighting") -> float:
        """0 if the log does not say."""
        return (self.time - other.time).total_seconds() if self.time and other.time else 0

    def likeness(self, other: "Sighting") -> int:
        return len(self.labels.items() & other.labels.items())


def rows(source: str, frames: Iterable[Frame]) -> Iterator[list[Sighting]]:
    """Each frame alone, or a command with its reply where they are columns of one row."""
    held: tuple[Frame, Sighting, str] | None = None
    last: Frame | None = None
    for number, frame in enumerate(frames):
        sighting = _sighting(source, frame)
        follows = last is not None and last.last_line == frame.line
        before = last.after if last and follows else frame.before
        last = frame
        if held and follows and _are_columns(held[1], before, sighting):
            pair = [held[1], sighting] if held[1].kind == "command" else [sighting, held[1]]
            pair[0].row = pair[1].row = (source, number)
            yield _with_margins(pair, f"{held[2]} {before}", frame.after, held[0].above)
            held = None
            continue
        if held:
            yield _with_margins([held[1]], held[2], "" if follows else held[0].after, held[0].above)
        held = frame, sighting, before
    if held:
        yield _with_margins([held[1]], held[2], held[0].after, held[0].above)


def _are_columns(first: Sighting, between: str, second: Sighting) -> bool:
    return (
        (first.kind == "command") != (second.kind == "command")
        and (first.client_trid == second.client_trid or not (first.client_trid and second.client_trid))
        and ("greeting" not in (first.kind, second.kind) or "hello" in (first.verb, second.verb))
        and bool(_BETWEEN_COLUMNS.search(between))
        and not _BETWEEN_ROWS.search(between)
    )


def _with_margins(row: list[Sighting], before: str, after: str, above: tuple[str, ...]) -> list[Sighting]:
    stamp, margin = split_stamp(f"{before} {after}")
    if stamp is None:
        heading = next((found for found in map(split_stamp, reversed(above)) if found[0]), None)
        if heading or (above and not re.search(r"\w\w", before)):
            stamp, words = heading or (None, above[-1])
            margin = f"{words} {margin}"
    labels = _labels(margin)
    for each in row:
        each.stamp, each.labels = stamp, labels | {FILE: each.source}
    return row


@lru_cache(maxsize=256)
def _labels(margin: str) -> Labels:
    """A word is known by the key before it, or else as the nth after such a sign."""
    labels, signs = Labels(), Counter[str]()
    for found in _LABEL.finditer(margin):
        if key := found["key"] or found["word"]:
            labels.setdefault(f"{key}=", found["value"])
        else:
            sign = margin[max(found.start() - 2, 0) : found.start()].rstrip("\"'")[-1:] or " "
            signs[sign] += 1
            labels[f"{sign}{signs[sign]}"] = found["value"]
        if len(labels) >= _MOST_LABELS:
            break
    return labels


def _sighting(source: str, frame: Frame) -> Sighting:
    sighting = Sighting(source, frame.line, "command", frame.xml, frame.problem)
    if frame.root is None:
        body, trid = _BROKEN_KIND.search(frame.xml), _BROKEN_TRID.search(frame.xml)
        sighting.kind, sighting.client_trid = _kind(body[1] if body else ""), trid[1] if trid else None
    elif (top := next(iter(frame.root), None)) is not None:
        sighting.kind = _kind(_name(top))
        if sighting.kind == "command":
            _read_command(sighting, top)
        else:
            sighting.own_time = own_time(frame.root)
            _read_reply(sighting, top)
    if sighting.client_trid and is_masked(sighting.client_trid):
        sighting.client_trid = None
    return sighting


def _kind(name: str) -> Kind:
    return "reply" if name == "response" else "greeting" if name == "greeting" else "command"


def _name(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _last_text(parent: etree._Element, tag: str) -> str | None:
    """The last, because a refusal may quote another before it."""
    texts = [each.text for each in parent.iter(tag)]
    return (texts[-1] or "").strip() or None if texts else None


def _names(parent: etree._Element) -> tuple[str, ...]:
    """The names or ids of the objects, which are children of a command or of a reply's data."""
    holders = [parent, *parent.iterchildren("{*}cd")][: _MOST_NAMES + 1]
    names = [(each.text or "").strip().lower() for one in holders for each in one.iterchildren("{*}name", "{*}id")]
    return tuple(names[:_MOST_NAMES])


def _read_command(sighting: Sighting, top: etree._Element) -> None:
    verb = top[0] if _name(top) == "command" and len(top) else top
    sighting.verb, sighting.op, sighting.client_trid = _name(verb), verb.get("op", ""), _last_text(top, "{*}clTRID")
    if sighting.verb == "login":
        if (client := _last_text(verb, "{*}clID")) and not is_masked(client):
            sighting.registrars = {"clID": client}
    elif len(verb):
        sighting.names = _names(verb[0])
        sighting.has_auth_info = verb[0].find("{*}authInfo") is not None


def _read_reply(sighting: Sighting, top: etree._Element) -> None:
    for part in top:
        name = _name(part)
        if name == "result" and not sighting.code and re.fullmatch("[0-9]{4}", code := part.get("code", "").strip()):
            sighting.code = int(code)
        elif name == "trID":
            sighting.client_trid, sighting.server_trid = _last_text(part, "{*}clTRID"), _last_text(part, "{*}svTRID")
        elif name == "resData" and len(part):
            sighting.verb, sighting.names = _DATA_OF.get(_name(part[0]), ""), _names(part[0])
            sighting.has_auth_info = part[0].find("{*}authInfo") is not None
            named = part[0].iterchildren("{*}clID", "{*}crID", "{*}reID", "{*}acID")
            sighting.registrars = {_name(each): each.text.strip() for each in named if each.text}
    if sighting.code in (1300, 1301, 1500):
        sighting.verb, sighting.names = "logout" if sighting.code == 1500 else "poll", ()
