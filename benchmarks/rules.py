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
_BY_COMMAND = {"rules": [{"when": {"command": "host:delete", "name": f"n{n}.*"}, "refuse": 2306} for n in range(RULES)]}


def _by_element(count: int) -> dict[str, Any]:
    listed = [{"when": {"if": f"//x:order{n}"}, "code": 1000} for n in range(count)]
    return {"prefixes": {"x": "urn:example:x-1.0"}, "rules": listed}


def _session(keys: dict[str, Any]) -> TimedSession:
    registries = {"gtld": keys, "other": {"rules": [{"when": "domain:*", "refuse": 2306}]}}
    return TimedSession(parse(Document("scenario", {"version": 1, "extends": "default", "registries": registries})))


def rules(bench: Bench) -> Iterator[Figure]:
    for name, sides, target in (
        ("without rules, beside a registry that has some, times the default's", ({}, None), 1.03),
        (f"with {RULES} rules for other commands, times the default's", (_BY_COMMAND, None), 1.1),
        (f"with {RULES} rules for foreign elements, times the default's", (_by_element(RULES), None), 1.1),
    ):
        sessions = [TimedSession() if keys is None else _session(keys) for keys in sides]
        theirs, usual = in_turn(ROUNDS, *(partial(each.cost, frames.lives(), COMMANDS) for each in sessions))
        detail = f"{1e6 * theirs:.0f} and {1e6 * usual:.0f} µs"
        yield Figure(f"Time of a life cycle {name}", theirs / usual, detail, at_most=target)
