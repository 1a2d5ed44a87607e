"""From what the exchanges show of one policy key to a proposal."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any, Literal, get_args, get_origin, get_type_hints

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Place, Proposal
from simulator.timespec import Duration


def in_force(evidence: Evidence, key: str) -> Any:
    return attrgetter(key)(evidence.policy)


def written(value: Any) -> Any:
    return str(value) if isinstance(value, Duration) else list(value) if isinstance(value, tuple) else value


def voted(
    evidence: Evidence, key: str, votes: Iterable[tuple[Observation, Any]], along: Mapping[Place, Any] | None = None
) -> Iterator[Proposal]:
    """Each vote is an exchange that shows the key's value."""
    if (found := habit(votes)) and found.value != in_force(evidence, key):
        value = written(found.value)
        yield Proposal(f"policy.{key}", value, found.support, found.remark, along=along or {}, is_stated=True)


def expected(evidence: Evidence, key: str, votes: Iterable[tuple[Observation, Any]]) -> Any:
    """The value that the key is about to get, so that another learner need not wait a round for it."""
    return found.value if (found := habit(votes)) else in_force(evidence, key)


def other_values(evidence: Evidence, key: str, symptoms: Sequence[Observation]) -> Iterator[Proposal]:
    """For a switch whose effect is hard to read off a reply: offer what its type allows, and let a replay tell."""
    style, _, name = f"policy.{key}".rpartition(".")
    kind = get_type_hints(type(attrgetter(style)(evidence)))[name] if symptoms else None
    for value in get_args(kind) if get_origin(kind) is Literal else (False, True) if kind else ():
        if value != in_force(evidence, key):
            yield Proposal(f"policy.{key}", value, symptoms)


def differing_in(evidence: Evidence, *parts: str) -> list[Observation]:
    """The exchanges with a difference whose path has one of these texts."""
    return [seen for seen in evidence.compared if any(part in each.path for each in seen.differences for part in parts)]


def client_of(seen: Observation) -> str:
    return seen.outcome.standing.client
