"""Finds the lengths of periods from the moments at which they were seen to last, or to be over."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from math import ceil, floor, inf
from statistics import median_high
from typing import NamedTuple

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import range_remark
from simulator.learning.proposals import Proposal
from simulator.learning.terms.settings import in_force
from simulator.replay.evidence.queues import LATEST_JOB
from simulator.replay.leeway import CLOCK_SLACK
from simulator.timespec import Duration

_MINUTE, _HOUR, _DAY = 60, 3600, 86400
_SLACK, _LATE = CLOCK_SLACK.total_seconds(), LATEST_JOB.total_seconds()
_ROUND = [days * _DAY for days in (0, 1, 2, 3, 5, 7, 10, 14, 15, 20, 30, 40, 45, 60, 90, 120, 180, 365)]
_LONGEST = 3650 * _DAY
_DOUBT = 0.3  # A period that seems to last a little too long may only have waited for the registry's job.
_MOST_WEIGHED = 400  # the latest ones


class Bound(NamedTuple):
    """What one exchange says of the sum of these policy keys, in seconds."""

    seen: Observation
    keys: tuple[str, ...]
    low: float
    high: float


def lasts(seen: Observation, elapsed: timedelta, *keys: str) -> Bound:
    return Bound(seen, keys, elapsed.total_seconds(), inf)


def is_over(seen: Observation, elapsed: timedelta, *keys: str) -> Bound:
    return Bound(seen, keys, -inf, elapsed.total_seconds())


def ends(seen: Observation, elapsed: timedelta, *keys: str) -> Bound:
    return Bound(seen, keys, elapsed.total_seconds(), elapsed.total_seconds())


def fitted(evidence: Evidence, usual: Mapping[str, Sequence[int]], bounds: Iterable[Bound]) -> Iterator[Proposal]:
    """`usual` has the days that registries tend to choose for each key. The keys are settled in its order."""
    bounds = [each for each in bounds if each.high >= 0 and each.low < _LONGEST]
    # Until a key is settled, it may be anything that its own bounds allow.
    ranges = {key: (max([0, *(each.low for each in bounds if each.keys == (key,))]), inf) for key in usual}
    for key, days in usual.items():
        own = [_for_one(key, each, ranges) for each in bounds if key in each.keys][-_MOST_WEIGHED:]
        old: Duration | None = in_force(evidence, key)
        value = _best(own, None if old is None else old.real_seconds, [each * _DAY for each in days])
        ranges[key] = (value, value)
        if own and (old is None or value != old.real_seconds):
            yield _proposal(key, value, own)


def _for_one(key: str, bound: Bound, ranges: Mapping[str, tuple[float, float]]) -> Bound:
    others = [ranges[each] for each in bound.keys if each != key]
    low, high = bound.low - sum(each[1] for each in others), bound.high - sum(each[0] for each in others)
    return Bound(bound.seen, (key,), low, max(high, 0))


def _misfit(bound: Bound, value: float) -> float:
    if value > bound.high + _SLACK or value < bound.low - _LATE:
        return 1
    return _DOUBT if value < bound.low - _SLACK else 0


def _best(bounds: Sequence[Bound], old: float | None, usual: Sequence[float]) -> float:
    """Of the values that fit best: the one in force, or a usual one, or else the middle one of the roundest."""
    limits = {limit for each in bounds for limit in (each.low, each.high) if 0 <= limit < _LONGEST}
    days = {whole(limit / _DAY) * _DAY for limit in limits for whole in (floor, ceil)}
    hours = {ceil(limit / _HOUR) * _HOUR for limit in limits if limit < _DAY}
    exact = {_whole(each.low) for each in bounds if each.low == each.high}
    choices: list[Iterable[float]] = [
        *([each] for each in (old, *usual) if each is not None),
        _ROUND,
        days,
        hours,
        exact,
    ]
    misfits = {value: _total_misfit(bounds, value) for value in {each for group in choices for each in group}}
    least = min(misfits.values())
    groups = ([each for each in group if misfits[each] == least] for group in choices)
    return median_high(next(group for group in groups if group))


def _whole(seconds: float) -> float:
    unit = _HOUR if seconds > _HOUR else _MINUTE
    return round(seconds / unit) * unit


def _total_misfit(bounds: Sequence[Bound], value: float) -> float:
    """A later exchange weighs up to twice as much as an earlier one, since the registry may have changed."""
    return sum(_misfit(each, value) * (len(bounds) + place) for place, each in enumerate(bounds))


def _proposal(key: str, value: float, bounds: Sequence[Bound]) -> Proposal:
    fitting = [each for each in bounds if _misfit(each, value) < 1] or bounds
    low, high = max(each.low for each in fitting), min(each.high for each in fitting)
    remarks = [range_remark(_spelled(min(low, value), floor) if low > 0 else None, _spelled(max(high, value), ceil))]
    if low <= 0 and high == inf:
        remarks = []
    elif high - low <= 2 * _SLACK and abs(value - low) <= _SLACK:
        remarks = [range_remark(value, value)]
    elif low > value + _SLACK:
        remarks.append("The registry's job runs late.")
    if others := [each.seen for each in bounds if _misfit(each, value) == 1]:
        remarks.append(f"It is otherwise in {len(others)}, as at line {others[0].line}.")
    support = list(dict.fromkeys(each.seen for each in fitting))
    return Proposal(f"policy.{key}", str(Duration(0, value)), support, " ".join(remarks), is_stated=True)


def _spelled(seconds: float, whole: Callable[[float], int]) -> str | None:
    unit = _DAY if seconds > 2 * _DAY else _HOUR if seconds > 2 * _HOUR else _MINUTE
    return None if seconds == inf else str(Duration(0, whole(seconds / unit) * unit))
