"""Each example command of RFC 8334, in the state that it presumes, gets the example's reply."""

import pytest
from lxml import etree

from tests.support.domains import Registrar, host_objects
from tests.support.examples import Examples, outline
from tests.support.launch import CODE, launch, launching, notice, unsigned_mark
from tests.support.rig import Rig

PEOPLE = ["jd1234", "sh8013"]
CLAIMED = ["domain2", {"label": "domain3", "validators": ["tmch", "custom-tmch"]}]
SUNRISE = {"phase": "sunrise", "until": "+30d", "applications": True}
# Ids, keys and times are the server's own, and so are the words of a poll message and the length of its queue.
FREE = ("claimKey", "applicationID", "crDate", "qDate", "paDate", "msgQ", "msgQ/msg")


@pytest.fixture(scope="module")
def examples():
    return Examples("launch")


def assert_like(reply, examples, number):
    def lines(frame):
        found = outline(etree.fromstring(frame))
        return [line[:2] if line[0].endswith(FREE) or line[0].endswith("clTRID") else line for line in found]

    assert lines(reply.frame) == lines(examples.frame(number))


def session(*phases, **keys):
    """The examples know no fee extension, so the login does not select it."""
    rig, _, _ = launching(*phases, contacts=PEOPLE, **keys)
    return rig, Registrar(rig, name="domain.example", extensions=["urn:ietf:params:xml:ns:launch-1.0"])


@pytest.mark.parametrize(("command", "answer"), [(4, 5), (7, 8)], ids=["claims", "trademark"])
def test_the_claims_and_trademark_checks(examples, command, answer):
    _, x = session({"phase": "claims"}, claims=CLAIMED)
    assert_like(x.session.send(examples.frame(command)), examples, answer)


def test_the_availability_check(examples):
    _, x = session({"phase": "custom", "name": "idn-release"})
    assert x.session.send(examples.frame(6)).expect(1000).all("domain:name/@avail") == ["1", "1"]


def test_a_sunrise_application_from_its_create_to_its_allocation(examples):
    rig, x = session(SUNRISE)
    assert_like(x.session.send(examples.frame(12)), examples, 20)
    rig.advance("30d")
    assert_like(x.session.poll(), examples, 2)


def test_an_encoded_signed_mark_comes_back_in_the_info(examples):
    rig, x = session(SUNRISE)
    encoded = rig.do("issue_mark", labels=["domainone"])["encoded"]
    key = x.session.send(examples.frame(16, {"...": encoded})).expect(1001).one("launch:applicationID")
    reply = x.session.send(examples.frame(9, {"abc123": key, "domain.example": "domainone.example"})).expect(1000)
    shown = [etree.QName(each).localname for each in reply.find("domain:infData/*") + reply.find("launch:infData/*")]
    assert " ".join(shown) == (  # the elements of the reply in §3.2
        "name roid status registrant contact contact clID crID crDate authInfo phase applicationID status mark"
    )


def test_a_sunrise_registration(examples):
    rig, x = session(SUNRISE | {"applications": False}, policy={"review": ["domain:create"]})
    x.session.send(examples.frame(12)).expect(1001)
    rig.do("review", id="domain.example", approve=True)
    assert_like(x.session.poll(), examples, 3)
    assert x.session.send(examples.frame(10)).expect(1000).one("launch:infData/launch:phase") == "sunrise"


def test_the_claims_create(examples):
    registry = {"phases": [{"phase": "claims"}], "claims": ["domain"], "contacts": PEOPLE}
    rig = Rig({"version": 1, "registries": {"gtld": registry}}, start="2014-06-19T09:30:00Z")
    assert rig.client().send(examples.frame(17)).expect(1000).find("launch:*") == []


def test_the_mixed_create():
    """§3.3.4 leaves the mark of its example out, so this command is our own."""
    _, x = session(SUNRISE | {"phase": "custom", "name": "non-tmch-sunrise"}, claims=["domain"])
    mixed = launch("create", "custom", unsigned_mark("domain") + notice(), name="non-tmch-sunrise", type="application")
    assert x.create(extension=mixed).expect(1001).one("launch:creData/launch:phase/@name") == "non-tmch-sunrise"


def test_the_general_create(examples):
    _, x = session(SUNRISE | {"phase": "landrush"})
    assert x.session.send(examples.frame(18)).expect(1001).one("launch:creData/launch:phase") == "landrush"


def test_the_update_and_the_delete(examples):
    """The example's hosts lie in the domain itself, so they can exist only where it has been registered."""
    rig, x = session(SUNRISE, hosts=["ns1.other.invalid", "ns2.other.invalid"])
    reply = x.create(host_objects("ns1.other.invalid"), launch("create", "sunrise", CODE))
    key = reply.one("launch:applicationID")
    x.session.send(examples.frame(21, {"abc123": key, ".domain.example": ".other.invalid"})).expect(1000)
    assert rig.show("applications", key)["nameservers"] == ["ns2.other.invalid"]
    x.session.send(examples.frame(22, {"abc123": key})).expect(1000)
