"""A registrar's 50,000 domains: loading them, and going back to them."""

from collections import deque
from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import yaml

from benchmarks.figures import Figure, both
from benchmarks.harness import START, Bench, in_turn, seconds
from simulator.testing.fixture import SharedSimulator

DOMAINS, CONTACTS, PROVIDERS = 50_000, 500, 20
ROUNDS, RESETS = 3, 15


class Row(NamedTuple):
    name: str
    expires: date
    registrant: str
    admin: str
    tech: str
    ns1: str
    ns2: str


def portfolio(bench: Bench) -> Iterator[Figure]:
    listed, exported = bench.folder / "listed.yaml", bench.folder / "exported.csv"
    listed.write_text(_scenario())
    exported.write_text("".join(f"{','.join(map(str, row))}\n" for row in (Row._fields, *_rows())))

    load, scan = in_turn(ROUNDS, partial(_load, bench, listed), partial(_scan, listed))
    yield Figure(f"loading {DOMAINS:,} listed domains, in scans", load / scan, both(load, scan), at_most=10)
    yield from _resets(bench, listed, "listed domains", load)

    load, scan = in_turn(ROUNDS, partial(_load, bench, exported), partial(_scan, listed))
    yield Figure("loading the same from CSV, in scans", load / scan, both(load, scan), at_most=6)
    yield from _resets(bench, exported, "CSV", load)


def _resets(bench: Bench, path: Path, source: str, load: float) -> Iterator[Figure]:
    """Each follows a month's renewals."""
    with bench.simulator(path) as served, SharedSimulator.attach(served.control.url) as shared:
        for measure, back in (
            (f"reset of the {source}", shared.reset),
            (f"the fixture between two tests of the {source}", partial(shared.begin, path, START)),
        ):
            back()  # The fixture's first test has to load them.
            times = []
            for _ in range(RESETS):
                shared.advance_clock(by="30d")
                times.append(seconds(back))
            yield Figure(f"{measure}, of the load", median(times) / load, both(median(times), load), at_most=0.02)


def _load(bench: Bench, path: Path) -> float:
    """How much longer a server takes to start with this file than with the default scenario."""
    with bench.simulator(path) as full:
        pass
    with bench.simulator() as empty:
        return full.start_seconds - empty.start_seconds


def _scan(path: Path) -> float:
    text = path.read_text()
    return seconds(lambda: deque(yaml.parse(text, Loader=yaml.CSafeLoader), maxlen=0))


def _rows() -> Iterator[Row]:
    for number in range(DOMAINS):
        name = f"shop-{number}.example" if number % 4 == 0 else f"shop{number}.com"
        expires = date.fromisoformat(START[:10]) + timedelta(days=1 + number * 7 % 730)
        holder, provider = f"holder{number % CONTACTS}", f"dns{number % PROVIDERS}.invalid"
        yield Row(name, expires, holder, holder, "holder0", f"ns1.{provider}", f"ns2.{provider}")


def _scenario() -> str:
    rows = list(_rows())
    contacts = sorted({row.registrant for row in rows})
    hosts = sorted({host for row in rows for host in (row.ns1, row.ns2)})
    lines = ["version: 1", "registries:", "  gtld:"]
    lines += [f"    contacts: [{', '.join(contacts)}]", f"    hosts: [{', '.join(hosts)}]", "    domains:"]
    for row in rows:
        lines += [
            f"      - name: {row.name}",
            f"        expires: {row.expires}",
            f"        registrant: {row.registrant}",
            f"        contacts: {{admin: {row.admin}, tech: {row.tech}}}",
            f"        nameservers: [{row.ns1}, {row.ns2}]",
        ]
    return "\n".join(lines)
