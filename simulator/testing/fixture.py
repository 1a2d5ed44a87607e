"""The handle that the pytest fixture gives to a test."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from simulator.testing.actions import Time
from simulator.testing.control import Json, SimulatorError, as_json
from simulator.testing.handle import Simulator
from simulator.testing.process import Scenario
from simulator.testing.scenarios import is_file, load_fields, with_usual_start


class _Reading(NamedTuple):
    """The key under which the simulator keeps a scenario, and the bytes that its files held when it was loaded."""

    key: str
    files: dict[Path, bytes]

    @property
    def is_current(self) -> bool:
        """The bytes are compared, because a file's size and times can miss a quick change."""
        try:
            return all(path.read_bytes() == content for path, content in self.files.items())
        except OSError:
            return False


_readings: dict[tuple[Path, str], _Reading] = {}  # by the scenario's file, and its start and encoding


class SharedSimulator(Simulator):
    """A simulator whose process serves many tests, so each test's `start` is kept here and not passed as --start."""

    _start: Time | None = None

    def begin(self, scenario: Scenario | None, start: Time | None, encoding: str | None = None) -> None:
        # Never `reset`, which would lead back to whatever the last test loaded or restored.
        if scenario is not None and not isinstance(scenario, Mapping) and is_file(Path(scenario)):
            self._load_file(Path(scenario), start, encoding)
        else:
            self._load(load_fields(scenario, start))
        self._start = start

    def _load_file(self, path: Path, start: Time | None, encoding: str | None) -> None:
        from simulator.documents.reading import noting_files

        last = _readings.get((path, as_json([start, encoding])))
        if last and last.is_current and self._load_kept(last.key):
            return
        with noting_files() as files:
            fields = load_fields(path, start, encoding)
        key = self._load(fields)
        if key is not None:
            _readings[path, as_json([start, encoding])] = _Reading(key, files)

    def _load(self, fields: dict[str, Any]) -> str | None:
        """Returns the key under which the simulator keeps the scenario. A shipped name and a snapshot get none."""
        document = fields.get("scenario")
        if document is None or (isinstance(document, Mapping) and "format" in document):
            self.control.do("load_scenario", **fields)
            return None
        key = hashlib.sha256(as_json(document).encode()).hexdigest()
        if not self._load_kept(key):
            self.control.do("load_scenario", **fields, key=key)
        return key

    def _load_kept(self, key: str) -> bool:
        try:
            self.control.do("load_scenario", key=key)
        except SimulatorError as error:
            if error.field != "key":
                raise
            return False
        return True

    def _do(self, action: str, arguments: Mapping[str, Any]) -> Json:
        if action == "load_scenario" and self._start is not None:
            arguments = {**with_usual_start(arguments, self._start), "key": arguments.get("key")}
        return super()._do(action, arguments)
