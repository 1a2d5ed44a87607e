"""A part of a long log that is small enough to be played many times, and still has every kind of exchange.

A rare refusal means nothing without its object's past. So the first reading keeps, in a temporary table, which
objects each exchange names, and the sample is made of whole stretches of their histories.
"""

import re
import sqlite3
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, zip_longest
from zlib import crc32

from simulator.replay.outcomes import Outcome
from simulator.replay.playing.frames import Heard, below, id_in, text
from simulator.replay.playing.survey import session_key

_EXAMPLES = 4  # of each kind of exchange, from its beginning and again from its end
_MOST_KINDS = 20_000
_PAST, _FUTURE, _PAST_OF_OTHERS = 20, 3, 4  # exchanges about the same object, and about those that it names
_ENDS = 150  # exchanges at each end of the log
_PARTICULAR = re.compile(r"\S*[\d@]\S*|\S+[.:_-]\w\S*|'[^']*'|\"[^\"]*\"")
_NAMED = ("registrant", "contact", "hostObj", "name")


class Sampler:
    def __init__(self) -> None:
        self.count = 0
        self._table = sqlite3.connect("")  # It holds only checksums, and goes to a temporary file when it grows.
        self._table.execute("CREATE TABLE named (place, subject, is_main, changes, session)")
        self._kinds: dict[int, tuple[list[int], deque[int]]] = {}
        self._polled = 0
        self._sightings: dict[int, int] = {}

    def close(self) -> None:
        self._table.close()

    def add(self, outcome: Outcome) -> None:
        heard, place = Heard(outcome.exchange), self.count
        self.count += 1
        session, (main, *others) = _number(session_key(heard.exchange)), self._subjects(heard)
        changes = heard.succeeded and (heard.changes_objects or heard.verb in ("login", "logout", "poll"))
        rows = [(place, each, each == main, changes or not heard.verb, session) for each in (main, *others)]
        self._table.executemany("INSERT INTO named VALUES (?, ?, ?, ?, ?)", rows)
        kind = _kind_of(outcome, heard)
        if not outcome.is_outage and (kind in self._kinds or len(self._kinds) < _MOST_KINDS):
            first, last = self._kinds.setdefault(kind, ([], deque(maxlen=_EXAMPLES)))
            (first if len(first) < _EXAMPLES else last).append(place)

    def _subjects(self, heard: Heard) -> list[int]:
        if heard.verb in ("", "login", "logout"):
            return [_number(session_key(heard.exchange))]
        if heard.verb == "poll":  # An ack belongs to the message before it.
            self._polled = self._polled if heard.op == "ack" else _number(id_in(heard.data).lower())
            return [self._polled]
        names = [id_in(heard.data) if heard.verb == "create" else "", heard.subject]
        names += [text(each) for each in below(heard.body, *_NAMED)[:30]]
        names += [heard.subject.partition(".")[2]] if heard.kind == "host" else []
        return [_number(name) for name in dict.fromkeys(filter(None, map(str.lower, names)))] or [0]

    def choose(self, size: int, end: int) -> set[int]:
        """The places of about so many exchanges before `end`."""
        if end <= size:
            return set(range(end))
        self._table.execute("CREATE INDEX IF NOT EXISTS by_place ON named (place)")
        self._table.execute("CREATE INDEX IF NOT EXISTS by_subject ON named (subject, is_main, changes, place)")
        chosen: set[int] = set()
        for place in self._examples(size, end):
            if len(chosen) >= size:
                break
            chosen.update(each for each in self._with_its_past(place) if each < end)
        return chosen

    def _examples(self, size: int, end: int) -> Iterator[int]:
        """The greeting, one of each kind, another of each and so on. Then the log's ends, and an even spread."""
        kinds = sorted(self._kinds.values(), key=lambda kind: len(kind[0]) + len(kind[1]))
        examples = ([each for each in _from_both_ends([*first, *last]) if each < end] for first, last in kinds)
        ends = _from_both_ends([*range(min(_ENDS, end // 2)), *range(max(end - _ENDS, end // 2), end)])
        spread = (int(end * (step * 0.618034 % 1)) for step in range(size))
        return (each for each in chain([0], *zip_longest(*examples), ends, spread) if each is not None)

    def _with_its_past(self, place: int) -> set[int]:
        subject = self._column("subject", "place = ? AND is_main", place)[0]
        own = {place, *self._about(subject, place, _PAST, "<"), *self._about(subject, place, _FUTURE, ">")}
        found = set(own)
        for each in own:
            for other in self._column("subject", "place = ? AND NOT is_main", each):
                found.update(self._about(other, each, _PAST_OF_OTHERS, "<"))
        for each in sorted(found):
            session = self._column("session", "place = ? AND is_main", each)[0]
            found.update(self._about(session, each, 2, "<", (1,)))  # its greeting and its login
        return found

    def _about(self, subject: int, place: int, most: int, side: str, kinds: Iterable[int] = (0, 1)) -> list[int]:
        """The nearest that changed the object, and a few that did not."""
        where = f"subject = ? AND is_main = 1 AND changes = ? AND place {side} ? ORDER BY place"
        where += f" {'DESC' if side == '<' else 'ASC'} LIMIT ?"
        return [
            each for kind in kinds for each in self._column("place", where, subject, kind, place, most if kind else 2)
        ]

    def _column(self, name: str, where: str, *values: int) -> list[int]:
        return [row[0] for row in self._table.execute(f"SELECT {name} FROM named WHERE {where}", values)]


def _from_both_ends(places: list[int]) -> list[int]:
    return list(dict.fromkeys(chain(*zip(reversed(places), places, strict=True))))


def _number(value: object) -> int:
    return crc32(repr(value[1:] if isinstance(value, tuple) else value).encode())


def _kind_of(outcome: Outcome, heard: Heard) -> int:
    """Exchanges of one kind teach the same."""
    words = "" if heard.code == 1000 else text(heard.response, "result", "msg") + text(heard.queue, "msg")
    said = _PARTICULAR.sub("", words.replace(heard.subject, "") if heard.subject else words)[:80]
    parts = [] if heard.command is None else sorted({str(each.tag) for each in heard.command.iter()})
    paths = sorted({(each.way, each.path) for each in outcome.differences})
    refusal = outcome.refusal and outcome.refusal.name
    return _number([outcome.command, heard.op, heard.code, refusal, said, parts, paths, text(heard.body, "period")])
