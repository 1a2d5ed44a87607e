"""Sessions whose replies need not follow the IETF's schemas, and small XSDs."""

import json

from lxml import etree

from simulator.scenario.direct import DirectSession
from simulator.scenario.format import find
from tests.support.frames import NAMESPACES, PASSWORDS, command, login
from tests.support.rig import Rig

EPP, DOMAIN, CONTACT, HOST = (NAMESPACES[each] for each in ("epp", "domain", "contact", "host"))
EPPCOM = "urn:ietf:params:xml:ns:eppcom-1.0"
AUTH = "<authInfo><pw>2fooBAR</pw></authInfo>"


def xsd(namespace, content):
    target = f' targetNamespace="{namespace}" xmlns:own="{namespace}"' if namespace else ""
    return (
        f'<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:eppcom="{EPPCOM}"\n'
        f'  elementFormDefault="qualified"{target}>\n{content}\n</schema>'
    )


def loaded(folder, files=(), **keys):
    for name, content in dict(files).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    (folder / "s.yaml").write_text(f"version: 1\nregistries:\n  gtld: {json.dumps(keys)}\n")
    return Rig(find(str(folder / "s.yaml")))


class Wire:
    def __init__(self, rig, objects=None, extensions=None):
        """Logs in with what the greeting offers, unless told otherwise."""
        self.entries = []
        rig.simulation.play.observers.append(self.entries.append)
        self._session = DirectSession(rig.simulation.play, "gtld")
        self.greeting = etree.fromstring(self._session.exchange(None)[4:])
        self.envelope = etree.QName(self.greeting).namespace
        self.objects, offered = ([each.text for each in self.greeting.iter("{*}" + n)] for n in ("objURI", "extURI"))
        frame = login("ClientX", PASSWORDS["ClientX"], objects or self.objects, extensions or offered)
        self.login = self.send(frame.replace(f'"{EPP}"', f'"{self.envelope}"'))

    def send(self, frame):
        """Returns the code. `reply` and `entry` have the rest."""
        self.reply = etree.fromstring(self._session.exchange(frame.encode())[4:])
        self.entry = self.entries[-1]
        return int(self.reply.find("{*}response/{*}result").get("code"))

    def run(self, namespace, verb, content, extension="", attributes=""):
        body = f'<{verb}{attributes}><{verb} xmlns="{namespace}">{content}</{verb}></{verb}>'
        return self.send(command(body, extension).replace(f'"{EPP}"', f'"{self.envelope}"'))

    def text(self, name):
        return self.reply.findtext(f".//{{*}}{name}")
