"""Plays a log against a world, one exchange at a time. playing/turn.py has what happens to each."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from itertools import chain, islice
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from simulator.epp.namespaces import split_tag
from simulator.recordings.exchanges import Exchange
from simulator.registry.names import Zones
from simulator.replay.evidence.case import Case
from simulator.replay.evidence.kept import plain_kinds
from simulator.replay.evidence.knowledge import Knowledge
from simulator.replay.evidence.state import State
from simulator.replay.leeway import MESSAGE_ID, Leeway
from simulator.replay.outcomes import Outcome
from simulator.replay.playing.frames import Heard, text
from simulator.replay.playing.logins import Logins
from simulator.replay.playing.seats import Seats
from simulator.replay.playing.stage import UNDATED, script_for
from simulator.replay.playing.survey import surveyed, zones_shown
from simulator.replay.playing.timing import READ_AHEAD, Timing
from simulator.replay.playing.trials import Trials
from simulator.replay.playing.turn import Turn
from simulator.scenario.direct import StillSite
from simulator.scenario.format import Script
from simulator.scenario.simulation import Simulation

_FAR = 900_000_000  # Our own ids count from here, so that they do not meet those that we take over.


class Player:
    """`like` is a scenario, an operator's name or file, or None for the log's own greeting and zones.

    `simulation` and its `registry` are the world after the latest outcome. Objects go by the log's own ids.
    `script` gains each zone as the log shows it.
    `knowledge.presumed` has those that the log did not create, and `knowledge.outside` what others did.
    """

    def __init__(self, like: Script | str | Path | None, log: Iterable[Exchange]) -> None:
        rest = map(Heard, log)
        beginning = list(islice(rest, READ_AHEAD))
        self._survey = survey = surveyed(beginning)
        self._log = chain(iter(beginning), rest)
        self.script, name = script_for(like, survey)
        self.simulation = Simulation(self.script, StillSite((survey.start or UNDATED).timestamp()))
        self.registry = registry = self.simulation.world.registries[name]
        self._seats = Seats(self.simulation.play, registry, survey)
        self.knowledge = Knowledge(registry, self._seats.clients)
        self._state, self._leeway = State(registry, self.knowledge), Leeway()
        self._timing, self._logins = Timing(self._state), Logins(registry, self._seats)
        self.before_exchange: Callable[[Exchange], None] = lambda exchange: None  # before the clock moves
        self.before_sending: Callable[[bytes], None] = lambda frame: None  # before each trial of the log's command
        self._plain_kinds = plain_kinds(registry)
        self._make_room()
        self._serve(survey.zones)

    def play(self) -> Iterator[Outcome]:
        """A player plays its log once."""
        lag = self._survey.lag
        for heard in self._timing.reading_ahead(self._log):
            exchange = heard.exchange
            self.before_exchange(exchange)
            self._timing.move_to(exchange.time + lag if exchange.time else self.registry.clock.now)
            self.knowledge.line = exchange.line
            yield self._outcome(heard)

    def move_to(self, time: datetime) -> None:
        """Let time pass before the next exchange, with all that the log shows to have happened in it."""
        self._timing.move_to(time)

    def object_of(self, heard: Heard) -> Any:
        """The object that a command is about, as our world has it now."""
        return self._state.get(self._state.ref(heard.kind, heard.subject))

    def _outcome(self, heard: Heard) -> Outcome:
        exchange = heard.exchange
        if exchange.registry not in (None, self.registry.name) and len(self._survey.registries) > 1:
            return Outcome(exchange, heard.verb or "connect", "skipped", "it went to another registry")
        if exchange.request is None and not heard.code and not text(exchange.received, "greeting", "svID"):
            return Outcome(exchange, "connect", "skipped", "no greeting came", is_outage=exchange.response is None)
        if exchange.request is None and 0 < heard.code < 2400:
            return Outcome(exchange, "invalid", "skipped", "the log lacks the command")
        if self._plain_kinds and heard.body is not None:
            heard.kind = self._plain_kinds.get(split_tag(heard.body.tag)[0], heard.kind)
        reason, session = self._logins.prepare(heard), self._seats.of(exchange)
        case = Case(heard, self._state, session.client or "")
        if heard.succeeded and heard.kind == "domain" and not case.object:
            self._serve(zones_shown(heard))
        outcome = Turn(
            case, Trials(case, session, self._seats, self._leeway, self.before_sending), self._timing, reason
        ).play()
        self._pair_with_itself(heard)
        if heard.verb == "login" and outcome.level == "code":
            self._logins.doubt()
        if heard.code // 100 % 10 == 5:  # RFC 5730 §3: these codes end the session.
            self._seats.close(exchange)
        return outcome

    def _pair_with_itself(self, heard: Heard) -> None:
        """An id that we have taken over is no longer the server's to choose."""
        if heard.code == 1301 and heard.queue is not None:
            self._leeway.allows(MESSAGE_ID, key := heard.queue.get("id", ""), key)
        elif heard.verb == "info" and (roid := text(heard.data, "roid")):
            self._leeway.allows("roid", roid, roid)
            self._leeway.forget_dead_roids([store.objects for store in self.registry.stores.values()])

    def _serve(self, zones: Iterable[str]) -> None:
        served = self.registry.zones
        if lacking := [zone for zone in zones if zone not in served]:
            self.registry.zones = Zones((*served.names, *lacking))
            scenario, name = self.script.scenario, self.registry.name
            settings = replace(scenario.registries[name], zones=self.registry.zones.names)
            self.script = self.script._replace(
                scenario=replace(scenario, registries=scenario.registries | {name: settings})
            )

    def _make_room(self) -> None:
        registry = self.registry
        for counter in ("message", "application"):
            registry.ledger.counters[counter] = registry.ledger.counters.get(counter, 0) + _FAR
        self._state.skip_roids(_FAR)
        registry.ledger.keeps_order = False
        prices = registry.till.prices  # The usual list is shared, and we add to this one.
        registry.till.load(replace(prices, zones=dict(prices.zones), premium=dict(prices.premium)))
