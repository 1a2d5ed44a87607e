"""A registrar of the Verisign likeness, which sends the namestore extension as its clients do."""

from simulator.scenario.format import shipped
from tests.support import domains
from tests.support.domains import auth, element, period
from tests.support.rig import Rig

NAME, PASSWORD = "shop.com", "2fooBAR#"


def namestore(product="dotCOM"):
    content = f"<namestoreExt:subProduct>{product}</namestoreExt:subProduct>"
    return f"<namestoreExt:namestoreExt>{content}</namestoreExt:namestoreExt>" if product else ""


def sync(month_day):
    return f"<sync:update><sync:expMonthDay>--{month_day}</sync:expMonthDay></sync:update>"


class Registrar(domains.Registrar):
    def __init__(self, rig, client="ClientX", name=NAME, product="dotCOM", **login):
        super().__init__(rig, client, name, **login)
        self.product = product

    def run(self, verb, content="", extension="", **options):
        return super().run(verb, content, namestore(self.product) + extension, **options)

    def create(self, content="", extension="", password=PASSWORD):
        return self.run("create", content + auth(password), extension)

    def check(self, *others):
        return self.run("check", "".join(element("name", name) for name in others))

    def info(self, proof="", extension=""):
        return self.run("info", proof, extension)

    def expiry(self):
        return self.info(auth(PASSWORD)).expect(1000).one("domain:exDate")

    def request_transfer(self, length=None):
        return self.transfer("request", period(length) + auth(PASSWORD))

    def sync(self, month_day, extension=""):
        return self.update(chg="", extension=sync(month_day) + extension)

    def host(self, verb, name, content=""):
        return self.session.run(f"host:{verb}", f"<host:name>{name}</host:name>{content}", namestore(self.product))


def verisign(**keys):
    """The shipped scenario, or the operator with these keys over it."""
    return Rig({"version": 1, "registries": {"gtld": {"like": "verisign", **keys}}} if keys else shipped("verisign"))


def registered(seed=None, **keys):
    """ClientX holds NAME, which expires on 2027-01-05 at noon."""
    rig = verisign(**keys)
    rig.add(domains=[{"name": NAME, **(seed or {})}])
    return rig, Registrar(rig)
