"""Whatever a logged-in client sends, it gets a valid reply that is not 2400.

EPPSIM_MUTANT_STRIDE=1 tries every mutant instead of a sample.
"""

import os
import random
import re
from functools import cache
from itertools import islice

import pytest
from lxml import etree

from simulator.epp.namespaces import SCHEMA_FOLDER
from tests.conformance.grammar import Grammar
from tests.conformance.mutations import Mutator
from tests.conformance.samples.br import ASN, BR_FRAMES, BRDOMAIN, BRORG, ORGANIZATION, TICKET
from tests.conformance.samples.core import CHANGE_POLL, CONTACT, DOMAIN, EPP, FOREIGN, FRAMES, HOST, element
from tests.conformance.samples.enum import E164, E164EPP, ENUM_FRAMES
from tests.conformance.samples.extensions import (
    ALLOCATION_TOKEN,
    EXTENSION_FRAMES,
    FEE_FRAMES,
    IDN,
    LOGIN_SEC,
    PHASES,
    SECDNS_1_0,
)
from tests.support.frames import login
from tests.support.replies import EPP_2001
from tests.support.rig import Rig

STRIDE = int(os.environ.get("EPPSIM_MUTANT_STRIDE", "23"))
CAST = {
    "contacts": ["ana1", "jd1234", "sh8013"],
    "domains": ["shop.example"],
    "hosts": ["shop.example", "ns.shop.example"],
}
NOISE = [b"<", b">", b"&", b'"', b":", b"\0", b"\xff", b"\xc3\xa9", b"<!--", b"]]>", b' xmlns=""', b' xml:space="x"']


@cache
def grammar():
    return Grammar(SCHEMA_FOLDER)


def commands(namespace):
    """Without the parts that are refused before a rule is reached, as well as with them."""
    texts = [text for text in FRAMES[namespace]() if "<command>" in text]
    plain = [text.replace(' roid="C1-SIM"', "") for text in texts if "roid=" in text]
    return [etree.fromstring(text) for text in plain + texts]


def codes_for(frames, cast, profile="gtld", client_id="ClientX"):
    rig = Rig({"version": 1, "registries": {profile: {"profile": profile, **cast}}})
    client, codes = rig.client(client_id), set()
    start = rig.state()
    for frame in frames:
        reply = client.send(frame)
        assert reply.code != 2400, frame
        assert reply.envelope == EPP or EPP_2001.encode() in frame, frame
        codes.add(reply.code)
        if client.closed or rig.state() != start:
            rig.do("reset")
            client = rig.client(client_id)
    return codes


@pytest.mark.parametrize("namespace", [each for each in FRAMES if each != CHANGE_POLL])
def test_mutated_commands(namespace):
    mutants = Mutator(namespace, commands(namespace), [grammar()])
    codes = codes_for((etree.tostring(frame) for _, _, frame in islice(mutants, 0, None, STRIDE)), CAST)
    assert 2001 in codes
    assert len(codes) > 1


@pytest.mark.parametrize("namespace", [DOMAIN, HOST, CONTACT])
def test_mutated_creates_of_new_objects(namespace):
    creates = [frame for frame in commands(namespace) if frame.find(f"*/{{{EPP}}}create") is not None]
    mutants = Mutator(namespace, creates, [grammar()])
    cast = {DOMAIN: {"contacts": CAST["contacts"]}, HOST: {"domains": CAST["domains"]}, CONTACT: {}}[namespace]
    codes = codes_for((etree.tostring(frame) for _, _, frame in islice(mutants, 0, None, STRIDE)), cast)
    assert codes - {2001, 2302}


def test_damaged_bytes():
    chance = random.Random(0)
    originals = [etree.tostring(frame) for namespace in FRAMES for frame in commands(namespace)]

    def damaged():
        frame = bytearray(chance.choice(originals))
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(frame))
            frame[start : start + chance.choice([0, 0, 1, 8])] = chance.choice(NOISE)
        return bytes(frame)

    assert 2001 in codes_for((damaged() for _ in range(20_000 // STRIDE)), CAST)


PROFILE_FRAMES = BR_FRAMES | ENUM_FRAMES | EXTENSION_FRAMES | FEE_FRAMES
NUMBER, HOLDER, NEW_HOLDER = "0.0.1.0.5.5.5.2.0.2.1.e164.arpa", "11.222.333/0001-81", "11.444.777/0001-61"
CASTS = {
    "gtld": {
        "domains": ["shop.example"],
        "tokens": [{"token": "won-at-auction", "name": "won.example"}],
        "policy": {"extensions": [IDN, ALLOCATION_TOKEN, LOGIN_SEC, *FEE_FRAMES]},
    },
    "br": {
        "contacts": ["ana1", "rui1"],
        "organizations": [{"id": HOLDER, "contacts": {"admin": ["rui1"]}}],
        "domains": ["loja.com.br"],
        "tickets": [{"name": "fila.com.br", "number": 41}],
        "asns": [{"number": "64496", "contacts": {"routing": ["rui1"]}}],
    },
    "enum": {"contacts": ["jd1234", "sh8013"], "numbers": [NUMBER]},
}
PROFILES = dict.fromkeys([*BR_FRAMES, SECDNS_1_0], "br") | dict.fromkeys(ENUM_FRAMES, "enum")
PROFILES |= dict.fromkeys([IDN, ALLOCATION_TOKEN, *FEE_FRAMES], "gtld")
SECRET = "<authInfo><pw>2fooBAR</pw></authInfo>"
SERVERS = "".join(f"<hostAttr><hostName>ns{each}.example.net</hostName></hostAttr>" for each in "12")
PERSON = """
    <postalInfo type="loc"><name>Loja</name><addr>
      <street>Rua Um</street><street>1</street><city>Santos</city><sp>SP</sp><pc>11010-000</pc><cc>BR</cc>
    </addr></postalInfo><voice>+55.1155550100</voice><email>a@b.example</email>"""
# What each extension's frames need around them to reach a rule: the object, and its content for a create and otherwise.
BR_DOMAIN = (DOMAIN, f"<name>nova.com.br</name><ns>{SERVERS}</ns>{SECRET}", "<name>loja.com.br</name>")
CARRIERS = {
    BRDOMAIN: BR_DOMAIN,
    SECDNS_1_0: BR_DOMAIN,
    BRORG: (CONTACT, f"<id>11444777000161</id>{PERSON}{SECRET}", "<id>11222333000181</id>"),
    E164EPP: (DOMAIN, f"<name>1.{NUMBER}</name>{SECRET}", f"<name>{NUMBER}</name>"),
    ALLOCATION_TOKEN: (DOMAIN, f"<name>won.example</name>{SECRET}", "<name>shop.example</name>"),
    IDN: (DOMAIN, f"<name>xn--ao-siap.example</name>{SECRET}", ""),
} | dict.fromkeys(FEE_FRAMES, (DOMAIN, f"<name>new.example</name>{SECRET}", "<name>shop.example</name>"))


def carried(namespace, text):
    """An extension's frame, with the command that it extends in place of the stand-in."""
    name = re.search(r"<extension><(\w+)", text)[1]
    verb = "create" if name in ("data", "naptr", "allocationToken", "agreement") else name
    kind, new, existing = CARRIERS[namespace]
    if TICKET in text:
        existing = "<name>fila.com.br</name>"
    if (namespace, verb) == (SECDNS_1_0, "create"):
        text = text.replace("<extension>", f"<extension>{element(BRDOMAIN, verb, ORGANIZATION)}")
    body = element(kind, verb, new if verb == "create" else existing)
    return text.replace(f"<delete>{FOREIGN}</delete>", f"<{verb}>{body}</{verb}>")


def acceptable(text):
    """Without what the rules refuse in a frame that was written for the grammar."""
    text = text.replace(' roid="C1-SIM"', "").replace("C0FFEE", "AB" * 32)
    text = text.replace("open sesame", "2fooBAR").replace("<curExpDate>2026", "<curExpDate>2027")
    text = text.replace("<publicationStatus>published</publicationStatus>", "")
    text = text.replace(f'name="custom" customName="sync" {PHASES}', 'name="custom" customName="sync" phase="open"')
    if "<add>" in text:
        text = re.sub("<rem>.*</rem>", "", text)
    if "<create " in text:
        text = text.replace(f"<dn>{NUMBER}", f"<dn>1.{NUMBER}").replace("<number>64496", "<number>64500")
        text = text.replace(HOLDER, NEW_HOLDER).replace('"member"', '"admin"') if BRORG in text else text
    return text


def profile_commands(namespace):
    texts = [text for text in PROFILE_FRAMES[namespace]() if "<command>" in text]
    texts = [carried(namespace, text) for text in texts] if namespace in CARRIERS else texts
    return [etree.fromstring(text) for text in dict.fromkeys([*map(acceptable, texts), *texts])]


@pytest.mark.parametrize(
    ("namespace", "envelope"),
    [*((each, EPP) for each in PROFILE_FRAMES if each != LOGIN_SEC), (E164, EPP_2001), (ASN, "")],
    ids=lambda uri: uri.replace("urn:", "").replace("ietf:params:xml:ns:", "") or "bare",
)
def test_mutated_commands_of_each_profile(namespace, envelope):
    originals, profile = profile_commands(namespace), PROFILES[namespace]
    mutants = (frame for _, _, frame in Mutator(namespace, originals, [grammar()]))

    def codes(frames):
        texts = (etree.tostring(frame).replace(f'"{EPP}"'.encode(), f'"{envelope}"'.encode()) for frame in frames)
        return codes_for(texts, CASTS[profile], profile)

    assert codes(originals) & {1000, 1001}, "no frame gets through the rules, so its mutants would prove little"
    assert codes(islice(mutants, 0, None, STRIDE)) > {2001}


def test_mutated_login_security():
    """Each of these needs a session that is not logged in yet."""
    rig = Rig(
        {"version": 1, "registries": {"gtld": {"registrars": [{"id": "ClientX", "password": "a rather long secret"}]}}}
    )
    content = re.search("<extension>(.*)</extension>", next(PROFILE_FRAMES[LOGIN_SEC]()))[1]
    text = login("ClientX", "[LOGIN-SECURITY]", [DOMAIN], [LOGIN_SEC], "en", "[LOGIN-SECURITY]", content)
    mutants = Mutator(LOGIN_SEC, [etree.fromstring(text.encode())], [grammar()])
    codes = {rig.connect().send(etree.tostring(frame)).code for _, _, frame in islice(mutants, 0, None, STRIDE)}
    assert {1000, 2001, 2200} <= codes <= {1000, 2001, 2003, 2200}


@pytest.mark.parametrize("namespace", [E164, ASN])
def test_mutated_transfers_from_another_registrar(namespace):
    requests = [frame for frame in profile_commands(namespace) if frame.find(f"*/{{{EPP}}}transfer") is not None]
    mutants = Mutator(namespace, requests, [grammar()])
    frames = [*map(etree.tostring, requests), *(etree.tostring(f) for _, _, f in islice(mutants, 0, None, STRIDE))]
    assert codes_for(frames, CASTS[PROFILES[namespace]], PROFILES[namespace], "ClientY") & {1000, 1001}
