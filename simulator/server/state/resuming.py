"""Resumes from the state file. That is a snapshot with one more key, which gives the real time of the save."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from msgspec.structs import replace

from simulator.clock import Clock
from simulator.documents.decoding import decode, plain
from simulator.documents.problems import InputError, at
from simulator.scenario.format import Scenario, Script, parse_snapshot
from simulator.scenario.simulation import Simulation
from simulator.scenario.site import Site
from simulator.scenario.snapshot_files.reading import read_snapshot
from simulator.server.state.file import StateFile
from simulator.timespec import Moment
from simulator.world.profiles import PROFILES
from simulator.world.settings import ClockSettings, profile_of

_REAL_TIME = "real_time"  # when a clock that follows real time read what the snapshot says


def stamp(clock: Clock) -> dict[str, str]:
    if clock.rate != 1:
        return {}
    return {_REAL_TIME: datetime.fromtimestamp(clock.real_time_of_now(), UTC).isoformat()}


def read_state(file: StateFile) -> Script | None:
    """Returns None if there is no file yet."""
    try:
        with file.path.open("rb") as opened:
            is_empty = not opened.read(1)
    except FileNotFoundError:
        return None
    except OSError as error:
        raise ValueError(f"{file}: cannot be read: {error.strerror}") from None
    if is_empty:  # A save never leaves an empty file, so starting afresh would hide a loss of data.
        raise ValueError(f"{file} is empty: put a copy back, or remove it to start afresh")
    document = read_snapshot(file.path)
    if document is None:
        raise ValueError(f"{file} is damaged, or is not a state file: put a copy back, or name another file")
    return parse_snapshot(document)


def resume(kept: Script, given: Script | None, site: Site, start: Moment | None) -> Simulation:
    """Build the simulation that the state file holds.

    The file overrides the `given` scenario and `start`, so that the same command line works for the first start and for
    every later one.
    """
    simulation = Simulation(kept, site)
    simulation.fix_clock(start)
    simulation.script = kept.without_state()._replace(keeps_its_clock=True)
    scenario = given.scenario if given else kept.scenario
    if start is not None:
        scenario = replace(scenario, clock=ClockSettings(start=start))
    if scenario != kept.scenario and _meaning(scenario) != _meaning(kept.scenario):
        simulation.world.notices.append(
            "the state file has another scenario or start than the command line, and keeps its own, also for a reset. "
            "To start over, stop the server and remove the file"
        )
    elif given and given.saved:  # As on the first start, a reset leads to the snapshot that was given.
        simulation.script = given
    clock = simulation.world.clock
    with kept.document.placing_errors():
        clock.resume(clock.now, clock.rate, _downtime(kept.saved or {}, site.wall()))
    clock.catch_up()
    return simulation


def _meaning(scenario: Scenario) -> Any:
    """A policy counts by its values, since a key may have an older spelling in the file."""
    data = plain(scenario)
    for name, settings in scenario.registries.items():
        with suppress(InputError):  # Then it is not the one that the state was saved with.
            policy = decode(settings.policy, PROFILES[profile_of(name, settings.profile)].policy_type)
            data["registries"][name]["policy"] = plain(policy)
    return data


def _downtime(saved: dict[str, Any], wall: float) -> float:
    if _REAL_TIME not in saved:
        return 0
    with at(_REAL_TIME):
        return max(0, wall - datetime.fromisoformat(str(saved[_REAL_TIME])).timestamp())
