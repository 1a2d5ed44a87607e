"""The journal over HTTP."""

import json
from typing import Literal

from simulator.scenario.details import Json
from simulator.scenario.journal import Entry, show_entry
from simulator.scenario.matching import Answered, Code, Count, Matcher, Times
from simulator.scenario.simulation import Simulation
from simulator.server.web import Content, Paging, Query, Route

JSON_LINES = "application/x-ndjson"


class JournalFilter(Paging, frozen=True, kw_only=True):
    after: Count = 0  # an entry's id
    last: Times | None = None
    type: Literal["exchange", "event"] | None = None
    registry: str | None = None
    session: int | None = None
    client: str | None = None
    command: str | None = None
    name: str | None = None
    result: Code | None = None
    fault: str | None = None  # an effect, or * for any
    frames: bool = True


def journal_routes(simulation: Simulation) -> list[Route]:
    def page(query: Query) -> Json:
        wanted = query.read(JournalFilter)
        entries = _chosen(simulation, wanted)
        shown = query.page(wanted, entries, len(entries), lambda entry: show_entry(entry, wanted.frames))
        return {**shown, "dropped": simulation.play.journal.dropped, "epoch": simulation.loads}

    def export(query: Query) -> Content:
        wanted = query.read(JournalFilter)
        lines = (json.dumps(show_entry(entry, wanted.frames)) + "\n" for entry in _chosen(simulation, wanted))
        return Content(JSON_LINES, "".join(lines).encode())

    return [
        Route("GET", "/v1/journal", page, "Exchanges and clock events, oldest first", JournalFilter),
        Route("GET", "/v1/journal.jsonl", export, "The same as JSON Lines, not paged", JournalFilter, JSON_LINES),
    ]


def _chosen(simulation: Simulation, wanted: JournalFilter) -> list[Entry]:
    simulation.world.clock.catch_up()
    when = Answered(
        registry=wanted.registry,
        client=wanted.client,
        command=(wanted.command,) if wanted.command else (),
        name=wanted.name,
        result=(wanted.result,) if wanted.result else (),
    )
    matcher = Matcher(when, simulation.world)
    matches = matcher if wanted.command else matcher.apart_from_command
    entries = [
        entry
        for entry in simulation.play.journal
        if entry.id > wanted.after
        and wanted.type in (None, entry.type)
        and wanted.session in (None, entry.session)
        and (wanted.fault in (None, entry.fault) or (wanted.fault == "*" and entry.fault))
        and matches(entry)
    ]
    return entries[-wanted.last :] if wanted.last else entries
