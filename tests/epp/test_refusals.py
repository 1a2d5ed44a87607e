"""Result codes with their standard texts (RFC 5730 §3), and what an <extValue> tells."""

import pytest

from simulator.epp import responses
from simulator.registry.hosts import Hosts
from tests.support import frames
from tests.support.frames import NAMESPACES, command, object_command

NS1 = "<host:name>ns1.example.net</host:name>"
NS3 = "<host:name>ns3.example.net</host:name>"
MAK21 = "<contact:id>mak21</contact:id>"
DOMAIN = "<domain:name>example.net</domain:name>"
RESTORE = '<rgp:update><rgp:restore op="request"/></rgp:update>'
SECRET = "s3cr3t"
LOGIN = frames.login("ClientX", SECRET, [NAMESPACES["domain"]])


def contact_info(auth_info):
    return object_command("contact:info", f"{MAK21}<contact:authInfo>{auth_info}</contact:authInfo>")


def transfer(op, content=MAK21):
    return object_command("contact:transfer", content, op=op)


TEXTS = {
    2000: "Unknown command",
    2001: "Command syntax error",
    2002: "Command use error",
    2003: "Required parameter missing",
    2005: "Parameter value syntax error",
    2100: "Unimplemented protocol version",
    2101: "Unimplemented command",
    2102: "Unimplemented option",
    2103: "Unimplemented extension",
    2106: "Object is not eligible for transfer",
    2201: "Authorization error",
    2202: "Invalid authorization information",
    2301: "Object not pending transfer",
    2302: "Object exists",
    2303: "Object does not exist",
    2305: "Object association prohibits operation",
    2306: "Parameter value policy error",
    2307: "Unimplemented object service",
}
REFUSALS = [
    ("ClientX", command("<purge/>"), 2000, "epp:purge"),
    ("ClientX", command(f"<check><host:info>{NS1}</host:info></check>"), 2001, "host:info"),
    ("ClientX", object_command("domain:update", DOMAIN, RESTORE * 2), 2001, "rgp:update"),
    ("ClientX", LOGIN, 2002, "epp:login"),
    ("ClientX", object_command("host:update", NS1), 2003, "host:update"),
    ("ClientX", object_command("host:info", "<host:name>a_b.example</host:name>"), 2005, "host:name"),
    ("ClientX", LOGIN.replace(">1.0<", ">1.1<"), 2100, "epp:version"),
    ("ClientX", object_command("host:transfer", NS1, op="request"), 2101, "host:transfer"),
    ("ClientX", object_command("host:renew", NS1), 2101, "host:renew"),
    ("ClientX", object_command("contact:renew", MAK21), 2101, "contact:renew"),
    ("ClientY", contact_info(f"<contact:ext><host:info>{NS1}</host:info></contact:ext>"), 2102, "contact:ext"),
    ("ClientX", object_command("host:info", NS1, '<fee xmlns="urn:example:fee"/>'), 2103, "*[local-name()='fee']"),
    ("ClientX", object_command("host:update", NS1, RESTORE), 2103, "rgp:update"),
    ("ClientX", command("<logout/>", RESTORE), 2103, "rgp:update"),
    ("ClientX", transfer("request"), 2106, "contact:id"),
    ("ClientY", object_command("contact:delete", MAK21), 2201, "contact:id"),
    ("ClientY", contact_info("<contact:pw>wrong</contact:pw>"), 2202, "contact:pw"),
    ("ClientX", transfer("approve"), 2301, "contact:id"),
    ("ClientX", object_command("host:create", NS1), 2302, "host:name"),
    ("ClientX", object_command("host:info", NS3), 2303, "host:name"),
    ("ClientX", object_command("host:delete", NS1), 2305, "host:name"),
    ("ClientX", object_command("host:create", f"{NS3}<host:addr>127.0.0.1</host:addr>"), 2306, "host:addr"),
    ("ClientX", command('<info><info xmlns="urn:example:obj"/></info>'), 2307, "*[local-name()='info']"),
]


@pytest.mark.parametrize(("sender", "frame", "code", "element"), REFUSALS, ids=[f"{r[2]} {r[3]}" for r in REFUSALS])
def test_a_refusal_has_the_standard_text_the_element_and_a_reason(rig, sender, frame, code, element):
    client = rig.client(sender)
    reply = client.send(frame).expect(code)
    assert reply.one("epp:result/epp:msg") == TEXTS[code]
    assert reply.find(f"epp:extValue/epp:value/{element}")
    assert reply.reason
    assert reply.one("epp:clTRID") == "ABC-12345"
    assert not client.closed


@pytest.mark.parametrize(
    ("faulty", "code"),
    [
        ("<host:addr>192.0.2.300</host:addr>", 2005),
        ('<host:addr ip="v5">192.0.2.300</host:addr>', 2001),
        (f'<addr xmlns="{NAMESPACES["host"]}" ip="v5">192.0.2.300</addr>', 2001),
        (f'<h:addr xmlns:h="{NAMESPACES["host"]}" ip="v5">192.0.2.300</h:addr>', 2001),
    ],
)
def test_the_faulty_one_of_several_like_elements_is_quoted(rig, faulty, code):
    addresses = f"<host:addr>192.0.2.3</host:addr>{faulty}<host:addr>192.0.2.4</host:addr>"
    assert rig.client().run("host:create", NS3 + addresses).expect(code).one("epp:value/host:addr") == "192.0.2.300"


PASSWORD_FAULTS = {
    "wrong": LOGIN,
    "too long": LOGIN.replace(SECRET, SECRET * 3),
    "new and too long": LOGIN.replace("</pw>", f"</pw><newPW>{SECRET * 3}</newPW>"),
    "twice": LOGIN.replace("</pw>", f"</pw><pw>{SECRET}</pw>"),
    "misspelt": LOGIN.replace("pw>", "password>"),
    "new and misspelt": LOGIN.replace("</pw>", f"</pw><newPw>{SECRET}</newPw>"),
    "open CDATA": LOGIN.replace(SECRET, f"<![CDATA[{SECRET}"),
    "bad comment": LOGIN.replace("<pw>", f"<!-- {SECRET} -- old --><pw>"),
    "unescaped": LOGIN.replace(SECRET, f"a&{SECRET};"),
    "wrong authInfo": contact_info(f"<contact:pw>{SECRET}</contact:pw>"),
    "bare authInfo": contact_info(SECRET),
    "bad roid": contact_info(f'<contact:pw roid="?">{SECRET}</contact:pw>'),
    "unknown authInfo": contact_info(f"<contact:key>{SECRET}</contact:key>"),
}


@pytest.mark.parametrize("fault", PASSWORD_FAULTS)
def test_a_password_is_never_quoted(rig, fault):
    frame = PASSWORD_FAULTS[fault]
    reply = (rig.connect() if "<login>" in frame else rig.client("ClientY")).send(frame)
    assert reply.code in (2001, 2200, 2202)
    assert SECRET.encode() not in reply.frame


@pytest.mark.parametrize(("owner", "name"), [(Hosts, "get"), (responses, "local_name")], ids=["rule", "reply"])
def test_an_internal_error_gives_2400_and_a_logged_traceback(rig, monkeypatch, caplog, owner, name):
    client = rig.client()
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, lambda *_: 1 / 0)
        reply = client.run("host:info", NS3).expect(2400)
    assert (reply.one("epp:msg"), reply.one("epp:clTRID")) == ("Command failed", "ABC-12345")
    assert "Traceback" in caplog.text
    assert "ZeroDivisionError" in caplog.text
    assert reply.one("epp:svTRID") in caplog.text
    caplog.clear()
    client.run("host:info", NS1).expect(1000)
