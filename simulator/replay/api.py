"""A whole replay in one call."""

import os
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import cast

from simulator.documents.writing import require_room_for
from simulator.recordings.exchanges import Exchange
from simulator.recordings.log import Log
from simulator.replay.incident.evidence import Evidence
from simulator.replay.incident.saving import Incident, read_until, save
from simulator.replay.player import Player
from simulator.replay.report.tally import Report
from simulator.scenario.format import Script, find

File = str | os.PathLike[str]
Logs = File | Iterable[File] | Iterable[Exchange]


def replay_log(logs: Logs, *, like: File | None = None, scenario: File | Script | None = None) -> Report:
    """Play logs against an operator or a scenario, or else against their own greeting and zones."""
    log = exchanges_in(logs)
    player = player_for(log, like=like, scenario=scenario)
    return _with_remarks(Report(player.play(), player.registry.policy), log)


def save_incident(
    logs: Logs,
    until: int | datetime | str,
    path: File,
    *,
    like: File | None = None,
    scenario: File | Script | None = None,
    private_data: bool = False,
    overwrite: bool = False,
) -> Incident:
    """Write a scenario that starts just before that line or time, and in which what followed happens again."""
    moment, file = read_until(until), Path(path)
    require_room_for(file, overwrite)
    log = exchanges_in(logs)
    evidence = Evidence(player_for(log, like=like, scenario=scenario), moment, private_data)
    report = _with_remarks(Report(evidence.watch(), evidence.registry.policy), log)
    return save(evidence, report, file, None if like is None else os.fspath(like), overwrite)


def player_for(logs: Logs, *, like: File | None = None, scenario: File | Script | None = None) -> Player:
    """The same replay, for a caller that wants each `Outcome`."""
    if like is not None and scenario is not None:
        raise ValueError("give like or scenario, not both: a scenario names its own operator")
    if scenario is None:
        return Player(None if like is None else os.fspath(like), exchanges_in(logs))
    return Player(scenario if isinstance(scenario, Script) else find(os.fspath(scenario)), exchanges_in(logs))


def _with_remarks(report: Report, log: Iterable[Exchange]) -> Report:
    """What never became an exchange is in no count, so the report must say so."""
    if isinstance(log, Log):
        report.remarks += [*log.findings.remarks(), *log.findings.omissions()]
    return report


def exchanges_in(logs: Logs) -> Iterable[Exchange]:
    """The player reads them more than once."""
    if isinstance(logs, str | os.PathLike):
        return Log(logs)
    if isinstance(logs, Log):
        return logs
    items = list(logs)
    if items and not isinstance(items[0], Exchange):
        return Log(cast(list[File], items))
    return cast(list[Exchange], items)
