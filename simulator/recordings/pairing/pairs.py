"""Finds the command that each reply answers."""

from collections import OrderedDict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from simulator.recordings.findings import Findings
from simulator.recordings.pairing.repeats import AT_ONCE, are_twins, identity
from simulator.recordings.pairing.sightings import Sighting

REPEAT = "a frame that was logged again"
_LONGEST_WAIT = 2000  # frames between a command and its reply
_SPARE_WAIT = 40
_MOST_AHEAD = 100
_NEARBY = 20
_ALWAYS_WITH_DATA = ("check", "info")
_SYNTAX_ERRORS = (2000, 2001, 2500)


class Pair(NamedTuple):
    command: Sighting | None  # None for a greeting on connecting
    reply: Sighting | None

    @property
    def first(self) -> Sighting:
        first = self.command or self.reply
        assert first is not None
        return first

    @property
    def verb(self) -> str:
        return self.command.verb if self.command else "connect"

    @property
    def code(self) -> int:
        return self.reply.code if self.reply else 0

    @property
    def has_succeeded(self) -> bool:
        return 1000 <= self.code < 2000


@dataclass(eq=False)
class _Waiting:
    """A command and its copies. Once one is answered the others are spare: repeats, unless more replies come."""

    copies: list[Sighting]
    is_spare: bool = False


def contradicts(command: Sighting, reply: Sighting) -> bool:
    """Whether the reply is unlike any that this command gets. A registry may be wrong, so this only ranks."""
    if command.problem or reply.problem:
        return False
    if reply.verb:
        return reply.verb != command.verb or bool(
            reply.names and command.names and not {*reply.names} & {*command.names}
        )
    needs_data = command.verb in _ALWAYS_WITH_DATA or (command.verb, command.op) == ("poll", "req")
    return command.verb == "hello" or (reply.code < 2000 and needs_data)


class Pairer:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._waiting: list[_Waiting] = []
        self._ahead = deque[Sighting]()
        self._answered = OrderedDict[tuple[object, ...], Sighting]()  # commands, by their reply's identity
        self._last_greeting = -1

    def pairs(self, sightings: Iterable[Sighting]) -> Iterator[Pair]:
        """Each pair comes when it is certain. The `number` of its first frame gives the order."""
        stream, number = iter(sightings), 0
        self._ahead.extend(islice(stream, _MOST_AHEAD))
        while self._ahead:
            sighting = self._ahead.popleft()
            self._ahead.extend(islice(stream, 1))
            sighting.number = number = number + 1
            if sighting.kind == "command":
                self._wait(sighting)
            else:
                yield from self._answer(sighting)
            if not number % _NEARBY:
                yield from self._give_up(number)
        yield from self._give_up(number + _LONGEST_WAIT + 1)

    def _wait(self, command: Sighting) -> None:
        for waiting in self._waiting[-_NEARBY:]:
            last = waiting.copies[-1]
            is_at_once = self._last_greeting < last.number and command.seconds_after(last) <= AT_ONCE
            if is_at_once and not waiting.is_spare and len(waiting.copies) < _NEARBY and are_twins(last, command):
                waiting.copies.append(command)
                return
        self._waiting.append(_Waiting([command]))

    def _answer(self, reply: Sighting) -> Iterator[Pair]:
        if reply.is_repeat and reply.kind == "reply":
            self._drop_repeat(reply)
        elif waiting := self._asker(reply):
            command = max(
                waiting.copies, key=lambda each: (bool(reply.row) and each.row == reply.row, each.likeness(reply))
            )
            waiting.copies.remove(command)
            waiting.is_spare = True
            if not waiting.copies:
                self._waiting.remove(waiting)
            self._answered[identity(reply)] = command
            if len(self._answered) > _LONGEST_WAIT // 2:
                self._answered.popitem(last=False)
            yield from self._whole(Pair(command, reply))
        elif reply.kind == "greeting":
            self._last_greeting = self._last_greeting if reply.is_repeat else reply.number
            yield from self._whole(Pair(None, reply))
        else:
            self._leave_out(reply, "a reply whose command is not in the log")

    def _drop_repeat(self, reply: Sighting) -> None:
        """Its command may have been logged again with it."""
        self._leave_out(reply, REPEAT)
        if command := self._answered.get(identity(reply)):
            for waiting in self._waiting[-_MOST_AHEAD:]:
                waiting.is_spare = waiting.is_spare or are_twins(waiting.copies[0], command)

    def _asker(self, reply: Sighting) -> _Waiting | None:
        ranked = [(rank, each) for each in self._waiting if (rank := _rank(each, reply))]
        if not ranked:
            return None
        best = max(rank for rank, _ in ranked)
        equals = [each for rank, each in ranked if rank == best]
        if len(equals) == 1:
            return equals[0]
        # Replies come in the order of their commands (RFC 5734, section 3), but older commands may never get one.
        return equals[-min(len(equals), 1 + self._replies_to_come(reply, equals[-1].copies[0]))]

    def _replies_to_come(self, reply: Sighting, like: Sighting) -> int:
        """How many more of the commands that wait now will be answered, by the count of this writer's next frames."""
        least, balance, most, last = like.likeness(reply), 0, 0, None
        for each in self._ahead:
            if each.kind == "command" and each.likeness(reply) >= least and each.verb != "hello":
                balance -= each.xml != last
            elif each.kind == "reply" and not each.is_repeat and each.likeness(like) >= least:
                balance += 1
            most, last = max(most, balance), each.xml
        return most

    def _give_up(self, number: int) -> Iterator[Pair]:
        waiting, self._waiting = self._waiting, []
        for each in waiting:
            if number - each.copies[-1].number <= (_SPARE_WAIT if each.is_spare else _LONGEST_WAIT):
                self._waiting.append(each)
                continue
            if not each.is_spare:
                yield from self._whole(Pair(each.copies.pop(0), None))
            for copy in each.copies:
                self._leave_out(copy, REPEAT)

    def _whole(self, pair: Pair) -> Iterator[Pair]:
        """A broken frame stays only where the server's answer shows that it was sent that way."""
        command, reply = pair
        was_sent_so = command and command.problem and "well-formed" in command.problem and pair.code in _SYNTAX_ERRORS
        if was_sent_so or not any(each and each.problem for each in pair):
            yield pair
            return
        for each, other in ((command, "the command of a broken reply"), (reply, "the reply to a broken command")):
            if each:
                self._leave_out(each, other)

    def _leave_out(self, sighting: Sighting, reason: str) -> None:
        self._findings.leave_out(
            sighting.source, sighting.line, f"a frame that {sighting.problem}" if sighting.problem else reason
        )


def _rank(waiting: _Waiting, reply: Sighting) -> tuple[int, ...] | None:
    """The greater fits better. None if the reply cannot be this command's."""
    command = waiting.copies[0]
    if command.client_trid != reply.client_trid and command.client_trid and reply.client_trid:
        return None
    is_in_row = reply.row is not None and any(each.row == reply.row for each in waiting.copies)
    if reply.kind == "greeting" and not is_in_row:
        is_stale = reply.seconds_after(command) > 10 * AT_ONCE or reply.number - command.number > _SPARE_WAIT
        if command.verb != "hello" or waiting.is_spare or is_stale:
            return None
    return (
        is_in_row,
        bool(reply.client_trid) and command.client_trid == reply.client_trid,
        max(each.likeness(reply) for each in waiting.copies),
        not contradicts(command, reply),
        command.client_trid == reply.client_trid,
        not waiting.is_spare,
    )
