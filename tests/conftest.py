import logging

import pytest

pytest.register_assert_rewrite("tests.support")

from tests.support.rig import Rig  # noqa: E402


@pytest.fixture
def rig():
    return Rig()


@pytest.fixture(autouse=True)
def no_internal_errors(caplog):
    """The simulator survives its own faults by logging them. A test that provokes one clears caplog."""
    yield
    assert not [record for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
