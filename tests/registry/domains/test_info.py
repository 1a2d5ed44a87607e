"""Who sees what of a domain (RFC 4931 §3.1.2)."""

import pytest
from lxml import etree

from tests.support.domains import NAME, Registrar, auth, element, registered

PUBLIC = {"name", "roid", "status", "ns", "clID", "crID", "crDate", "exDate"}


def shown(reply):
    return {etree.QName(child).localname for child in reply.expect(1000).find("domain:infData/*")}


@pytest.fixture
def other(rig):
    rig.add(
        contacts=[{"id": each, "roid": f"{each}-REP", "auth_info": f"{each}-pw"} for each in ("own", "tec", "far")],
        domains=[{"name": NAME, "roid": "shop-REP", "registrant": "own", "contacts": {"tech": ["tec"]}}],
    )
    return Registrar(rig, "ClientY")


@pytest.mark.parametrize("proof", [auth(), auth("own-pw", "own-REP"), auth("tec-pw", "tec-REP")])
def test_auth_info_shows_all_that_the_sponsor_sees_and_starts_a_transfer(rig, other, proof):
    seen, whole = (reply.find("domain:infData")[0] for reply in (other.info(proof), Registrar(rig).info()))
    assert etree.tostring(seen) == etree.tostring(whole)
    other.transfer("request", proof).expect(1001)


@pytest.mark.parametrize(
    "proof",
    [
        auth("wrong"),
        auth("2foobar"),
        auth(""),
        auth("own-pw"),
        auth(roid="own-REP"),
        auth(roid="shop-REP"),
        auth("tec-pw", "own-REP"),
        auth("far-pw", "far-REP"),
    ],
)
def test_wrong_auth_info(other, proof):
    other.info(proof).expect(2202)
    other.transfer("query", proof).expect(2202)
    other.transfer("request", proof).expect(2202)


@pytest.mark.parametrize(
    ("policy", "elements"), [({}, {"name", "roid", "clID"}), ({"info_for_others": "public"}, PUBLIC)]
)
def test_without_auth_info_policy_decides(policy, elements):
    _, x, y = registered(policy, registrant="jd1234", contacts={"tech": ["sh8013"]})
    assert shown(y.info()) == elements
    assert shown(x.info()) == PUBLIC | {"registrant", "contact", "authInfo"}


def test_policy_may_refuse_others():
    _, _, y = registered({"info_for_others": "refuse"})
    y.info().expect(2201)
    y.info(auth()).expect(1000)


@pytest.mark.parametrize(
    ("hosts", "delegated", "subordinate"),
    [(None, True, True), ("all", True, True), ("del", True, False), ("sub", False, True), ("none", False, False)],
)
def test_the_hosts_attribute(hosts, delegated, subordinate):
    _, x, _ = registered(hosts=[f"ns.{NAME}"])
    info = x.info(hosts=hosts)
    assert info.all("domain:hostObj") == ["ns1.example.net"] * delegated
    assert info.all("domain:host") == [f"ns.{NAME}"] * subordinate
    assert info.all("domain:status/@s") == ["ok"]


def test_null_removes_auth_info_and_then_no_password_fits():
    _, x, y = registered()
    x.update(chg=element("authInfo", element("null"))).expect(1000)
    assert "authInfo" not in shown(x.info())
    for proof in (auth(), auth("")):
        y.info(proof).expect(2202)
        y.transfer("request", proof).expect(2202)
    x.update(chg=auth("a&amp;b &lt;c")).expect(1000)
    assert y.info(auth("a&amp;b &lt;c")).one("domain:pw") == "a&b <c"


def test_every_command_on_an_unknown_domain(rig):
    x = Registrar(rig)
    replies = [x.info(), x.delete(), x.renew(current="2027-01-05"), x.update(chg=auth()), x.restore("request")]
    replies += [x.transfer(op, auth()) for op in ("query", "request", "approve", "reject", "cancel")]
    assert {reply.code for reply in replies} == {2303}
