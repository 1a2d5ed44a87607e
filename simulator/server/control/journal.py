"""The journal over HTTP."""

import json
from typing import Literal
from xml.sax.saxutils import escape

from msgspec import field

from simulator.documents.problems import InputError, unknown
from simulator.faults import Fault
from simulator.journal.entries import Entry, Journal, show_entry
from simulator.journal.matching import Answered, Code, Count, Glob, Matcher, Times, name_pattern
from simulator.scenario.simulation import Simulation
from simulator.server.control.sign_ins import Accounts
from simulator.server.control.web import Content, Paging, Query, Route
from simulator.timespec import Moment
from simulator.world.details import Json
from simulator.world.spellings import searchable

JSON_LINES = "application/x-ndjson"


class JournalFilter(Paging, frozen=True, kw_only=True):
    after: Count = 0  # Only entries with a higher id.
    epoch: Times | None = None  # Chooses a journal from before a reset.
    last: Times | None = None
    type: Literal["exchange", "event", "lookup"] | None = None
    registry: str | None = None
    session: int | None = None
    client: str | None = None
    command: str | None = None
    name: str | None = None
    about: Glob | None = None  # As `name`, but also for an id in an extension or the reply, and as it is shown.
    result: Code | None = None
    refusal: str | None = None
    fault: str | None = None  # an effect, or * for any
    start: Moment | None = field(default=None, name="from")
    until: Moment | None = None
    frames: bool = True


def journal_routes(simulation: Simulation) -> list[Route]:
    def page(query: Query) -> Json:
        wanted = query.read(JournalFilter)
        journal, entries = _chosen(simulation, wanted, query.accounts)
        shown = query.page(wanted, entries, len(entries), lambda entry: _shown(entry, wanted, query))
        counts = {"recorded": journal.recorded, "dropped": journal.dropped if query.accounts is None else 0}
        return {**shown, **counts, "epoch": journal.epoch, "latest_epoch": simulation.play.journal.epoch}

    def export(query: Query) -> Content:
        wanted = query.read(JournalFilter)
        _, entries = _chosen(simulation, wanted, query.accounts)
        lines = (json.dumps(_shown(entry, wanted, query)) + "\n" for entry in entries)
        return Content(JSON_LINES, "".join(lines).encode())

    return [
        Route("GET", "/v1/journal", page, "Exchanges and clock events, oldest first", JournalFilter),
        Route("GET", "/v1/journal.jsonl", export, "The journal as JSON Lines, not paged", JournalFilter, JSON_LINES),
    ]


def own_journal(journal: Journal, accounts: Accounts) -> Journal:
    """What a registrar sent itself. Before a reset its id may have been someone else's, so no earlier epoch is kept."""
    return journal.only(
        entry
        for entry in journal
        if entry.client and accounts.get(entry.registry) == entry.client and not entry.scripted
    )


def told(reason: str | None, response: bytes | None) -> str | None:
    """The reason, if the reply gives it. Ours may name another registrar where the registry's own words do not."""
    return reason if reason and escape(reason).encode(errors="replace") in (response or b"") else None


def _shown(entry: Entry, wanted: JournalFilter, query: Query) -> Json:
    shown = show_entry(entry, wanted.frames)
    is_withheld = query.accounts is not None and entry.type == "exchange" and not told(entry.reason, entry.response)
    return shown | {"reason": None} if is_withheld else shown


def _chosen(simulation: Simulation, wanted: JournalFilter, accounts: Accounts | None) -> tuple[Journal, list[Entry]]:
    if wanted.fault not in (None, "*", *Fault.variants):
        raise InputError(("fault",), unknown("effect", wanted.fault, Fault.variants))
    simulation.world.clock.catch_up()
    journal = simulation.play.journal if accounts is None else own_journal(simulation.play.journal, accounts)
    journal = journal.since(wanted.epoch) if wanted.epoch else journal
    after = wanted.after if wanted.epoch in (None, journal.epoch) else 0  # each epoch counts from 1
    now = simulation.world.clock.now
    when = Answered(
        registry=wanted.registry,
        client=wanted.client,
        command=(wanted.command,) if wanted.command else (),
        name=wanted.name,
        start=wanted.start and wanted.start.pinned(now),
        until=wanted.until and wanted.until.pinned(now),
        result=(wanted.result,) if wanted.result else (),
        refusal=(wanted.refusal,) if wanted.refusal else (),
    )
    matcher = Matcher(when, simulation.world, look_ups=True)
    matches = matcher if wanted.command else matcher.apart_from_command
    about = wanted.about and name_pattern(wanted.about, simulation.world.chosen(wanted.registry))
    entries = [
        entry
        for entry in journal
        if entry.id > after
        and wanted.type in (None, entry.type)
        and wanted.session in (None, entry.session)
        and (wanted.fault in (None, entry.fault) or (wanted.fault == "*" and entry.fault))
        and matches(entry)
        and (not about or any(about.match(form) for each in entry.concerns() for form in searchable(*each)))
    ]
    return journal, entries[-wanted.last :] if wanted.last else entries
