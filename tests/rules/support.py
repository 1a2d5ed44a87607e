"""A registry with rules, and a client whose replies may hold any namespace."""

from lxml import etree

from simulator.journal.entries import show_entry
from simulator.scenario.direct import DirectSession
from tests.support import frames
from tests.support.rig import Rig

X = "urn:example:x-1.0"
NAME = "<domain:name>shop.example</domain:name>"
CREATE = "<domain:name>new.example</domain:name><domain:authInfo><domain:pw>2fooBAR</domain:pw></domain:authInfo>"


def ruled(*rules, **keys):
    domain = {"name": "shop.example", "expires": "2027-01-05T12:00:00Z", "registrant": "owner1"}
    registrars = [{"id": "ClientX", "balance": "100.00"}, "ClientY", "ClientZ"]
    registry = {"prefixes": {"x": X}, "registrars": registrars, "contacts": ["owner1"], "domains": [domain]}
    return Rig({"version": 1, "registries": {"gtld": registry | {"rules": list(rules)} | keys}})


def x(name, content=""):
    return f'<x:{name} xmlns:x="{X}">{content}</x:{name}>'


def last_entry(rig):
    return show_entry(list(rig.simulation.play.journal)[-1])


class Answer:
    def __init__(self, frame):
        self.root = etree.fromstring(frame)
        self.code = int(next(iter(self.all("epp:result/@code")), 0))

    def all(self, path):
        found = self.root.xpath(f"//{path}", namespaces=frames.NAMESPACES | {"x": X})
        return [each if isinstance(each, str) else each.text for each in found]


class Visitor:
    """It selects all that the greeting offers, but for `without`."""

    def __init__(self, rig, client="ClientX", without=()):
        self._rig, self._session = rig, DirectSession(rig.simulation.play, rig.registry)
        self.greeting = Answer(self._session.exchange(None)[4:])
        offered = (
            [uri for uri in self.greeting.all(f"epp:{kind}URI") if uri not in without] for kind in ("obj", "ext")
        )
        self.login = self.send(frames.login(client, frames.PASSWORDS[client], *offered))

    def send(self, frame):
        before = self._rig.state()
        answer = Answer(self._session.exchange(frame.encode())[4:])
        assert answer.code < 2000 or self._rig.state() == before, "a refused command changed the registry"
        return answer

    def run(self, name, content=NAME, extension="", **options):
        return self.send(frames.object_command(name, content, extension, **options))
