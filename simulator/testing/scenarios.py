"""A scenario as the control API takes it. The API reads no files, so they are read here."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from simulator.testing.control import SimulatorError
from simulator.testing.process import Scenario


def is_a_path(scenario: str, folder: Path = Path()) -> bool:
    """As on the command line, a file wins over a shipped scenario of the same name."""
    path = Path(scenario)
    return bool(path.suffix) or path.name != scenario or (folder / path).is_file()


def load_fields(scenario: Scenario) -> dict[str, Any]:
    """The fields of load_scenario for a document, its text, a file or a shipped name."""
    if isinstance(scenario, Mapping) or (isinstance(scenario, str) and _is_text(scenario)):
        return {"scenario": scenario}
    if isinstance(scenario, str) and not is_a_path(scenario):
        return {"name": scenario}
    from simulator.scenario.format import parse, read_scenario

    with _reporting():
        document = read_scenario(Path(scenario))
        parse(document)  # here, an error still has its file and line
    return {"scenario": document.data}


def _is_text(scenario: str) -> bool:
    return "\n" in scenario or scenario.lstrip().startswith(("{", "version:"))


@contextmanager
def _reporting() -> Iterator[None]:
    from simulator.scenario.problems import InputError

    try:
        yield
    except InputError as error:
        raise SimulatorError(str(error), field=error.field or None) from None
