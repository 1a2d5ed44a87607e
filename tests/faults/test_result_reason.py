from tests.support.domains import registered
from tests.support.watching import entries


def test_the_result_fault_can_give_a_reason():
    rig, x, _ = registered()
    rig.do("add_fault", effect="result", when="domain:info", code=2400, reason="Try <later> & {again}")
    assert x.info().expect(2400).reason == "Try <later> & {again}"
    assert (entries(rig)[-1]["reason"], entries(rig)[-1]["refusal"]) == ("Try <later> & {again}", None)
