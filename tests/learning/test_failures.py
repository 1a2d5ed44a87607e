"""A 2400 is an outage, unless one mistake always gets it."""

import pytest

from tests.learning.learnt import Theirs, learnt
from tests.learning.shape.test_offer import on_domains
from tests.replay.test_player import SECRET

FAILS = {"refusals": {"object_not_found": {"cases": [{"element": "registrant", "code": 2400}]}}}
NOBODY = f"<d:registrant>nobody</d:registrant>{SECRET}"


@pytest.mark.parametrize(("contents", "code"), [((NOBODY, SECRET, NOBODY), 2400), ((SECRET, NOBODY, NOBODY), 2303)])
def test_failures_are_a_habit_only_if_the_command_has_worked_between_them(contents, code):
    theirs = Theirs(policy=FAILS)
    for number, content in enumerate(contents):
        theirs.send(on_domains("create", f"name{number}.shop", content=content))
    likeness = Theirs(**learnt(theirs.log))
    assert f'code="{code}"' in likeness.run("create", NOBODY)
