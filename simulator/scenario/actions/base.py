"""The table of actions. Each is one class: its fields are its arguments everywhere."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from simulator.scenario.decoding import decode
from simulator.scenario.details import Json
from simulator.scenario.problems import InputError, unknown
from simulator.scenario.simulation import Simulation


class Action(Protocol):
    def run(self, simulation: Simulation) -> Json: ...


ACTIONS: dict[str, type[Action]] = {}
ActionT = TypeVar("ActionT", bound=Action)


def action(name: str) -> Callable[[type[ActionT]], type[ActionT]]:
    def register(definition: type[ActionT]) -> type[ActionT]:
        ACTIONS[name] = definition
        return definition

    return register


def perform(simulation: Simulation, name: str, fields: Any) -> Json:
    if name not in ACTIONS:
        raise InputError((), unknown("action", name, ACTIONS))
    chosen = decode(fields, ACTIONS[name])
    simulation.world.clock.catch_up()
    return chosen.run(simulation)


def exactly_one(**fields: object) -> None:
    if sum(value is not None for value in fields.values()) != 1:
        raise InputError((next(iter(fields)),), f"give exactly one of {' and '.join(fields)}")
