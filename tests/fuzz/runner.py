"""Runs numbered cases of a target, and groups the failures by where they happen."""

import logging
import traceback
from random import Random
from typing import NamedTuple

from tests.fuzz import loaders, wire

# A case calls `keep` with its input before it tries it, and returns words for what became of its damaged inputs.
TARGETS = {
    "framing": wire.framing,
    "commands": wire.command_handling,
    "scenario": loaders.scenario_loading,
    "snapshot": loaders.snapshot_loading,
}


class Finding(NamedTuple):
    error: BaseException
    given: object

    @property
    def place(self):
        """The deepest line of ours."""
        stack = traceback.extract_tb(self.error.__traceback__)
        ours = [frame for frame in stack if "site-packages" not in frame.filename and "/lib/" not in frame.filename]
        frame = (ours or stack)[-1]
        return f"{type(self.error).__name__} at {frame.filename}:{frame.lineno}"


class _Crashes(logging.Handler):
    """The simulator survives its own faults by logging them."""

    def __init__(self):
        super().__init__(logging.ERROR)
        self.errors = []

    def emit(self, record):
        self.errors.append(record.exc_info[1])


def run_case(target, number, tally):
    """None, or a Finding. The same number gives the same case."""
    given, crashes = [None], _Crashes()
    logging.getLogger().addHandler(crashes)
    try:
        tally.update(TARGETS[target](Random(number), given.append))
    except Exception as error:
        crashes.errors.append(error)
    finally:
        logging.getLogger().removeHandler(crashes)
    return Finding(crashes.errors[0], given[-1]) if crashes.errors else None
