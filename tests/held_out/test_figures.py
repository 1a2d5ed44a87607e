"""The learner does no worse than docs/learning.md says. The page's own measurements take too long for the suite."""

import pytest

from simulator.recordings.log import Log
from tests.held_out.folds import judged_on, judged_on_hidden, parts_of
from tests.held_out.playing import score
from tests.support.needs import missing, reference_dir


def assert_at_least(found, *floors):
    assert all(share >= floor for share, floor in zip(found[1:], floors, strict=True)), str(found)


def test_a_hidden_policy_is_learnt(tmp_path, tls_dir):
    """It is the first of the manual's seeds."""
    assert_at_least(score(judged_on_hidden(400, tmp_path, tls_dir).held_out), 0.98, 0.95, 0.90)


@pytest.mark.parametrize(
    ("name", "schemas", "floors"),
    [("namingo", [], (0.90, 0.80, 0.66)), ("ee", ["operators/ee/schemas"], (0.83, 0.62, 0.59))],
)
def test_the_last_third_of_a_real_recording_follows_from_the_rest(tmp_path, name, schemas, floors):
    if not (path := reference_dir() / "logs" / f"{name}.jsonl").is_file():
        missing(f"the reference folder has no logs/{path.name}")
    log = list(Log(path))
    fold = judged_on(parts_of(log, 3)[-1], log, tmp_path, [reference_dir() / each for each in schemas])
    assert_at_least(score(fold.held_out), *floors)
