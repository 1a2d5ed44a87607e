"""A client for namespaces that the tests' own schemas do not know."""

import re

from lxml import etree

from simulator.epp.own.schemas import their_schemas
from tests.support import frames
from tests.support.needs import reference_dir
from tests.support.rig import Rig

EXT = "urn:example:extra-1.0"
CONTACT = (
    '<contact:id>{}</contact:id><contact:postalInfo type="loc"><contact:name>Ana</contact:name><contact:addr>'
    "<contact:city>Porto</contact:city><contact:cc>PT</contact:cc></contact:addr></contact:postalInfo>"
    "<contact:email>ana@example.com</contact:email><contact:authInfo><contact:pw>s3cret-PW</contact:pw></contact:authInfo>"
)
PROOF = "<domain:authInfo><domain:pw>s3cret-PW</domain:pw></domain:authInfo>"


def rig_with(**keys):
    return Rig({"version": 1, "registries": {"gtld": keys}})


def qualified(xml, namespace=EXT):
    """Declare the namespace on each outermost element."""
    return "".join(
        re.sub(r"^<[\w-]+", rf'\g<0> xmlns="{namespace}"', etree.tostring(each, encoding="unicode"))
        for each in etree.fromstring(f"<all>{xml}</all>")
    )


def outline(element):
    """Its XML without prefixes."""
    name, attributes = etree.QName(element).localname, "".join(f' {key}="{value}"' for key, value in element.items())
    content = (element.text or "") + "".join(map(outline, element))
    return f"<{name}{attributes}>{content}</{name}>" if content else f"<{name}{attributes}/>"


class Speaker:
    def __init__(self, rig, client="ClientX", namespace=EXT, **login):
        self.namespace, self._session = namespace, rig.client(client, **login)._session

    def send(self, frame, code=1000):
        self.reply = etree.fromstring(self._session.exchange(frame.encode())[4:])
        assert int(self.reply.find(".//{*}result").get("code")) == code, etree.tostring(self.reply)
        return "".join(map(outline, self.reply.xpath("*/*/*[namespace-uri() = $uri]", uri=self.namespace)))

    def on(self, name, extension="", code=1000, more="", op=None, key=None):
        """Runs a command on the contact ana or on a.example. Returns the reply's parts in the namespace."""
        if name.startswith("contact"):
            body = (CONTACT if name.endswith("create") else "<contact:id>{}</contact:id>").format(key or "ana")
        else:
            kind = name.partition(":")[0]
            body = f"<{kind}:name>{key or 'a.example'}</{kind}:name>" + PROOF * (name == "domain:create")
        return self.send(frames.object_command(name, body + more, qualified(extension, self.namespace), op), code)

    def plain(self, verb, content, code=1000):
        body = qualified(f"<{verb}>{content}</{verb}>", self.namespace)
        return self.send(frames.command(f"<{verb}>{body}</{verb}>"), code)

    def require_valid(self, schemas):
        grammar = their_schemas(tuple((each["file"], each["text"]) for each in schemas)).grammar
        for part in self.reply.xpath("*/*/*[namespace-uri() = $uri]", uri=self.namespace):
            grammar.assertValid(etree.fromstring(etree.tostring(part)))


def schemas_of(operator, pattern="*.xsd"):
    paths = sorted((reference_dir() / "operators" / operator / "schemas").glob(pattern))
    return [{"file": path.name, "text": path.read_text(encoding="utf-8")} for path in paths]


def frame_of(operator, name):
    return (reference_dir() / "operators" / operator / "frames" / f"{name}.xml").read_text(encoding="utf-8")
