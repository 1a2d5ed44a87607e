from simulator.documents.problems import InputError
from simulator.learning.api import Learnt, learn
from simulator.recordings.exchanges import Exchange, write_recording
from simulator.recordings.log import Log
from simulator.recordings.privacy.anonymizing import anonymized
from simulator.recordings.secrets import without_secrets
from simulator.replay.api import player_for, replay_log, save_incident
from simulator.replay.incident.saving import Incident
from simulator.replay.outcomes import Difference, Outcome
from simulator.replay.report.tally import Report
from simulator.testing.control import SimulatorError
from simulator.testing.handle import Simulator
from simulator.testing.recorder import record
from simulator.testing.report import UnmetExpectations

__version__: str
__all__ = [
    "Difference",
    "Exchange",
    "Incident",
    "InputError",
    "Learnt",
    "Log",
    "Outcome",
    "Report",
    "Simulator",
    "SimulatorError",
    "UnmetExpectations",
    "anonymized",
    "learn",
    "player_for",
    "record",
    "replay_log",
    "save_incident",
    "without_secrets",
    "write_recording",
]
