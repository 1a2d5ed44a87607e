"""The examples of RFC 4931, each in the state that it presumes."""

import pytest

from tests.support import frames
from tests.support.domains import Registrar
from tests.support.examples import Examples
from tests.support.rig import Rig

CREATED = "1999-04-03T22:00:00Z"
# The create example names ns1.example.com, which cannot exist before example.com does.
KNOWN_HOST = {"ns1.example.com": "ns2.example.net"}


@pytest.fixture
def examples():
    return Examples("domain")


def plain_client(rig, client="ClientX"):
    """The examples know no extension, so the login selects none."""
    return rig.client(client, extensions=[])


def registry_at(start, **seed):
    rig = Rig(start=start)
    domain = {
        "name": "example.com",
        "roid": "EXAMPLE1-REP",
        "registrant": "jd1234",
        "contacts": {"admin": ["sh8013"], "tech": ["sh8013"]},
        "nameservers": ["ns1.example.com", "ns1.example.net"],
    }
    rig.add(domains=[domain | seed], hosts=["ns1.example.com", "ns2.example.com"])
    return rig


def test_the_folder_holds_the_twenty_examples_covered_here(examples):
    assert sorted(examples.paths) == list(range(1, 21))


def test_check(examples, rig):
    examples.assert_matches(plain_client(rig).send(examples.frame(1)), 2)


@pytest.mark.parametrize(
    ("client", "command", "response"), [("ClientX", 3, 5), ("ClientX", 4, 5), ("ClientZ", 4, 5), ("ClientZ", 3, 6)]
)
def test_info(examples, client, command, response):
    rig = registry_at(
        "2000-06-01T00:00:00Z",
        creator="ClientY",
        created=CREATED,
        updated="1999-12-03T09:00:00Z",
        transferred="2000-04-08T09:00:00Z",
        expires="2005-04-03T22:00:00Z",
    )
    examples.assert_matches(plain_client(rig, client).send(examples.frame(command)), response)


@pytest.mark.parametrize("client", frames.PASSWORDS)
def test_transfer_query(examples, client):
    rig = registry_at("2000-06-06T22:00:00Z", sponsor="ClientY", expires="2001-09-08T22:00:00Z")
    plain_client(rig).send(examples.frame(15)).expect(1001)
    examples.assert_matches(plain_client(rig, client).send(examples.frame(7)), 8)


def test_transfer_request(examples):
    rig = registry_at("2000-06-08T22:00:00Z", sponsor="ClientY", expires="2001-09-08T22:00:00Z")
    examples.assert_matches(plain_client(rig).send(examples.frame(15)), 16)


def test_create_as_printed_is_refused_for_its_unknown_host(examples, rig):
    assert "ns1.example.com" in plain_client(rig).send(examples.frame(9)).expect(2303).reason


def test_create_and_delete(examples):
    client = plain_client(Rig(start=CREATED))
    examples.assert_matches(client.send(examples.frame(9, KNOWN_HOST)), 10)
    examples.assert_matches(client.send(examples.frame(11)), 12)
    examples.assert_matches(client.send(examples.frame(1)), 2)


def test_renew(examples):
    rig = registry_at("2000-03-01T00:00:00Z", expires="2000-04-03T22:00:00Z")
    examples.assert_matches(plain_client(rig).send(examples.frame(13)), 14)


def test_update(examples):
    rig = registry_at("2000-03-01T00:00:00Z", statuses=["clientUpdateProhibited"])
    examples.assert_matches(plain_client(rig).send(examples.frame(17)), 18)
    info = Registrar(rig, name="example.com").info()
    assert info.all("domain:hostObj") == ["ns1.example.net", "ns2.example.com"]
    assert info.all("domain:contact[@type='tech']") == ["mak21"]
    assert info.all("domain:contact[@type='admin']") == ["sh8013"]
    assert info.one("domain:status[@s='clientHold']") == info.one("domain:status") == "Payment overdue."
    assert (info.one("domain:registrant"), info.one("domain:pw")) == ("sh8013", "2BARfoo")


def test_create_under_review(examples):
    rig = Rig(start=CREATED, policy={"review": ["domain:create"], "review_after": "1d"})
    client = plain_client(rig)
    created = client.send(examples.frame(9, KNOWN_HOST))
    examples.assert_matches(created, 19)
    rig.advance("1d")
    for _ in range(4):
        rig.do("queue_message", text="The example has five messages waiting.")
    message = client.send(frames.command('<poll op="req"/>', trid="BCD-23456"))
    # The example's server took a minute to queue the outcome. This one queues it as it decides.
    examples.assert_matches(message, 20, {"T22:01:00": "T22:00:00"})
    assert message.one("domain:paTRID/epp:svTRID") == created.one("epp:svTRID")
