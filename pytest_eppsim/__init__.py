"""The pytest plugin of eppsim.

Every pytest run loads it, also in a project with a `simulator` of its own. So it lies outside that package, and
imports it only for a test that uses the fixture or the marker. Until then it needs nothing that pytest 6 lacks.
"""

from __future__ import annotations

import sys
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from simulator.testing.handle import Simulator
    from simulator.testing.process import Scenario

_MOST_ENTRIES = 50
_EXCHANGES_WITH_FRAMES = 3
_MARKER_KEYS = {"scenario", "start", "verify", "encoding", "lookups"}
_OLDEST_PYTEST = 7  # the first version with `request.path`
_in_use: dict[pytest.Item, Simulator] = {}  # pytest 6 has no stash, and the hooks below run for every test


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "eppsim(scenario=None, start=None, verify=True, encoding=None, lookups=False): use the eppsim fixture, "
        "with a shipped name, a path or a dict. start stops the clock there. encoding is that of the file. "
        "With verify=False, unmet expectations do not fail the test. lookups=True opens WHOIS and RDAP.",
    )


@pytest.fixture(autouse=True)
def _eppsim_marker(request: pytest.FixtureRequest) -> None:
    """The marker implies the fixture, or its expectations would go unchecked."""
    if request.node.get_closest_marker("eppsim") and "eppsim" not in request.fixturenames:
        request.getfixturevalue("eppsim")


@pytest.fixture(scope="session")
def _eppsim_process() -> Iterator[Simulator]:
    if getattr(pytest, "version_tuple", (0,)) < (_OLDEST_PYTEST,):
        message = f"eppsim's fixture and marker need pytest {_OLDEST_PYTEST} or later, and this is {pytest.__version__}"
        pytest.fail(message, pytrace=False)
    try:
        from simulator.testing.handle import Simulator
    except ModuleNotFoundError as error:
        if error.name not in ("simulator.testing", "simulator.testing.handle"):
            raise
        message = f"eppsim's package is named simulator, and {sys.modules['simulator']} hides it: rename that one"
        raise pytest.fail.Exception(message, pytrace=False) from None

    with Simulator() as owner:
        yield owner


@pytest.fixture(scope="session")
def _eppsim_process_with_lookups() -> Iterator[Simulator]:
    from simulator.testing.handle import Simulator

    with Simulator(lookups=True) as owner:
        yield owner


@pytest.fixture
def eppsim(request: pytest.FixtureRequest, _eppsim_process: Simulator) -> Iterator[Simulator]:
    """A Simulator at the start of the default scenario, or of the one in @pytest.mark.eppsim(scenario=...)."""
    from simulator.testing.control import SimulatorError
    from simulator.testing.fixture import SharedSimulator

    settings = _settings(request.node)
    owner = request.getfixturevalue("_eppsim_process_with_lookups") if settings.get("lookups") else _eppsim_process
    if owner.pid is None:  # its death fails one test, not all that follow
        owner.close()
        owner.open()
    # Each test gets a handle of its own, so that closing it cannot harm the next test.
    with SharedSimulator.attach(owner.control_url) as simulator:
        scenario = _located(settings.get("scenario"), request.path.parent, request.config.rootpath)
        try:
            simulator.begin(scenario, settings.get("start"), settings.get("encoding"))
        except SimulatorError as error:
            raise pytest.fail.Exception(f"eppsim cannot load the scenario: {error}", pytrace=False) from None
        if notes := simulator.info.get("notes"):
            request.node.add_report_section("setup", "eppsim notes", "\n".join(notes))
        _in_use[request.node] = simulator
        yield simulator
        del _in_use[request.node]


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    """Reached only if the test's body has passed, and still part of the call: a failure, not an error."""
    if item in _in_use and _settings(item).get("verify", True):
        from simulator.testing.report import format_report

        report = _in_use[item].report()
        if not report["passed"]:
            pytest.fail(f"eppsim: {format_report(report)}", pytrace=False)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if report.failed and item in _in_use:
        report.sections.append(("EPP exchanges", _exchanges(_in_use[item])))


def _exchanges(simulator: Simulator) -> str:
    from simulator.testing.control import SimulatorError
    from simulator.testing.report import format_exchanges

    try:
        # Fetch exchanges and events separately, or the events of one clock step could crowd out all the exchanges.
        entries = simulator.journal(type="exchange", last=_MOST_ENTRIES)
        entries += simulator.journal(type="event", last=_MOST_ENTRIES // 5)
        entries += simulator.journal(type="lookup", last=_MOST_ENTRIES // 5, frames=False)
    except SimulatorError as error:
        return str(error)
    if not entries:
        return "No client connected."
    entries.sort(key=lambda entry: entry["id"])
    left_out = entries[-1]["id"] - len(entries)
    return (f"({left_out} entries left out)\n" if left_out else "") + format_exchanges(entries, _EXCHANGES_WITH_FRAMES)


def _settings(item: pytest.Item) -> dict[str, Any]:
    """Those of the test's marker, over those of its class and its module."""
    settings: dict[str, Any] = {}
    for marker in item.iter_markers("eppsim"):
        given = dict(zip(["scenario"], marker.args, strict=False))
        if len(marker.args) > 1 or marker.kwargs.keys() - (_MARKER_KEYS - given.keys()):
            written = ", ".join([*map(repr, marker.args), *(f"{key}=..." for key in marker.kwargs)])
            pytest.fail(
                f"@pytest.mark.eppsim takes scenario, encoding=, lookups=, start= and verify=, not ({written})",
                pytrace=False,
            )
        settings = {**given, **marker.kwargs, **settings}
    return settings


def _located(scenario: Scenario | None, *folders: Path) -> Scenario | None:
    """A relative path is looked for in each folder, and last in the working directory."""
    from simulator.testing.scenarios import is_file

    if isinstance(scenario, str | Path):
        return next((folder / scenario for folder in folders if is_file(folder / scenario)), scenario)
    return scenario
