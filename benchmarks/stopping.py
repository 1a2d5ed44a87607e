"""How soon a signal ends a process that is in a long job, and how soon a change is in the state file."""

import json
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from threading import Thread

from benchmarks.figures import Figure
from benchmarks.harness import START, Bench, seconds
from simulator.testing.control import Control, SimulatorError

MANY, PORTFOLIO = 500_000, 50_000
_INTO_THE_JOB_SECONDS = 2
Process = subprocess.Popen[bytes]


def stopping(bench: Bench) -> Iterator[Figure]:
    for measure, words, how in (
        ("Ctrl-C in check", ["check"], signal.SIGINT),
        ("SIGTERM in the start of serve", ["serve", "--port=0", "--no-tls"], signal.SIGTERM),
    ):
        with _eppsim(bench, 4 * MANY, words) as process:
            yield _stopped(measure, process, how)
    jobs: list[tuple[str, Callable[[Control], object], list[str]]] = [
        ("a load", lambda control: control.do("load_scenario", scenario=_scenario(4 * MANY)), []),
        ("a step", _step, []),
        ("a snapshot", lambda control: control.fetch("snapshot"), []),
        ("a step with --state", _step, [f"--state={bench.folder / 'many.json'}"]),
    ]
    for measure, job, options in jobs:
        with _serving(bench, MANY, options) as (process, control):
            Thread(target=_until_the_server_stops, args=(job, control), daemon=True).start()
            yield _stopped(f"SIGTERM in {measure}", process, signal.SIGTERM)
    with _serving(bench, PORTFOLIO, [f"--state={bench.folder / 'portfolio.json'}"]) as (process, control):
        waits = [seconds(partial(_change_and_wait, control)) for _ in range(5)]
        yield Figure(f"seconds until a change is saved, {PORTFOLIO:,} domains", max(waits), "slowest of 5", at_most=5)
        control.do("advance_clock", by="1s")
        took = seconds(partial(_stop, process, signal.SIGTERM))
        yield Figure("seconds for a stop that must save those", took, "", at_most=2)


def _stopped(measure: str, process: Process, how: signal.Signals) -> Figure:
    time.sleep(_INTO_THE_JOB_SECONDS)
    if process.poll() is not None:
        raise SystemExit(f"the process ended before {measure}")
    took = seconds(partial(_stop, process, how))
    return Figure(f"seconds from {measure} to the exit", took, f"exit code {process.returncode}", at_most=2)


def _stop(process: Process, how: signal.Signals) -> None:
    process.send_signal(how)
    process.wait()


def _step(control: Control) -> None:
    control.do("advance_clock", by="1y")


def _until_the_server_stops(job: Callable[[Control], object], control: Control) -> None:
    """The job is repeated, so that the signal meets one on a fast machine too."""
    with suppress(SimulatorError):
        for _ in range(10):
            job(control)


def _change_and_wait(control: Control) -> None:
    control.do("advance_clock", by="1s")
    while not control.get("info")["state"]["saved"]:
        time.sleep(0.05)


def _scenario(domains: int) -> dict[str, object]:
    return {"version": 1, "clock": {"start": START}, "registries": {"gtld": {"generate": {"domains": domains}}}}


@contextmanager
def _serving(bench: Bench, domains: int, options: list[str]) -> Iterator[tuple[Process, Control]]:
    ready = Path(bench.folder, "stopping-ready.json")
    words = ["serve", "--port=0", "--no-tls", "--quiet", f"--ready-file={ready}", *options]
    with _eppsim(bench, domains, words) as process:
        while not ready.exists():
            if process.poll() is not None:
                raise SystemExit("the simulator did not start")
            time.sleep(0.01)
        yield process, Control(json.loads(ready.read_text())["control_url"])


@contextmanager
def _eppsim(bench: Bench, domains: int, words: list[str]) -> Iterator[Process]:
    scenario = bench.folder / "stopping.json"
    scenario.write_text(json.dumps(_scenario(domains)))
    with subprocess.Popen(
        [sys.executable, "-m", "simulator", *words, str(scenario)],
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job would ignore it.
    ) as process:
        try:
            yield process
        finally:
            process.kill()
