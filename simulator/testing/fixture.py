"""The handle that the pytest fixture gives to a test."""

from collections.abc import Mapping
from typing import Any

from simulator.testing.actions import Time
from simulator.testing.control import Json
from simulator.testing.handle import Simulator
from simulator.testing.process import Scenario
from simulator.testing.scenarios import load_fields, with_usual_start


class SharedSimulator(Simulator):
    """A simulator whose process serves many tests, so each test's `start` is kept here and not passed as --start."""

    _start: Time | None = None

    def begin(self, scenario: Scenario | None, start: Time | None) -> None:
        # Never `reset`, which would lead back to whatever the last test loaded or restored.
        self.control.do("load_scenario", **load_fields(scenario, start))
        self._start = start

    def _do(self, action: str, arguments: Mapping[str, Any]) -> Json:
        if action == "load_scenario" and self._start is not None:
            arguments = with_usual_start(arguments, self._start)
        return super()._do(action, arguments)
