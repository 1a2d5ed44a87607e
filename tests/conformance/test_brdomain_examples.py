"""The examples of draft-neves-epp-brdomain-03, each in the state that it presumes."""

import pytest
from lxml import etree

from tests.support import frames
from tests.support.br import COMPANY, PERSON, RIVAL, THIRD, Provider, br
from tests.support.domains import element
from tests.support.examples import Examples, outline
from tests.support.rig import Rig

NAME = "example.com.br"
CREATED = "2006-01-30T22:00:00Z"
NEEDS_CNPJ = {"categories": {"com.br": {"documents": ["CNPJ"]}}}
DOMAIN = {
    "name": NAME,
    "roid": "EXAMPLE1-REP",
    "organization": COMPANY,
    "contacts": {"admin": ["fan"], "tech": ["fan"], "billing": ["fan"]},
    "nameservers": ["ns1.example.com.br", "ns1.example.net.br"],
}
CONCURRENT = [
    {"number": 123451, "name": NAME, "organization": RIVAL, "sponsor": "ClientY"},
    {"number": 123455, "name": "e-xample.com.br", "organization": THIRD, "sponsor": "ClientZ"},
]


@pytest.fixture
def examples():
    return Examples("brdomain")


def registry_at(start, policy=None, **seeds):
    rig = Rig(registry="br", start=start, policy=policy)
    rig.do("set_nameserver", host="ns1.example.com.br", status="queryTimeOut")
    rig.add(organizations=[RIVAL, THIRD, PERSON], **seeds)
    return rig


def assert_matches(examples, reply, number, extra=(), replacing=None):
    """`extra` names the optional elements that the reply has and the example omits."""
    example = etree.fromstring(examples.frame(number, replacing))
    for pending in example.iterfind(".//brdomain:pending", frames.NAMESPACES):
        pending[:] = sorted(pending, key=lambda each: not each.tag.endswith("doc"))  # the schema's order
    for path in extra:
        (found,) = reply.find(path)
        found.getparent().remove(found)
    assert outline(reply.root) == outline(example)


def test_the_folder_holds_the_fifteen_examples_covered_here(examples):
    assert sorted(examples.paths) == list(range(1, 16))


def checked_registry():
    return registry_at(
        CREATED,
        domains=[{"name": name, "organization": RIVAL} for name in ("example.net.br", "example.org.br")],
        released=[{"name": "example.ind.br", "offered": True}],
        tickets=[{"number": 123456, "name": NAME, "organization": THIRD}],
    )


def test_check_command(examples):
    reply = checked_registry().client().send(examples.frame(1)).expect(1000)
    names = [NAME, "example.net.br", "example.org.br"]
    assert reply.all("domain:name") == reply.all("brdomain:name") == names
    assert reply.all("domain:name/@avail") == ["1", "0", "0"]


def test_check_response(examples):
    """It does not answer the example command, so this asks what it does answer."""
    names = ("e-xample.net.br", "example.org.br", NAME, "example.ind.br")
    content = "".join(element("name", name) for name in names)
    reply = checked_registry().client().run("domain:check", content, br("check", br("organization", COMPANY)))
    assert_matches(examples, reply, 2, extra=["domain:cd[2]/domain:reason"])


def test_info_of_a_ticket(examples):
    ticket = DOMAIN | {"number": 123456, "flags": [1], "created": CREATED, "updated": "2006-01-31T09:00:00Z"}
    rig = registry_at("2006-01-25T22:00:00Z", NEEDS_CNPJ, released=[{"name": NAME, "offered": True}])
    rig.do("advance_clock", to="2006-01-31T12:00:00Z")
    rig.add(tickets=[*CONCURRENT, ticket])
    assert_matches(examples, rig.client().send(examples.frame(3)), 4, extra=["domain:authInfo", "brdomain:autoRenew"])


def test_info_of_a_domain(examples):
    time = "2006-02-03T12:00:00Z"
    rig = registry_at(
        time, domains=[DOMAIN | {"created": time, "updated": time, "holds": ["billing"], "auto_renew": True}]
    )
    assert_matches(examples, Provider(rig, name=NAME).info(), 5, extra=["domain:exDate", "domain:authInfo"])


def test_create(examples):
    rig = registry_at(CREATED, NEEDS_CNPJ, tickets=CONCURRENT)
    assert_matches(examples, rig.client().send(examples.frame(6)), 7)


def test_renew(examples):
    rig = registry_at(CREATED, domains=[DOMAIN | {"expires": "2006-04-03T00:00:00Z"}])
    assert_matches(examples, Provider(rig, name=NAME).renew("1y"), 8)


def test_update_of_a_ticket(examples):
    rig = registry_at(CREATED, NEEDS_CNPJ, tickets=[DOMAIN | {"number": 123456, "flags": [1]}])
    assert_matches(examples, rig.client().send(examples.frame(9)), 11)
    ticket = rig.show("tickets", "123456")
    assert (ticket["flags"], ticket["auto_renew"], ticket["contacts"]["tech"]) == ([1, 2], True, ["hkk"])
    assert ticket["nameservers"] == ["ns1.example.net.br", "ns2.example.com"]


def test_update_with_a_failing_server(examples):
    rig = registry_at(CREATED, domains=[DOMAIN])
    rig.do("set_nameserver", host="ns2.example.com", status="queryRefused")
    assert_matches(examples, rig.client().send(examples.frame(10)), 12, extra=["epp:extValue"])


def test_update_of_a_domain(examples):
    assert_matches(examples, registry_at(CREATED, domains=[DOMAIN]).client().send(examples.frame(10)), 13)


def test_offline_review(examples):
    rig = registry_at(CREATED, tickets=[{"number": 123455, "name": "other.com.br", "sponsor": "ClientY"}])
    client = rig.client(language="pt")
    created = rig.client().send(examples.frame(6))
    assert_matches(examples, created, 14)
    rig.advance("15d")
    reply = client.send(frames.command('<poll op="req"/>', trid="BCD-23456")).expect(1301)
    assert reply.one("domain:paTRID/epp:svTRID") == created.one("epp:svTRID")
    assert "ns1.example.com.br" in reply.one("brdomain:reason")

    # The wording is each server's own, and ours decides at the limit, not half an hour later.
    example = etree.fromstring(examples.frame(15, {"22:30:00": "22:00:00"}))
    for path in ("domain:panData", "brdomain:panData", "epp:response/epp:trID"):
        ours, theirs = (root.find(f".//{path}", frames.NAMESPACES) for root in (reply.root, example))
        for reason in (*ours.iterfind("{*}reason"), *theirs.iterfind("{*}reason")):
            reason.text = ""
        assert outline(ours) == outline(theirs)
