"""The table of actions. Each is one class: its fields are its arguments everywhere."""

from collections.abc import Callable
from functools import singledispatch
from typing import Any, TypeVar

from msgspec import Struct

from simulator.documents.decoding import decode
from simulator.documents.problems import InputError, unknown
from simulator.scenario.simulation import Simulation
from simulator.world.details import Json

ACTIONS: dict[str, type[Struct]] = {}
ActionT = TypeVar("ActionT", bound=Struct)


def action(name: str) -> Callable[[type[ActionT]], type[ActionT]]:
    def register(definition: type[ActionT]) -> type[ActionT]:
        ACTIONS[name] = definition
        return definition

    return register


@singledispatch
def carry_out(chosen: Any, simulation: Simulation) -> Json:
    """An action runs itself, unless its class comes from a lower layer."""
    result: Json = chosen.run(simulation)
    return result


def perform(simulation: Simulation, name: str, fields: Any) -> Json:
    if name not in ACTIONS:
        raise InputError((), unknown("action", name, ACTIONS))
    chosen = decode(fields, ACTIONS[name])
    simulation.world.clock.catch_up()
    return carry_out(chosen, simulation)


def exactly_one(**fields: object) -> None:
    if sum(value is not None for value in fields.values()) != 1:
        raise InputError((next(iter(fields)),), f"give exactly one of {' and '.join(fields)}")
