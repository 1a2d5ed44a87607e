""".br domain commands for tests. Unless told otherwise they concern NAME, and the clock stands at rig.START."""

from tests.support.domains import Registrar, auth, element
from tests.support.rig import Rig

NAME = "loja.com.br"
COMPANY = "005.506.560/0001-36"  # the default scenario's
RIVAL = "043.828.151/0001-45"
THIRD = "11.222.333/0001-81"
PERSON = "111.444.777-35"
GOOD = ("ns1.example.net", "ns2.example.net")
SILENT = "ns1.querytimeout.sim.test"
LAME = (SILENT, GOOD[0])
DS = f"""<secDNS:dsData><secDNS:keyTag>1</secDNS:keyTag><secDNS:alg>13</secDNS:alg>
<secDNS:digestType>2</secDNS:digestType><secDNS:digest>{"AB" * 32}</secDNS:digest></secDNS:dsData>"""


def br_rig(policy=None, **seeds):
    """The default scenario's br registry, with the organizations above."""
    rig = Rig(registry="br", policy=policy)
    rig.add(organizations=[RIVAL, THIRD, PERSON])
    if seeds:
        rig.add(**seeds)
    return rig


def br(name, content="", **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<brdomain:{name}{written}>{content}</brdomain:{name}>"


def flags(*raised, lowered=()):
    return br("releaseProcessFlags", **{f"flag{flag}": int(flag in raised) for flag in (*raised, *lowered)})


def servers(*names):
    return element("ns", "".join(element("hostAttr", element("hostName", name)) for name in names)) if names else ""


def a_label(name):
    return name.encode("idna").decode()


def number(reply):
    return int(reply.one("brdomain:ticketNumber"))


def pendings(reply, kind):
    return reply.all(f"brdomain:pending/brdomain:{kind}/@status")


def publication(reply):
    """The flag, then the reasons."""
    return reply.one("brdomain:publicationStatus/@publicationFlag"), *reply.all("brdomain:onHoldReason")


class Provider(Registrar):
    """A session that works on one name, for one organization."""

    def __init__(self, rig, client="ClientX", name=NAME, organization=COMPANY, **login):
        super().__init__(rig, client, a_label(name), **login)
        self.organization = organization

    def on(self, name):
        self.name = a_label(name)
        return self

    def request(self, hosts=GOOD, more="", *, before="", after="", extension="", **options):
        """`more` goes into brdomain:create; `before` and `after` go around the name servers."""
        own = br("create", br("organization", self.organization) + more)
        return self.run("create", before + servers(*hosts) + after + auth(""), own + extension, **options)

    def open(self, hosts=GOOD, more="", **options):
        return number(self.request(hosts, more, **options).expect(1001))

    def check(self, asking=True):
        return self.run("check", extension=br("check", br("organization", self.organization)) if asking else "")

    def may_request(self):
        return self.check().expect(1000).one("domain:name/@avail") == "1"

    def ticket(self, ticket):
        return self.run("info", extension=br("info", br("ticketNumber", ticket)))

    def amend(self, ticket, chg="", extension="", **parts):
        own = br("update", br("ticketNumber", ticket) + (br("chg", chg) if chg else ""))
        return self.update(**parts, extension=own + extension)

    def change(self, chg, **parts):
        return self.update(**parts, extension=br("update", br("chg", chg)))

    def publication(self):
        return publication(self.info().expect(1000))

    def holder(self):
        return self.info().expect(1000).one("brdomain:organization")

    def outcomes(self):
        """Empties the poll queue, which must hold only ends of tickets: (number, whether it was registered)."""
        return [(number(each), each.one("domain:name/@paResult") == "1") for each in self.messages()]

    def codes(self):
        """Empties the poll queue."""
        return [int(each.one("epp:msg/epp:code")) for each in self.messages()]


def rivals(rig, name=NAME):
    return Provider(rig, name=name), Provider(rig, "ClientY", name, RIVAL), Provider(rig, "ClientZ", name, THIRD)
