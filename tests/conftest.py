import gc
import logging
import os
import signal
import sys

import pytest

# Many containers set this. Each of the hundreds of processes that the tests start would then compile its modules again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

pytest.register_assert_rewrite("tests.support")

from simulator.collector import collector_paused  # noqa: E402
from tests.support import watchdog  # noqa: E402
from tests.support.drawing import draw_repeatably  # noqa: E402
from tests.support.rig import START, Rig  # noqa: E402
from tests.support.server import Server  # noqa: E402


def pytest_configure(config):
    config.pluginmanager.register(watchdog)
    draw_repeatably()
    # A background job ignores SIGINT and nohup ignores SIGHUP. Children would inherit that, but not a handler.
    for number in (signal.SIGINT, signal.SIGHUP):
        if signal.getsignal(number) is signal.SIG_IGN:
            signal.signal(number, lambda number, frame: None)


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """The modules and tests stay to the end, so the garbage collector is spared from searching them."""
    with collector_paused():
        collected = yield
    gc.freeze()
    gc.set_threshold(10_000)
    return collected


@pytest.fixture
def rig():
    return Rig()


@pytest.fixture(scope="session")
def tls_dir(tmp_path_factory):
    return tmp_path_factory.mktemp("tls")


@pytest.fixture(scope="session")
def shared_server(tls_dir):
    with Server("--start", START, tls_dir=tls_dir) as process:
        yield process


@pytest.fixture
def server(shared_server):
    """The real process, with the default scenario at START."""
    shared_server.do("load_scenario", name="default")
    earlier = shared_server.errors()
    yield shared_server
    shared_server.close_clients()
    assert shared_server.errors() == earlier


@pytest.fixture(scope="module")
def plain_server(tls_dir):
    with Server("--no-tls", "--quiet", "--start", START, tls_dir=tls_dir) as process:
        yield process


@pytest.fixture(params=["tls", "plain"])
def either(request):
    process = request.getfixturevalue("server" if request.param == "tls" else "plain_server")
    process.do("load_scenario", name="default")
    yield process
    process.close_clients()


@pytest.fixture(autouse=True)
def no_internal_errors(caplog):
    """The simulator survives its own faults by logging them. A test that provokes one clears caplog."""
    yield
    assert not [record for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
