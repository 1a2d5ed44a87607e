"""An operator's own URIs for our mappings, and commands that hold more or less than the IETF's."""

import json
import random
import re
from copy import deepcopy

import pytest
from lxml import etree

from simulator.documents.problems import InputError
from simulator.epp.session import Session
from simulator.recordings.privacy.masking import MaskedFrame
from simulator.scenario.snapshots import snapshot
from tests.epp.own.wire import AUTH, CONTACT, DOMAIN, EPP, HOST, Wire, loaded
from tests.support.frames import NAMESPACES, command
from tests.support.needs import reference_dir
from tests.support.rig import Rig

E, D, C, H, S = (f"http://nic.example/{name}-2.1" for name in ("epp", "domain", "contact", "host", "secDNS"))
THEIRS = {E: "epp-1.0", D: "domain-1.0", C: "contact-1.0", H: "host-1.0", S: "secDNS-1.1"}
PERSON = (
    '<postalInfo type="int"><name>A</name><org>O</org><addr><street>S</street><city>C</city><cc>US</cc></addr>'
    f'</postalInfo><voice x="1">+1.5</voice><email>a@b.example</email>{AUTH}<disclose flag="0"><voice/></disclose>'
)
ROUNDS = 40
DS = f"<dsData><keyTag>1</keyTag><alg>13</alg><digestType>2</digestType><digest>{'AB' * 32}</digest></dsData>"


def renamed(namespaces=THEIRS, **keys):
    return Rig({"version": 1, "registries": {"gtld": {"namespaces": namespaces, **keys}}})


def test_commands_and_replies_are_in_their_namespaces_alone():
    wire = Wire(rig := renamed())
    assert (wire.envelope, wire.objects, wire.login) == (E, [D, H, C], 1000)
    assert wire.run(D, "create", f"<name>a.com</name>{AUTH}", f'<create xmlns="{S}">{DS}</create>') == 1000
    assert wire.entry.command == "domain:create"
    assert wire.run(D, "info", "<name>a.com</name>") == 1000
    assert {etree.QName(each).namespace for each in wire.reply.iter()} == {E, D, S, NAMESPACES["rgp"]}
    assert wire.run(D, "info", "<name>b.com</name>") == 2303
    assert wire.reply.findtext(f".//{{{E}}}value/{{{D}}}name") == "b.com"
    assert any("validated only as far" in each and D in each for each in rig.simulation.world.notices)


def test_the_ietfs_uris_are_unknown_there():
    wire = Wire(rig := renamed())
    assert wire.run(DOMAIN, "check", "<name>a.com</name>") == 2307
    assert wire.send(command('<poll op="req"/>')) == 2001
    assert E in wire.text("reason")
    assert Wire(rig, objects=[DOMAIN]).login == 2307


def test_each_of_several_uris_is_answered_in_kind():
    wire = Wire(renamed({D: "domain-1.0", DOMAIN: "domain-1.0"}))
    for uri in (D, DOMAIN):
        assert uri in wire.objects
        assert wire.run(uri, "check", "<name>a.com</name>") == 1000
        assert wire.reply.find(f".//{{{uri}}}chkData") is not None


def test_text_that_looks_like_a_declaration_stays_text():
    wire, name = Wire(renamed()), f'a xmlns="{CONTACT}" xmlns="{C}" b'
    assert wire.run(C, "create", "<id>abc</id>" + PERSON.replace(">A<", f">{name}<")) == 1000
    wire.run(C, "info", "<id>abc</id>")
    assert wire.text("name") == name


@pytest.mark.parametrize(
    ("content", "shown", "note"),
    [
        ("", {}, None),
        ("<authInfo>2fooBAR</authInfo>", {"pw": "2fooBAR"}, None),
        (f'{AUTH}<period unit="y">2</period>', {"exDate": "2028-01-05T12:00:00.0Z"}, None),
        (f'<period unit="d">730</period>{AUTH}', {"exDate": "2028-01-05T12:00:00.0Z"}, 'unit="d" of domain:period'),
        (f"<period>2</period>{AUTH}", {"exDate": "2028-01-05T12:00:00.0Z"}, None),
        (f"<nsset>N</nsset>{AUTH}", {}, "domain:nsset in domain:create is not simulated"),
        (f'<contact type="zone">{"c" * 30}</contact>{AUTH}', {"contact": "c" * 30}, 'type="zone" of domain:contact'),
    ],
)
def test_what_only_the_ietf_forbids_is_carried_out_and_kept_or_noted(content, shown, note):
    wire = Wire(renamed(policy={"checks": {"period_not_in_years": False}}))
    assert wire.run(C, "create", f"<id>{'c' * 30}</id>" + PERSON.replace(' type="int"', "")) == 1000
    assert wire.run(D, "create", f"<name>a.com</name>{content}") == 1000
    assert [each[: len(note or "")] for each in wire.entry.notes] == ([note] if note else [])
    wire.run(D, "info", "<name>a.com</name>")
    assert {name: wire.text(name) for name in shown} == shown


def spoiled(body, chance):
    element = chance.choice(list(body.iter())[1:] or [etree.SubElement(body, "empty")])
    way, parent = chance.randrange(7), element.getparent()
    if way < 2:
        parent.remove(element)
    elif way == 2:
        parent.insert(0, deepcopy(element))
    elif way == 3:
        element.text = chance.choice(["", "x" * 300, "0", "-1", "9" * 30, "2027-13-45", "é ü"])
    elif way == 4:
        element.attrib.clear()
    elif way == 5:
        element.attrib.update(dict.fromkeys(element.attrib or ["more"], "other"))
    else:
        element[:] = [element.makeelement(element.tag + "More")]


def test_no_loosened_command_fails_inside():
    servers = "<ns><hostObj>ns.x.invalid</hostObj></ns>"
    glue = '<ns><hostAttr><hostName>ns.a.com</hostName><hostAddr ip="v4">192.0.2.1</hostAddr></hostAttr></ns>'
    people, period = '<registrant>abc</registrant><contact type="tech">abc</contact>', '<period unit="y">1</period>'
    status = '<status s="clientDeleteProhibited" lang="en">x</status>'
    commands = [
        (C, "create", f"<id>abc</id>{PERSON}", ""),
        (H, "create", "<name>ns.x.invalid</name>", ""),
        (D, "create", f"<name>a.com</name>{period}{servers}{people}{AUTH}", f'<create xmlns="{S}">{DS}</create>'),
        (D, "create", f"<name>b.com</name>{glue}{AUTH}", ""),
        (H, "update", f"<name>ns.x.invalid</name><add>{status}</add><chg><name>ns.y.invalid</name></chg>", ""),
        (H, "create", '<name>ns.a.com</name><addr ip="v4">192.0.2.1</addr>', ""),
        (C, "update", f"<id>abc</id><add>{status}</add><chg>{PERSON}</chg>", ""),
        (D, "update", f"<name>a.com</name><add>{status}</add><rem>{servers}</rem><chg>{AUTH}</chg>", ""),
        (D, "update", "<name>a.com</name>", f'<update xmlns="{S}"><rem>{DS}</rem></update>'),
        (D, "renew", f"<name>a.com</name><curExpDate>2027-01-05</curExpDate>{period}", ""),
        (D, "transfer", f"<name>a.com</name>{period}{AUTH}", ""),
        (D, "check", "<name>a.com</name><name>c.com</name>", ""),
        (D, "info", f'<name hosts="all">a.com</name>{AUTH}', ""),
        (C, "info", f"<id>abc</id>{AUTH}", ""),
    ]
    chance, rig, codes = random.Random(1), renamed(), set()
    for _ in range(ROUNDS):
        rig.do("reset")
        wire = Wire(rig)
        for uri, verb, content, extension in commands:
            op = ' op="request"' if verb == "transfer" else ""
            frame = command(f'<{verb}{op}><{verb} xmlns="{uri}">{content}</{verb}></{verb}>', extension)
            root = etree.fromstring(frame.replace(EPP, E).encode())
            for _ in range(chance.randint(1, 3)):
                spoiled(root, chance)
            code = wire.send(text := etree.tostring(root, encoding="unicode"))
            assert code != 2400, text
            codes.add(code)
            if code >= 2000:
                wire.send(frame.replace(EPP, E))
        for kind in ("domain", "contact", "host"):
            for key in rig.simulation.world.registries["gtld"].stores[kind].objects:
                rig.show(f"{kind}s", key)
        Rig().do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    assert {1000, 2001} <= codes


def test_send_command_fits_a_frame_to_their_namespaces():
    frame = command(f'<check><check xmlns="{DOMAIN}"><name>a.com</name></check></check>')
    rig = renamed()
    assert rig.do("send_command", frame=frame)["result"] == 2001
    assert rig.do("send_command", frame=frame, fit=True)["result"] == 1000
    assert rig.do("send_command", frame=frame.replace(EPP, E).replace(DOMAIN, D))["result"] == 1000


@pytest.mark.parametrize(
    ("given", "error"), [({D: "domian-1.0"}, "did you mean 'domain-1.0'"), ({"host-1.0": HOST}, "is not a URI")]
)
def test_a_wrong_renaming_is_explained(given, error, tmp_path):
    with pytest.raises(InputError, match=f"s.yaml:3: .*{error}"):
        loaded(tmp_path, namespaces=given)


@pytest.mark.parametrize("with_schemas", [False, True])
def test_every_recorded_command_of_a_renamed_registry_is_read(with_schemas, tmp_path):
    log = reference_dir() / "logs/ee.jsonl"
    keys = {"schemas": str(reference_dir() / "operators/ee/schemas")} if with_schemas else {}
    policy = {"ignored_services": ["https://epp.tld.ee/schema/eis-1.0.xsd"]}
    session = Session(loaded(tmp_path, greeting=str(log), policy=policy, **keys).simulation.world.registries["gtld"])
    requests = [each for line in log.read_text().splitlines() if (each := json.loads(line)["request"])]
    commands = [session.read(each.encode()) for each in requests]
    assert len(commands) > 300
    assert [each.problem for each in commands if each.problem] == []
    assert all(re.fullmatch(r"(domain|contact):\w+|log(in|out)|poll|hello", each.name) for each in commands)


@pytest.mark.parametrize("effect", ["wrong_cltrid", "restyle"])
def test_a_fault_keeps_to_their_namespaces(effect):
    wire = Wire(rig := renamed())
    rig.do("add_fault", effect=effect, when="domain:check")
    assert wire.run(D, "check", "<name>a.com</name>") == 1000
    assert wire.entry.fault == effect
    assert {etree.QName(each).namespace for each in wire.reply.iter()} == {E, D}


def test_the_journal_masks_a_password_in_any_of_their_forms():
    wire = Wire(renamed())
    for auth_info in ("<pw>Secret-123</pw>", "Secret-123"):
        wire.run(D, "create", f"<name>a.com</name><authInfo>{auth_info}</authInfo>")
        assert "Secret-123" not in MaskedFrame(wire.entry.request).text


@pytest.mark.parametrize("prefix", ["domain", "theirs"])
def test_a_patch_finds_their_elements_by_either_prefix(prefix):
    wire = Wire(rig := renamed(prefixes={"theirs": D}))
    rig.do("add_fault", effect="patch", when="domain:check", set={f"//{prefix}:name": "b.com"})
    assert wire.run(D, "check", "<name>a.com</name>") == 1000
    assert wire.reply.findtext(f".//{{{D}}}name") == "b.com"
