import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.recordings.privacy.masking import MASK, MaskedFrame
from tests.support import frames
from tests.support.domains import auth, element
from tests.support.rig import Rig
from tests.support.watching import Visitor, entries, report

SECRET = "Zq7xK9wv"
DOMAIN = frames.NAMESPACES["domain"]
LOGIN = frames.login("ClientX", "@", [DOMAIN])
CREATE = frames.object_command("domain:create", element("name", "shop.example") + auth("@"))
MEBIBYTE = 1 << 20


def all_that_is_shown(frame):
    rig = Rig({"version": 1, "expect": [{"command": "poll"}]})
    Visitor(rig, None if "login" in str(frame) else "ClientX").say(frame)
    return json.dumps([entries(rig), entries(rig, frames=False), report(rig)], ensure_ascii=False)


@pytest.mark.parametrize("tag", ["loginSec:loginSec", "allocationToken:info"])
def test_a_secret_straight_inside_its_extension_is_neither_shown_nor_echoed(tag):
    rig = Rig()
    reply = rig.client().run("domain:info", element("name", "shop.example"), f"<{tag}>\n {SECRET}</{tag}>")
    assert SECRET not in str(reply.expect(2001)) + json.dumps(entries(rig))


@pytest.mark.parametrize("frame", [LOGIN, CREATE], ids=["login", "create"])
@pytest.mark.parametrize(
    "spelling",
    [
        "@",
        "@@@",
        "\n  @\n",
        "<![CDATA[@]]>",
        "<![CDATA[</pw></domain:pw></domain:authInfo>@]]>",
        "<![CDATA[@",
        "<!-- </pw></domain:authInfo> -->@",
        "<?x </pw></domain:authInfo> ?>@",
        "<!--@",
        "<!--@--@-->",
        "a&@",
        "a&@;",
        "a&amp;@@@",
        "a<@",
        "a<@>",
        "<@/>",
        "<@:@/>",
        "a</@>",
        "a<b @>",
        "a]]>@",
        "a\x01@",
        "a</pw>@",
        "<pw>a</pw>@",
        "@ " * 300,
    ],
)
def test_a_password_is_shown_nowhere_however_it_is_spelled(frame, spelling):
    shown = all_that_is_shown(frame.replace("@", spelling.replace("@", SECRET)))
    assert MASK in shown
    assert SECRET[:4] not in shown


@pytest.mark.parametrize(
    "written",
    [
        "<newPW>@</newPW>",
        "<PW>@</PW>",
        "<password>@</password>",
        "<x·y:pw xmlns:x·y='urn:x'>@</x·y:pw>",
        f"<{'p' * 300}:pw>@</{'p' * 300}:pw>",
        "<a:b:pw>@</a:b:pw>",
        '<pw roid="a/>">@</pw>',
        '<pw value="@"/>',
        "<a pw='@'/>",
        "< pw >@</ pw>",
        "<pw @</pw>",
        "<pw@</pw>",
        "pw>@</pw>",
        "<pw>@<pw>",
        "<pw>@",
        "<!-- <pw>@</pw> -->",
        "<![CDATA[<pw>@</pw>]]>",
        "&lt;domain:pw&gt;@&lt;/domain:pw&gt;",
        "<authInfo><ext><k:key xmlns:k='urn:k' v='@'>@</k:key></ext></authInfo>",
        "<authInfo><authInfo>a</authInfo>@</authInfo>",
        "<pw/>" * 6000 + "<pw>@</pw>",
    ],
    ids=lambda written: written[:40],
)
def test_nor_whatever_is_around_it(written):
    assert SECRET not in all_that_is_shown(LOGIN.replace("<pw>@</pw>", written.replace("@", SECRET)))


def test_nor_in_an_entity():
    frame = LOGIN.replace("\n", f'<!DOCTYPE epp [<!ENTITY p "a>{SECRET}">]>').replace("@", "&p;")
    assert SECRET not in all_that_is_shown(frame)


@pytest.mark.parametrize("password", ["z", "~!", "$%^&amp;*", "~!@#$%^*()_+~!@#$%^*"])
def test_nor_where_the_schema_refuses_its_length(password):
    rig = Rig()
    Visitor(rig, None).say(LOGIN.replace("@", password))
    entry = entries(rig)[-1]
    assert (entry["result"], "pw" in entry["reason"]) == (2001, True)
    assert f"'{password[:2]}" not in entry["reason"] + entry["response"]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp037"]
)
def test_a_frame_in_any_encoding_is_readable_and_masked(encoding):
    text = MaskedFrame(LOGIN.replace("@", SECRET).encode(encoding)).text
    assert text.removeprefix("\ufeff") == LOGIN.replace("@", MASK)


@pytest.mark.parametrize(
    ("encoding", "content"), [("ISO-8859-1", b"\xe7<pw>a</pw>"), ("UTF-7", b"+AOcAPA-pw+AD4-a+ADw-/pw>")]
)
def test_the_declared_encoding_counts(encoding, content):
    declaration = f'<?xml version="1.0" encoding="{encoding}"?>'
    assert MaskedFrame(declaration.encode() + content).text == f"{declaration}ç<pw>{MASK}</pw>"


@pytest.mark.parametrize(
    "frame",
    [
        '<d:authInfo>\n  <d:pw roid="C1-SIM">@</d:pw>\n</d:authInfo><clTRID>ABC</clTRID>',
        '<e164:authInfo type="pw">@</e164:authInfo><a>b</a>',
        "<authInfo><null/></authInfo><pw/><pw></pw><a>b</a>",
        '<auth:name xmlns:auth="urn:x">password.example</auth:name>',
    ],
)
def test_all_else_stays_as_it_was_sent(frame):
    assert MaskedFrame(frame.replace("@", SECRET).encode()).text == frame.replace("@", MASK)


def test_the_mask_does_not_give_away_a_password_that_is_a_word_of_the_reason():
    rig = Rig()
    reply = rig.connect().login(password="password").expect(2200)
    assert (entries(rig)[-1]["reason"], entries(rig)[-1]["response"]) == (reply.reason, reply.frame.decode())


@pytest.mark.parametrize("styles", [["prefixes", "cdata"], ["utf16", "default_namespaces"]])
def test_replies_are_masked_too(styles):
    rig = Rig()
    rig.do("add_fault", effect="restyle", styles=styles)
    Visitor(rig).domain("create", content=auth(SECRET)).domain("info")
    assert MASK in entries(rig)[-1]["response"]
    assert SECRET not in json.dumps(entries(rig))


@pytest.mark.parametrize("verb", ["create", "info"])
def test_a_numbers_auth_info(verb):
    rig = Rig(registry="enum")
    content = f'<e164:dn>1.4.4.e164.arpa</e164:dn><e164:authInfo type="pw">{SECRET}</e164:authInfo>'
    Visitor(rig).say(frames.object_command(f"e164:{verb}", content))
    assert f'<e164:authInfo type="pw">{MASK}<' in entries(rig)[-1]["request"]
    assert SECRET not in json.dumps(entries(rig))


def test_a_wrong_auth_info_is_not_quoted_by_its_refusal(rig):
    Visitor(rig, "ClientY").domain("transfer", "example.net", auth(SECRET), op="request")
    assert entries(rig)[-1]["result"] == 2202
    assert SECRET not in json.dumps(entries(rig))


def test_a_reply_cut_off_inside_a_password():
    assert MaskedFrame(f"<authInfo><pw>{SECRET[:5]}".encode()).text == f"<authInfo><pw>{MASK}"


@pytest.mark.parametrize("start", ["", "<pw>", "<pw "])
@pytest.mark.parametrize("piece", ["<", "pw", "<a:", " ", "<pw ", "</pw>", "<!--", "&lt;", " pw='", 'a="" ', "a:"])
def test_no_frame_takes_quadratic_time(start, piece):
    """At this size that would be hours."""
    frame = f"{start}{piece * (MEBIBYTE // len(piece))}<pw>{SECRET}</pw>"
    assert SECRET not in MaskedFrame(frame.encode()).text


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(["<", ">", "/", "pw", "</pw>", "<pw/>", "<a>", " ", "'", '"', "=", "&lt;", "a:"])))
def test_nothing_before_a_password_uncovers_it(pieces):
    assert SECRET not in MaskedFrame(f"{''.join(pieces)}<pw>{SECRET}</pw>".encode()).text
