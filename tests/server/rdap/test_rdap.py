"""RDAP, over HTTP."""

from urllib.parse import quote

import pytest

from simulator.server.rdap.objects import rdap_status
from tests.support.br import COMPANY
from tests.support.domains import NAME, PASSWORD, Registrar
from tests.support.numbers import DN
from tests.support.rig import START

KEY = {"algorithm": 15, "public_key": "A" * 43 + "="}


def get(server, path, status=200):
    answer = server.request("GET", f"/rdap/{path}")
    assert (answer.status, answer.headers["Content-Type"]) == (status, "application/rdap+json"), answer.body
    assert answer.json["rdapConformance"] == ["rdap_level_0"]
    assert answer.body.count(b"rdapConformance") == 1  # RFC 9083 §4.1
    assert PASSWORD.encode() not in answer.body
    assert b"foo-BAR2" not in answer.body
    return answer.json


def add(server, registry="gtld", **lists):
    server.do("add_objects", registry=registry, **lists)


def roles(shown):
    return {entity["handle"]: entity.get("roles") for entity in shown["entities"]}


def events(shown):
    return {event["eventAction"]: event["eventDate"] for event in shown["events"]}


def properties(entity):
    label, items = entity["vcardArray"]
    assert (label, items[0]) == ("vcard", ["version", {}, "text", "4.0"])
    return items[1:]


def everything_in(shown):
    yield shown
    for part in (*shown.get("entities", ()), *shown.get("nameservers", ())):
        yield from everything_in(part)


def test_a_domain(server):
    shown = get(server, "domain/example.net")
    assert (shown["objectClassName"], shown["ldhName"], shown["status"]) == ("domain", "example.net", ["active"])
    assert shown["handle"] == server.get("/v1/registries/gtld/domains/example.net")["roid"]
    assert "unicodeName" not in shown
    assert roles(shown) == {
        "jd1234": ["registrant"],
        "sh8013": ["administrative", "technical"],
        "ClientX": ["registrar"],
    }
    assert [each["ldhName"] for each in shown["nameservers"]] == ["ns1.example.net", "ns2.example.net"]
    assert shown["secureDNS"] == {"zoneSigned": False, "delegationSigned": False}


def test_events(server):
    times = {"created": "2020-01-01", "updated": "2022-02-02", "transferred": "2021-03-03", "expires": "2027-01-01"}
    add(server, domains=[{"name": NAME, **times}])
    assert events(get(server, f"domain/{NAME}")) == {
        "registration": "2020-01-01T00:00:00Z",
        "last changed": "2022-02-02T00:00:00Z",
        "transfer": "2021-03-03T00:00:00Z",
        "expiration": "2027-01-01T00:00:00Z",
        "last update of RDAP database": START,
    }


@pytest.mark.parametrize(
    ("epp", "rdap"),
    [
        ("ok", "active"),
        ("linked", "associated"),
        ("inactive", "inactive"),
        ("autoRenewPeriod", "auto renew period"),
        ("clientDeleteProhibited", "client delete prohibited"),
        ("serverHold", "server hold"),
        ("pendingTransfer", "pending transfer"),
        ("pendingVerification", "pending create"),
    ],
)
def test_statuses_are_mapped(epp, rdap):
    assert rdap_status(epp) == rdap


def test_statuses_follow_a_domains_life(server):
    owner = Registrar(server)
    for step, expected in [
        (owner.create, ["add period"]),
        (lambda: server.do("advance_clock", by="1y"), ["auto renew period"]),
        (owner.delete, ["pending delete", "redemption period"]),
        (lambda: owner.restore("request"), ["pending delete", "pending restore"]),
        (lambda: server.do("advance_clock", by="31d"), ["pending delete"]),
    ]:
        step()
        assert sorted(get(server, f"domain/{NAME}")["status"]) == sorted(["inactive", *expected])
    server.do("advance_clock", by="5d")
    get(server, f"domain/{NAME}", 404)


@pytest.mark.parametrize("spelled", ["café.example", "CAFÉ.example.", "xn--caf-dma.example", "XN--CAF-DMA.EXAMPLE."])
def test_an_idn_is_found_by_either_label(server, spelled):
    add(server, domains=["café.example"], hosts=["ns.café.example"])
    shown = get(server, f"domain/{quote(spelled)}")
    assert (shown["ldhName"], shown["unicodeName"]) == ("xn--caf-dma.example", "café.example")
    assert get(server, f"nameserver/ns.{quote(spelled)}")["unicodeName"] == "ns.café.example"


def test_secure_dns(server):
    ds = {"key_tag": 7, "algorithm": 13, "digest_type": 2, "digest": "AB" * 32}
    add(server, domains=[{"name": "ds.test", "ds": [ds]}, {"name": "key.test", "keys": [KEY]}])
    assert get(server, "domain/ds.test")["secureDNS"] == {
        "zoneSigned": False,
        "delegationSigned": True,
        "dsData": [{"keyTag": 7, "algorithm": 13, "digestType": 2, "digest": "AB" * 32}],
    }
    keyed = get(server, "domain/key.test")["secureDNS"]
    assert keyed["keyData"] == [{"flags": 257, "protocol": 3, "algorithm": 15, "publicKey": KEY["public_key"]}]
    assert [each["keyTag"] for each in keyed["dsData"]] == [0x0101 + 0x030F]


def test_a_name_server(server):
    add(server, hosts=[{"name": "ns3.example.net", "addresses": ["192.0.2.3", "2001:db8::3"]}])
    shown = get(server, "nameserver/ns3.example.net")
    assert (shown["objectClassName"], shown["status"]) == ("nameserver", ["active"])
    assert shown["ipAddresses"] == {"v4": ["192.0.2.3"], "v6": ["2001:db8::3"]}
    assert get(server, "nameserver/ns1.example.net")["status"] == ["active", "associated"]


def create_contact(server, disclose=""):
    def postal(form, name, city):
        return f"""<contact:postalInfo type="{form}"><contact:name>{name}</contact:name><contact:org>Loja</contact:org>
        <contact:addr><contact:street>Rua Um</contact:street><contact:street>Sala 2</contact:street>
        <contact:city>{city}</contact:city><contact:sp>SP</contact:sp><contact:pc>01000</contact:pc>
        <contact:cc>BR</contact:cc></contact:addr></contact:postalInfo>"""

    body = f"""<contact:id>ana1</contact:id>{postal("int", "Joao", "Sao Paulo")}{postal("loc", "João", "São Paulo")}
    <contact:voice x="12">+55.1155550100</contact:voice><contact:fax>+55.1155550101</contact:fax>
    <contact:email>ana@example.com</contact:email>
    <contact:authInfo><contact:pw>{PASSWORD}</contact:pw></contact:authInfo>{disclose}"""
    server.client().run("contact:create", body).expect(1000)
    add(server, domains=[{"name": NAME, "registrant": "ana1"}])
    return get(server, "entity/ana1"), get(server, f"domain/{NAME}")["entities"][0]


@pytest.mark.parametrize("disclose", ["", '<contact:disclose flag="1"><contact:email/></contact:disclose>'])
def test_a_contact_is_a_jcard(server, disclose):
    for shown in create_contact(server, disclose):
        assert properties(shown) == [
            ["fn", {}, "text", "João"],
            ["org", {}, "text", "Loja"],
            ["adr", {"cc": "BR"}, "text", ["", "", ["Rua Um", "Sala 2"], "São Paulo", "SP", "01000", ""]],
            ["tel", {"type": ["voice"]}, "uri", "tel:+55.1155550100;ext=12"],
            ["tel", {"type": ["fax"]}, "uri", "tel:+55.1155550101"],
            ["email", {}, "text", "ana@example.com"],
        ]
        assert "remarks" not in shown


@pytest.mark.parametrize(("forms", "name", "rest"), [(["int", "loc"], "", []), (["loc"], "Joao", ["org", "adr"])])
def test_what_a_contact_keeps_back_is_not_shown(server, forms, name, rest):
    fields = "".join(f'<contact:{field} type="{form}"/>' for field in ("name", "org", "addr") for form in forms)
    disclose = f'<contact:disclose flag="0">{fields}<contact:voice/><contact:fax/><contact:email/></contact:disclose>'
    for shown in create_contact(server, disclose):
        first, *others = properties(shown)
        assert (first, [each[0] for each in others]) == (["fn", {}, "text", name], rest)
        assert "ã" not in str(shown)
        assert shown["remarks"][0]["type"] == "object truncated due to authorization"
        assert "removed" in shown["status"]  # RFC 9083 §13


def test_a_registrar_cannot_be_hidden_by_a_contact(server):
    add(server, contacts=["ClientY"])
    shown = get(server, "entity/ClientY")
    assert (shown["roles"], properties(shown)[0]) == (["registrar"], ["fn", {}, "text", "ClientY"])


@pytest.mark.parametrize("spelled", [COMPANY, quote(COMPANY, safe=""), "05506560000136"])
def test_an_organization(server, spelled):
    shown = get(server, f"entity/{spelled}")
    assert (shown["handle"], roles(shown)) == (COMPANY, {"fan": ["administrative"], "ClientX": ["registrar"]})
    assert ["kind", {}, "text", "org"] in properties(shown)


@pytest.fixture
def populated(server):
    servers = [{"name": "ns.loja.com.br", "addresses": ["192.0.2.9"]}, "ns1.example.net"]
    asn = {"number": "64500", "organization": "BR-ABCD-LACNIC", "contacts": {"routing": "fan", "security": "hkk"}}
    domain = {"name": "loja.com.br", "organization": COMPANY, "nameservers": servers}
    add(server, "br", domains=[domain], asns=[asn | {"as_in": ["from AS2 accept ANY"]}])
    add(server, "enum", contacts=["a/b?c %41"], numbers=[{"name": DN, "registrant": "a/b?c %41"}])
    return server


def test_a_br_domain(populated):
    shown = get(populated, "domain/loja.com.br")
    assert roles(shown)[COMPANY] == ["registrant"]
    assert shown["remarks"] == [{"title": "Publication", "description": ["published"]}]
    assert get(populated, "nameserver/ns.loja.com.br")["ipAddresses"] == {"v4": ["192.0.2.9"]}


def test_an_autnum(populated):
    shown = get(populated, "autnum/64500")
    assert (shown["objectClassName"], shown["startAutnum"], shown["endAutnum"]) == ("autnum", 64500, 64500)
    assert roles(shown) == {
        "BR-ABCD-LACNIC": ["registrant"],
        "fan": ["technical"],
        "hkk": ["abuse"],
        "ClientX": ["registrar"],
    }
    assert shown["remarks"] == [{"title": "as-in", "description": ["from AS2 accept ANY"]}]


@pytest.mark.parametrize("path", ["domain/example.net", "domain/loja.com.br", f"domain/{DN}", "autnum/64500"])
def test_every_link_leads_to_its_object(populated, path):
    linked = [part for part in everything_in(get(populated, path)) if "links" in part]
    assert len(linked) > 2
    for part in linked:
        (link,) = part["links"]
        found = get(populated, link["href"].removeprefix(f"{populated.control_url}/rdap/"))
        assert (found["links"], found.get("handle")) == ([link], part.get("handle"))


@pytest.mark.parametrize(
    ("spelled", "handle"),
    [("JD1234", "jd1234"), ("\uff4a\uff441234", "jd1234"), ("clientx", "ClientX"), ("STRASSE", "straße")],
)
def test_a_handle_is_compared_in_nfkc_with_case_folding(server, spelled, handle):
    add(server, contacts=["straße"])
    assert get(server, f"entity/{quote(spelled)}")["handle"] == handle


def test_the_exact_handle_wins_in_any_registry(server):
    add(server, "enum", contacts=["JD1234"])
    assert [get(server, f"entity/{each}")["handle"] for each in ("JD1234", "jd1234")] == ["JD1234", "jd1234"]


@pytest.mark.parametrize("path", ["domain/example.net", "help", ""])
def test_parameters_are_ignored_even_when_repeated(server, path):
    assert get(server, f"{path}?a=1&a=2&%FF") == get(server, path)


def self_link(server, host):
    answer = server.request("GET", "/rdap/domain/example.net", headers={"Host": host})
    return answer.json["links"][0]["href"].removesuffix("/rdap/registries/gtld/domain/example.net")


@pytest.mark.parametrize("host", ["localhost:8080", "localhost", "127.0.0.1:1", "[::1]:8080"])
def test_links_follow_the_host_header(server, host):
    assert self_link(server, host) == f"http://{host}"


@pytest.mark.parametrize(
    "host", ["", "a@localhost", "localhost/x", "localhost#", "localhost?", 'localhost:"><b>', "localhost:65536"]
)
def test_an_unsound_host_header_stays_out_of_links(server, host):
    assert self_link(server, host) == server.control_url


def test_an_id_of_several_registries(server):
    add(server, contacts=[{"id": "both", "name": "First"}], hosts=["ns.1.e164.arpa"])
    add(server, "enum", contacts=[{"id": "both", "name": "Last"}], numbers=[{"number": "+1"}], hosts=["ns.1.e164.arpa"])
    assert properties(get(server, "entity/both"))[0][3] == "First"
    assert properties(get(server, "registries/enum/entity/both"))[0][3] == "Last"
    assert "/registries/enum/" in get(server, "nameserver/ns.1.e164.arpa")["links"][0]["href"]
    get(server, "registries/br/entity/both", 404)


@pytest.mark.parametrize("path", ["help", "", "help?unknown=1", "registries/br/help"])
def test_help(server, path):
    assert f"br: {server.control_url}/rdap/registries/br/" in get(server, path)["notices"][1]["description"]


@pytest.mark.parametrize(
    ("status", "paths"),
    [
        (404, ["domain/absent.com", "domain/a.invalid", "domain/com", "nameserver/a.example.net", "entity/%00%FF"]),
        (404, ["entity/111.111.111-12", "autnum/0", "autnum/4294967295", "registries/absent/help"]),
        (400, ["domain/a..com", "domain/xn--a.com", "domain/%FF.com", "domain/", "nameserver/a%20b", "other/x"]),
        (400, ["autnum/AS1", "autnum/4294967296", "autnum/-1", "autnum/" + "9" * 5000]),
        (501, ["ip/192.0.2.0/24", "domains?name=a*", "nameservers?ip=192.0.2.1", "entities?fn=a"]),
    ],
)
def test_errors(server, status, paths):
    for path in paths:
        error = get(server, path, status)
        assert (error["errorCode"], type(error["title"]), type(error["description"])) == (status, str, list)


def test_head_tells_whether_an_object_exists(server):
    answers = [server.request("HEAD", f"/rdap/domain/{name}") for name in ("example.net", "absent.net")]
    assert [(each.status, each.body) for each in answers] == [(200, b""), (404, b"")]
