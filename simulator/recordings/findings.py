"""What a reading of a log has found, and what it has left out."""

import re
from bisect import insort
from collections import Counter, OrderedDict
from dataclasses import dataclass, field
from datetime import UTC, datetime

from simulator.recordings.exchanges import Exchange

MOST_PLACES = 1000  # for each reason
_MOST_KINDS = 50  # of notes, reasons and names
_MOST_OPEN_SESSIONS = 10_000
_SERVER = re.compile(r"svID>\s*([^<]{1,100}?)\s*<")


@dataclass
class LeftOut:
    count: int = 0
    places: list[tuple[str, int]] = field(default_factory=list)  # the first files and lines


@dataclass
class Findings:
    files: int = 0
    exchanges: int = 0
    greetings: int = 0  # on connecting
    unanswered: int = 0
    untimed: int = 0  # These have a reply's time, or none.
    sessions: int = 0
    clients: Counter[str | None] = field(default_factory=Counter)
    registries: dict[str, tuple[str, int]] = field(default_factory=dict)  # each with the place that first names it
    first_time: datetime | None = None
    last_time: datetime | None = None
    left_out: dict[str, LeftOut] = field(default_factory=dict)  # by reason
    notes: list[str] = field(default_factory=list)
    _open: OrderedDict[int | str, None] = field(default_factory=OrderedDict, repr=False)

    def count(self, exchange: Exchange) -> None:
        self.exchanges += 1
        self.unanswered += exchange.response is None
        self.untimed += not exchange.is_timed
        self.clients[exchange.client] += 1
        self.first_time, self.last_time = self.first_time or exchange.time, exchange.time or self.last_time
        if exchange.session is not None and exchange.session not in self._open:
            self.sessions += 1
            self._open[exchange.session] = None
            if len(self._open) > _MOST_OPEN_SESSIONS:
                self._open.popitem(last=False)
        name = exchange.registry
        if exchange.request is None:
            self.greetings += 1
            if not name and (server := _SERVER.search(exchange.response or "")):
                name = server[1]
        if name and name not in self.registries and len(self.registries) < _MOST_KINDS:
            self.registries[name] = exchange.source, exchange.line

    def leave_out(self, source: str, line: int, reason: str) -> None:
        reason = re.sub(r" \(line \d+\)$", "", reason)
        if reason not in self.left_out and len(self.left_out) >= _MOST_KINDS:
            reason = reason.partition(":")[0]
        group = self.left_out.setdefault(reason, LeftOut())
        group.count += 1
        insort(group.places, (source, line))
        del group.places[MOST_PLACES:]

    def note(self, text: str) -> None:
        if text not in self.notes and len(self.notes) < _MOST_KINDS:
            self.notes.append(text)

    @property
    def mixes_registries(self) -> bool:
        """One registry may number its servers."""
        return len({re.sub(r"\d+", "", each) for each in self.registries}) > 1

    def summary(self) -> list[str]:
        commands = self.exchanges - self.greetings
        lines = [
            f"Found {_some(self.exchanges, 'exchange')} in {_some(self.files, 'file')}: "
            f"{_some(self.greetings, 'greeting')} and {_some(commands, 'command')}"
            + (f", {self.unanswered:,} of them without a reply." if self.unanswered else ".")
        ]
        if self.sessions:
            lines.append(f"Sessions: {self.sessions:,}")
        clients = [f"{name or 'unknown'} ({count:,})" for name, count in self.clients.most_common(10)]
        lines.append(f"Registrars: {', '.join(clients)}" + " and more" * (len(self.clients) > len(clients)))
        if self.registries:
            lines.append(f"Registry: {', '.join(self.registries)}")
        if self.first_time and self.last_time:
            first, last = (f"{each.astimezone(UTC):%Y-%m-%d %H:%M:%S}" for each in (self.first_time, self.last_time))
            lines.append(f"Time: {first} to {last} UTC")
        return lines

    def remarks(self) -> list[str]:
        """What the user should know before trusting a replay."""
        remarks = list(self.notes)
        if self.untimed and self.first_time:
            remarks.append(f"Times are taken from the replies for {_some(self.untimed, 'exchange')}.")
        elif self.untimed:
            remarks.append("Neither the log nor its replies have a time.")
        if self.mixes_registries:
            named = ", ".join(f"{name} ({self._place(*place)})" for name, place in self.registries.items())
            remarks.append(f"This log seems to mix registries: {named}. Replay the log of one at a time.")
        return remarks

    def omissions(self, most_places: int = 10) -> list[str]:
        lines = []
        for reason, group in sorted(self.left_out.items(), key=lambda each: -each[1].count):
            places = [self._place(*each) for each in group.places[:most_places]]
            more = f" and {group.count - len(places):,} more" if group.count > len(places) else ""
            lines.append(f"Left out {group.count:,}, {reason}: {', '.join(places)}{more}")
        return lines

    def __str__(self) -> str:
        return "\n".join([*self.summary(), *self.remarks(), *self.omissions()])

    def _place(self, source: str, line: int) -> str:
        return f"line {line}" if self.files == 1 else f"{source}:{line}"


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
