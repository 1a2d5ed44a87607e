import gc

import pytest

from simulator.collector import collector_paused


def test_the_collector_comes_back_only_after_the_outermost_pause_and_also_after_an_error():
    with pytest.raises(ZeroDivisionError), collector_paused():  # noqa: PT012
        with collector_paused():
            pass
        assert not gc.isenabled()
        _ = 1 / 0
    assert gc.isenabled()
