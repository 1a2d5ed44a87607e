"""What counts as a habit of the registry, and which value to take where the log gives only a range."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Generic, TypeVar

from simulator.learning.evidence import Observation

T = TypeVar("T")
FEWEST_FOR_A_CHANGE = 3  # So many in a row at the end of the log are a change, and fewer are one-offs.
_USUAL = 0.75
LATER_PART = "the later part is preferred"


@dataclass
class Habit(Generic[T]):
    value: T
    support: list[Observation]
    remark: str = ""


def habit(sightings: Iterable[tuple[Observation, T]], fewest: int = 1) -> Habit[T] | None:
    """The value that holds, of those that the exchanges show. Include the exchanges in which we already agree.

    None if it has fewer supporters than `fewest`, or if the values alternate, so that they depend on something else.
    """
    seen = sorted(((each, value) for each, value in sightings if not each.outcome.is_outage), key=lambda s: s[0].index)
    if not seen:
        return None
    names = [repr(value) for _, value in seen]
    start = _change_in(names)
    name, count = Counter(reversed(names[start:])).most_common(1)[0]
    if count < fewest or (count < _USUAL * (len(names) - start) and not _is_lone_exception(names[start:], name)):
        return None
    support = [pair for pair, each in zip(seen[start:], names[start:], strict=True) if each == name]
    others = [pair[0] for pair, each in zip(seen[start:], names[start:], strict=True) if each != name]
    remarks = [change_remark(seen[start][0])] if start else []
    if others:
        remarks.append(f"It is otherwise in {len(others)}, as at line {others[0].line}.")
    return Habit(support[-1][1], [each for each, _ in support], " ".join(remarks))


def change_remark(first: Observation) -> str:
    return f"The log differs before line {first.line}, and {LATER_PART}."


def _is_lone_exception(names: list[str], name: str) -> bool:
    return len(names) == 3 and names.count(name) == 2


def _change_in(names: list[str]) -> int:
    """Where a value begins that was rare before and is usual from there on. 0 if there is no such place."""
    runs = [(name, len(list(run))) for name, run in groupby(names)]
    if len(names) == len(runs) == 2:  # With one against one, nothing speaks for either but its place.
        return 1
    later, earlier = Counter(names), Counter[str]()
    best, best_fit, start = 0, max(later.values()), 0
    for name, length in runs:
        rest = len(names) - start
        if (
            start > 1
            and later[name] >= max(min(FEWEST_FOR_A_CHANGE, start), 0.9 * rest)
            and earlier[name] <= 0.1 * start
        ):
            fit = later[name] + max(earlier.values())
            best, best_fit = (start, fit) if fit > best_fit else (best, best_fit)
        later[name] -= length
        earlier[name] += length
        start += length
    return best


def usual_within(lowest: Any, highest: Any, usual: Iterable[T]) -> T | None:
    """The first of the usual values that the range allows. Both ends belong to it, and None is an open end."""
    return next((v for v in usual if (lowest is None or lowest <= v) and (highest is None or v <= highest)), None)


def range_remark(lowest: object, highest: object) -> str:
    if lowest is not None and highest is not None:
        return "The log shows this exactly." if lowest == highest else f"The log allows {lowest} to {highest}."
    return f"The log allows {lowest} or more." if highest is None else f"The log allows {highest} or less."
