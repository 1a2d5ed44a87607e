"""RDAP on its own port. The numbers in comments are those of ICANN's conformance tests."""

import pytest
import requests
import whoisit

from tests.server.lookups.asking import consenting_holder
from tests.support.rig import START


def entity(shown, role):
    (found,) = [each for each in shown["entities"] if role in each["roles"]]
    return found


def card(party):
    return {name: value for name, _, _, value in party["vcardArray"][1]}


def test_a_real_client_finds_the_server_by_the_bootstrap_file(server, public):
    # The client insists on all five of IANA's files. Each of them leads to this server.
    others = {"asn": "64496", "ipv4": "192.0.2.0/24", "ipv6": "2001:db8::/32"}
    files = {name: {"services": [[[key], [public.url]]]} for name, key in others.items()}
    files |= {"object": {"services": [[[], ["SIM"], [public.url]]]}, "dns": public.rdap("dns.json").json}
    assert [urls for _, urls in files["dns"]["services"]] == [[public.url]]
    whoisit.clear_bootstrapping()
    whoisit.load_bootstrap_data({"timestamp": 0, **files}, from_json=False)
    with requests.Session() as session:
        session.trust_env, session.verify = False, server.ca_file
        found = whoisit.domain("example.net", session=session, follow_related=False)
        with pytest.raises(whoisit.errors.ResourceDoesNotExist):
            whoisit.domain("free.net", session=session, follow_related=False)
    assert (found["name"], found["nameservers"]) == ("example.net", ["ns1.example.net", "ns2.example.net"])
    assert found["entities"]["registrar"][0]["name"] == "ClientX"
    assert found["expiration_date"].year == int(START[:4]) + 5


def test_a_domain_follows_the_gtld_profile(public):
    answer = public.rdap("domain/example.net", Origin="https://shop.example")
    shown = answer.json
    assert (answer.headers["Content-Type"], answer.headers["Access-Control-Allow-Origin"]) == (
        "application/rdap+json",
        "*",
    )
    conformance = {"icann_rdap_response_profile_1", "icann_rdap_technical_implementation_guide_1", "redacted"}
    assert conformance < set(shown["rdapConformance"])  # 61000, 62000, 62001
    links = {link["rel"]: link for notice in shown["notices"] for link in notice["links"]}
    assert (links["glossary"]["href"], links["help"]["href"]) == ("https://icann.org/epp", "https://icann.org/wicf")
    assert {links[rel]["value"] for rel in ("glossary", "help", "terms-of-service")} == {
        f"{public.url}domain/example.net"
    }
    registrar = entity(shown, "registrar")
    assert int(registrar["handle"]) == int(registrar["publicIds"][0]["identifier"]) > 0
    assert {"tel", "email"} <= card(entity(registrar, "abuse")).keys()
    assert public.rdap(registrar["links"][0]["href"].removeprefix(public.url)).json["handle"] == registrar["handle"]
    assert f"Registrar IANA ID: {registrar['handle']}\r\n" in public.whois("example.net")


def test_people_are_redacted(public):
    answer = public.rdap("domain/example.net")
    holder = card(entity(answer.json, "registrant"))
    assert (holder.keys(), holder["fn"], holder["adr"][2:4]) == ({"version", "fn", "adr"}, "", ["", ""])
    methods = {each["name"]["type"]: each["method"] for each in answer.json["redacted"]}
    emptied = {"Registrant Name", "Registrant Street", "Registrant City", "Registrant Postal Code", "Tech Name"}
    assert {name for name, method in methods.items() if method == "emptyValue"} == emptied
    assert {"Registry Registrant ID", "Registrant Phone", "Registrant Email", "Tech Email"} < methods.keys()
    assert b"jd1234" not in answer.body
    assert b"sh8013" not in answer.body
    assert public.rdap("entity/jd1234").status == 404


def test_consent_lifts_a_redaction_and_text_stays_text(server, public):
    consenting_holder(server, "&lt;script&gt;")
    answer = public.rdap("domain/open.example")
    holder, redacted = (
        card(entity(answer.json, "registrant")),
        {each["name"]["type"] for each in answer.json["redacted"]},
    )
    assert (holder["fn"], holder["email"]) == ("<script>", "open@example.org")
    assert redacted & {"Registrant Name", "Registrant Email", "Registrant Phone"} == {"Registrant Phone"}
    assert not any(secret in answer.body for secret in (b"<", b"Hidden", b"205550100"))


def test_active_stands_alone(server, public):
    domain = {
        "name": "new.net",
        "nameservers": ["ns1.example.net"],
        "graces": [{"status": "renewPeriod", "until": "+1d"}],
    }
    server.do("add_objects", registry="gtld", domains=[domain])
    assert public.rdap("domain/new.net").json["status"] == ["renew period"]


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("help", 200),
        ("nameserver/ns1.example.net?x=1", 200),
        ("/domain/EXAMPLE.net", 200),
        ("domain/free.net", 404),
        ("domain/free.elsewhere", 400),
        ("domain/not-a-domain.invalid", 404),
        ("domain/%00%0d%0a%ff", 400),
        ("domains?name=ex*", 501),
        ("v1/info", 400),
    ],
)
def test_statuses(public, path, status):
    answer, head = public.rdap(path), public.rdap(path, "HEAD")
    assert (answer.status, head.status, answer.json.get("errorCode", 200)) == (status, status, status)
    assert (answer.headers["Content-Type"], answer.headers["Access-Control-Allow-Origin"]) == (
        "application/rdap+json",
        "*",
    )


@pytest.mark.parametrize(
    ("request_", "status"),
    [
        (b"OPTIONS /domain/example.net HTTP/1.1\r\n\r\n", 200),
        (b"POST /domain/example.net HTTP/1.1\r\nContent-Length: 999999999\r\n\r\n", 405),
        (b"hello\r\n", 400),
        (b"GET /" + b"a" * 5000, 414),
        (b"GET /help HTTP/1.1\r\nA: " + b"a" * 20_000, 431),
        (b"GET /help HTTP/1.1\r\n" + b"A: a\r\n" * 101, 431),
    ],
    ids=lambda value: str(value)[:12],
)
def test_odd_requests_are_answered_at_once(public, request_, status):
    assert public.raw_rdap(request_).startswith(b"HTTP/1.1 %d " % status)


def test_links_take_only_a_sound_host(public):
    assert public.rdap("dns.json", Host="sim:8443").json["services"][0][1] == ["https://sim:8443/"]
    assert public.rdap("dns.json", Host='a"/b').json["services"][0][1] == [public.url]
