"""A learner is a function that looks at the evidence and proposes settings. The search decides which of them stay."""

import pkgutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Literal, NamedTuple, get_args

from simulator.learning.evidence import Evidence, Observation

Stage = Literal["shape", "verdicts", "terms", "words"]
STAGES: tuple[Stage, ...] = get_args(Stage)
Place = str | tuple[str, ...]  # in the operator file: "policy.thin", or a tuple where a key has a dot
Finder = Callable[[Evidence], Iterable["Proposal | Note"]]


@dataclass(eq=False)
class Proposal:
    """Several for one place, or with one `topic`, are alternatives. They are tried in the order of their making."""

    place: Place
    value: Any  # as in the file: only what JSON can hold
    support: Sequence[Observation]  # Name all that should then differ less: the search judges it by them.
    remark: str = ""  # for the file's comment, such as the range that the log gives
    _: KW_ONLY
    appends: bool = False  # The value is one more item of the list at that place. A rule replaces one of its `name`.
    along: Mapping[Place, Any] = field(default_factory=dict)  # further settings, which stay or go with this one
    topic: str = ""
    is_stated: bool = False  # The log says so outright, as a greeting does. It stays unless a replay differs more.


class Note(NamedTuple):
    """A sentence for the summary, about something that the file cannot or must not hold."""

    text: str


class Learner(NamedTuple):
    name: str
    rank: tuple[int, int]  # of its stage, and its step in that
    propose: Finder


_LEARNERS: list[Learner] = []


def learner(stage: Stage, step: int = 0) -> Callable[[Finder], Finder]:
    """Each is asked again when the settings have changed, so it need not find everything at once.

    It is first asked when those of earlier stages and steps have had their turn. Each step costs a few replays.
    """

    def register(propose: Finder) -> Finder:
        _LEARNERS.append(Learner(propose.__name__, (STAGES.index(stage), step), propose))
        return propose

    return register


def all_learners() -> list[Learner]:
    """By stage and step, then by file, then in the file's order."""
    _import_the_stages()
    return sorted(_LEARNERS, key=lambda each: (each.rank, each.propose.__module__))


@cache
def _import_the_stages() -> None:
    for package in (f"{__package__}.{stage}" for stage in STAGES):
        if find_spec(package):
            for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
                import_module(module.name)
