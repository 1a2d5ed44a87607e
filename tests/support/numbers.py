"""Commands on one number, through the 2001 draft's mapping and through RFC 4114."""

from tests.support import frames
from tests.support.domains import PASSWORD, Registrar
from tests.support.replies import EPP, EPP_2001
from tests.support.rig import Rig

NUMBER, DN = "+44 20 7946 0000", "0.0.0.0.6.4.9.7.0.2.4.4.e164.arpa"
SIP = {"order": "10", "pref": "100", "flags": "u", "svc": "E2U+sip", "regex": "!^.*$!sip:ana@example.com!"}
MAIL = SIP | {"pref": "102", "svc": "E2U+msg", "regex": "!^.*$!mailto:ana@example.com!"}


def e164(name, content="", **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<e164:{name}{written}>{content}</e164:{name}>"


def secret(password=PASSWORD, **attributes):
    return e164("authInfo", password, **{"type": "pw"} | attributes)


def without(record, *names):
    return {name: value for name, value in record.items() if name not in names}


def naptrs(*records):
    return "".join(e164("naptr", "".join(e164(*field) for field in record.items())) for record in records)


def rfc_4114(name, content):
    """The extension has the draft's element names, in its own namespace."""
    return e164(name, content).replace("e164:", "e164epp:")


def records(reply, prefix="e164"):
    return [{each.tag.rpartition("}")[2]: each.text for each in naptr} for naptr in reply.find(f"{prefix}:naptr")]


class Holder:
    """A session that works on one number. `domain` is the same session, speaking the domain mapping."""

    def __init__(self, rig, client="ClientX", name=DN, envelope=EPP, **login):
        self.domain = Registrar(rig, client, name, **login)
        self.session, self.name, self.envelope = self.domain.session, name, envelope

    def run(self, verb, content="", **options):
        frame = frames.object_command(f"e164:{verb}", e164("dn", self.name) + content, **options)
        if self.envelope == EPP_2001:
            frame = frame.replace(EPP, EPP_2001).replace("<clTRID>", "<unspec/><clTRID>")
        reply = self.session.send(frame)
        assert reply.envelope == self.envelope
        return reply

    def create(self, *given, more=""):
        return self.run("create", naptrs(*given or [SIP]) + more + secret())

    def update(self, **parts):
        return self.run("update", "".join(e164(*part) for part in parts.items()))

    def renew(self, current, more=""):
        return self.run("renew", e164("curExpDate", current) + more)

    def request_transfer(self):
        return self.run("transfer", secret(), op="request")

    def info(self):
        return self.run("info").expect(1000)

    def known(self):
        return {"+": True, "-": False}[self.run("check").expect(1000).one("e164:cd/@x")]

    def statuses(self):
        return set(self.info().all("e164:status/@s"))

    def create_as_domain(self, *given, content=""):
        return self.domain.create(content, rfc_4114("create", naptrs(*given or [SIP])))

    def update_as_domain(self, **parts):
        content = "".join(e164(side, naptrs(*given)) for side, given in parts.items())
        return self.domain.update(extension=rfc_4114("update", content))

    def records_as_domain(self):
        return records(self.domain.info().expect(1000), "e164epp")


def enum_registry(policy=None, envelope=EPP):
    """The default enum registry, with sessions of ClientX and ClientY."""
    rig = Rig(registry="enum", policy=policy)
    return rig, Holder(rig, envelope=envelope), Holder(rig, "ClientY", envelope=envelope)
