"""What every action has, and the table of actions. An action is one class, whose fields are its arguments."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from operator import is_
from typing import Any, ClassVar, TypeVar

from msgspec import Struct
from msgspec.structs import asdict, replace

from simulator.clock import Clock
from simulator.documents.decoding import decode
from simulator.documents.notes import taking_notes
from simulator.documents.problems import InputError, at, unknown
from simulator.documents.reading import Document
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.scenario.timeline import PlannedAction
from simulator.timespec import Moment
from simulator.world.details import Json


class Action(Struct, frozen=True):
    """Every action has its own `run`. The rest tells a timeline about the action, and the defaults suit most."""

    # A timeline that replaces the whole state before any time has passed would never end, and is refused.
    replaces_state: ClassVar[bool] = False
    # Whether it changes nothing but registries' parts, so that `World.batch` can take it back.
    is_undoable: ClassVar[bool] = False

    def run(self, simulation: Controls) -> Json:
        raise NotImplementedError

    def check_references(self, play: Play) -> None:
        """Raise InputError, while the scenario loads, if the action names something that can never exist.

        Objects are not checked, because a client may create them before the action runs.
        """
        registries = play.world.chosen(getattr(self, "registry", None))
        play.world.require_client(getattr(self, "client", None), registries)

    def advances_to(self, clock: Clock, time: datetime) -> datetime:
        """What the clock will read after the action, if the action runs at `time`."""
        return time


class UndoableAction(Action, frozen=True):
    is_undoable: ClassVar[bool] = True


ActionT = TypeVar("ActionT", bound=Action)
ACTIONS: dict[str, type[Struct]] = {}  # By name, the class that declares the action's arguments.
_WRAPPERS: dict[str, Callable[[Any], Action]] = {}


def action(name: str, arguments: type[Struct] | None = None) -> Callable[[type[ActionT]], type[ActionT]]:
    """Register an action. If another class declares its `arguments`, the action has that class as its only field."""

    def register(definition: type[ActionT]) -> type[ActionT]:
        ACTIONS[name] = arguments or definition
        if arguments is not None:
            _WRAPPERS[name] = definition
        return definition

    return register


def undoable_actions() -> list[str]:
    return [name for name in ACTIONS if getattr(_WRAPPERS.get(name, ACTIONS[name]), "is_undoable", False)]


def perform(simulation: Controls, name: str, fields: Any) -> Json:
    """Run an action now."""
    if name not in ACTIONS:
        raise InputError((), unknown("action", name, ACTIONS))
    with taking_notes() as notes:
        chosen = _read(name, fields)
    simulation.world.clock.catch_up()
    answer = _run(chosen, simulation)
    return answer | {"notes": [*Document("").worded(notes), *answer.get("notes", ())]} if notes else answer


def plan(simulation: Controls, play: Play, name: str, fields: dict[str, Any]) -> PlannedAction:
    """Read and check an action for the timeline of `play`, which is still being built."""
    if name not in ACTIONS:
        raise InputError(("do",), unknown("action", name, ACTIONS))
    for key in () if name == "add_fault" else ("skip", "times", "command", "op", "result", "refusal"):
        if key in fields and key not in ACTIONS[name].__struct_fields__:
            raise InputError((key,), "goes inside upon")
    chosen = _read(name, fields)
    chosen.check_references(play)
    return PlannedAction(partial(_run, chosen, simulation), chosen.replaces_state, chosen.advances_to)


def exactly_one(**fields: object) -> None:
    if sum(value is not None for value in fields.values()) != 1:
        raise InputError((next(iter(fields)),), f"give exactly one of {' and '.join(fields)}")


def _run(chosen: Action, simulation: Controls) -> Json:
    """Run the action.

    A time such as `now+1d` is fixed first, so that it keeps its meaning in a fault that is saved and restored.
    """
    with at():
        pinned: Action = _pinned(chosen, simulation.world.clock.now)
    return pinned.run(simulation)


def _pinned(value: Any, now: datetime) -> Any:
    if isinstance(value, Moment):
        return value.pinned(now)
    if isinstance(value, tuple):
        items = tuple(_pinned(each, now) for each in value)
        return value if all(map(is_, items, value)) else items
    if isinstance(value, Struct):
        changed = {key: new for key, old in asdict(value).items() if (new := _pinned(old, now)) is not old}
        return replace(value, **changed) if changed else value
    return value


def _read(name: str, fields: Any) -> Action:
    arguments = decode(fields, ACTIONS[name])
    return arguments if isinstance(arguments, Action) else _WRAPPERS[name](arguments)
