"""The policy's bounds on authInfo, for every object that has one."""

import pytest

from simulator.documents.problems import InputError
from tests.support.domains import Registrar, auth
from tests.support.rig import Rig

BOUNDS = {"min_auth_info_length": 7, "max_auth_info_length": 9}


@pytest.mark.parametrize(("length", "code"), [(0, 1000), (6, 2306), (7, 1000), (9, 1000), (10, 2306)])
def test_a_create_and_an_update_keep_to_the_bounds(length, code):
    rig, password = Rig(policy=BOUNDS), "p" * length
    Registrar(rig).run("create", auth(password)).expect(code)
    Registrar(rig, name="example.net").update(chg=auth(password)).expect(code)
    change = f"<contact:chg><contact:authInfo><contact:pw>{password}</contact:pw></contact:authInfo></contact:chg>"
    rig.client().run("contact:update", f"<contact:id>sh8013</contact:id>{change}").expect(code)


@pytest.mark.parametrize(
    ("kind", "seed"),
    [("contacts", {"id": "new1"}), ("domains", {"name": "loja.com.br"}), ("organizations", {"id": "111.444.777-35"})],
)
def test_seeds_keep_to_them_too(kind, seed):
    with pytest.raises(InputError, match="auth_info: authInfo has 7 to 9 characters"):
        Rig(registry="br", policy=BOUNDS).add(**{kind: [seed | {"auth_info": "short"}]})


def test_a_seed_without_auth_info_gets_one_that_fits():
    for length in (3, 12):
        rig = Rig(policy={"min_auth_info_length": length, "max_auth_info_length": length})
        assert len(rig.show("domains", "example.net")["auth_info"]) == length
