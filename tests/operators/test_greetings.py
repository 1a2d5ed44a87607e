"""Greetings as registries send them, and as people cut them from logs."""

import json
import re

import pytest
from lxml import etree

from simulator.documents.problems import InputError
from simulator.epp.session import Session
from simulator.scenario.format import find
from tests.operators.test_files import GREETING, menu
from tests.operators.test_offers import DS
from tests.support.domains import Registrar, element
from tests.support.frames import NAMESPACES, PASSWORDS, command, login
from tests.support.needs import reference_dir
from tests.support.rig import Rig

DOMAIN, HOST, SECDNS = (NAMESPACES[each] for each in ("domain", "host", "secDNS"))
RFC_9154 = "urn:ietf:params:xml:ns:epp:secure-authinfo-transfer-1.0"
CHECK = command(f'<check><domain:check xmlns:domain="{DOMAIN}">{element("name", "a.com")}</domain:check></check>')


def offering(greeting, **policy):
    return Rig({"version": 1, "registries": {"gtld": {"greeting": greeting, "policy": policy}}})


def unchecked(rig):
    """A session and its greeting. The rig would refuse one that breaks the schema as the real one does."""
    session = Session(rig.simulation.world.registries["gtld"])
    return session, etree.fromstring(session.greeting().frame)


def from_file(path, folder):
    (folder / "s.yaml").write_text(f"version: 1\nregistries: {{gtld: {{greeting: '{path}'}}}}")
    return Rig(find(str(folder / "s.yaml")))


@pytest.mark.parametrize(
    "log",
    [
        f"2026-01-05 12:00:00 DEBUG got {GREETING} (512 bytes)\n2026-01-05 12:00:01 DEBUG logging in",
        "".join(f"12:00:0{index} S: {line}\n" for index, line in enumerate(GREETING.splitlines())),
        f"<epp><hello/></epp>\n{GREETING}\n{GREETING.replace('Nordic', 'Later')}",
        json.dumps({"message": GREETING}),
        repr(b"\0\0\2\7" + GREETING.encode()),
    ],
)
def test_a_greeting_is_found_in_a_log(log, tmp_path):
    (tmp_path / "epp.log").write_text(log)
    for rig in (from_file("epp.log", tmp_path), offering(log)):
        assert menu(rig.connect().greeting.root) == menu(etree.fromstring(GREETING.encode()))


@pytest.mark.parametrize("by_namespace", [False, True])
@pytest.mark.parametrize("spelling", [r"\1", r"\1-1.0 schema.xsd"])
def test_a_uri_may_lack_its_version_or_have_a_schema_location(spelling, by_namespace):
    greeting = GREETING.replace("urn:x:keyset-1.0", HOST).replace("urn:x:iis-1.2", "urn:ietf:params:xml:ns:other-1.0")
    greeting = re.sub(r"(ns:(?:domain|host|other))-1\.0", spelling, greeting)
    login = {"objects": [DOMAIN, HOST]} if by_namespace else {}
    x = Registrar(rig := offering(greeting), **login)
    assert menu(x.session.greeting.root) == menu(etree.fromstring(greeting.encode()))
    x.session.run("host:create", "<host:name>ns.example.se</host:name>").expect(1000)
    other = '<o:extension xmlns:o="urn:ietf:params:xml:ns:other-1.0"/>'
    x.create(element("ns", element("hostObj", "ns.example.se")), DS + other).expect(1000)
    assert x.info().all("secDNS:keyTag") == ["1"]
    assert rig.do("send_command", client="ClientY", frame=CHECK)["result"] == 1000


def test_a_server_id_may_be_longer_than_the_schema_allows():
    assert menu(unchecked(offering(GREETING.replace("Nordic NIC", "N" * 70)))[1])[0] == "N" * 70


def test_a_greeting_without_our_domain_service_loads_once_the_policy_adds_it():
    greeting = GREETING.replace(DOMAIN, "urn:x:my-domains-9")
    with pytest.raises(InputError, match=r"this greeting offers urn:x:my-domains-9, .* unlisted_services"):
        offering(greeting)
    policy = {"unlisted_services": [DOMAIN], "tolerated_services": [DOMAIN]}
    Registrar(offering(greeting, **policy), objects=[DOMAIN]).create().expect(1000)


@pytest.mark.parametrize(("checks", "code", "notes"), [({}, 2202, 1), ({"weak_auth_info": False}, 1000, 0)])
def test_the_load_says_what_an_offer_of_rfc_9154_does_and_how_to_undo_it(checks, code, notes):
    rig = offering(GREETING.replace(SECDNS, RFC_9154), checks=checks)
    assert Registrar(rig).create().code == code
    assert sum("checks: {weak_auth_info: false}" in each for each in rig.simulation.world.notices) == notes


def test_each_real_greeting_serves_domains(tmp_path):
    patterns = ("operators/greetings/*.xml", "logs/*.jsonl", "logs/clients/[!v]*.log")
    paths = [path for pattern in patterns for path in sorted(reference_dir().glob(pattern))]
    assert len(paths) > 40
    for path in paths:
        rig = from_file(path, tmp_path)
        session, greeting = unchecked(rig)
        if path.suffix == ".xml":
            ours, real = (
                list(dict.fromkeys(menu(each))) for each in (greeting, etree.parse(path))
            )  # Some repeat a URI.
            assert ours == real, path.name
        languages, *uris = ([each.text for each in greeting.iter("{*}" + tag)] for tag in ("lang", "objURI", "extURI"))
        frames = login("ClientX", PASSWORDS["ClientX"], *uris, language=languages[0]), CHECK
        theirs = next(uri.split()[0] for uri in uris[0] if re.search("[:/]domain", uri))
        frames = [each.replace(NAMESPACES["epp"], etree.QName(greeting).namespace) for each in frames]
        frames[1] = frames[1] if DOMAIN.startswith(theirs) or DOMAIN in uris[0] else frames[1].replace(DOMAIN, theirs)
        codes = [session.answer(session.read(frame.encode())).result.code for frame in frames]
        needs_product = any("namestoreExt" in uri for uri in uris[1])  # Its commands must name their registry.
        assert codes == [1000, 2001 if needs_product else 1000], path.name
