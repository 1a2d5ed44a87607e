"""authInfo under RFC 9154, for domains and contacts."""

import pytest

from simulator.documents.problems import InputError
from tests.support.domains import auth
from tests.support.launch import LANDRUSH, about, launch, launching
from tests.support.rig import Rig
from tests.support.watching import entries

URI = "urn:ietf:params:xml:ns:epp:secure-authinfo-transfer-1.0"
SECURE = {"secure_auth_info": True}
STRONG = "k7#Qz!m2Wv_9xR4p+Lb8"
ADDRESS = "<contact:addr><contact:city>Oslo</contact:city><contact:cc>NO</contact:cc></contact:addr>"
PERSON = (
    f'<contact:postalInfo type="int"><contact:name>Kari</contact:name>{ADDRESS}</contact:postalInfo>'
    "<contact:email>kari@example.com</contact:email>"
)


class Holder:
    """A session that works on one domain or one contact."""

    def __init__(self, rig, kind, client="ClientX"):
        self.session, self.kind = rig.client(client), kind
        self.id = "shop.example" if kind == "domain" else "kari1"

    def tag(self, name, content):
        return f"<{self.kind}:{name}>{content}</{self.kind}:{name}>"

    def auth(self, password):
        return "" if password is None else self.tag("authInfo", self.tag("pw", password))

    def run(self, verb, content="", **options):
        identity = self.tag("name" if self.kind == "domain" else "id", self.id)
        return self.session.run(f"{self.kind}:{verb}", identity + content, **options)

    def create(self, password=""):
        return self.run("create", ("" if self.kind == "domain" else PERSON) + self.auth(password))

    def set(self, password):
        return self.run("update", self.tag("chg", self.auth(password)))

    def info(self, password=None):
        return self.run("info", self.auth(password))

    def shown(self, password=None):
        return self.info(password).expect(1000).all(f"{self.kind}:pw")

    def transfer(self, op, password=None):
        return self.run("transfer", self.auth(password), op=op)


@pytest.fixture(params=["domain", "contact"])
def kind(request):
    return request.param


def holders(kind, **policy):
    rig = Rig(policy=SECURE | policy)
    x = Holder(rig, kind)
    x.create().expect(1000)
    return rig, x, Holder(rig, kind, "ClientY")


@pytest.mark.parametrize(
    ("policy", "count"), [({}, 0), (SECURE, 1), (SECURE | {"extensions": []}, 1), (SECURE | {"extensions": [URI]}, 1)]
)
def test_the_greeting_announces_it_when_it_is_on(policy, count):
    assert Rig(policy=policy).connect().greeting.all("epp:extURI").count(URI) == count


def test_a_saved_greeting_turns_it_on():
    greeting = Rig(policy=SECURE).connect().greeting.frame.decode()
    x = Holder(Rig({"version": 1, "registries": {"gtld": {"greeting": greeting}}}), "domain")
    x.create(STRONG).expect(1000)
    assert x.shown() == [""]


@pytest.mark.parametrize(("registry", "policy"), [("br", SECURE), ("enum", SECURE), ("gtld", {"extensions": [URI]})])
def test_the_key_and_the_greeting_cannot_disagree(registry, policy):
    with pytest.raises(InputError, match="secure_auth_info: "):
        Rig(policy=policy, registry=registry)


@pytest.mark.parametrize(
    ("allowed", "password", "code"),
    [(False, "", 1000), (False, "2fooBAR", 2202), (False, STRONG, 2306), (True, "2fooBAR", 2202), (True, STRONG, 1000)],
)
def test_a_create_has_an_empty_one(kind, allowed, password, code):
    Holder(Rig(policy=SECURE | {"auth_info_at_create": allowed}), kind).create(password).expect(code)


def test_the_lengths_of_the_rfc_are_strong_and_one_character_less_is_weak(kind):
    _, x, y = holders(kind)
    for password in (STRONG, "q7w2e9r4t1y8u3i6o5p0asdfg"):  # §4.1: 20 printable ones, or 25 letters and digits
        x.set(password[:-1]).expect(2202)
        x.set(password).expect(1000)
    x.set("aA1!" * 10).expect(2202)
    y.set("weak").expect(2201)
    holders(kind, min_auth_info_bits=40)[1].set("2fooBAR").expect(1000)


def test_only_the_sponsor_learns_whether_it_is_set_and_nobody_its_value(kind):
    rig, x, y = holders(kind)
    assert x.shown() == []
    x.set(STRONG).expect(1000)
    assert (x.shown(), x.shown(STRONG), y.shown(STRONG)) == ([""], [""], [])
    rig.do("set_status", kind=kind, id=x.id, add=["serverDeleteProhibited"])
    (message,) = x.session.messages()
    assert message.all(f"{kind}:infData/{kind}:authInfo/{kind}:pw") == [""]
    x.set("").expect(1000)
    assert x.shown() == []
    assert STRONG not in str(entries(rig))


def test_nothing_matches_an_unset_one_and_an_empty_one_matches_nothing(kind):
    _, x, y = holders(kind)
    reasons = set()
    for stored, wrong in (("", STRONG), (STRONG, STRONG.swapcase())):
        x.set(stored).expect(1000)
        for password in ("", wrong):
            replies = (x.info(password), y.info(password), y.transfer("request", password))
            reasons |= {reply.expect(2202).reason for reply in replies}
    assert len(reasons) == 1


@pytest.mark.parametrize("ending", ["approve", "wait", "reject"])
def test_a_completed_transfer_unsets_it(kind, ending):
    rig, x, y = holders(kind)
    x.set(STRONG).expect(1000)
    y.transfer("request", STRONG).expect(1001)
    assert x.session.poll().one(f"{kind}:trStatus") == "pending"
    if ending == "wait":
        rig.advance("5d")
    else:
        x.transfer(ending).expect(1000)
    Holder(rig, kind, "ClientZ").info(STRONG).expect(1000 if ending == "reject" else 2202)


def test_a_launch_application_is_held_to_it_too():
    phases = [{"phase": "landrush", "from": "+0s", "until": "+30d", "applications": True}]
    x = Holder(Rig({"version": 1, "registries": {"gtld": {"phases": phases}}}, policy=SECURE), "domain")

    def run(verb, content="", key=None):
        which = f"<launch:applicationID>{key}</launch:applicationID>" if key else ""
        launch = f"<launch:{verb}><launch:phase>landrush</launch:phase>{which}</launch:{verb}>"
        return x.run(verb, content, extension=launch)

    run("create", x.auth("2fooBAR")).expect(2202)
    key = run("create", x.auth("")).expect(1001).one("launch:applicationID")
    run("update", x.tag("chg", x.auth("2fooBAR")), key).expect(2202)
    run("update", x.tag("chg", x.auth(STRONG)), key).expect(1000)
    assert run("info", key=key).expect(1000).all("domain:pw") == [""]


def test_seeds_keep_their_auth_info(kind):
    seeds = {"domains": ["shop.example"], "contacts": ["kari1"], "generate": {"domains": 5}}
    rig = Rig({"version": 1, "registries": {"gtld": seeds}}, policy=SECURE)
    x = Holder(rig, kind)
    assert x.shown() == [""]
    x.set("2fooBAR").expect(2202)
    x.run("update", x.tag("add", f'<{kind}:status s="clientDeleteProhibited"/>')).expect(1000)
    Holder(rig, kind, "ClientY").transfer("request", "2fooBAR").expect(1001)


@pytest.mark.parametrize(("policy", "wrong"), [(SECURE | {"checks": {"auth_info_at_create": False}}, 2202), ({}, 1000)])
def test_the_info_of_an_application_verifies_auth_info_as_that_of_a_domain_does(policy, wrong):
    _, x, _ = launching(LANDRUSH, policy=policy)
    key = x.run("create", auth(STRONG), launch("create", "landrush")).expect(1001).one("launch:applicationID")
    codes = [x.run("info", proof, about("info", key)).code for proof in ("", auth(STRONG), auth("wrong-PW1"))]
    assert codes == [1000, 1000, wrong]
