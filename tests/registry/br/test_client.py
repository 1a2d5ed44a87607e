"""What Registro.br's own clients send and expect, which only the br profile puts up with."""

import re

import pytest
from lxml import etree

from tests.support import frames
from tests.support.br_organizations import CNPJ, Asn, Organization, contact_body, roles, roles_in, tag
from tests.support.frames import NAMESPACES

OBJECTS = [NAMESPACES["domain"], NAMESPACES["contact"]]
EXTENSIONS = [NAMESPACES[each] for each in ("brdomain", "brorg", "secDNS10")]
LATER_EXTENSIONS = [NAMESPACES["asn"], "urn:ietf:params:xml:ns:ipnetwork-1.0"]
POLL = frames.command('<poll op="req"/>')


def bare(frame):
    """After white space, with no declaration, and with the envelope in no namespace."""
    return "\n    " + frame.partition("\n")[2].replace("<epp xmlns=", "<epp xmlns:epp=", 1)


def first(reply, name):
    """As those clients read: by local name, the first in the frame."""
    return next(each for each in reply.root.iter() if etree.QName(each).localname == name)


def test_the_whole_flow_over_a_socket(server):
    client = server.connect("br")
    login = client.login(objects=OBJECTS, extensions=EXTENSIONS, language="pt").expect(1000)
    assert first(login, "msg").get("lang") == "pt"

    organization = Organization(client)
    organization.contact_id = "11222333000181"
    organization.info().expect(2303)
    handle = first(client.send(bare(frames.object_command("contact:create", contact_body()))).expect(1000), "id").text
    assert re.fullmatch("[A-Za-z]{3,}[0-9]+", handle)
    organization.create(roles("brorg", admin=handle.upper()) + tag("brorg:responsible", "Ana")).expect(1001)
    ticket = first(organization.request_domain().expect(1001), "ticketNumber").text
    server.do("advance_clock", by="1m")

    confirmation = client.send(bare(POLL)).expect(1301)
    assert int(first(confirmation, "code").text) >= 100
    assert confirmation.one("brorg:panData/brorg:organization") == CNPJ
    assert first(client.ack(first(confirmation, "msgQ").get("id")).expect(1000), "msgQ").get("count") == "1"
    outcome = client.send(bare(POLL)).expect(1301)
    read = {name: first(outcome, name).text for name in ("code", "objectId", "ticketNumber")}
    assert read == {"code": "1", "objectId": "loja.com.br", "ticketNumber": ticket}
    assert (outcome.one("epp:msgQ/epp:msg/@lang"), first(outcome, "name").get("paResult")) == ("pt", "1")
    assert "sucesso" in first(outcome, "txt").text
    assert not client.ack(first(outcome, "msgQ").get("id")).expect(1000).find("epp:msgQ")

    name = tag("domain:name", "loja.com.br")
    domain = client.run("domain:info", name).expect(1000)
    assert sorted(roles_in(domain, "domain")) == [("admin", handle), ("billing", handle), ("tech", handle)]
    assert (domain.one("domain:registrant"), first(domain, "organization").text) == (None, CNPJ)
    wanted = tag("domain:add", roles("domain", admin=handle, billing=handle, tech="fan"))
    present = tag("domain:rem", roles("domain", admin=handle, billing=handle, tech=handle))
    client.run("domain:update", name + wanted + present).expect(1000)
    assert client.run("domain:info", name).one("domain:contact[@type='tech']") == "fan"

    Asn(client).create(CNPJ, roles("asn", routing=handle)).expect(1000)
    holder = Organization(server.client("ClientY", "br", objects=OBJECTS, extensions=EXTENSIONS)).info().expect(1000)
    assert first(holder, "clID").text == "ClientX"
    client.send(bare(frames.command("<logout/>"))).expect(1500)
    client.expect_closed()


@pytest.mark.parametrize(("registry", "code"), [("br", 1300), ("gtld", 2001), ("enum", 2001)])
def test_an_envelope_in_no_namespace(rig, registry, code):
    rig.client(registry=registry).send(bare(POLL)).expect(code)


def test_a_bare_envelope_serves_hello_and_login_and_is_still_validated(rig):
    client = rig.connect("br")
    assert client.send("<epp><hello/></epp>").all("epp:lang") == ["en", "pt"]
    client.send(bare(frames.login("ClientX", "foo-BAR2", OBJECTS))).expect(1000)
    client.send(bare(frames.command('<poll op="peek"/>'))).expect(2001)
    client.send(POLL.replace(NAMESPACES["epp"], "urn:example:other")).expect(2001)


@pytest.mark.parametrize("uri", LATER_EXTENSIONS)
@pytest.mark.parametrize(("registry", "code"), [("br", 1000), ("gtld", 2103)])
def test_objects_listed_as_extensions(rig, registry, code, uri):
    rig.connect(registry).login(objects=OBJECTS, extensions=[uri]).expect(code)


def test_br_refuses_what_is_unknown_even_so(rig):
    rig.connect("br").login(extensions=[NAMESPACES["rgp"]]).expect(2103)
    rig.connect("br").login(objects=[NAMESPACES["e164"]]).expect(2307)
    rig.client(registry="br").run("host:check", tag("host:name", "ns1.example.net")).expect(2307)


@pytest.mark.parametrize(("registry", "code"), [("br", 1000), ("gtld", 2307)])
def test_an_object_that_was_not_selected(rig, registry, code):
    client = rig.client(registry=registry, objects=OBJECTS[:1])
    client.run("contact:check", tag("contact:id", "fan")).expect(code)


@pytest.mark.parametrize(("registry", "name", "code"), [("br", "loja.com.br", 1000), ("gtld", "shop.example", 2103)])
def test_an_extension_that_was_not_selected(rig, registry, name, code):
    rig.do("add_objects", registry=registry, domains=[name])
    extension = tag("secDNS:update", tag("secDNS:rem", tag("secDNS:all", "true")))
    rig.client(registry=registry, extensions=[]).run("domain:update", tag("domain:name", name), extension).expect(code)


def test_asn_messages_reach_a_session_that_did_not_select_them(rig):
    rig.do("add_objects", registry="br", asns=[64500])
    Asn(rig.client("ClientY", "br", objects=OBJECTS)).transfer("request").expect(1000)
    assert rig.client(registry="br", objects=OBJECTS).poll().one("epp:resData/asn:trnData/asn:trStatus") == "pending"


def test_gtld_offers_no_portuguese(rig):
    rig.connect("gtld").login(language="pt").expect(2102)


@pytest.mark.parametrize(("registry", "children"), [("br", ["0", "a < b"]), ("gtld", [])])
def test_only_br_structures_its_poll_text(rig, registry, children):
    rig.do("queue_message", registry=registry, client="ClientX", text="a < b")
    assert rig.client(registry=registry).poll().expect(1301).all("epp:msgQ/epp:msg/*") == children
