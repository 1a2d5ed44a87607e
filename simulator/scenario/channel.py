"""One connection as the simulation sees it. Every command passes through here, past the faults and the journal.

`Channel.receive` is the path of a frame. The methods from `_striking` on are used only when a fault is armed.
"""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import Literal, Protocol

from simulator.epp.command import Command
from simulator.epp.framing import HEADER_BYTES, framed
from simulator.epp.mappings.credentials.login_security import user_agent
from simulator.epp.responses import Result
from simulator.epp.session import Reply, Session
from simulator.faults.armed import Armed
from simulator.faults.base import Delivery, Ending, Turn
from simulator.journal.conduct import Conduct
from simulator.journal.entries import Entry
from simulator.journal.matching import CONNECT
from simulator.registry.objects.base import RegistryObject
from simulator.registry.refusals.codes import Refusal
from simulator.scenario.play import Play


class State(Enum):
    SERVING = auto()  # Each command is answered, unless a fault strikes it.
    DELAYING = auto()  # A fault is holding a reply back, and none of it has been sent.
    HUNG = auto()  # A fault has silenced the server. Commands are recorded, but they neither run nor get a reply.
    CLOSED = auto()  # The session is over, and frames are ignored.


SERVING, DELAYING, HUNG, CLOSED = State
Event = Literal["delay", "send", "hang", "close"]

# For each state, the state that an event leads to. An event that is not listed leaves the state as it is.
TRANSITIONS: dict[State, dict[Event, State]] = {
    SERVING: {"delay": DELAYING, "hang": HUNG, "close": CLOSED},
    DELAYING: {"send": SERVING, "hang": HUNG, "close": CLOSED},
    HUNG: {"close": CLOSED},
    CLOSED: {},
}


class Wire(Protocol):
    """Where a channel's replies go: a socket, or a recording."""

    def send(self, data: bytes) -> None: ...

    def close(self) -> None: ...

    def reset(self) -> None: ...

    def later(self, seconds: float, then: Callable[[], None]) -> None:
        """Call `then` after that many real seconds, and give the channel no frame until it has run."""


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
        """`untrusted` says that the client was shown a bad certificate, and connected all the same.

        `scripted` says that the timeline sends the commands. Faults, expectations and the timeline ignore those.
        """
        self._play, self._registry, self._wire, self._scripted = play, registry, wire, scripted
        self._clock, self._gate = play.world.clock, play.gates[registry]
        self._rules = play.rulebooks.get(registry)
        self._state = SERVING
        self.session = Session(play.world.registries[registry], certificate)
        play.sessions_opened += 1
        self.number = play.sessions_opened
        play.channels[self.number] = self
        self._conduct = Conduct(play.advisor, registry, self.number, untrusted)

    @property
    def is_open(self) -> bool:
        return self._state is not CLOSED

    def greet(self) -> None:
        self.receive(None)

    def receive(self, frame: bytes | None) -> None:
        """Answer one frame. None stands for the opening of the connection, which is answered with the greeting."""
        self._clock.catch_up()
        if self._state is CLOSED:  # A step of the timeline that was due may just have ended the session.
            return
        command = Command(CONNECT) if frame is None else self.session.read(frame)
        entry = self._entry(frame)
        if self._state is HUNG:
            self._ignore(entry, command)
        elif self._play.faults.armed and (armed := self._striking(entry, command)):
            self._strike(armed, entry, command)
        else:
            self._reply(entry, command, self._answer(entry, command))
        if self._play.timeline.steps:
            self._tell_timeline(entry)
        if entry.rules:  # Their actions may be waiting for no more than the reply.
            self._clock.catch_up()

    def refuse_connection(self, refusal: Refusal) -> None:
        """Send a refusal in place of the greeting."""
        self._refuse(Command(CONNECT), refusal)

    def refuse_stream(self, refusal: Refusal) -> None:
        """End a session whose bytes cannot be cut into frames. A hung server does so without a reply."""
        if self._state is HUNG:
            self.hang_up()
        else:
            self._refuse(Command(), refusal)

    def hang_up(self, ending: Ending = "close") -> None:
        """End the session from the server's side, and close or reset the connection."""
        self._close(by_client=False)
        (self._wire.reset if ending == "reset" else self._wire.close)()

    def close_as_idle(self) -> None:
        """End a session in which no frame has come for the policy's idle time."""
        self._clock.catch_up()
        if self.is_open:
            limit = self.session.registry.policy.idle_timeout
            entry = Entry(self._clock.now, self._play.site.wall(), self._registry, self.number, self.session.client)
            entry.event, entry.kind, entry.objects = "idle_close", "session", (str(self.number),)
            entry.reason = f"no frame came for {limit}"
            self._play.record(entry)
            self.hang_up()

    def closed(self) -> None:
        """End the session because the client has gone. This does nothing if the server has already hung up."""
        self._close(by_client=True)

    def client_gave_up(self) -> None:
        """The client has closed its side while a fault holds its last reply back.

        The reply is still sent, but the session stops counting against the registrar's limit at once.
        """
        self._conduct.gave_up_waiting()
        self._end_session(by_client=False)

    def _entry(self, frame: bytes | None) -> Entry:
        now, wall = self._clock.now, self._play.site.wall()
        return Entry(now, wall, self._registry, self.number, self.session.client, request=frame)

    def _describe(self, entry: Entry, command: Command) -> None:
        """Say in the entry what the command is. Unless a fault needs to know, this waits until the reply is sent."""
        if entry.command is None:
            entry.command, entry.op, entry.objects = command.name, command.op, tuple(command.subjects)
            if command.verb == "login" and entry.objects:
                entry.client = entry.client or self.session.registry.registrars.id_for(entry.objects[0])

    def _answer(self, entry: Entry, command: Command) -> Reply:
        greets = command.verb in (CONNECT, "hello")
        if self._gate.has_limits and not greets and (refusal := self._gate.refusal(self.session.client, command.verb)):
            entry.ran = False
            return self.session.answer(command, Result.of(refusal))
        if self._rules:
            self._describe(entry, command)
            return self._rules.answer(self.session, command, entry)
        return self.session.greeting() if greets else self.session.answer(command)

    def _reply(self, entry: Entry, command: Command, reply: Reply) -> None:
        entry.response = reply.frame
        if self._play.observers:  # A client that has the reply must find it in the printed log.
            self._record(entry, command, reply.result)
            self._wire.send(framed(reply.frame))
        else:  # The client need not wait for the journal: there is one thread, so nobody can ask for the entry sooner.
            self._wire.send(framed(reply.frame))
            self._record(entry, command, reply.result)
        self._conduct.observe(entry, command)
        if reply.result and reply.result.ends_session:
            self._end("close")

    def _record(self, entry: Entry, command: Command, result: Result | None) -> None:
        self._describe(entry, command)
        if command.extensions:
            entry.related = tuple(command.mentions)
        if result is not None:
            entry.result = result.code
            # The registry chooses the id of a ticket, an application or a .br contact.
            if isinstance(made := result.subject, RegistryObject) and made.id not in entry.objects:
                stores = self.session.registry.stores.values()
                entry.related += tuple((store.kind, made.id) for store in stores if type(made) is store.object_type)
            if result.reason is not None:
                entry.reason, entry.refusal = str(result.reason), result.refusal.name if result.refusal else None
        if command.verb == "login":
            entry.user_agent = user_agent(command)
        entry.notes += command.leniency + command.unread
        if command.ignored:
            entry.notes += tuple(f"{uri} is ignored, not simulated" for uri in command.ignored)
        self._play.record(entry, checked=not self._scripted)

    def _tell_timeline(self, entry: Entry) -> None:
        # If steps saw the commands that steps send, two of them could set each other off for ever.
        if not self._scripted:
            self._play.timeline.observe(entry)

    def _refuse(self, command: Command, refusal: Refusal) -> None:
        self._clock.catch_up()
        if self.is_open:
            entry = self._entry(None)
            self._reply(entry, command, self.session.answer(command, Result.of(refusal)))
            self._tell_timeline(entry)

    def _move(self, event: Event) -> None:
        self._state = TRANSITIONS[self._state].get(event, self._state)

    def _end(self, ending: Ending) -> None:
        if ending == "hang":
            self._move("hang")
        elif self.is_open:
            self.hang_up(ending)

    def _close(self, by_client: bool) -> None:
        if self.is_open:
            if self._state is not DELAYING:
                self._conduct.delayed_reply_arrived()
            self._move("close")
            self._end_session(by_client)
            del self._play.channels[self.number]

    def _end_session(self, by_client: bool) -> None:
        if self.session.client:
            self._conduct.session_ended(self.session.client, by_client)
        self.session.close()

    def _striking(self, entry: Entry, command: Command) -> Armed | None:
        def suits(armed: Armed) -> bool:
            return entry.registry in armed.xpaths and armed.suits(self._turn(armed, entry, command), entry)

        self._describe(entry, command)
        return None if self._scripted else self._play.faults.striking(entry, suits)

    def _turn(self, armed: Armed, entry: Entry, command: Command) -> Turn:
        answer, xpaths = partial(self._answer, entry), armed.xpaths[self._registry]
        return Turn(command, self.session, answer, self._play.random, armed.memory, xpaths)

    def _strike(self, armed: Armed, entry: Entry, command: Command) -> None:
        turn = self._turn(armed, entry, command)
        delivery = armed.fault.apply(turn)
        entry.ran, entry.fault = entry.ran and turn.ran, armed.fault.effect
        entry.notes += tuple(turn.notes)
        self._deliver(entry, command, turn.reply.result if turn.reply else None, delivery)

    def _ignore(self, entry: Entry, command: Command) -> None:
        entry.ran, entry.fault = False, "hang"
        self._deliver(entry, command, None, Delivery(is_readable=False))

    def _deliver(self, entry: Entry, command: Command, result: Result | None, delivery: Delivery) -> None:
        """Send the reply in the form that a fault has given it. This takes the place of `_reply`."""
        entry.response = b"".join(delivery.pieces)[HEADER_BYTES:] if delivery.pieces else None
        self._record(entry, command, result)
        self._conduct.observe(entry, command)
        if delivery.wait or not delivery.is_readable:
            self._conduct.reply_withheld(entry, command, is_delayed=bool(delivery.wait))
        if result and result.ends_session:  # A logout counts from when it ran, however long its reply takes.
            self._end_session(by_client=False)
            delivery = delivery._replace(ending=delivery.ending or "close")
        if delivery.wait:
            self._move("delay")
            self._wire.later(delivery.wait, partial(self._send_piece, delivery, 0))
        else:
            self._send_piece(delivery, 0)

    def _send_piece(self, delivery: Delivery, index: int) -> None:
        if not self.is_open:
            return
        self._move("send")
        if delivery.pieces:
            self._wire.send(delivery.pieces[index])
        if index + 1 < len(delivery.pieces):
            # The next piece waits its turn even when the gap is zero, or all the pieces would leave in one write.
            self._wire.later(delivery.gap, partial(self._send_piece, delivery, index + 1))
        elif delivery.ending:
            self._end(delivery.ending)
