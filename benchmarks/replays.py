"""How a replay's time and memory grow with its log."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from datetime import timedelta
from itertools import chain, islice
from pathlib import Path

from benchmarks import frames
from benchmarks.figures import Figure
from benchmarks.harness import START, Bench
from simulator.epp.framing import HEADER_BYTES
from simulator.recordings.exchanges import Exchange, recorded_line
from simulator.scenario.direct import DirectSession, StillSite
from simulator.scenario.format import DEFAULT, shipped
from simulator.scenario.simulation import Simulation
from simulator.timespec import Moment

SMALL = int(os.environ.get("EPPSIM_BENCH_EXCHANGES", "20000"))
LARGE = 10 * SMALL
# In a process of its own, so that the peak is the replay's. The imports are not timed.
_REPLAY = """
import re, sys, time
from simulator import replay_log
began = time.process_time()
report = replay_log(sys.argv[1])
took = time.process_time() - began
assert report.agree["code"] == report.compared > 0.9 * int(sys.argv[2]), "the replay does not agree"
print(took, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def replays(bench: Bench) -> Iterator[Figure]:
    direct, small, small_peak = _measured(bench.folder, SMALL)
    detail = f"{1e6 * small / SMALL:.0f} and {1e6 * direct / SMALL:.0f} µs"
    yield Figure(f"Replay of {SMALL:,} exchanges ÷ the same commands in process", small / direct, detail, at_most=6)
    _, large, large_peak = _measured(bench.folder, LARGE)
    yield Figure(
        f"Replay of {LARGE:,} exchanges ÷ of {SMALL:,}", large / small, f"{large:.1f} and {small:.1f} s", at_most=12
    )
    detail = f"{large_peak / 1024:.0f} and {small_peak / 1024:.0f} MiB"
    yield Figure("The same ratio for its peak memory", large_peak / small_peak, detail, at_most=1.2)


def _measured(folder: Path, count: int) -> tuple[float, float, int]:
    """CPU seconds for the commands and for their replay, and the replay's peak in KiB."""
    path = folder / "replayed.jsonl"
    direct = _record(path, count)
    done = subprocess.run([sys.executable, "-c", _REPLAY, path, str(count)], stdout=subprocess.PIPE, check=True)
    path.unlink()
    seconds, peak = done.stdout.split()
    return direct, float(seconds), int(peak)


def _record(path: Path, count: int) -> float:
    """Life cycles. Each name is new and is deleted again, so the file grows and the objects do not."""
    simulation = Simulation(shipped(DEFAULT), StillSite(time.time()), Moment(START))
    session, clock = DirectSession(simulation.play, "gtld"), simulation.world.clock
    steps = islice(chain([frames.login("gtld")], frames.lives()), count - 1)
    requests, took = chain([None], (frame[HEADER_BYTES:] for frame, _ in steps)), 0.0
    with path.open("w", encoding="utf-8") as file:
        while batch := list(islice(requests, 100)):
            began = time.process_time()
            replies = list(map(session.exchange, batch))
            took += time.process_time() - began
            for frame, reply in zip(batch, replies, strict=True):
                sent, received = None if frame is None else frame.decode(), reply[HEADER_BYTES:].decode()
                file.write(recorded_line(Exchange("", 0, clock.now, 1, "ClientX", sent, received)))
            clock.advance_to(clock.now + timedelta(minutes=1))
    return took
