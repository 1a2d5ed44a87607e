"""From logs to an operator file in one call."""

import os
import sqlite3
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from simulator.documents.problems import InputError
from simulator.documents.writing import require_room_for, save_whole
from simulator.learning.guard import Guard
from simulator.learning.habits import LATER_PART
from simulator.learning.proposals import Learner, Proposal, all_learners
from simulator.learning.reading import FirstReading
from simulator.learning.search.draft import keys_of, path_of
from simulator.learning.search.replays import Keys, Replays
from simulator.learning.search.rounds import Search
from simulator.learning.summary import Coverage, Summary
from simulator.learning.writing import Writer
from simulator.progress import counted
from simulator.recordings.exchanges import Exchange
from simulator.recordings.log import Log
from simulator.replay.api import File, Logs, exchanges_in
from simulator.replay.report.tally import Report, Score
from simulator.scenario.composing.files import looks_like_a_path

MOST_LINES = 600
# With the learners' own time, these keep a whole learning within the time of 100 replays.
_REPLAYS, _REPLAYS_OF_THE_EARLY_PART = 38, 32
_TOO_SHORT = "The log is too short to teach anything, so the file has only what its greeting and its names show."


@dataclass
class Learnt:
    keys: Keys  # those of the file
    text: str  # the file, with its comments
    summary: Summary


def learn(
    logs: Logs,
    path: File | None = None,
    *,
    like: File | None = None,
    schemas: File | Iterable[File] = (),
    overwrite: bool = False,
    strict: bool = False,
) -> Learnt:
    """Learn an operator file from logs, and write it if there is a `path`.

    With `strict`, a learner's own fault is raised, and not only named in the summary.
    """
    log, file = exchanges_in(logs), None if path is None else Path(path)
    given: Keys = {} if like is None else {"like": os.fspath(like)}
    if named := [os.fspath(each) for each in ([schemas] if isinstance(schemas, str | os.PathLike) else schemas)]:
        given["schemas"] = named
    if file:
        _require_a_file_of_its_own(file, log, given)
        require_room_for(file, overwrite)
    try:
        with closing(FirstReading(log, given)) as reading:
            learnt = _learnt(reading, given, _seen_from(file.parent, given) if file else given, strict)
    except sqlite3.OperationalError as error:
        raise InputError((), f"cannot keep a temporary file: {error}. Set TMPDIR to a folder with room") from None
    if file:
        save_whole(learnt.text, file, overwrite)
    return learnt


def _learnt(reading: FirstReading, given: Keys, written: Keys, strict: bool) -> Learnt:
    early, sample = reading.samples()
    guard, learners = Guard(sample), all_learners()
    held_out = _held_out(reading, Replays(early, given, guard.holds_private), learners, strict) if early else None
    replays = Replays(sample, given, guard.holds_private)
    search = Search(replays, learners, _REPLAYS, "learning", strict)
    kept, remarks = search.run(), reading.remarks()
    if not reading.commands:
        remarks.append(_TOO_SHORT)
    elif not early:
        remarks.append(_too_short_to_test(reading, search))
    comment = f"Learnt by `eppsim learn` from {reading.count:,} exchanges."
    if len(sample) < reading.count:
        comment += f" The counts below are of a sample of {len(sample):,}, which has each kind of exchange."
    comment += "\nTo keep your own edits when you learn again, give their file as --like."
    writer = Writer(written, comment, list(reading.sources), guard)
    fitting = _fitting(kept, writer, replays)
    if left_out := len(kept) - len(fitting):
        remarks.append(f"{left_out:,} of the rarest settings are left out, to keep the file short enough to review.")
    coverage, keys = Coverage(), keys_of(fitting)
    player = replays.player(keys, reading.log)
    after = Report((), player.registry.policy)
    for outcome in counted(player.play(), "testing the file", reading.count):
        after.add(outcome)
        coverage.add(outcome)
    gaps = coverage.gaps(player.registry.policy, keys)
    summary = Summary(reading.score(), after, held_out, gaps, [*remarks, *_remarks_of(search)])
    return Learnt(writer.keys(fitting), writer.text(fitting), summary)


def _too_short_to_test(reading: FirstReading, search: Search) -> str:
    if all(map(search.is_of_the_first_stage, search.kept)):
        return _TOO_SHORT
    return f"With {reading.commands} commands, the log is too short to teach much, or to hold a part out for a test."


def _held_out(reading: FirstReading, replays: Replays, learners: list[Learner], strict: bool) -> tuple[Score, Score]:
    kept = Search(replays, learners, _REPLAYS_OF_THE_EARLY_PART, "learning from the early part", strict).run()
    score, player = Score(), replays.player(keys_of(kept), reading.log)
    for place, outcome in enumerate(counted(player.play(), "testing on the later part", reading.count)):
        if place >= reading.cut:
            score.count(outcome)
    return reading.score(reading.cut), score


def _fitting(proposals: list[Proposal], writer: Writer, replays: Replays) -> list[Proposal]:
    """Without the latest of the least supported settings, if the file would be too long to review."""
    spare = [each for each in reversed(proposals) if each.support and path_of(each.place)[0] in ("policy", "rules")]
    spare = sorted((each for each in spare if len(path_of(each.place)) != 2), key=lambda each: len(each.support))
    while spare and (excess := writer.text(proposals).count("\n") - MOST_LINES) > 0:
        dropped, spare = spare[: excess // 8 + 1], spare[excess // 8 + 1 :]
        with suppress(InputError):
            replays.player(keys_of(rest := [each for each in proposals if each not in dropped]), ())
            proposals = rest
    return proposals


def _remarks_of(search: Search) -> list[str]:
    remarks = list(dict.fromkeys(text for notes in search.notes.values() for text in notes))
    if changed := [".".join(path_of(each.place)) for each in search.kept if LATER_PART in each.remark]:
        remarks.append(f"The log contradicts itself, and {LATER_PART}, in: {', '.join(dict.fromkeys(changed))}.")
    if search.withheld:
        remarks.append(f"Some settings are left out, since they quote somebody's data: {', '.join(search.withheld)}.")
    if search.is_cut_short:
        remarks.append("The search has used all its replays. To go on, learn again with this file as --like.")
    return remarks + [f"{each} That is a fault of eppsim, and the rest is not affected." for each in search.faults]


def _require_a_file_of_its_own(file: Path, log: Iterable[Exchange], given: Keys) -> None:
    inputs = [*(log.paths if isinstance(log, Log) else ()), *given.get("schemas", ())]
    if os.path.realpath(file) in map(os.path.realpath, inputs):
        raise InputError((), f"{file} is one of the files to learn from: choose another name")
    if looks_like_a_path(like := given.get("like", "")) and os.path.realpath(like) == os.path.realpath(file):
        raise InputError((), f"{file} cannot be like itself, for it gets only what differs: choose another name")


def _seen_from(folder: Path, given: Keys) -> Keys:
    """The same files, as a file in that folder names them."""

    def relative(name: str) -> str:
        path = Path(os.path.relpath(os.path.realpath(name), os.path.realpath(folder))).as_posix()
        return path if looks_like_a_path(path) else f"./{path}"

    keys = dict(given)
    if looks_like_a_path(given.get("like", "")):
        keys["like"] = relative(given["like"])
    return keys | ({"schemas": [*map(relative, given["schemas"])]} if "schemas" in given else {})
