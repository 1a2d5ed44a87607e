"""What the cases are written with. A case provokes one refusal, and says what holds when its check is off."""

from collections.abc import Callable
from typing import NamedTuple

from tests.support import billing
from tests.support.br import Provider, br_rig
from tests.support.br_organizations import Asn, Organization, tag
from tests.support.domains import NAME, Registrar
from tests.support.numbers import Holder
from tests.support.rig import Rig

INNER, OUTER, FREE = f"ns1.{NAME}", "ns1.elsewhere.invalid", "free.example"


class Case(NamedTuple):
    """`act` gives the reply that is refused. `effect` gets the stage, whose `reply` is then the success."""

    name: str
    act: Callable
    effect: Callable
    stage: Callable
    keys: dict


CASES = []


def cases_on(stage):
    def case(name, act, effect, /, **keys):
        """The keys go to the stage: those of a registry, with `policy` among them."""
        CASES.append(Case(name, act, effect, stage, keys))

    return case


class Stage:
    reply = None

    def after(self, time):
        self.rig.advance(time)
        return self

    def show(self, kind, key):
        return self.rig.show(kind, key)

    def has(self, kind, key):
        return key in self.rig.simulation.world.registries[self.rig.registry].stores[kind].objects


class Gtld(Stage):
    """ClientX holds NAME, which uses its own host INNER and the host OUTER. `new` is its session on the name FREE."""

    def __init__(self, policy, domain=(), others=(), name=FREE, **keys):
        held = {"name": NAME, "created": "-2y", "expires": "+1y", "nameservers": [INNER, OUTER], **dict(domain)}
        contacts = [] if policy.get("thin") else ["con1"]
        keys = {"domains": [held, *others], "contacts": contacts, "hosts": [INNER, OUTER]} | keys
        self.rig = billing.funded(policy=policy, **keys)
        self.x, self.y, self.new = Registrar(self.rig), Registrar(self.rig, "ClientY"), Registrar(self.rig, name=name)

    def host(self, verb, name, content=""):
        return self.x.session.run(f"host:{verb}", tag("host:name", name) + content)

    def addresses(self, name):
        return self.host("info", name).expect(1000).all("host:addr")

    def contact(self, verb, content="", session=None):
        return (session or self.x.session).run(f"contact:{verb}", tag("contact:id", "con1") + content)

    def change_contact(self, content):
        return self.contact("update", tag("contact:chg", content))

    def of_contact(self, name):
        return self.contact("info").expect(1000).all(f"contact:{name}")

    @property
    def balance(self):
        return billing.balance(self.rig)


class Logins(Stage):
    """One connection that has not logged in."""

    def __init__(self, policy, **keys):
        self.rig = Rig({"version": 1, "registries": {"gtld": {"policy": policy, **keys}}})
        self.session = self.rig.connect()

    def logs_in(self, password):
        return self.rig.connect().login(password=password).code == 1000


class Br(Stage):
    def __init__(self, policy, name="loja.com.br", **seeds):
        self.rig = br_rig(policy, **seeds)
        self.x = Provider(self.rig, name=name)
        self.asn = Asn(self.x.session)

    def organization(self, spelled):
        return Organization(self.x.session, spelled)

    def registered(self):
        """Whether the ticket has become a domain a day later."""
        return self.after("1d").x.info().code == 1000


class Enum(Stage):
    def __init__(self, policy, **name):
        self.rig = Rig(registry="enum", policy=policy)
        self.x = Holder(self.rig, **name)
