"""An update is exactly one of plain, restore, sync or the change of an application.

The rig checks that each refusal has changed nothing.
"""

import pytest

from tests.support.domains import auth, restore, status
from tests.support.launch import LANDRUSH, about, apply, refusal
from tests.support.verisign import Registrar, registered, sync, verisign

HOLD, SYNC, RESTORE = status("clientHold"), sync("05-31"), restore("request")


@pytest.mark.parametrize(
    ("beside", "code", "name"),
    [(SYNC, 2306, "sync_with_changes"), (RESTORE, 2304, "not_restorable"), (SYNC + RESTORE, 2306, "sync_with_changes")],
    ids=["sync", "restore", "both"],
)
@pytest.mark.parametrize("body", [{"chg": auth("3newPW#x")}, {"chg": ""}], ids=["a change", "no change"])
def test_the_change_of_an_application_comes_alone(body, beside, code, name):
    rig = verisign(phases=[LANDRUSH])
    owner = Registrar(rig)
    application = about("update", apply(owner))
    owner.update(**body, extension=application + beside).expect(code)
    assert refusal(rig) == name
    owner.update(chg=auth("3newPW#x"), extension=application).expect(1000)


def test_a_sync_takes_no_plain_change():
    rig, owner = registered()
    owner.update(add=HOLD, extension=SYNC).expect(2306)
    assert refusal(rig) == "sync_with_changes"
    owner.update(chg="", extension=SYNC).expect(1000)


@pytest.mark.parametrize(
    ("body", "beside", "name"),
    [({"add": HOLD}, "", "restore_with_changes"), ({"chg": ""}, SYNC, "sync_with_changes")],
    ids=["plain", "sync"],
)
def test_a_restore_comes_alone(body, beside, name):
    rig, owner = registered()
    owner.delete().expect(1001)
    owner.update(**body, extension=RESTORE + beside).expect(2306)
    assert refusal(rig) == name
    owner.update(chg="", extension=RESTORE).expect(1000)
