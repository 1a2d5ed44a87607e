"""One function for each group of figures."""

import asyncio
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import fmean, median, quantiles

from benchmarks import frames
from benchmarks.figures import Figure, both
from benchmarks.harness import Bench, Served, Session, in_turn, seconds
from benchmarks.in_process import TimedSession, reading_cost
from benchmarks.learning import learning
from benchmarks.likenesses import likenesses
from benchmarks.portfolio import portfolio
from benchmarks.replays import replays
from benchmarks.resuming import resuming
from benchmarks.rules import rules
from benchmarks.stopping import stopping

COMMANDS, ROUNDS = 2400, 9
MANY = 1_000_000
SESSIONS, COMMANDS_EACH = 1000, 20


def commands(bench: Bench) -> Iterator[Figure]:
    with bench.floor() as port, bench.simulator() as served:
        floor = Session(bench, port, checks_replies=False)
        for measure, registry, steps, target in (
            ("domain:check", "gtld", frames.checks, 0.5),
            ("check, create, info, delete", "gtld", frames.lives, 0.4),
            (".br check, create, info of a ticket", "br", frames.tickets, None),
        ):
            ours, bare = in_turn(
                ROUNDS,
                partial(served.session(registry).rate, steps(), COMMANDS),
                partial(floor.rate, steps(), COMMANDS),
            )
            yield Figure(f"{measure} ÷ a bare server", ours / bare, f"{ours:,.0f} and {bare:,.0f} a second", target)


def in_process(bench: Bench) -> Iterator[Figure]:
    for measure, steps, target in (
        ("domain:check", frames.checks, 6),
        ("check, create, info, delete", frames.lives, 8),
    ):
        ours, bare = in_turn(
            3 * ROUNDS, partial(TimedSession().cost, steps(), COMMANDS), partial(reading_cost, steps(), COMMANDS)
        )
        detail = f"{1e6 * ours:.1f} and {1e6 * bare:.1f} µs"
        yield Figure(f"{measure}, times its parsing and validation", ours / bare, detail, at_most=target)


def start(bench: Bench) -> Iterator[Figure]:
    def ours() -> float:
        with bench.simulator() as served:
            return served.start_seconds

    imports = [sys.executable, "-c", "import twisted.internet.reactor, twisted.internet.ssl, lxml.etree"]
    ready, bare = in_turn(15, ours, lambda: seconds(lambda: subprocess.run(imports, check=True)))
    yield Figure("start to ready, times the bare imports", ready / bare, both(ready, bare), at_most=1.7)


def reset(bench: Bench) -> Iterator[Figure]:
    with bench.simulator() as served:
        control = served.control
        ours, bare = in_turn(
            300, lambda: seconds(lambda: control.do("reset")), lambda: seconds(lambda: control.get("clock"))
        )
    yield Figure("reset, times GET /v1/clock", ours / bare, both(ours, bare), at_most=5)


def million(bench: Bench) -> Iterator[Figure]:
    with bench.simulator() as full, bench.simulator() as empty:
        before = full.resident_bytes()
        took = seconds(lambda: _generate(full, MANY))
        each = (full.resident_bytes() - before) / MANY
        yield Figure(f"bytes for each of {MANY:,} domains", each, f"generated in {took:.1f} s", at_most=1500)
        loaded, bare = in_turn(ROUNDS, *(partial(s.session().rate, frames.lives(), COMMANDS) for s in (full, empty)))
        yield Figure(
            "commands with those, of the empty speed", loaded / bare, f"{loaded:,.0f} and {bare:,.0f} a second", 0.85
        )
        steps = (partial(seconds, partial(s.control.do, "advance_clock", by="100ms")) for s in (full, empty))
        loaded, bare = in_turn(100, *steps)
        yield Figure(
            "an advance with nothing due, times the empty cost", loaded / bare, both(loaded, bare), at_most=1.2
        )


def growth(bench: Bench) -> Iterator[Figure]:
    def costs(count: int) -> list[float]:
        with bench.simulator() as served:
            return [
                seconds(lambda: _generate(served, count)),
                seconds(lambda: served.control.fetch("snapshot")),
                seconds(lambda: served.control.do("advance_clock", by="1y")),
            ]

    def mean_of_ten() -> list[float]:
        """As much work as the large case, so that both meet as many slow moments of the machine."""
        return [fmean(job) for job in zip(*(costs(10_000) for _ in range(10)), strict=True)]

    rounds = [(costs(100_000), mean_of_ten()) for _ in range(5)]
    for index, job in enumerate(("load", "snapshot", "advancing a year")):
        large, small = (median(pair[size][index] for pair in rounds) for size in (0, 1))
        yield Figure(f"{job}: 100,000 domains, times 10,000", large / small, both(large, small), at_most=12)


def sessions(bench: Bench) -> Iterator[Figure]:
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (4 * SESSIONS if hard < 0 else min(hard, 4 * SESSIONS), hard))
    with bench.simulator() as served:
        served.control.do(
            "load_scenario", scenario={"version": 1, "registries": {"gtld": {"policy": {"max_sessions": SESSIONS}}}}
        )
        waits = asyncio.run(_crowd(bench, served.ports["gtld"]))
    wrong = SESSIONS * COMMANDS_EACH - len(waits)
    detail = f"median {1000 * median(waits):.0f} ms, 99th percentile {1000 * quantiles(waits, n=100)[98]:.0f} ms"
    yield Figure(f"{SESSIONS:,} sessions at once: errors and replies out of order", wrong, detail, at_most=0)


def endurance(bench: Bench) -> Iterator[Figure]:
    with bench.simulator() as served:
        session, steps, sizes = served.session(), frames.lives(), []
        for _ in range(10):
            session.rate(steps, MANY // 10)
            sizes.append(served.resident_bytes())
    detail = f"{sizes[-1] / 2**20:.1f} and {sizes[0] / 2**20:.1f} MiB"
    yield Figure(
        f"memory after {MANY:,} commands, times that after a tenth", sizes[-1] / sizes[0], detail, at_most=1.05
    )


async def _crowd(bench: Bench, port: int) -> list[float]:
    """The wait for each right reply. All log in first; then each sends its commands two at a time."""
    waits: list[float] = []
    everyone = asyncio.Barrier(SESSIONS)

    async def session(number: int) -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port, ssl=bench.tls, server_hostname="localhost")

        async def receive() -> bytes:
            return await reader.readexactly(int.from_bytes(await reader.readexactly(4)) - 4)

        await receive()
        writer.write(frames.login("gtld")[0])
        await receive()
        await everyone.wait()
        for first in range(0, COMMANDS_EACH, 2):
            trids, began = [f"S{number}-{first}", f"S{number}-{first + 1}"], time.perf_counter()
            writer.write(b"".join(frames.domain("check", "name.example", trid=trid) for trid in trids))
            for trid in trids:
                reply = await receive()
                if b'code="1000"' in reply and f">{trid}<".encode() in reply:
                    waits.append(time.perf_counter() - began)
        await everyone.wait()
        writer.close()

    await asyncio.gather(*map(session, range(SESSIONS)))
    return waits


def _generate(served: Served, count: int) -> None:
    served.control.do("add_objects", generate={"domains": count})


GROUPS: dict[str, Callable[[Bench], Iterator[Figure]]] = {
    group.__name__: group
    for group in (
        commands,
        in_process,
        likenesses,
        rules,
        start,
        reset,
        portfolio,
        million,
        growth,
        sessions,
        stopping,
        resuming,
        replays,
        learning,
        endurance,
    )
}
