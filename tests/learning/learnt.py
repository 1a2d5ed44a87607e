"""Learns from a log that eppsim has made, and plays another against the result."""

from simulator.learning.api import learn
from simulator.replay.player import Player
from tests.replay.test_player import Theirs, script

__all__ = ["Theirs", "differences", "learnt"]


def learnt(log, **options):
    """The file's keys. A learner that raises, or proposes what does not load, fails the test."""
    return learn(log, strict=True, **options).keys


def differences(log, keys):
    """What still differs when the log is played under these keys."""
    keys = {key: value for key, value in keys.items() if key != "description"}
    return [(each.command, *each.differences) for each in Player(script(**keys), log).play() if each.differences]
