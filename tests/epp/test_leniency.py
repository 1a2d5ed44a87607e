"""What Registro.br's own clients send against the schemas. `br` takes it, and `gtld` does not."""

import pytest

from tests.support.br import NAME, Provider, br, br_rig
from tests.support.br_organizations import CNPJ, Organization, contact_body, roles, tag
from tests.support.domains import auth, element
from tests.support.frames import NAMESPACES
from tests.support.watching import entries, report

NO_PASSWORD = tag("contact:authInfo", tag("contact:pw"))
DISCLOSE = tag("contact:disclose", tag("contact:voice"), flag="0")


def with_voice(number, contact_id="dummy"):
    return contact_body(contact_id).replace("<contact:email>", tag("contact:voice", number) + "<contact:email>")


def glued(host, address, ip="v4"):
    return element("ns", element("hostAttr", element("hostName", host) + element("hostAddr", address, ip=ip)))


def assert_noted(rig, words):
    assert any(words in note for entry in entries(rig) for note in entry["notes"])
    (advice,) = (each for each in report(rig)["advice"] if each["code"] == "lenient_frame")
    assert words in " ".join(advice["examples"])


@pytest.mark.parametrize(
    ("body", "note"),
    [
        (with_voice("55.1133330000"), "no plus sign"),
        (contact_body().replace(NO_PASSWORD, ""), "no authInfo"),
        (contact_body().replace(NO_PASSWORD, DISCLOSE), "no authInfo"),
        (contact_body("a-throw-away-id-of-29-letters"), "more than 16 characters"),
    ],
)
def test_a_contact_create(rig, body, note):
    rig.client(registry="gtld").run("contact:create", body).expect(2001)
    rig.client(registry="br").run("contact:create", body).expect(1000)
    assert_noted(rig, note)


def test_the_module_registers_a_name_for_a_new_holder(rig):
    client = rig.client(registry="br")
    holder = Organization(client)
    body = with_voice("55.1133330000", CNPJ).replace(NO_PASSWORD, "")
    holder.run("create", body, roles("brorg", admin="fan") + "<brorg:responsible/>").expect(1001)
    assert_noted(rig, "brorg:responsible is empty")
    assert holder.run("info", tag("contact:id", CNPJ)).one("contact:voice") == "+55.1133330000"
    holder.request_domain().expect(1001)


def test_a_domain_create_without_auth_info(rig):
    rig.client().run("domain:create", element("name", "shop.example")).expect(2001)
    holder = br("create", br("organization", "005.506.560/0001-36"))
    rig.client(registry="br").run("domain:create", element("name", NAME), holder).expect(1001)
    assert_noted(rig, "no authInfo")


def test_an_address_outside_the_domain_is_left_out():
    rig = br_rig(domains=[NAME])
    x = Provider(rig)
    x.update(add=glued("ns3.example.net", "192.0.2.3")).expect(1000)
    x.update(add=glued(f"ns.{NAME}", "192.0.2.4")).expect(1000)
    assert x.info().all("domain:hostAddr") == ["192.0.2.4"]
    assert_noted(rig, "outside the domain")


def test_gtld_refuses_an_address_outside_the_domain():
    client = br_rig().client(registry="gtld")
    client.run("domain:create", element("name", "a.example") + glued("ns.b.test", "192.0.2.3") + auth()).expect(2306)


def test_a_login_may_name_hosts_though_there_are_none(rig):
    client = rig.client(registry="br", objects=[NAMESPACES["domain"], NAMESPACES["host"]])
    client.run("host:check", tag("host:name", "ns1.example.net")).expect(2307)
    assert_noted(rig, "host-1.0")


@pytest.mark.parametrize(
    "body",
    [
        with_voice("(11) 3333-0000"),
        with_voice("551133330000"),
        with_voice("555.12345678901234"),
        contact_body("x" * 256),
        contact_body("xy"),
        contact_body().replace(NO_PASSWORD, "<contact:authInfo/>"),
    ],
)
def test_nonsense_in_a_contact_is_still_refused(rig, body):
    rig.client(registry="br").run("contact:create", body).expect(2001)


@pytest.mark.parametrize("responsible", ["<brorg:responsible><a/></brorg:responsible>", "<brorg:responsible/>text"])
def test_nonsense_as_responsible_is_still_refused(rig, responsible):
    Organization(rig.client(registry="br")).create(roles("brorg", admin="fan") + responsible).expect(2001)


@pytest.mark.parametrize(
    ("address", "ip", "code"), [("no address", "v4", 2005), ("192.0.2.3", "v6", 2005), ("192.0.2.3", "v5", 2001)]
)
def test_nonsense_as_an_address_is_still_refused(address, ip, code):
    Provider(br_rig(domains=[NAME])).update(add=glued("ns3.example.net", address, ip)).expect(code)


def test_a_long_id_is_refused_where_it_means_something(rig):
    rig.client(registry="br").run("contact:info", tag("contact:id", "x" * 17)).expect(2001)
