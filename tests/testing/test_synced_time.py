import asyncio
import queue
import socket
import subprocess
import sys
import threading
import time
from datetime import UTC, datetime, timedelta

import pytest

from simulator import Simulator
from tests.support.server import wait_for

NOON = datetime(2026, 1, 5, 12, tzinfo=UTC)


def test_time_follows_whoever_moves_the_clock(sim, server):
    before = time.time()
    with sim.synced_time():
        assert (datetime.now(UTC), time.time()) == (NOON, NOON.timestamp())
        sim.advance_clock(by="5d")
        assert datetime.now(UTC) == NOON + timedelta(days=5)
        server.do("advance_clock", by="1d")
        assert time.strftime("%F", time.gmtime()) == "2026-01-11"
        sim.reset()
        assert datetime.now(UTC) == NOON
        sim.set_clock_rate(100_000)
        wait_for(lambda: datetime.now(UTC) > NOON + timedelta(hours=1), "the running clock")
    assert before <= time.time() < before + 600


def test_threads_see_it_too(sim):
    seen = []
    with sim.synced_time():
        thread = threading.Thread(target=lambda: seen.append(time.time()))
        thread.start()
        thread.join()
    assert seen == [NOON.timestamp()]


def test_tls_works_long_after_the_certificate_would_have_expired(sim, server):
    with sim.synced_time():
        sim.advance_clock(by="50y")
        assert server.client().greeting.one("epp:svDate").startswith("2076-01-05")


def test_timeouts_run_on_real_time(sim):
    monotonic = time.monotonic
    with sim.synced_time():
        assert time.monotonic is monotonic  # or what follows would hang
        with pytest.raises(TimeoutError):
            asyncio.run(asyncio.wait_for(asyncio.Event().wait(), 0.01))
        with pytest.raises(queue.Empty):
            queue.Queue().get(timeout=0.01)
        with pytest.raises(subprocess.TimeoutExpired):
            subprocess.run([sys.executable, "-c", "import time; time.sleep(30)"], timeout=0.01, check=False)
        with socket.create_connection((sim.host, sim.port()), 30) as silent:
            silent.settimeout(0.01)
            with pytest.raises(TimeoutError):
                silent.recv(1)


def test_blocks_nest_and_outlast_their_simulator(sim):
    with sim.synced_time(), Simulator(start="2040-01-01", tls=False) as inner:
        with inner.synced_time():
            inner.close()
            assert datetime.now(UTC).year == 2040
        assert datetime.now(UTC) == NOON
