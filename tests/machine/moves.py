"""How a move is chosen. Most aim at an object that suits them, so that games get far; the others stray."""

from collections.abc import Callable
from typing import NamedTuple

from tests.machine.worlds import DOMAINS

STRAY = 0.12
MOVES = []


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
    suits: Callable
    profiles: tuple
    where: Callable  # whether a game's registry offers it


def move(weight, kinds="", suits=lambda obj: True, on=tuple(DOMAINS), where=lambda game: True):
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


def choose(game, chance):
    """A move, and its object. A stray may also pick an object that is gone."""
    strays = chance.random() < STRAY
    options = []
    for each in MOVES:
        if game.profile not in each.profiles and not (game.launch and "launch" in each.profiles):
            continue
        if not each.where(game):
            continue
        if each.kind is None:
            options.append((each, [None]))
        elif strays:
            options.append((each, list(game.ever_seen.get(each.kind, {}).values())))
        else:
            options.append((each, list(filter(each.suits, game.shown.get(each.kind, {}).values()))))
    weights = [each.weight * bool(objects) for each, objects in options]
    ((chosen, objects),) = chance.choices(options, weights)
    obj = chance.choice(objects)
    return chosen, obj and obj | {"kind": chosen.kind}
