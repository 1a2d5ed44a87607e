"""A whole replay in one call."""

import os
from collections.abc import Iterable
from typing import cast

from simulator.recordings.exchanges import Exchange
from simulator.recordings.log import Log
from simulator.replay.player import Player
from simulator.replay.report.tally import Report
from simulator.scenario.format import Script, find

File = str | os.PathLike[str]
Logs = File | Iterable[File] | Iterable[Exchange]


def replay_log(logs: Logs, *, like: File | None = None, scenario: File | Script | None = None) -> Report:
    """Play logs against an operator or a scenario, or else against their own greeting and zones."""
    player = player_for(logs, like=like, scenario=scenario)
    return Report(player.play(), player.registry.policy)


def player_for(logs: Logs, *, like: File | None = None, scenario: File | Script | None = None) -> Player:
    """The same replay, for a caller that wants each `Outcome`."""
    if like is not None and scenario is not None:
        raise ValueError("give like or scenario, not both: a scenario names its own operator")
    if scenario is None:
        return Player(None if like is None else os.fspath(like), _exchanges(logs))
    return Player(scenario if isinstance(scenario, Script) else find(os.fspath(scenario)), _exchanges(logs))


def _exchanges(logs: Logs) -> Iterable[Exchange]:
    """The player reads them more than once."""
    if isinstance(logs, str | os.PathLike):
        return Log(logs)
    if isinstance(logs, Log):
        return logs
    items = list(logs)
    if items and not isinstance(items[0], Exchange):
        return Log(cast(list[File], items))
    return cast(list[Exchange], items)
