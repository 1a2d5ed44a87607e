"""Domain commands for tests. Unless told otherwise they concern NAME, and the clock stands at rig.START."""

from tests.support.rig import Rig

NAME = "shop.example"
PASSWORD = "2fooBAR"


def at(day):
    """The wire form of noon on that day: the rig starts at noon, and tests move it by whole days."""
    return f"{day}T12:00:00.0Z"


def element(name, content="", **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items() if value is not None)
    return f"<domain:{name}{written}>{content}</domain:{name}>"


def period(text):
    """period("2y"), period("18m"), or nothing for None."""
    return element("period", text[:-1], unit=text[-1]) if text else ""


def auth(password=PASSWORD, roid=None):
    return element("authInfo", element("pw", password, roid=roid))


def status(*values):
    return "".join(element("status", s=value) for value in values)


def contact(role, contact_id):
    return element("contact", contact_id, type=role)


def host_objects(*names):
    return element("ns", "".join(element("hostObj", name) for name in names))


def restore(op, report=None):
    statements = "<rgp:statement>Not for our own use.</rgp:statement><rgp:statement>This is true.</rgp:statement>"
    content = (
        "<rgp:report><rgp:preData>Before</rgp:preData><rgp:postData>After</rgp:postData>"
        f"<rgp:delTime>{at('2026-01-05')}</rgp:delTime><rgp:resTime>{at('2026-01-05')}</rgp:resTime>"
        f"<rgp:resReason>Registrant error.</rgp:resReason>{statements}</rgp:report>"
    )
    with_report = op == "report" if report is None else report
    return f'<rgp:update><rgp:restore op="{op}">{content if with_report else ""}</rgp:restore></rgp:update>'


class Registrar:
    """A session that works on one domain."""

    def __init__(self, rig, client="ClientX", name=NAME, **login):
        self.session = rig.client(client, **login)
        self.name = name

    def run(self, verb, content="", extension="", **options):
        return self.session.run(f"domain:{verb}", element("name", self.name) + content, extension, **options)

    def create(self, content="", extension="", **options):
        return self.run("create", content + auth(), extension, **options)

    def info(self, proof="", hosts=None):
        return self.session.run("domain:info", element("name", self.name, hosts=hosts) + proof)

    def update(self, add=None, rem=None, chg=None, extension=""):
        parts = {"add": add, "rem": rem, "chg": chg}
        return self.run("update", "".join(element(k, v) for k, v in parts.items() if v is not None), extension)

    def renew(self, length=None, current=None):
        return self.run("renew", element("curExpDate", current or self.expiry()[:10]) + period(length))

    def delete(self):
        return self.run("delete")

    def transfer(self, op, content=""):
        return self.run("transfer", content, op=op)

    def request_transfer(self, length=None):
        return self.transfer("request", period(length) + auth())

    def restore(self, op):
        return self.update(chg="", extension=restore(op))

    def available(self):
        return self.run("check").expect(1000).one("domain:name/@avail") == "1"

    def expiry(self):
        return self.info(auth()).expect(1000).one("domain:exDate")

    def statuses(self):
        return set(self.info().expect(1000).all("domain:status/@s"))

    def graces(self):
        return set(self.info().expect(1000).all("rgp:infData/rgp:rgpStatus/@s"))

    def messages(self):
        return self.session.messages()


def registered(policy=None, hosts=(), **seed):
    """A rig in which ClientX has held NAME for long, with sessions of ClientX and ClientY."""
    rig = Rig(policy=policy)
    domain = {"name": NAME, "created": "-2y", "expires": "+1y", "nameservers": ["ns1.example.net"]}
    rig.add(domains=[domain | seed], hosts=list(hosts))
    return rig, Registrar(rig), Registrar(rig, "ClientY")


def host_info(registrar, name):
    return registrar.session.run("host:info", f"<host:name>{name}</host:name>")
