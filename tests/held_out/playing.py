"""Plays a recording against an operator file with no correction, as a client would.

Unlike a replay, nothing puts the registry right after a wrong answer, so one spoils the later ones for that object.
The scenario has the file and the log's accounts. The clock follows the log. Frames go as they are, apart from the ids
and secrets that the server chose.
"""

import re
from copy import deepcopy
from typing import NamedTuple
from xml.sax.saxutils import escape, unescape

from simulator.epp import grammar
from simulator.epp.reading import local_name
from simulator.replay.comparison import differences
from simulator.replay.leeway import Leeway
from simulator.replay.outcomes import LEVELS, Difference, Outcome
from simulator.replay.playing.frames import Heard, below, text
from simulator.replay.playing.survey import session_key, surveyed
from simulator.timespec import format_time
from tests.held_out.registries import registry_of

_MAY_BE_CHOSEN = ("id", "registrant", "contact", "pw")  # A client may send these, or the server may make them up.
_ALWAYS_CHOSEN = ("roid", "applicationID", "ticketNumber")
_TEXT = re.compile(r"(?<=>)[^<>]+(?=</)|(?<= roid=[\"'])[^\"']+")
_MESSAGE_ID = re.compile(r"(?<= msgID=[\"'])[^\"']+")


class Score(NamedTuple):
    """The shares of commands that agree in their code, also in their data, and also in their words."""

    commands: int
    code: float
    data: float
    words: float

    def __str__(self):
        return f"{self.commands:4} commands: code {self.code:.1%}, and data {self.data:.1%}, and words {self.words:.1%}"


def score(outcomes):
    """Every command counts, also where the real registry failed. Greetings have no code, and do not."""
    commands = [each for each in outcomes if each.exchange.request is not None]
    return Score(len(commands), *(sum(each.agrees(level) for each in commands) / len(commands) for level in LEVELS))


def play(exchanges, operator, tls_dir=None):
    """One outcome for each exchange. With `tls_dir`, the frames go through a socket. `operator` may be None."""
    log = [Heard(each) for each in exchanges]
    last = {session_key(heard.exchange): heard for heard in log}
    choices, connections, outcomes, now = _Choices(), {}, [], exchanges[0].time
    with registry_of(_scenario(log, operator), tls_dir) as registry:
        for heard in log:
            exchange, key = heard.exchange, session_key(heard.exchange)
            if exchange.time > now:
                registry.move_to(now := exchange.time)
            if exchange.request is None and key in connections:
                connections.pop(key).close()
            if key not in connections:
                connections[key] = registry.connect()
            connection = connections[key]
            reply = connection.greeting if exchange.request is None else connection.ask(choices.frame_for(heard))
            name = f"{heard.kind}:{heard.verb}".lstrip(":") or "greeting"
            outcomes.append(Outcome(exchange, name, "compared", ours=reply, differences=choices.compare(heard, reply)))
            if heard is last[key]:
                connections.pop(key).close()
    return outcomes


def _scenario(log, operator):
    survey, passwords = surveyed(log), {}
    for heard in log:
        if heard.verb == "login" and heard.succeeded:
            passwords.setdefault(text(heard.action, "clID"), text(below(heard.command, "pw")[-1]))
    accounts = [{"id": survey.ids[name] or name, "login": name, "password": pw} for name, pw in passwords.items()]
    keys = {"like": str(operator)} if operator else {"zones": list(survey.zones)}
    clock = {"start": format_time(survey.start)}
    return {"version": 1, "clock": clock, "registries": {survey.profile: keys | {"registrars": accounts}}}


class _Choices:
    """Our server's id or secret for each that theirs made up. A client would send back what it was given."""

    def __init__(self):
        self._ours, self._messages, self._sent = {}, {}, set()
        self._leeway = Leeway(ids=self._ours)

    def frame_for(self, heard):
        def ours(found):
            theirs = unescape(found[0].strip())
            return escape(self._ours[theirs]) if theirs in self._ours else found[0]

        self._sent.update(
            each.strip().casefold() for each in (() if heard.command is None else heard.command.itertext())
        )
        frame = _TEXT.sub(ours, heard.exchange.request)
        return _MESSAGE_ID.sub(lambda found: self._messages.get(found[0], found[0]), frame).encode()

    def compare(self, heard, reply):
        theirs, ours = heard.exchange.received, None if reply is None else grammar.parse(reply)
        if theirs is None or ours is None:
            sides = (None if side is None else "a reply" for side in (theirs, ours))
            return [] if theirs is ours else [Difference("code", "code", "result/@code", *sides)]
        answered = Heard(heard.exchange, ours)
        if heard.queue is not None and answered.queue is not None and heard.code == answered.code == 1301:
            self._messages[heard.queue.get("id")] = answered.queue.get("id")
        for name in _ALWAYS_CHOSEN:
            for their, our in zip(below(theirs, name), below(ours, name), strict=False):
                self._ours[text(their)] = text(our)
        found = differences(self._with_our_secrets(theirs), ours, self._leeway)
        made_up = {each.theirs: each.ours for each in found if self._are_both_made_up(each, heard)}
        self._ours.update(made_up)
        return differences(self._with_our_secrets(theirs), ours, self._leeway) if made_up else found

    def _with_our_secrets(self, reply):
        """The comparison allows for ids itself, and for no secret."""
        if any(text(each) in self._ours for each in below(reply, "pw")):
            for each in below(reply := deepcopy(reply), "pw"):
                each.text = self._ours.get(text(each), each.text)
        return reply

    def _are_both_made_up(self, difference, heard):
        """An id that one server derives from the client's, by a prefix or by capitals, is for the learner to find."""
        theirs, ours = difference.theirs, difference.ours
        if not (theirs and ours) or difference.attribute or local_name(difference.their_element) not in _MAY_BE_CHOSEN:
            return False
        asked = heard.subject.casefold() if heard.verb == "create" else ""
        is_new = theirs not in self._ours and not {theirs, ours} & set(self._ours.values())
        sides = theirs.casefold(), ours.casefold()
        return is_new and not any(side in self._sent or (asked and side.endswith(asked)) for side in sides)
