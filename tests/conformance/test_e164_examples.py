"""The examples of the E.164 draft, each in the state that it presumes, in its own envelope and in today's."""

import re

import pytest
from lxml import etree

from tests.support.examples import Examples, outline
from tests.support.numbers import Holder, records
from tests.support.replies import EPP, EPP_2001, Reply
from tests.support.rig import Rig

DN = "4.3.2.1.6.7.9.8.6.4.e164.arpa"
SEED = {
    "number": "+46 8 976 1234",
    "roid": "EXAMPLE1-FOO",
    "registrant": "jd1234",
    "contacts": {"admin": ["sh8013"], "tech": ["sh8013"]},
    "naptrs": [
        {"order": 100, "service": "sip+E2U", "regex": "!^.*$!sip:info@tele2.se!"},
        {"order": 102, "service": "mailto+E2U", "regex": "!^.*$!mailto:info@tele2.se!"},
    ],
}


@pytest.fixture
def examples():
    return Examples("e164")


@pytest.fixture(params=[EPP_2001, EPP], ids=["2001", "today"])
def exchange(request, examples):
    def frame(number, replacing=None):
        text = examples.frame(number, replacing)
        return (
            text.replace(EPP_2001.encode(), EPP.encode()).replace(b"<unspec/>", b"") if request.param == EPP else text
        )

    def send(rig, command, response, replacing=None):
        reply = rig.client().send(frame(command))
        assert outline(etree.fromstring(reply.frame)) == outline(etree.fromstring(frame(response, replacing)))

    return send


def registry_at(start, **seed):
    rig = Rig(start=f"{start}T22:00:00Z", registry="enum")
    rig.add(numbers=[SEED | seed])
    return rig


def test_the_folder_holds_the_sixteen_examples_covered_here(examples):
    assert sorted(examples.paths) == list(range(1, 17))


def test_check(exchange):
    exchange(registry_at("2000-06-01"), 1, 2)


def test_info(exchange):
    history = {"created": "1999-04-03T22:00:00Z", "updated": "1999-12-03T09:00:00Z", "expires": "2005-04-03T22:00:00Z"}
    exchange(registry_at("2000-06-01", creator="ClientY", transferred="2000-04-08T09:00:00Z", **history), 3, 4)


def test_transfer_query(exchange):
    rig = registry_at("2000-06-06", sponsor="ClientY", expires="2001-09-08T22:00:00Z")
    Holder(rig, name=DN).request_transfer().expect(1000)
    exchange(rig, 5, 6)


def test_create(exchange):
    exchange(Rig(start="2001-08-27T22:00:00Z", registry="enum"), 7, 8)


def test_delete(exchange):
    rig = registry_at("2000-06-01")
    exchange(rig, 9, 10)
    assert not Holder(rig, name=DN).known()


def test_renew(exchange):
    exchange(registry_at("2000-03-01", expires="2000-04-03T22:00:00Z"), 11, 12)


def test_transfer_request(exchange):
    rig = registry_at("2000-06-08", sponsor="ClientY", expires="2001-09-08T22:00:00Z")
    exchange(rig, 13, 14, {"example.com": DN})  # a slip in the draft


def test_update(exchange):
    rig = registry_at("2000-06-01", statuses=["clientTransferProhibited"])
    exchange(rig, 15, 16)
    info = Holder(rig, name=DN).info()
    assert [each["svc"] for each in records(info)] == ["sip+E2U"]
    assert (info.one("e164:status/@s"), info.one("e164:status").strip()) == ("clientHold", "Payment overdue.")
    assert info.all("e164:contact[@type='tech']") == ["mak21"]
    assert (info.one("e164:registrant"), info.one("e164:authInfo")) == ("sh8013", "2BARfoo")


def test_create_over_a_socket(examples, server):
    reply = server.client(registry="enum").send(examples.frame(7))
    examples.assert_matches(reply, 8, {"2003-08-27T22": "2028-01-05T12"})
    assert server.get("/v1/registries/enum/numbers/+4689761234")["name"] == DN


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        ("<unspec/>", ""),
        ("<unspec/>", "<unspec/><unspec/>"),
        ("<unspec/>", "<unspec>x</unspec>"),
        (r"(<resData>.*)<unspec/>", r"<unspec/>\1"),
        ("<trID>", f'<trID xmlns="{EPP}">'),
        ('code="1000"', 'code="999"'),
        ("<e164:crID>.*</e164:crID>", ""),
        ("<e164:crID>.*</e164:authInfo>", ""),
        ('type="pw"', ""),
        (EPP_2001, EPP),
    ],
)
def test_the_check_of_replies_still_finds_faults(examples, pattern, replacement):
    frame = examples.frame(4)
    assert Reply(frame).code == 1000
    with pytest.raises(AssertionError):
        Reply(re.sub(pattern.encode(), replacement.encode(), frame, flags=re.DOTALL))
