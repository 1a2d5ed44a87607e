"""How long learning takes, counted in replays of the same log."""

import os
import subprocess
import sys
from collections.abc import Iterator

from benchmarks.figures import Figure
from benchmarks.harness import Bench

SMALL, LARGE = 400, int(os.environ.get("EPPSIM_BENCH_LEARNING", "100000"))
SEED = 100  # of a registry that differs from our defaults in many ways, so that there is something to learn
# Both sides read the file. A first short replay loads the modules and the schemas, which would flatter the ratio.
_MEASURE = """
import sys, time
from itertools import islice
from simulator import replay_log
from simulator.learning.api import learn
from simulator.recordings.log import Log
replay_log(list(islice(Log(sys.argv[1]), 400)))
for work in (replay_log, learn):
    began = time.process_time()
    work(sys.argv[1])
    print(time.process_time() - began)
"""


def learning(bench: Bench) -> Iterator[Figure]:
    path = bench.folder / "lesson.jsonl"
    for count, most in ((SMALL, 100), (LARGE, 10)):
        subprocess.run([sys.executable, "-m", "tests.held_out", "record", str(SEED), str(count), path], check=True)
        done = subprocess.run([sys.executable, "-c", _MEASURE, path], stdout=subprocess.PIPE, check=True)
        path.unlink()
        replay, learnt = map(float, done.stdout.split())
        detail = f"{learnt:.1f} and {replay:.2f} s"
        yield Figure(f"Learning from {count:,} exchanges ÷ a replay of them", learnt / replay, detail, at_most=most)
