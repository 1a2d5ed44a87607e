"""Two registrars at work for more than a year, and the recording of it. Each seed has other names, ids and dates."""

from datetime import UTC, datetime, timedelta
from itertools import islice
from random import Random
from string import ascii_lowercase

from simulator.recordings.exchanges import Exchange
from simulator.replay.playing.frames import Heard, below, text
from simulator.timespec import format_time
from simulator.world.listings import show_object
from tests.held_out.errands import ERRANDS, Misfit
from tests.held_out.hidden import scenario_of
from tests.held_out.registries import InProcess
from tests.support import frames

MISTAKES = 0.4  # the share of errands in which one thing is wrong or unusual
_IN_VIEW = 150  # objects of one kind
_DAYS_APART = (0.2, 1, 2, 4, 6, 9, 13, 20, 35, 70)


def record(operator, seed, length):
    """At least that many exchanges. A long recording is a busier one, and lasts no longer."""
    desk = Desk(operator, seed)
    while len(desk.log) < length:
        desk.work_a_session(haste=max(1, length / 1000))
    return desk.log


class Desk:
    """It looks into the registry to choose its objects, but sends no id or secret that a reply has not shown."""

    def __init__(self, operator, seed):
        self.chance = chance = Random(f"traffic {seed}")
        self.now = datetime(2026, 1, 1, tzinfo=UTC) + timedelta(seconds=chance.randrange(200 * 86400))
        self.passwords = {self.word(7): f"{self.word(6)}-Pw{chance.randrange(1000)}" for _ in range(2)}
        accounts = [{"id": client, "password": password} for client, password in self.passwords.items()]
        self._server = InProcess(scenario_of(operator, format_time(self.now), chance.randrange(1, 10**6), accounts))
        self.registry, self.zones = self._server.registry, operator["zones"]
        self.policy, self.log, self.mistake = self.registry.policy, [], None
        self.known, self._sessions = set(), 0

    def word(self, length):
        return "".join(self.chance.choices(ascii_lowercase, k=length))

    def work_a_session(self, haste):
        chance = self.chance
        self._wait(timedelta(days=chance.choice(_DAYS_APART) * chance.uniform(0.7, 1.3) / haste))
        self._connections, self._offered = {}, None
        self.client, self.other = chance.sample(list(self.passwords), 2)
        self._read_messages()
        for errand in chance.choices(ERRANDS, [each.weight for each in ERRANDS], k=chance.randint(8, 16)):
            self.mistake = chance.choice(errand.mistakes) if chance.random() < MISTAKES else None
            try:
                errand.run(self)
            except Misfit:
                continue
        for client in list(self._connections):
            self._send(frames.command("<logout/>"), client)
            self._connections.pop(client)[1].close()

    def offers(self, prefix):
        return frames.NAMESPACES[prefix] in self._offered

    def objects(self, kind, sponsor):
        store = self.registry.stores.get(kind)
        latest = list(islice(reversed(store.objects.values()), _IN_VIEW))[::-1] if store else []
        own = [each for each in latest if each.sponsor == sponsor]
        return [show_object(store, each) for each in own if kind != "contact" or each.id.casefold() in self.known]

    def run(self, name, content, extension="", op=None, client=None):
        trid = f"{self.word(3)}-{len(self.log)}"
        return self._send(frames.object_command(name, content, extension, op, trid), client or self.client)

    def _read_messages(self):
        while (heard := self._send(frames.command('<poll op="req"/>'), self.client)).code == 1301:
            self._send(frames.command(f'<poll op="ack" msgID="{heard.queue.get("id")}"/>'), self.client)

    def _wait(self, time):
        self.now += timedelta(seconds=round(time.total_seconds()))
        self._server.move_to(self.now)

    def _send(self, frame, client):
        if client not in self._connections:
            self._log_in(client)
        self._wait(timedelta(seconds=self.chance.randint(1, 40)))
        return self._note(client, frame, self._connections[client][1].ask(frame.encode()))

    def _log_in(self, client):
        self._sessions += 1
        self._connections[client] = self._sessions, (connection := self._server.connect())
        greeting = self._note(client, None, connection.greeting).exchange.received
        objects, extensions = ([text(each) for each in below(greeting, name)] for name in ("objURI", "extURI"))
        self._offered = objects + extensions
        password = self.passwords[client]
        if self._sessions > 2 and self.chance.random() < 0.08:
            self._send(frames.login(client, self.word(9), objects, extensions), client)
        self._send(frames.login(client, password, objects, extensions), client)

    def _note(self, client, frame, reply):
        session = self._connections[client][0]
        self.log.append(Exchange("log", len(self.log) + 1, self.now, session, client, frame, reply and reply.decode()))
        heard = Heard(self.log[-1])
        self.known.update(text(each).casefold() for each in below(heard.data, "id", "registrant", "contact"))
        return heard
