"""Every shipped situation on every gTLD likeness, through a list in `extends`."""

import pytest

from simulator.documents.problems import InputError
from simulator.documents.reading import Document
from simulator.scenario.composing.files import OPERATORS
from simulator.scenario.format import DEFAULT, parse, shipped, shipped_names
from tests.support.launch import encoded_mark, launch, notice
from tests.support.rig import Rig

LIKENESSES = [
    name for name in OPERATORS.names() if name in shipped_names() and "gtld" in shipped(name).scenario.registries
]
SITUATIONS = sorted({*shipped_names()} - {*OPERATORS.names(), DEFAULT})
IMPOSSIBLE = {"eurid": ("launch", "expiry-and-restore", "transfer-away")}
ABOUT_FEES = ("premium-name", "price-rise")


def combined(*names):
    return parse(Document("s.yaml", {"version": 1, "extends": list(names)}))


class Registrar:
    """Sends what any likeness asks for."""

    def __init__(self, rig):
        self.rig, self.session = rig, rig.client()
        self.offers = " ".join(self.session.greeting.all("epp:extURI"))

    def run(self, verb, name, content="", extension=""):
        if "namestoreExt" in self.offers:
            product = f"<subProduct>{name.rpartition('.')[2]}</subProduct>"
            extension += (
                f'<namestoreExt xmlns="http://www.verisign-grs.com/epp/namestoreExt-1.1">{product}</namestoreExt>'
            )
        return self.session.run(f"domain:{verb}", f"<domain:name>{name}</domain:name>{content}", extension)

    def create(self, name, extension="", fee=None):
        extension += f"<fee:create><fee:currency>USD</fee:currency><fee:fee>{fee}</fee:fee></fee:create>" if fee else ""
        holder = "<domain:registrant>jd1234</domain:registrant>" if "contact-ext" in self.offers else ""
        return self.run(
            "create", name, holder + "<domain:authInfo><domain:pw>2foo-BAR2</domain:pw></domain:authInfo>", extension
        )


def premium_name(own):
    own.run("check", "gold.example")
    own.create("gold.example", fee="500.00").expect(1000)


def price_rise(own):
    own.run("check", "shop.example")
    own.create("shop.example", fee="10.00").expect(2004)
    own.run("check", "shop.example")


def out_of_funds(own):
    assert [own.create(f"shop{number}.net").code for number in range(3)] == [1000, 1000, 2104]
    own.session.messages()


def transfer_away(own):
    (request,) = own.session.messages()
    assert request.one("domain:trStatus") == "pending"


def session_limit(own):
    own.rig.client()
    own.rig.connect().login().expect(2502)
    own.session.send('<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><logout/></command></epp>')


def expiry_and_restore(own):
    request = '<rgp:update><rgp:restore op="request"/></rgp:update>'
    assert own.run("info", "example.net").one("rgp:rgpStatus/@s") == "redemptionPeriod"
    own.run("update", "example.net", "<domain:chg/>", request).expect(1000)
    if own.run("info", "example.net").one("rgp:rgpStatus/@s") == "pendingRestore":
        times = "<rgp:delTime>2026-01-04T12:00:00Z</rgp:delTime><rgp:resTime>2026-01-05T12:00:00Z</rgp:resTime>"
        words = "<rgp:resReason>A slip</rgp:resReason>" + "<rgp:statement>True</rgp:statement>" * 2
        report = f"<rgp:report><rgp:preData>a</rgp:preData><rgp:postData>a</rgp:postData>{times}{words}</rgp:report>"
        own.run(
            "update",
            "example.net",
            "<domain:chg/>",
            f'<rgp:update><rgp:restore op="report">{report}</rgp:restore></rgp:update>',
        ).expect(1000)


def through_a_launch(own):
    own.create("acme.example", launch("create", "sunrise", encoded_mark(own.rig, "acme"))).expect(1001)
    own.rig.advance("10s")
    assert own.rig.show("domains", "acme.example")["sponsor"] == "ClientY"
    own.session = own.rig.client()
    own.session.messages()
    own.run("check", "brand.example")
    own.create("brand.example", launch("create", "claims", notice())).expect(1000)
    own.session = own.rig.client()
    own.create("shop.example").expect(1000)


# The other situations are faults, limits or other registries, which no likeness changes.
PLAYS = {
    each.__name__.replace("_", "-"): each
    for each in (premium_name, price_rise, out_of_funds, transfer_away, session_limit, expiry_and_restore)
} | {"launch": through_a_launch}


@pytest.mark.parametrize("likeness", LIKENESSES)
@pytest.mark.parametrize("situation", SITUATIONS)
def test_each_situation_works_on_each_likeness_in_either_order(situation, likeness):
    policy = shipped(likeness).scenario.registries["gtld"].policy
    if situation in ABOUT_FEES and "fee-" not in str(policy["extensions"]):
        for names in ((likeness, situation), (situation, likeness)):
            with pytest.raises(InputError, match=f"extends: {situation} is about stating a fee, but gtld offers no"):
                combined(*names)
        return
    if situation in IMPOSSIBLE.get(likeness, ()):
        with pytest.raises(InputError, match=f"extends: {situation} needs .*, which gtld lacks here"):
            combined(likeness, situation)
        return
    script, alone = combined(likeness, situation), shipped(situation).scenario
    assert script.scenario == combined(situation, likeness).scenario
    assert (script.scenario.faults, script.scenario.expect) == (alone.faults, alone.expect)
    wanted = policy | (alone.registries["gtld"].policy if "gtld" in alone.registries else {})
    assert script.scenario.registries["gtld"].policy == wanted
    rig = Rig(script)
    rig.advance("0s")
    play = rig.simulation.play
    assert not play.timeline.state.failures
    assert not play.report()["passed"]
    if situation in PLAYS:
        PLAYS[situation](Registrar(rig))
        assert play.report()["passed"], play.report()["expectations"]
