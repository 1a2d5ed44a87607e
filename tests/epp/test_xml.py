"""Every spelling that XML allows is understood, and what it forbids gets 2001 (RFC 5730 §2)."""

import codecs

import pytest

from tests.support import frames
from tests.support.frames import HELLO, NAMESPACES

EPP, HOST = NAMESPACES["epp"], NAMESPACES["host"]
NAME = "ns1.example.net"
INFO = f"""<epp xmlns="{EPP}">
<command>
<info><h:info xmlns:h="{HOST}">
<h:name>{NAME}</h:name>
</h:info></info>
<clTRID>ação-1</clTRID>
</command>
</epp>"""
LOCATION = f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{EPP} absent.xsd"'


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>{INFO}'


SPELLINGS = {
    "no declaration": INFO,
    "UTF-8 with a BOM": codecs.BOM_UTF8 + declared("UTF-8").encode(),
    "UTF-16LE": codecs.BOM_UTF16_LE + declared("UTF-16").encode("utf-16-le"),
    "UTF-16BE": codecs.BOM_UTF16_BE + declared("UTF-16").encode("utf-16-be"),
    "UTF-16 undeclared": INFO.encode("utf-16"),
    "UTF-16BE without a BOM": declared("UTF-16BE").encode("utf-16-be"),
    "Latin-1": declared("ISO-8859-1").encode("latin-1"),
    "CRLF": INFO.replace("\n", "\r\n") + "\r\n",
    "misleading prefix": INFO.replace("h:", "domain:").replace(":h=", ":domain="),
    "prefixed envelope": f'<e:epp xmlns:e="{EPP}"><e:command><e:info><info xmlns="{HOST}"><name>{NAME}</name></info>'
    "</e:info><e:clTRID>ação-1</e:clTRID></e:command></e:epp>",
    "padded token": INFO.replace(NAME, f"\n\t  {NAME}\n  "),
    "CDATA": INFO.replace(NAME, "ns1.<![CDATA[example]]>.net"),
    "character reference": INFO.replace(NAME, "&#110;s1&#x2e;example.net"),
    "comments": INFO.replace("\n", "<!-- note -->").replace(NAME, "ns1.<!-- note -->example.net"),
    "instructions": INFO.replace("\n", "<?note?>").replace(NAME, "ns1.<?note?>example.net"),
    "schema location": INFO.replace("<epp ", f"<epp {LOCATION} ").replace("<h:info ", f"<h:info {LOCATION} "),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spelling_makes_no_difference(rig, spelling):
    reply = rig.client().send(SPELLINGS[spelling]).expect(1000)
    assert (reply.one("host:name"), reply.one("epp:clTRID")) == (NAME, "ação-1")


FAULTS = {
    "not XML": ("hello", 1, "<"),
    "blank": (" ", 1, ""),
    "cut short": (INFO.removesuffix("</epp>"), 8, "epp"),
    "mismatched tag": (INFO.replace("</h:name>", "</h:nome>"), 4, "mismatch"),
    "bare ampersand": (INFO.replace(NAME, "a & b"), 4, "Entity"),
    "HTML entity": (INFO.replace(NAME, "&nbsp;"), 4, "Entity"),
    "control character": (INFO.replace(NAME, "\x01"), 4, "Char"),
    "wrong encoding": (INFO.encode("latin-1"), 6, "ncoding"),
    "unknown encoding": (declared("klingon"), 1, "ncoding"),
    "late declaration": ("\n" + declared("UTF-8"), 2, "declaration"),
    "two documents": (INFO + INFO, 8, "Extra content"),
    "trailing NUL": (INFO + "\0", 8, "Extra content"),
    "deep nesting": ("<a>" * 5000, 1, "depth"),
    "unbound prefix": (INFO.replace("h:name", "q:name"), 4, "prefix q"),
    "unbound prefix, then a warning": (INFO.replace("<h:name>", '<q:x/><h:name xml:space="odd">'), 4, "prefix q"),
    "bad namespace, then a warning": (INFO.replace("<h:name>", '<x xmlns="a b"/><h:name xml:space="odd">'), 4, "URI"),
    "unknown element": (INFO.replace("h:name", "h:nome"), 4, "host:name"),
    "long unknown element": (INFO.replace("h:name", "h:x" + "é" * 400), 4, "Element"),
    "element in no namespace": (INFO.replace("<h:name>", '<name xmlns=""/><h:name>'), 4, "not expected"),
    "unknown attribute": (INFO.replace("<h:name>", '<h:name hosts="all">'), 4, "hosts"),
    "bad xml:id": (INFO.replace("<h:name>", '<h:name xml:id="1 2">'), 4, "id"),
    "empty value": (INFO.replace(NAME, ""), 4, "minLength"),
    "missing element": (INFO.replace(f"<h:name>{NAME}</h:name>", ""), 3, "Missing"),
    "stray text": (INFO.replace("<command>", "<command>text"), 2, "Character content"),
    "empty envelope": (f'<epp xmlns="{EPP}"/>', 1, "Missing"),
    "empty command": (f'<epp xmlns="{EPP}"><command/></epp>', 1, "Missing"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_bad_xml_gets_its_line_and_cause_and_the_session_goes_on(rig, fault):
    frame, line, cause = FAULTS[fault]
    client = rig.client()
    reason = client.send(frame).expect(2001).reason
    assert reason.startswith(f"line {line}: ")
    assert cause in reason
    client.send(INFO).expect(1000)


def test_an_invalid_command_keeps_its_transaction_id(rig):
    assert rig.client().send(FAULTS["unknown element"][0]).one("epp:clTRID") == "ação-1"


@pytest.mark.parametrize(
    "frame",
    [
        "<epp><hello/></epp>",
        HELLO.replace("ietf:params", "iana"),
        f'<hello xmlns="{EPP}"/>',
        f'<info xmlns="{HOST}"><name>{NAME}</name></info>',
    ],
)
def test_the_root_must_be_the_envelope(rig, frame):
    assert EPP in rig.client().send(frame).expect(2001).reason


def test_a_server_frame_is_no_command(rig):
    client = rig.client()
    client.send(client.greeting.frame).expect(2001)
    client.send(client.poll().frame).expect(2001)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("rest", ["", " []", ' SYSTEM "absent.dtd"', ' [<!ENTITY unused "text">]'])
def test_a_dtd_is_refused(rig, rest, encoding):
    assert "DTD" in rig.connect().send(f"<!DOCTYPE epp{rest}>{HELLO}".encode(encoding)).expect(2001).reason


def test_an_external_entity_is_not_read(rig, tmp_path):
    file = tmp_path / "entity.txt"
    file.write_text("from-the-file")
    frame = f'<!DOCTYPE epp [<!ENTITY e SYSTEM "{file.as_uri()}">]>' + INFO.replace("ação-1", "&e;")
    assert b"from-the-file" not in rig.client().send(frame).expect(2001).frame


def test_markup_in_a_value_comes_back_as_text(rig):
    reply = rig.client().send(frames.object_command("contact:info", '<contact:id>&lt;a&gt;{0}&amp;"</contact:id>'))
    assert reply.expect(2303).one("epp:value/contact:id") == '<a>{0}&"'
    assert '<a>{0}&"' in reply.reason
