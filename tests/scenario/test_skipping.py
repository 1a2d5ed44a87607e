"""Keeping a scenario's steps and faults from acting."""

import pytest

from simulator.documents.problems import InputError
from tests.scenario import saved_state
from tests.scenario.test_timeline import playing, tell, told
from tests.support.rig import Rig
from tests.support.watching import Visitor, report


def states(rig):
    return [step["state"] for step in rig.simulation.play.timeline.shown()]


def test_a_skipped_step_never_runs_until_a_reset():
    rig = playing(tell("after: 1d", "a"), tell("upon: login, after: 1h", "b"), tell("after: 2d", "c"))
    Visitor(rig)
    assert rig.do("skip_steps", steps=[1, 0]) == {"skipped": [0, 1]}
    rig.do("restore", snapshot=saved_state.saved(rig))
    Visitor(rig)
    rig.advance("3d")
    assert [text for text, _ in told(rig)] == ["c"]
    assert states(rig) == ["skipped", "skipped", "done"]
    assert report(rig)["passed"]
    rig.do("reset")
    assert states(rig) == ["waiting"] * 3
    assert rig.do("skip_steps") == {"skipped": [0, 1, 2]}


def test_a_step_can_skip_one_that_is_due_at_the_same_time():
    rig = playing("{after: 1d, do: skip_steps, steps: 1}", tell("after: 1d"))
    rig.advance("2d")
    assert (told(rig), states(rig)) == ([], ["done", "skipped"])


@pytest.mark.parametrize("stray", [-1, 1])
def test_an_unknown_step_skips_nothing(stray):
    rig = playing(tell("after: 1d"))
    with pytest.raises(InputError, match=f"steps: there is no step {stray}: the steps are 0 to 0"):
        rig.do("skip_steps", steps=[0, stray])
    assert states(rig) == ["waiting"]


def test_faults_keep_their_ids_when_one_is_removed():
    rig = Rig()
    for code in (2400, 2500):
        rig.do("add_fault", effect="result", code=code, when="domain:check")
    assert rig.do("remove_fault", id=1)["code"] == 2400
    rig.do("restore", snapshot=saved_state.saved(rig))
    with pytest.raises(InputError, match="fault 1"):
        rig.do("remove_fault", id=1)
    assert rig.do("add_fault", effect="lose_response")["id"] == 3
    assert rig.do("remove_fault", id=2)["code"] == 2500
