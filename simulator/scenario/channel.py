"""One connection as the simulation sees it. Every exchange passes through here, past the faults and the journal."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from simulator.epp.command import Command
from simulator.epp.framing import HEADER_BYTES, framed
from simulator.epp.responses import Result
from simulator.epp.session import Reply, Session
from simulator.faults import Fault
from simulator.faults.armed import Armed
from simulator.faults.base import Delivery, Ending, Turn
from simulator.journal.entries import Entry
from simulator.journal.matching import CONNECT
from simulator.registry.refusals.codes import Refusal
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play


class Wire(Protocol):
    def send(self, data: bytes) -> None: ...

    def close(self) -> None: ...

    def reset(self) -> None: ...

    def later(self, seconds: float, then: Callable[[], None]) -> None:
        """No frame is passed on until `then` has run."""


def fault_before_tls(simulation: Controls, registry: str) -> Fault | None:
    """What strikes a new TCP connection, before there is a session."""
    simulation.world.clock.catch_up()
    play = simulation.play
    if not play.faults.armed or registry not in play.world.registries:
        return None
    entry = Entry(play.world.clock.now, simulation.play.site.wall(), registry, command=CONNECT, ran=False)
    armed = play.faults.striking(entry, lambda armed: armed.fault.precedes_tls)
    if armed is None:
        return None
    entry.fault = armed.fault.effect
    play.record(entry, Command(CONNECT))
    play.timeline.observe(entry)
    return armed.fault


def note_failed_handshake(simulation: Controls, registry: str, reason: str) -> None:
    """No session came of it, so no fault, step or expectation sees it."""
    simulation.world.clock.catch_up()
    now, wall = simulation.world.clock.now, simulation.play.site.wall()
    simulation.play.record(Entry(now, wall, registry, command=CONNECT, ran=False, reason=reason))


class Channel:
    def __init__(
        self,
        play: Play,
        registry: str,
        wire: Wire,
        certificate: str | None = None,
        untrusted: bool = False,
        scripted: bool = False,
    ) -> None:
        """`untrusted`: the client was shown a bad certificate, and should not be here.

        `scripted`: the scenario itself sends the commands, and only the journal sees them.
        """
        self._play, self._wire = play, wire
        self.session = Session(play.world.registries[registry], certificate)
        self.is_open = True
        self._registry, self._clock, self._gate = registry, play.world.clock, self._play.gates[registry]
        self._untrusted, self._scripted = untrusted, scripted
        self._is_hung = self._was_disturbed = self._is_holding_back = False
        self._delayed: Entry | None = None
        self._commands = 0
        self._play.sessions_opened += 1
        self.number = self._play.sessions_opened
        play.channels[self.number] = self

    def greet(self) -> None:
        self._clock.catch_up()
        if self.is_open:  # the timeline may have ended the session
            self._exchange(Command(CONNECT), None)

    def receive(self, frame: bytes) -> None:
        self._clock.catch_up()
        if self.is_open:
            self._exchange(self.session.read(frame), frame)

    def refuse_stream(self, refusal: Refusal) -> None:
        if self._is_hung:
            self.hang_up()
        else:
            self._refuse(Command(), refusal)

    def refuse_connection(self, refusal: Refusal) -> None:
        """In place of `greet`."""
        self._refuse(Command(CONNECT), refusal)

    def hang_up(self, ending: Ending = "close") -> None:
        self._was_disturbed = True
        self.closed()
        (self._wire.reset if ending == "reset" else self._wire.close)()

    def given_up(self) -> None:
        """The client has closed its side while a fault holds its last reply back. The session's place is free."""
        self._delayed = None
        self._end_session(abandoned=False)

    def closed(self) -> None:
        """Called on its own, it means that the client left."""
        if self.is_open:
            self.is_open = False
            if not self._is_holding_back:
                self._count_delayed_as_received()
            self._end_session(abandoned=not self._was_disturbed)
            del self._play.channels[self.number]

    def _count_delayed_as_received(self) -> None:
        if self._delayed is not None:
            self._play.advisor.reply_arrived(self._delayed)
            self._delayed = None

    def _end_session(self, abandoned: bool) -> None:
        if client := self.session.client:
            self._play.advisor.session_ended(self._registry, client, self.number, self._commands, abandoned=abandoned)
        self.session.close()

    def _refuse(self, command: Command, refusal: Refusal) -> None:
        self._clock.catch_up()
        if self.is_open:
            reply = self.session.answer_with(Result.of(refusal), command)
            self._finish(self._entry(command, None), command, reply, None)

    def _entry(self, command: Command, frame: bytes | None) -> Entry:
        objects = tuple(command.subjects)
        client = self.session.client or (objects[0] if command.verb == "login" and objects else None)
        now, wall = self._clock.now, self._play.site.wall()
        return Entry(now, wall, self._registry, self.number, client, command.name, command.op, objects, frame)

    def _exchange(self, command: Command, frame: bytes | None) -> None:
        entry, advisor = self._entry(command, frame), self._play.advisor
        if self._delayed is not None:  # the client is still here, so it waited for that reply
            self._count_delayed_as_received()
            self._was_disturbed = False
        if self._untrusted and frame is not None:
            advisor.of(self._registry, entry.client).find("bad_certificate_accepted", f"session {self.number}")
            self._untrusted = False
        if self._is_hung:
            entry.ran, entry.fault = False, "hang"
            self._finish(entry, command, None, Delivery(is_readable=False))
        elif self._play.faults.armed and (
            armed := self._play.faults.striking(entry, lambda a: self._suits(a, entry, command))
        ):
            turn = self._turn(armed, entry, command)
            delivery = armed.fault.apply(turn)
            entry.ran, entry.fault, entry.notes = entry.ran and turn.ran, armed.fault.effect, tuple(turn.notes)
            self._finish(entry, command, turn.reply, delivery)
        else:
            self._finish(entry, command, self._answer(entry, command), None)

    def _suits(self, armed: Armed, entry: Entry, command: Command) -> bool:
        return not (self._scripted or armed.fault.precedes_tls) and armed.fault.suits(self._turn(armed, entry, command))

    def _turn(self, armed: Armed, entry: Entry, command: Command) -> Turn:
        return Turn(command, self.session, partial(self._answer, entry), self._play.random, armed.memory)

    def _answer(self, entry: Entry, command: Command) -> Reply:
        if command.verb in (CONNECT, "hello"):
            return self.session.greeting()
        if refusal := self._gate.refusal(self.session.client, command.verb):
            entry.ran = False
            return self.session.answer_with(Result.of(refusal), command)
        return self.session.answer(command)

    def _finish(self, entry: Entry, command: Command, reply: Reply | None, delivery: Delivery | None) -> None:
        """`delivery` is None where no fault struck."""
        result = reply.result if reply else None
        ending: Ending | None = "close" if result and result.ends_session else None
        if result is not None:
            entry.result = result.code
            if result.refusal is not None:
                entry.reason, entry.refusal = str(result.refusal), result.refusal.name
        entry.notes += command.leniency
        self._commands += bool(command.namespace) or command.verb == "poll"
        if delivery is None:
            assert reply is not None
            entry.response = reply.frame
            # First, so that whoever has the reply also finds it in the log.
            self._play.record(entry, None if self._scripted else command)
            self._wire.send(framed(reply.frame))
            self._end(ending)
        else:
            entry.response = b"".join(delivery.pieces)[HEADER_BYTES:] if delivery.pieces else None
            self._play.record(entry, command)
            if delivery.wait or not delivery.is_readable:
                self._was_disturbed = True
                self._play.advisor.reply_lost(entry, command)
                self._delayed = entry if delivery.wait else None
            if ending:  # a logout counts from when it ran, however long its reply takes
                self._end_session(abandoned=False)
            transmit = partial(self._transmit, delivery._replace(ending=delivery.ending or ending), 0)
            if delivery.wait:
                self._is_holding_back = True
                self._wire.later(delivery.wait, transmit)
            else:
                transmit()
        if self._play.timeline.steps and not self._scripted:  # or two steps could feed each other for ever
            self._play.timeline.observe(entry)

    def _transmit(self, delivery: Delivery, index: int) -> None:
        if not self.is_open:
            return
        self._is_holding_back = False
        if delivery.pieces:
            self._wire.send(delivery.pieces[index])
        if index + 1 < len(delivery.pieces):  # also with no gap, or the pieces would leave in one write
            self._wire.later(delivery.gap, partial(self._transmit, delivery, index + 1))
        else:
            self._end(delivery.ending)

    def _end(self, ending: Ending | None) -> None:
        if ending == "hang":
            self._is_hung = True
        elif ending and self.is_open:
            self.hang_up(ending)
