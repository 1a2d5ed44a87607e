"""The memory that a server needs to resume, against what it needed while it ran."""

import json
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.figures import Figure
from benchmarks.harness import START, Bench
from simulator.testing.control import Control

DOMAINS = 30_000


def resuming(bench: Bench) -> Iterator[Figure]:
    listed = [{"name": f"name{number}.example", "expires": "+200d"} for number in range(DOMAINS)]
    for measure, registry, step in (
        ("generated domains, five years on", {"generate": {"domains": DOMAINS}}, "5y"),
        ("listed domains", {"domains": listed}, "1s"),
    ):
        running, resumed = peaks(bench.folder, registry, step)
        detail = f"{resumed / 1024:.0f} MiB against {running / 1024:.0f} MiB"
        yield Figure(f"peak memory to resume ÷ to run, {DOMAINS:,} {measure}", resumed / running, detail, at_most=1.1)


def peaks(folder: Path, registry: dict[str, Any], step: str) -> tuple[int, int]:
    """In KiB: of a server that takes the step and saves, and of the next one with the same command line."""
    scenario = {"version": 1, "clock": {"start": START}, "registries": {"gtld": registry}}
    (folder / "resuming.json").write_text(json.dumps(scenario))
    (folder / "resumed.json").unlink(missing_ok=True)
    return _peak(folder, step), _peak(folder, "1s")


def _peak(folder: Path, step: str) -> int:
    ready = folder / "resuming-ready.json"
    words = ["--port=0", "--no-tls", "--quiet", f"--ready-file={ready}", f"--state={folder / 'resumed.json'}"]
    with subprocess.Popen([sys.executable, "-m", "simulator", "serve", *words, folder / "resuming.json"]) as process:
        try:
            while not ready.exists():
                if process.poll() is not None:
                    raise SystemExit("the simulator did not start")
                time.sleep(0.05)
            control = Control(json.loads(ready.read_text())["control_url"])
            control.do("advance_clock", by=step)
            while not control.get("info")["state"]["saved"]:
                time.sleep(0.05)
            return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[0])
        finally:
            process.terminate()
