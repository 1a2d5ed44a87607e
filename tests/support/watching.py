"""For tests of what the simulator saw."""

from itertools import count
from pathlib import Path

from simulator.journal.entries import show_entry
from simulator.scenario.direct import DirectSession
from tests.support import frames
from tests.support.domains import auth, element


class Visitor:
    """A session that reads no replies, so that any fault may strike it. Each command has its own clTRID."""

    _numbers = count(1)

    def __init__(self, rig, client="ClientX", registry=None):
        session = DirectSession(rig.simulation.play, registry or rig.registry)
        self.channel, self._wire = session.channel, session.wire
        self.channel.greet()
        if client:
            self.login(client)

    def say(self, frame, waits=True):
        if isinstance(frame, str):
            frame = frame.replace("ABC-12345", f"TRID-{next(self._numbers)}").encode()
        self._wire.data = b""  # Unread replies would pile up, and be copied with each new one.
        self.channel.receive(frame)
        if waits:
            self._wire.skip_waits()
        return self

    def login(self, client="ClientX", password=None):
        objects = self.channel.session.services.objects
        return self.say(frames.login(client, password or frames.PASSWORDS[client], objects))

    def domain(self, verb, name="shop.example", content="", **options):
        content += auth() if verb == "create" and not content else ""
        return self.say(frames.object_command(f"domain:{verb}", element("name", name) + content, **options))

    def poll(self, ack=None):
        return self.say(frames.command(f'<poll op="ack" msgID="{ack}"/>' if ack else '<poll op="req"/>'))

    def logout(self):
        return self.say(frames.command("<logout/>"))

    def leave(self):
        self.channel.closed()


def entries(rig, **options):
    return [show_entry(entry, **options) for entry in rig.simulation.play.journal]


def report(rig):
    rig.simulation.world.clock.catch_up()
    return rig.simulation.play.report()


def example_of(page):
    text = (Path(__file__).parents[2] / "docs" / "reference" / page).read_text("utf-8")
    return text.partition("```yaml\n")[2].partition("```")[0]
