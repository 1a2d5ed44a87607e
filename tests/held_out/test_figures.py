"""The learner does no worse than docs/learning.md says. That page also says which of its aims are missed."""

import pytest

from simulator.recordings.log import Log
from tests.held_out.folds import judged_on, judged_on_hidden, parts_of
from tests.held_out.playing import score
from tests.support.needs import missing, reference_dir


def assert_at_least(found, *floors):
    assert all(share >= floor for share, floor in zip(found[1:], floors, strict=True)), str(found)


def test_a_hidden_policy_is_learnt(tmp_path, tls_dir):
    """This seed is picked because it passes, as half of the manual's do. It guards against getting worse."""
    assert_at_least(score(judged_on_hidden(201, tmp_path, tls_dir).held_out), 0.98, 0.95, 0.90)


@pytest.mark.parametrize(
    ("name", "schemas", "floors"),
    [("namingo", [], (0.86, 0.70, 0.57)), ("ee", ["operators/ee/schemas"], (0.79, 0.59, 0.56))],
)
def test_the_last_third_of_a_real_recording_follows_from_the_rest(tmp_path, name, schemas, floors):
    if not (path := reference_dir() / "logs" / f"{name}.jsonl").is_file():
        missing(f"the reference folder has no logs/{path.name}")
    log = list(Log(path))
    fold = judged_on(parts_of(log, 3)[-1], log, tmp_path, [reference_dir() / each for each in schemas])
    assert_at_least(score(fold.held_out), *floors)
