"""Learns from some exchanges, and plays others. Of a single recording, each part in turn is held out."""

import json
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from simulator.documents.writing import as_yaml
from simulator.learning import api
from simulator.recordings.exchanges import recorded_line
from simulator.replay.playing.frames import Heard
from tests.held_out.hidden import hidden_operator
from tests.held_out.playing import play
from tests.held_out.traffic import record
from tests.machine.recording import as_a_registrar_has_it, write


class Fold(NamedTuple):
    operator: Path
    learnt_from: list  # outcomes
    held_out: list


LESSON, EXAM = 1000, 500  # exchanges, under a hidden policy


def parts_of(exchanges, count):
    """Of equal length, give or take one."""
    return [range(start, end) for start, end in pairwise(len(exchanges) * part // count for part in range(count + 1))]


def judged_on(part, exchanges, folder, schemas=(), tls_dir=None):
    """The whole log is played, because the part needs the objects that were made before it.

    A session may go on after the part, so greetings and logins are always learnt from, and never counted.
    """
    operator = Path(folder, f"without-{part.start + 1}-{part.stop}.yaml").resolve()
    hidden = {index for index in part if not _opens_a_session(Heard(exchanges[index]))}
    lesson = [each for index, each in enumerate(exchanges) if index not in hidden]
    _learn(lesson, operator, schemas)
    fold = Fold(operator, [], [])
    for index, outcome in enumerate(play(exchanges, operator, tls_dir)):
        (fold.held_out if index in hidden else fold.learnt_from).append(outcome)
    return fold


def _learn(log, operator, schemas=()):
    """The summary's own test takes half of the time, and changes nothing in the file."""
    with patch.object(api, "_held_out", return_value=None):
        api.learn(log, operator, schemas=schemas, overwrite=True, strict=True)


def _opens_a_session(heard):
    return heard.exchange.request is None or (heard.verb == "login" and heard.succeeded)


def judged_on_hidden(seed, folder, tls_dir=None, length=LESSON, is_partial=False):
    """The file is learnt from one recording, and judged on another with other registrars, names and dates.

    A partial lesson is one registrar's, begins in the middle and has masked secrets. It is about as long.
    """
    hidden, operator = hidden_operator(seed), Path(folder, f"learnt-{seed}.yaml").resolve()
    lesson = record(hidden, f"lesson {seed}", length * (3 if is_partial else 1))
    log = Path(folder, f"lesson-{seed}.jsonl")
    Path(folder, f"hidden-{seed}.yaml").write_text(as_yaml(hidden), encoding="utf-8")
    lines = [json.loads(recorded_line(each)) for each in lesson]
    write(as_a_registrar_has_it(lines, lesson[0].client) if is_partial else lines, log)
    _learn(log, operator)
    return Fold(operator, play(lesson, operator), play(record(hidden, f"exam {seed}", EXAM), operator, tls_dir))
