"""A scenario as the control API takes it. The API reads no files, so they are read here."""

import os.path
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from simulator.testing.control import SimulatorError
from simulator.testing.process import Scenario, is_text


def is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113  (Path.is_file raises where a name is too long)


def load_fields(scenario: Scenario | None, start: object = None, encoding: str | None = None) -> dict[str, Any]:
    """The fields of load_scenario for a document, its text, a file or a shipped name. `start` replaces its clock."""
    if start is None:
        if scenario is None:
            return {"name": "default"}
        if isinstance(scenario, str) and _is_name(scenario):
            return {"name": scenario}
        if isinstance(scenario, str) and is_text(scenario):
            return {"scenario": scenario}
    document = scenario if isinstance(scenario, Mapping) else _read(scenario, encoding=encoding)
    if start is None:
        return {"scenario": document}
    if "format" in document:
        raise SimulatorError("start: a snapshot brings its own clock", field="start")
    return {"scenario": {**document, "clock": {"start": start}}}


def with_usual_start(fields: Mapping[str, Any], start: object) -> Mapping[str, Any]:
    """Return `fields` with the clock stopped at `start`, as --start does, unless the scenario sets its own clock."""
    name, document = fields.get("name"), fields.get("scenario")
    # The server refuses this, and says why.
    if (name is None) == (document is None):
        return fields
    if not isinstance(document, Mapping):
        document = _read(document, name)
    return fields if "format" in document or document.get("clock") else load_fields(document, start)


def _read(scenario: str | os.PathLike[str] | None, name: str | None = None, encoding: str | None = None) -> Any:
    from simulator.documents.problems import InputError
    from simulator.documents.reading import read_text
    from simulator.scenario.format import DEFAULT, find, parse, read_scenario, shipped

    try:  # parsed here, where an error still has its file and line
        if scenario is None:
            script = shipped(DEFAULT if name is None else name)
        elif isinstance(scenario, str):
            script = parse(read_text(scenario, "text")) if is_text(scenario) else find(scenario, encoding)
        else:
            script = parse(read_scenario(Path(scenario), encoding))
    except InputError as error:
        raise SimulatorError(str(error), field=error.field or None) from None
    return script.document.data


def _is_name(scenario: str) -> bool:
    """Recognize a shipped name without importing the scenario reader, which is slow to load."""
    return scenario.replace("-", "_").isidentifier() and not is_file(Path(scenario))
