"""How a move is chosen. Most aim at an object that suits them, so that games get far; the others stray."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from tests.machine.worlds import DOMAINS

STRAY = 0.12
MOVES = []
_SOURCES = ("commands", "actions", "hand", "launch", "operations", "tokens")  # the modules that have moves


class Command(NamedTuple):
    """`client` is the object's sponsor unless it is given."""

    name: str
    content: str
    extension: str = ""
    op: str | None = None
    client: str | None = None


class Action(NamedTuple):
    name: str
    fields: dict


class Move(NamedTuple):
    make: Callable  # (game, chance, obj) to a Command or an Action
    weight: float
    kind: str | None
    suits: Callable | None
    profiles: tuple
    where: Callable  # whether a game's registry offers it


def move(weight, kinds="", suits=None, on=tuple(DOMAINS), where=lambda game: True):
    """Without `kinds`, the move needs no object."""

    def register(make):
        MOVES.extend(Move(make, weight, kind, suits, on, where) for kind in kinds.split() or [None])
        return make

    return register


def serving(prefix):
    return lambda game: prefix in game.served


def is_idle(obj):
    return not any(status.startswith("pending") for status in obj["statuses"])


def allows(verb):
    return lambda obj: is_idle(obj) and not any(status.endswith(f"{verb}Prohibited") for status in obj["statuses"])


def in_transfer(obj):
    return bool(obj["transfer"]) and obj["transfer"]["status"] == "pending"


@cache
def _moves_on(profile, is_launch):
    """In an order of their own, because that of their registration follows the order of imports."""
    offered = [each for each in MOVES if profile in each.profiles or (is_launch and "launch" in each.profiles)]
    return sorted(offered, key=lambda each: _SOURCES.index(each.make.__module__.rpartition(".")[2]))


def choose(game, chance):
    """A move, and its object. A stray may also pick an object that is gone."""
    strays = chance.random() < STRAY
    source = game.ever_seen if strays else game.shown
    pools = {kind: list(objects.values()) for kind, objects in source.items()} | {None: [None]}
    options = []
    for each in _moves_on(game.profile, game.launch):
        if each.where(game):
            pool = pools.get(each.kind, [])
            options.append((each, list(filter(each.suits, pool)) if each.suits and each.kind and not strays else pool))
    weights = [each.weight * bool(objects) for each, objects in options]
    ((chosen, objects),) = chance.choices(options, weights)
    obj = chance.choice(objects)
    return chosen, obj and obj | {"kind": chosen.kind}
