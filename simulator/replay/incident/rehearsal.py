"""Plays the rest of the log against the scenario, and notes what it must add so that the replies are the same."""

import glob
from collections import Counter
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from lxml import etree

from simulator.documents.problems import InputError
from simulator.documents.writing import Commented
from simulator.epp.framing import HEADER_BYTES
from simulator.journal.entries import Entry
from simulator.journal.matching import CONNECT
from simulator.recordings.frames import parsed
from simulator.registry.policy.checks import SWITCHABLE
from simulator.replay.incident.events import outside_events, transfer_events
from simulator.replay.incident.evidence import Beat
from simulator.replay.incident.messages import Letter, replies_with, topic_of
from simulator.scenario.actions import perform
from simulator.scenario.actions.send import log_in
from simulator.scenario.direct import DirectSession
from simulator.scenario.simulation import Simulation
from simulator.world.details import Json, iso

MOST_FAULTS = 900  # of the 1,000 that can be armed
_MOST_SEARCHED = 50  # messages of a queue
_SHORT_PAUSE = timedelta(minutes=1)
Key = tuple[str, str, str, str]  # a client, a command, its op and one of its names


class StandIn:
    """Sends the log's commands as its client would: it logs in again where it must, and acks what it was given."""

    def __init__(self, simulation: Simulation) -> None:
        self._play, (self._registry,) = simulation.play, simulation.world.registries.values()
        self._sessions: dict[object, DirectSession] = {}
        self.entry: Entry | None = None  # of its latest command
        self.read: dict[str, str | None] = {}  # the message that a client acks next, if not the head of its queue
        simulation.observers.append(self._observe)

    def _observe(self, entry: Entry) -> None:
        if entry.command and any(each.channel.number == entry.session for each in self._sessions.values()):
            self.entry = entry

    def connect(self, beat: Beat) -> list[str]:
        """Do what the log does not show of the session, and give the names of those commands."""
        done = []
        self._sessions = {key: each for key, each in self._sessions.items() if each.channel.is_open}
        if beat.command == CONNECT and (old := self._sessions.pop(beat.session, None)):
            old.channel.hang_up()
        if beat.session not in self._sessions:
            self._sessions[beat.session] = DirectSession(self._play, self._registry.name)
            done += [CONNECT] * (beat.command != CONNECT)
        session = self._sessions[beat.session].channel.session
        if session.client is None and beat.code != 2502:
            self._make_room(beat.client)
        if session.client is None and beat.command not in (CONNECT, "hello", "login") and beat.code != 2002:
            with suppress(InputError):
                log_in(session, self._registry.registrars.get(beat.client))
                done.append("login")
        return done

    def _make_room(self, client: str) -> None:
        """A log seldom shows that a connection was dropped."""
        own = [each.channel for each in self._sessions.values() if each.channel.session.client == client]
        if own and len(own) >= self._registry.policy.max_sessions:
            own[0].hang_up()

    def send(self, beat: Beat) -> int | None:
        """Gives the code of the reply, 1000 for a greeting, or None."""
        frame, self.entry = beat.frame, None
        if frame and beat.command == "poll" and (beat.code or 0) < 2000:
            root, head = parsed(frame.decode(errors="replace")), self._registry.mailbox.head(beat.client)
            if head and root is not None and (ack := root.find("*/{*}poll[@msgID]")) is not None:
                ack.set("msgID", self.read.pop(beat.client, None) or head.id)
                frame = etree.tostring(root)
        reply = parsed(self._sessions[beat.session].exchange(frame)[HEADER_BYTES:].decode() or None)
        result = None if reply is None else reply.find("*/{*}result")
        return None if reply is None else 1000 if result is None else int(result.get("code", ""))


class Rehearsal:
    """One run. It strikes with the `refusals` and posts the `letters` that an earlier run has found to be lacking."""

    def __init__(self, simulation: Simulation, refusals: set[int], letters: list[Letter]) -> None:
        self._simulation, self._clock = simulation, simulation.world.clock
        (self._registry,) = simulation.world.registries.values()
        self._client, self._posting = StandIn(simulation), sorted(letters, key=lambda each: each.queued)
        self._seen, self._struck = Counter[Key](), Counter[Key]()
        self._cue: Json = {"command": CONNECT, "times": 1}  # the client's latest command
        self.refusals, self.lacking_letters = set(refusals), list[Letter]()
        self.surplus: set[str] = set()  # the events of which only we had a message
        self.too_strict: dict[str, int] = {}  # the checks that refused what the registry took, each with a line
        self.faults: list[Commented] = []
        self.steps: list[Any] = []

    def play(self, beats: list[Beat]) -> "Rehearsal":
        for index, beat in enumerate(beats):
            for command in self._client.connect(beat):
                self._count([("" if command == CONNECT else beat.client, command, "", "")])
            if beat.command not in (CONNECT, "hello"):
                self._prepare(beat)
            effect = self._effect(beat, index in self.refusals)
            if effect:
                with suppress(InputError):
                    perform(self._simulation, "add_fault", {"when": {"command": [CONNECT, "*"]}, "times": 1, **effect})
            code, entry = self._client.send(beat), self._client.entry
            if effect:
                perform(self._simulation, "clear_faults", {})
            if entry and effect and entry.fault:
                self._add_fault(beat, _keys(entry), effect)
            elif code != beat.code and (beat.code or 0) >= 2000:
                self.refusals.add(index)
            elif beat.code and beat.code < 2000 and entry and entry.refusal and entry.refusal in SWITCHABLE:
                self.too_strict.setdefault(entry.refusal, beat.line)
            if (beat.command, beat.code) == ("poll", 1300):
                waiting = self._registry.mailbox.waiting(beat.client)
                self.surplus.update(filter(None, (each.queued_by for each in waiting)))
            if entry:
                self._count(_keys(entry))
        return self

    def _count(self, keys: list[Key]) -> None:
        self._seen.update(keys)
        if keys[0][1] not in (CONNECT, "hello"):
            self._cue = _counted(_when(keys[0]), self._seen[keys[0]] - 1)

    def _prepare(self, beat: Beat) -> None:
        """Bring the clock and the world to where they were when this command came."""
        start, cue, place = self._clock.now, self._cue, len(self.steps)
        comment = f"Line {beat.line} shows that this had happened."
        for reference, transfer in beat.found.transfers.items():
            for time, action in transfer_events(self._registry, reference, transfer) if transfer else ():
                self._post_until(min(time, beat.time) - timedelta.resolution, start)
                self._do(action, min(time, beat.time), start, comment)
        self._post_until(beat.time, start)
        due = self._clock.schedule.first()
        if beat.time - self._clock.now > _SHORT_PAUSE or (due and due.time <= beat.time):
            self._advance(beat.time)
        for action in outside_events(self._registry, beat):
            self._do(action, beat.time, start, comment)
        if self._clock.now > start:
            self.steps.insert(place, {"upon": cue, "do": "advance_clock", "to": iso(self._clock.now)})
        if beat.letter:
            self._client.read[beat.client] = self._id_of(beat.letter)

    def _post_until(self, time: datetime, start: datetime) -> None:
        while self._posting and self._posting[0].queued <= time:
            letter = self._posting.pop(0)
            self._do({"do": "queue_message", "client": letter.client, **letter.content}, letter.queued, start, "")

    def _id_of(self, letter: Letter) -> str | None:
        """The id of our message with the same news. If there is none, post the real one."""
        # What is older than the start can only be a message that the scenario lists.
        own = self._registry.mailbox.waiting(letter.client)
        waiting = [each for each in own if letter.queued >= self._clock.start or not each.kind][:_MOST_SEARCHED]
        replies = list(replies_with(self._simulation.play, self._registry, waiting))
        for message, (_, reply) in zip(waiting, replies, strict=True):
            if topic_of(reply) == letter.topic:
                return message.id
        self.lacking_letters.append(letter)
        with suppress(InputError):
            return str(perform(self._simulation, "queue_message", {"client": letter.client, **letter.content})["id"])
        return None

    def _advance(self, time: datetime) -> None:
        self._clock.advance_to(max(time, self._clock.now))

    def _do(self, action: Json, time: datetime, start: datetime, comment: str) -> None:
        """An action that the scenario's registry refuses is left out, and the final count shows what that cost."""
        self._advance(time)
        timeline = self._simulation.play.timeline
        with suppress(InputError):
            timeline.is_running_a_step = True
            perform(self._simulation, action["do"], {key: value for key, value in action.items() if key != "do"})
            # Where the log's clock stood still, only the order of the commands says when it happened.
            trigger = {"at": iso(self._clock.now)} if self._clock.now > start else {"upon": self._cue}
            self.steps.append(Commented(trigger | action, comment))
        timeline.is_running_a_step = False

    def _effect(self, beat: Beat, is_refusal: bool) -> Json | None:
        if len(self.faults) >= MOST_FAULTS:
            return None
        if beat.code is None:
            return {"effect": "lose_response" if beat.ran else "disconnect"}
        if beat.code >= 2000 and (beat.is_outage or is_refusal):
            return {"effect": "result", "code": beat.code} | ({"message": beat.words} if beat.words else {})
        return None

    def _add_fault(self, beat: Beat, keys: list[Key], effect: Json) -> None:
        """A fault does not see the commands that an earlier one has struck."""
        fault = _counted({"when": _when(keys[0])}, self._seen[keys[0]] - self._struck[keys[0]]) | effect
        self._struck.update(keys)
        if self.faults and (last := self.faults[-1].value) | {"times": 1} == fault:
            last["times"] += 1
            return
        what = "no reply came" if beat.code is None else "the registry failed"
        if beat.code and not beat.is_outage:
            what = "the registry refused this, for a wrong secret or by a rule that this scenario lacks"
        self.faults.append(Commented(fault, f"Line {beat.line}, {iso(beat.time)}: {what}."))


def differing_lines(simulation: Simulation, beats: list[Beat]) -> list[int]:
    """Where the finished scenario gives another code than the log, to a client that only sends its commands."""
    client, lines = StandIn(simulation), []
    for beat in beats:
        for command in client.connect(beat):
            (registry,) = simulation.world.registries
            entry = Entry(simulation.world.clock.now, 0, registry, client=beat.client, command=command)
            simulation.play.timeline.observe(entry)
        if client.send(beat) != beat.code:
            lines.append(beat.line)
    return lines


def _keys(entry: Entry) -> list[Key]:
    names = () if entry.command == "login" else dict.fromkeys(name.lower() for name in entry.objects if name)
    return [(entry.client or "", entry.command or "", entry.op, name) for name in (*names, "")]


def _when(key: Key) -> Json:
    client, command, op, name = key
    when = {"command": command, "op": op, "name": glob.escape(name), "client": client}
    return {word: value for word, value in when.items() if value}


def _counted(keys: Json, skip: int) -> Json:
    return keys | ({"skip": skip} if skip else {}) | {"times": 1}
