"""A simulation in the test's own process: real frames in and out, without sockets."""

from msgspec.structs import replace

from simulator.documents.reading import Document, read_text
from simulator.scenario.actions import perform
from simulator.scenario.direct import DirectSession, StillSite
from simulator.scenario.format import Script, parse
from simulator.scenario.simulation import Simulation
from simulator.server.tls.marks import throwaway_validator
from simulator.timespec import Moment
from simulator.world.listings import listings
from tests.support.client import Client
from tests.support.replies import Reply

START = "2026-01-05T12:00:00Z"


def still_site():
    return StillSite(1_800_000_000.0, throwaway_validator)


class DirectClient(Client):
    def __init__(self, rig, registry, certificate):
        self._rig = rig
        self._session = DirectSession(rig.simulation.play, registry, certificate)
        self.channel = self._session.channel
        self.greeting = self._exchange(None)

    @property
    def closed(self):
        return self._session.wire.is_closed

    def send(self, frame):
        assert not self.closed, "the server has closed this connection"
        self._rig.simulation.world.clock.catch_up()
        before = self._rig.state()
        reply = self._exchange(frame.encode() if isinstance(frame, str) else frame)
        if (reply.code or 0) >= 2000:
            assert self._rig.state() == before, f"a refused command changed the registry:\n{reply}"
        return reply

    def _exchange(self, frame):
        data = self._session.exchange(frame)
        assert int.from_bytes(data[:4]) == len(data) > 4
        return Reply(data[4:])


class Rig:
    """Rig() is the default scenario at START. Rig(text_or_data) is another, Rig(policy={...}) a changed default."""

    def __init__(self, scenario=None, *, start=START, policy=None, registry=None):
        if isinstance(scenario, str):
            script = parse(read_text(scenario, "scenario.yaml"))
        elif isinstance(scenario, Script):
            script = scenario
        else:
            script = parse(Document("scenario", scenario or {"version": 1}))
        self.registry = registry or next(iter(script.scenario.registries))
        if policy:
            script = _with_policy(script, self.registry, policy)
        self.site = still_site()
        self.simulation = Simulation(script, self.site, start and Moment(start))

    def connect(self, registry=None, certificate=None):
        return DirectClient(self, registry or self.registry, certificate)

    def client(self, client="ClientX", registry=None, **login):
        connection = self.connect(registry)
        connection.login(client, **login).expect(1000)
        return connection

    def do(self, action, /, **fields):
        return perform(self.simulation, action, fields)

    def advance(self, by):
        return self.do("advance_clock", by=by)

    def add(self, **lists):
        return self.do("add_objects", registry=self.registry, **lists)

    def show(self, kind, key):
        """One object, as the control API gives it."""
        listing = listings(self.simulation.world.registries[self.registry])[kind]
        return listing.show(listing.get(key))

    def state(self):
        """All that a refused command must leave alone."""
        world = self.simulation.world
        held = [{key: part.saved() for key, part in each.parts.items()} for each in world.registries.values()]
        for parts in held:
            parts["counters"].pop("transaction", None)  # A refusal has an svTRID too.
        return set(world.clock.schedule), held


def _with_policy(script, name, policy):
    registries = dict(script.scenario.registries)
    registries[name] = replace(registries[name], policy=registries[name].policy | policy)
    return script._replace(scenario=replace(script.scenario, registries=registries))
