"""A registrar of the EURid likeness. Given EURid's schemas, every reply must be valid under them."""

from functools import cache

from lxml import etree

from simulator.scenario.direct import DirectSession
from tests.support import frames
from tests.support.needs import reference_dir
from tests.support.rig import Rig

BASE = "http://www.eurid.eu/xml/epp/"


def eurid(with_schemas=False, start="2026-01-05T12:00:00Z", **keys):
    if with_schemas:
        paths = sorted((reference_dir() / "operators/eurid/schemas").glob("*.xsd"))
        keys["schemas"] = [{"file": path.name, "text": path.read_text(encoding="utf-8")} for path in paths]
    return Rig({"version": 1, "extends": "eurid", "registries": {"gtld": keys}}, start=start)


@cache
def _their_grammar():
    return etree.XMLSchema(file=str(reference_dir() / "operators/eurid/schemas/global.xsd"))


def texts(root, path):
    """texts(reply, "infData/name") goes by local names."""
    path, _, attribute = path.partition("/@")
    found = root.iterfind(".//" + "/".join(f"{{*}}{step}" for step in path.split("/")))
    return [each.get(attribute) if attribute else each.text or "" for each in found]


def code_of(reply):
    return int(texts(reply, "result/@code")[0])


class Registrar:
    def __init__(self, rig, client="ClientX", version="2.6", validates=False):
        self.version, self._validates = version, validates
        self._session = DirectSession(rig.simulation.play, "gtld", None)
        self.greeting = etree.fromstring(self._session.exchange(None)[4:])
        others = [uri for uri in texts(self.greeting, "extURI") if "-ext-" not in uri]
        extensions = [*others, f"{BASE}contact-ext-1.3", f"{BASE}domain-ext-{version}"]
        if client:
            self.send(frames.login(client, frames.PASSWORDS[client], texts(self.greeting, "objURI"), extensions))

    def send(self, frame, code=1000):
        reply = etree.fromstring(self._session.exchange(frame.encode())[4:])
        assert code in (None, code_of(reply)), etree.tostring(reply, encoding="unicode")
        if self._validates:
            _their_grammar().assertValid(reply)
        return reply

    def ext(self, verb, content):
        return f'<{verb} xmlns="{BASE}domain-ext-{self.version}">{content}</{verb}>'

    def domain(self, verb, name, more="", extension="", code=1000, op=None):
        content = f"<domain:name>{name}</domain:name>{more}"
        return self.send(frames.object_command(f"domain:{verb}", content, extension, op), code)

    def own(self, service, verb, content="", code=1000):
        return self.send(frames.command(f'<{verb}><{verb} xmlns="{BASE}{service}">{content}</{verb}></{verb}>'), code)

    def new_contact(self, role, country="NL", more=""):
        address = f"<contact:addr><contact:street>Dam 1</contact:street><contact:city>Ede</contact:city><contact:pc>1234</contact:pc><contact:cc>{country}</contact:cc></contact:addr>"  # noqa: E501
        content = (
            f'<contact:id>mine</contact:id><contact:postalInfo type="loc"><contact:name>Ana</contact:name>{address}'
            "</contact:postalInfo><contact:voice>+31.201234567</contact:voice>"
            "<contact:email>ana@example.com</contact:email><contact:authInfo><contact:pw/></contact:authInfo>"
        )
        fields = f"<type>{role}</type><lang>nl</lang><naturalPerson>true</naturalPerson>{more}"
        extension = f'<create xmlns="{BASE}contact-ext-1.3">{fields}</create>'
        return texts(self.send(frames.object_command("contact:create", content, extension)), "creData/id")[0]

    def code(self, name, wish="request", code=1000):
        return self.domain("info", name, "", f'<info xmlns="{BASE}authInfo-1.1"><{wish}/></info>', code)

    def messages(self):
        found = []
        while code_of(reply := self.send(frames.command('<poll op="req"/>'), None)) == 1301:
            found.append(reply)
            self.send(frames.command(f'<poll op="ack" msgID="{texts(reply, "msgQ/@id")[0]}"/>'), None)
        return found
