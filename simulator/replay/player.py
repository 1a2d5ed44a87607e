"""Plays a log against a world, one exchange at a time."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path

from simulator.epp import grammar
from simulator.epp.command import Command
from simulator.journal.matching import CONNECT
from simulator.recordings.exchanges import Exchange
from simulator.replay.comparison import differences
from simulator.replay.leeway import Leeway
from simulator.replay.outcomes import Outcome
from simulator.replay.playing.frames import Heard
from simulator.replay.playing.seats import Seats
from simulator.replay.playing.stage import UNDATED, script_for
from simulator.replay.playing.survey import surveyed
from simulator.scenario.direct import StillSite
from simulator.scenario.format import Script
from simulator.scenario.simulation import Simulation


class Player:
    def __init__(self, like: Script | str | Path | None, log: Iterable[Exchange]) -> None:
        self._log, survey = log, surveyed(map(Heard, islice(log, 1000)))
        self.script, name = script_for(like, survey)
        self.simulation = Simulation(self.script, StillSite((survey.start or UNDATED).timestamp()))
        self.registry = self.simulation.world.registries[name]
        self._seats, self._leeway = Seats(self.simulation.play, self.registry, survey), Leeway()
        self.before_exchange: Callable[[Exchange], None] = lambda exchange: None  # before the clock moves
        self.before_sending: Callable[[bytes], None] = lambda frame: None  # once all that it needs is presumed

    def play(self) -> Iterator[Outcome]:
        for exchange in self._log:
            self.before_exchange(exchange)
            heard, session, clock = Heard(exchange), self._seats.of(exchange), self.registry.clock
            clock.advance_to(max(clock.now, exchange.time or clock.now))
            frame = exchange.request.encode() if exchange.request else None
            command = session.read(frame) if frame else Command(CONNECT)
            if exchange.received is None:
                yield Outcome(exchange, command.name, "skipped", "no reply came", is_outage=True)
                continue
            if session.client is None and heard.verb not in ("", "login") and heard.code != 2002:
                self._seats.log_in(exchange)
            if frame:
                self.before_sending(frame)
            reply = self._seats.answer(session, command, frame)
            if heard.code == 1500:
                self._seats.close(exchange)
            found = differences(exchange.received, grammar.parse(reply.frame), self._leeway)
            refusal = reply.result and reply.result.refusal
            yield Outcome(exchange, command.name, "compared", "", reply.frame, refusal, found)
