"""Reads logs of unknown form. Each step sees the whole log before the next one starts, and keeps its result on disk."""

from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import PurePath

from simulator.progress import counted
from simulator.recordings.finder import find_frames
from simulator.recordings.findings import Findings
from simulator.recordings.frames import Frame
from simulator.recordings.pairing.ordering import File, in_order, woven
from simulator.recordings.pairing.pairs import Pair, Pairer
from simulator.recordings.pairing.repeats import with_repeats_marked
from simulator.recordings.pairing.sessions import Sessions
from simulator.recordings.pairing.sightings import Sighting, rows
from simulator.recordings.pairing.spool import Spool
from simulator.recordings.pairing.stamps import split_stamp
from simulator.recordings.pairing.writers import SAMPLE, telling_labels
from simulator.recordings.sources import Meter, Source


def read_text_logs(sources: list[Source], findings: Findings) -> Sessions:
    found = Spool[list[Sighting]]()
    with Meter(sources) as meter:
        files = [_scan(File(source, part), found, meter, findings) for part, source in enumerate(sources)]
    files = [each for each in files if each.kinds]
    others, commands = in_order(files, found, findings)
    sightings = woven(with_repeats_marked(others), commands)
    pairs = Spool[Pair]()
    total = sum(each.kinds.total() for each in files)
    for pair in Pairer(findings).pairs(counted(sightings, "Pairing frames", total)):
        pairs.add(pair, major=pair.first.number)
    sessions = Sessions(telling_labels(list(map(_without_text, islice(pairs.read(), SAMPLE)))), findings)
    sessions.read(counted(pairs.read(), "Finding sessions"))
    return sessions


def _scan(file: File, found: Spool[list[Sighting]], meter: Meter, findings: Findings) -> File:
    name = file.source.name
    frames = _with_text(name, find_frames(file.source.chunks(findings, meter)), findings)
    stream = rows(name, frames)
    first = list(islice(stream, 3))
    if len(first) < 3:  # A file for each frame or exchange may have its time in its name.
        stamp = split_stamp("_".join(PurePath(name).parts[-2:]))[0]
        for sighting in (each for row in first for each in row):
            sighting.stamp = sighting.stamp or stamp
    for part in (first, stream):
        for row in part:
            for sighting in row:
                file.add(sighting)
            found.add(row, file.part, row[0].line)
    if not file.kinds:
        findings.leave_out(name, 1, "a file without a whole EPP frame")
    return file


def _with_text(name: str, frames: Iterable[Frame], findings: Findings) -> Iterator[Frame]:
    """A broken frame goes on if any of it is there, so that its reply is not given to another command."""
    for frame in frames:
        if frame.guessed_encoding:
            findings.note(
                f"Some frames are not UTF-8 and declare nothing else. They are read as {frame.guessed_encoding}."
            )
        if frame.xml:
            yield frame
        else:
            findings.leave_out(name, frame.line, f"a frame that {frame.problem}")


def _without_text(pair: Pair) -> Pair:
    for sighting in filter(None, pair):
        sighting.xml = ""
    return pair
