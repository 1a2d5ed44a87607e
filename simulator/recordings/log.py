"""A user's logs, as one stream of exchanges."""

import heapq
import os
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from functools import cached_property, partial

from simulator.documents.problems import InputError
from simulator.recordings.exchanges import Exchange
from simulator.recordings.findings import Findings
from simulator.recordings.lines import numbered_lines
from simulator.recordings.own_formats import Reader, reader_for
from simulator.recordings.reply_times import with_times
from simulator.recordings.sources import Meter, Source, find_sources

_Stream = Callable[[Findings, Meter | None], Iterator[Exchange]]
_ADVICE = "Have the client log both commands and replies, or put `eppsim record HOST:PORT` between it and the registry."


class Log:
    """The exchanges in files, folders or standard input ("-"), in the order in which they took effect.

    Iterate it as often as you like. `findings` are those of the latest reading, and whole when that has ended.
    Raises InputError for a file that cannot be read and, at the end, if no command has a reply.
    """

    def __init__(self, paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]]) -> None:
        self.paths = [os.fspath(each) for each in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
        self.sources = find_sources(self.paths)
        self.findings = Findings(files=len(self.sources))

    def __iter__(self) -> Iterator[Exchange]:
        streams, exact, known = self._streams
        findings = self.findings = deepcopy(known)
        with Meter(exact) as meter:
            for exchange in streams[0](findings, meter) if len(streams) == 1 else _merged(streams, findings, meter):
                findings.count(exchange)
                yield exchange
        if findings.exchanges - findings.greetings <= findings.unanswered and not _has_only_greetings(findings):
            raise self._useless(findings)

    @cached_property
    def _streams(self) -> tuple[list[_Stream], list[Source], Findings]:
        """Files in our own formats are read anew each time. The others are paired together, once."""
        findings = Findings(files=len(self.sources))
        readers = {source: reader_for(source) for source in self.sources}
        streams: list[_Stream] = [partial(_exact, source, reader) for source, reader in readers.items() if reader]
        if texts := [source for source, reader in readers.items() if not reader]:
            from simulator.recordings.pairing.text_log import read_text_logs

            try:
                sessions = read_text_logs(texts, findings)
            except sqlite3.OperationalError as error:
                raise InputError(
                    (), f"cannot sort the log in a temporary file: {error}. Set TMPDIR to a folder with room"
                ) from None
            streams.append(lambda *_: with_times(sessions.exchanges()))
        return streams, [source for source, reader in readers.items() if reader], findings

    def _useless(self, findings: Findings) -> InputError:
        name = (
            self.sources[0].name
            if len(self.sources) == 1
            else ", ".join(self.paths[:3]) + " ..." * (len(self.paths) > 3)
        )
        if findings.unanswered:
            problem = "has only commands, and no reply to any of them"
        elif any(reason.startswith("a reply") for reason in findings.left_out):
            problem = "has only replies, and none of their commands"
        else:
            problem = "has no EPP frame that can be used" if len(findings.left_out) > 1 else "has no EPP frame"
        error = InputError((), f"{name} {problem}. {_ADVICE}")
        details = [each for each in findings.omissions() if "a file without" not in each]
        details += [each for each in findings.notes if not each.startswith("The log's times")]
        error.others = [InputError((), each) for each in details[:10]]
        return error


def _has_only_greetings(findings: Findings) -> bool:
    return 0 < findings.greetings == findings.exchanges and not any(
        each.startswith("a reply") for each in findings.left_out
    )


def _exact(source: Source, reader: Reader, findings: Findings, meter: Meter | None) -> Iterator[Exchange]:
    return with_times(reader(source.name, numbered_lines(source.chunks(findings, meter)), findings))


def _merged(streams: list[_Stream], findings: Findings, meter: Meter) -> Iterator[Exchange]:
    """Merge by time. A file is opened when its turn comes, and if it overlaps another its sessions are named apart."""
    heap: list[tuple[float, bool, int, Exchange | None]] = []
    for index, stream in enumerate(streams):
        first = next(stream(Findings(), None), None)
        heap.append((first.time.timestamp() if first and first.time else 0, True, index, None))
    heapq.heapify(heap)
    running: dict[int, tuple[Iterator[Exchange], bool]] = {}
    while heap:
        place, _, index, exchange = heapq.heappop(heap)
        if exchange:
            yield exchange
        else:
            running[index] = streams[index](findings, meter), bool(running)
        exchanges, overlaps = running[index]
        if following := next(exchanges, None):
            if overlaps and following.session is not None:
                following.session = f"{index + 1}:{following.session}"
            heapq.heappush(heap, (following.time.timestamp() if following.time else place, False, index, following))
        else:
            del running[index]
