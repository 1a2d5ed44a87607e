"""eppsim: an in-memory domain registry that speaks EPP."""

from importlib import import_module

__version__ = "0.1.0"

# Every layer imports this module, so the upper ones are reached only on demand. __init__.pyi gives the types.
_HOMES = {
    "Simulator": "testing.handle",
    "SimulatorError": "testing.control",
    "UnmetExpectations": "testing.report",
    "record": "testing.recorder",
    "InputError": "documents.problems",
    "Exchange": "recordings.exchanges",
    "Log": "recordings.log",
    "anonymized": "recordings.privacy.anonymizing",
    "without_secrets": "recordings.secrets",
    "write_recording": "recordings.exchanges",
    "Difference": "replay.outcomes",
    "Outcome": "replay.outcomes",
    "Report": "replay.report.tally",
    "player_for": "replay.api",
    "replay_log": "replay.api",
    "save_incident": "replay.api",
    "learn": "learning.api",
    "Learnt": "learning.api",
    "Incident": "replay.incident.saving",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"simulator.{_HOMES[name]}"), name)
