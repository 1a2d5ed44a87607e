"""A pytest plugin that ends a hung test, and prints the stack of each thread.

The whole process exits, because a hang may be out of an exception's reach. xdist then fails the test by name, and goes
on with a new worker.
"""

import faulthandler
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

import pytest

SECONDS = float(os.environ.get("EPPSIM_TEST_SECONDS", "240"))  # 0 is no limit
_MARK = "TEST_WORKER_MARK"  # All that a worker starts inherits this variable.
_STDERR = pytest.StashKey[int]()


def pytest_configure(config):
    config.stash[_STDERR] = os.dup(sys.__stderr__.fileno())  # Output is not being captured at this point.
    config.add_cleanup(lambda: os.close(config.stash[_STDERR]))
    if hasattr(config, "workerinput"):
        os.environ[_MARK] = config.workerinput[_MARK]


def _wind_up(config):
    if SECONDS:
        faulthandler.dump_traceback_later(SECONDS, exit=True, file=config.stash[_STDERR])


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    _wind_up(item.config)
    try:
        return (yield)
    finally:
        faulthandler.cancel_dump_traceback_later()


@pytest.hookimpl(wrapper=True)
def pytest_exception_interact(node):
    """pytest cancels the timer at a failure, for the debugger's sake. The teardown that follows may hang too."""
    try:
        return (yield)
    finally:
        if isinstance(node, pytest.Item):
            _wind_up(node.config)


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    node.workerinput[_MARK] = uuid4().hex


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node, error):
    """A dead worker's processes could hold the run's output open. Their commands also hint at what hung."""
    if error is None:
        return
    mark = f"{_MARK}={node.workerinput[_MARK]}".encode()
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if mark in (folder / "environ").read_bytes().split(b"\0"):
                command = (folder / "cmdline").read_bytes().replace(b"\0", b" ")
                os.kill(int(folder.name), signal.SIGKILL)
                os.write(node.config.stash[_STDERR], b"Killed what the worker left: %.300b\n" % command)
