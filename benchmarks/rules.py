"""What an operator's rules cost the commands that they are not about."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from benchmarks import frames
from benchmarks.figures import Figure
from benchmarks.harness import Bench, in_turn
from benchmarks.in_process import TimedSession
from simulator.documents.reading import Document
from simulator.scenario.format import parse

COMMANDS, ROUNDS, RULES = 100, 101, 200
_PREFIXES = {"prefixes": {"x": "urn:example:x-1.0"}}
# For each row: the registry's keys, and the most that a life cycle may cost.
_ROWS: dict[str, tuple[dict[str, Any], float]] = {
    "no rules, beside a registry that has some": ({}, 1.03),  # Nothing, but for the noise of the measure.
    f"{RULES} rules for other commands": (
        {"rules": [{"when": {"command": "host:delete", "name": f"n{n}.*"}, "refuse": 2306} for n in range(RULES)]},
        1.1,
    ),
    f"{RULES} rules that have only an `if`": (
        _PREFIXES | {"rules": [{"when": {"if": f"//x:order{n}"}, "code": 1000} for n in range(RULES)]},
        1.1,
    ),
}


def rules(bench: Bench) -> Iterator[Figure]:
    other = {"rules": [{"when": "domain:*", "refuse": 2306}]}
    for name, (keys, target) in _ROWS.items():
        scenario = {"version": 1, "extends": "default", "registries": {"gtld": keys, "other": other}}
        sessions = TimedSession(parse(Document("scenario", scenario))), TimedSession()
        theirs, usual = in_turn(ROUNDS, *(partial(each.cost, frames.lives(), COMMANDS) for each in sessions))
        detail = f"{1e6 * theirs:.0f} and {1e6 * usual:.0f} µs, without a socket"
        yield Figure(f"{name}: time of a life cycle, times the default's", theirs / usual, detail, at_most=target)
