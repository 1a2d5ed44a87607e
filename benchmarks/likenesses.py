"""What it costs to imitate an operator."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from benchmarks import frames
from benchmarks.figures import Figure
from benchmarks.harness import Bench, Served, Session, in_turn
from simulator.epp.mappings.verisign.namestore import namestore_element
from simulator.epp.namespaces import NAMESTORE

COMMANDS, ROUNDS = 1200, 15
EVERY_STYLE = {
    "times": "milliseconds",
    "booleans": "words",
    "upper_case_domains": ["check", "info"],
    "upper_case_hosts": ["info"],
}
DOT_COM = f"<extension>{namestore_element('dotCOM')}</extension>"

Steps = Callable[[], Iterator[frames.Step]]


class Pair(NamedTuple):
    """The same work, as a client of the likeness and a client of the default would ask for it."""

    work: str
    theirs: Steps
    usual: Steps
    selected: tuple[str, ...] = ()  # the extensions that the likeness needs at login
    target: float = 1.25


def _thin(zone: str, extension: str = "", *selected: str) -> tuple[Pair, ...]:
    lives = partial(frames.lives, thin=True)
    return (
        Pair("check", partial(frames.checks, zone, extension), frames.checks, selected),
        Pair("life cycle", partial(lives, zone, extension), lives, selected),
    )


_EURIDS = tuple(f"http://www.eurid.eu/xml/epp/{name}" for name in ("domain-ext-2.6", "idn-1.0", "authInfo-1.1"))
_BR_CHECKS = partial(frames.checks, "com.br")
LIKENESSES = {
    "verisign": ("gtld", _thin("com", DOT_COM, NAMESTORE)),
    "google": ("gtld", _thin("app")),
    "eurid": ("gtld", (Pair("life cycle", frames.eu_lives, frames.lives, _EURIDS, target=2),)),
    "registrobr": ("br", (Pair("check", _BR_CHECKS, _BR_CHECKS), Pair("ticket", frames.tickets, frames.tickets))),
}


def likenesses(bench: Bench) -> Iterator[Figure]:
    with bench.simulator() as styled, bench.simulator() as default:
        styled.control.do(
            "load_scenario",
            scenario={
                "version": 1,
                "extends": "default",
                "registries": {"gtld": {"policy": {"reply_style": EVERY_STYLE}}},
            },
        )
        yield _compared("a reply style", styled, default, "gtld", Pair("life cycle", frames.lives, frames.lives), 1.1)
    for name, (registry, pairs) in LIKENESSES.items():
        with bench.simulator(name) as likeness, bench.simulator() as default:
            yield from (_compared(name, likeness, default, registry, pair, pair.target) for pair in pairs)


def _compared(name: str, likeness: Served, default: Served, registry: str, pair: Pair, target: float) -> Figure:
    theirs, usual = in_turn(
        ROUNDS,
        partial(_cost, likeness, likeness.session(registry, thin=True, extensions=pair.selected), pair.theirs()),
        partial(_cost, default, default.session(registry, thin=True), pair.usual()),
    )
    detail = f"{1e6 * theirs:.0f} and {1e6 * usual:.0f} µs"
    return Figure(f"{name}: CPU time of a {pair.work}, times the default's", theirs / usual, detail, at_most=target)


def _cost(served: Served, session: Session, steps: Iterator[frames.Step]) -> float:
    before = served.cpu_seconds()
    session.rate(steps, COMMANDS)
    return (served.cpu_seconds() - before) / COMMANDS
