"""Learns from some exchanges, and plays others. Of a single recording, each part in turn is held out."""

from pathlib import Path
from typing import NamedTuple

from simulator.documents.writing import as_yaml
from simulator.learning.api import learn
from simulator.recordings.exchanges import recorded_line
from tests.held_out.hidden import hidden_operator
from tests.held_out.playing import play
from tests.held_out.traffic import record


class Fold(NamedTuple):
    operator: Path
    learnt_from: list  # outcomes
    held_out: list


LESSON, EXAM = 1000, 500  # exchanges, under a hidden policy


def parts_of(exchanges, count):
    """Of about equal length. Each begins with a new connection."""
    starts = [index for index, each in enumerate(exchanges) if each.request is None]
    cuts = [min(starts, key=lambda start: abs(start - len(exchanges) * part / count)) for part in range(count)]
    return [range(start, end) for start, end in zip(cuts, [*cuts[1:], len(exchanges)], strict=True)]


def judged_on(part, exchanges, folder, schemas=(), tls_dir=None):
    """The whole log is played, because the part needs the objects that were made before it."""
    operator = Path(folder, f"without-{part.start + 1}-{part.stop}.yaml").resolve()
    lesson = [each for index, each in enumerate(exchanges) if index not in part]
    learn(lesson, operator, schemas=schemas, overwrite=True, strict=True)
    outcomes = play(exchanges, operator, tls_dir)
    return Fold(operator, outcomes[: part.start] + outcomes[part.stop :], outcomes[part.start : part.stop])


def judged_on_hidden(seed, folder, tls_dir=None, length=LESSON):
    """The file is learnt from one recording, and judged on another with other registrars, names and dates."""
    hidden, operator = hidden_operator(seed), Path(folder, f"learnt-{seed}.yaml").resolve()
    lesson, log = record(hidden, f"lesson {seed}", length), Path(folder, f"lesson-{seed}.jsonl")
    Path(folder, f"hidden-{seed}.yaml").write_text(as_yaml(hidden), encoding="utf-8")
    log.write_text("".join(map(recorded_line, lesson)), encoding="utf-8")
    learn(log, operator, overwrite=True, strict=True)
    return Fold(operator, play(lesson, operator), play(record(hidden, f"exam {seed}", EXAM), operator, tls_dir))
