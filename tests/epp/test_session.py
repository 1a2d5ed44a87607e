"""Greeting, login, logout and transaction ids (RFC 5730 §2.4 to §2.9.1)."""

import pytest

from tests.support import frames
from tests.support.frames import HELLO, NAMESPACES
from tests.support.rig import Rig

DOMAIN, HOST, CONTACT, RGP = (NAMESPACES[name] for name in ("domain", "host", "contact", "rgp"))
LOGOUT = frames.command("<logout/>")
CHECK = frames.object_command("host:check", "<host:name>ns1.example.net</host:name>")
LOGIN = frames.login("ClientX", "foo-BAR2", [DOMAIN])


def test_the_greeting_lists_what_is_served(rig):
    greeting = rig.connect().greeting
    assert greeting.one("epp:svDate") == "2026-01-05T12:00:00.0Z"
    assert greeting.all("epp:version") == ["1.0"]
    assert greeting.all("epp:lang") == ["en"]
    assert set(greeting.all("epp:objURI")) == {DOMAIN, HOST, CONTACT}
    assert set(greeting.all("epp:extURI")) >= {NAMESPACES[name] for name in ("secDNS", "rgp", "changePoll")}


def test_the_greeting_follows_policy():
    policy = {"server_id": "R&D <registry>", "languages": ["en", "fr"], "name_server_form": "hostAttr"}
    client = Rig({"version": 1, "registries": {"gtld": {"profile": "gtld", "policy": policy}}}).client()
    assert client.greeting.one("epp:svID") == "R&D <registry>"
    assert client.greeting.all("epp:lang") == ["en", "fr"]
    assert HOST not in client.greeting.all("epp:objURI")
    client.send(CHECK).expect(2307)


def test_hello_gets_a_fresh_greeting_before_and_after_login(rig):
    client = rig.connect()
    assert client.send(HELLO).frame == client.greeting.frame
    client.login().expect(1000)
    rig.advance("1d")
    assert client.send(HELLO).one("epp:svDate") == "2026-01-06T12:00:00.0Z"
    client.send(CHECK).expect(1000)


@pytest.mark.parametrize("frame", [CHECK, LOGOUT, frames.command('<poll op="req"/>')], ids=["check", "logout", "poll"])
def test_commands_need_a_login(rig, frame):
    client = rig.connect()
    client.send(frame).expect(2002)
    client.login().expect(1000)


def test_login_answers_without_data(rig):
    reply = rig.connect().login().expect(1000)
    assert reply.one("epp:msg") == "Command completed successfully"
    assert not reply.find("epp:resData")


def test_a_second_login_leaves_the_first_in_force(rig):
    client = rig.client()
    client.login("ClientY").expect(2002)
    client.run("contact:info", "<contact:id>sh8013</contact:id>").expect(1000)


@pytest.mark.parametrize(
    ("old", "new", "code", "element"),
    [
        ("ClientX", "Nobody", 2200, "clID"),
        ("ClientX", "clientx", 2200, "clID"),
        ("foo-BAR2", "foo-bar2", 2200, "pw"),
        ("foo-BAR2", "bar-FOO2", 2200, "pw"),
        ("foo-BAR2", "short", 2001, "pw"),
        (">1.0<", ">2.0<", 2100, "version"),
        (">en<", ">fr<", 2102, "lang"),
        (DOMAIN, "urn:example:obj", 2307, "objURI"),
        (DOMAIN, RGP, 2307, "objURI"),
        ("</svcs>", "<svcExtension><extURI>urn:example:ext</extURI></svcExtension></svcs>", 2103, "extURI"),
        ("</svcs>", f"<svcExtension><extURI>{HOST}</extURI></svcExtension></svcs>", 2103, "extURI"),
    ],
)
def test_a_refused_login_opens_no_session_and_keeps_the_password(rig, old, new, code, element):
    client = rig.connect()
    frame = frames.login("ClientX", "foo-BAR2", [DOMAIN], new_password="new-PASS3")
    assert client.send(frame.replace(old, new)).expect(code).find(f"epp:value/epp:{element}")
    client.send(CHECK).expect(2002)
    client.send(LOGIN).expect(1000)


@pytest.mark.parametrize("language", ["en", "EN", "fr", "pt-br"])
def test_any_offered_language_may_be_chosen(language):
    reply = Rig(policy={"languages": ["en", "fr", "pt-BR"]}).connect().login(language=language)
    assert reply.code == 1000


def test_an_untranslated_text_is_not_labelled_as_translated():
    reply = Rig(policy={"languages": ["en", "fr"]}).connect().login(language="fr")
    assert (reply.one("epp:msg"), reply.one("epp:msg/@lang")) == ("Command completed successfully", None)


def test_a_session_is_held_to_its_selection(rig):
    client = rig.client(objects=[DOMAIN], extensions=[])
    assert HOST in client.send(CHECK).expect(2307).reason
    restore = '<rgp:update><rgp:restore op="request"/></rgp:update>'
    assert RGP in client.run("domain:update", "<domain:name>example.net</domain:name>", restore).expect(2103).reason
    client.run("domain:check", "<domain:name>example.net</domain:name>").expect(1000)


def test_a_new_password_holds_for_later_sessions(rig):
    first = rig.client(new_password="new-PASS3")
    rig.connect().login().expect(2200)
    rig.connect().login(password="new-PASS3").expect(1000)
    first.send(CHECK).expect(1000)


@pytest.mark.parametrize(
    ("policy", "codes"), [({}, [2200, 2200, 2501]), ({"max_login_failures": 1}, [2501])], ids=["default", "one"]
)
def test_repeated_failures_close_the_connection(policy, codes):
    rig = Rig(policy=policy)
    client = rig.connect()
    assert [client.login(password="not-the-one").code for _ in codes] == codes
    assert client.closed
    rig.connect().login().expect(1000)


@pytest.mark.parametrize(("policy", "limit"), [({}, 50), ({"max_sessions": 2}, 2)])
def test_sessions_are_limited_per_registrar(policy, limit):
    rig = Rig(policy=policy)
    sessions = [rig.client() for _ in range(limit)]
    extra = rig.connect()
    reply = extra.login(new_password="new-PASS3").expect(2502)
    assert reply.one("epp:msg") == "Session limit exceeded; server closing connection"
    assert extra.closed
    rig.connect().login("ClientY").expect(1000)

    sessions[0].send(LOGOUT).expect(1500)
    sessions[1].channel.closed()
    assert [rig.connect().login().code for _ in range(3)] == [1000, 1000, 2502]


@pytest.mark.parametrize(("presented", "code"), [("ab" * 32, 1000), ("cd" * 32, 2200), (None, 2200)])
def test_a_certificate_on_file_must_be_presented(presented, code):
    registrars = [{"id": "ClientX", "certificate": ":".join(["AB"] * 32)}, {"id": "ClientY"}]
    rig = Rig({"version": 1, "registries": {"gtld": {"profile": "gtld", "registrars": registrars}}})
    rig.connect(certificate=presented).login().expect(code)
    rig.connect(certificate=presented).login("ClientY").expect(1000)
    rig.connect(certificate=presented).login(password="not-the-one").expect(2200)


def test_logout_ends_the_session(rig):
    client = rig.client()
    assert client.send(LOGOUT).expect(1500).one("epp:msg") == "Command completed successfully; ending session"
    assert client.closed


@pytest.mark.parametrize(
    ("sent", "code", "echoed"),
    [
        (None, 1300, None),
        ("abc", 1300, "abc"),
        ("é" * 64, 1300, "é" * 64),
        ("\n  a  b\t", 1300, "a b"),
        ("&lt;a&amp;{b}&gt;", 1300, "<a&{b}>"),
        ("ab", 2001, None),
        ("x" * 65, 2001, None),
    ],
)
def test_a_valid_client_transaction_id_comes_back(rig, sent, code, echoed):
    reply = rig.client().send(frames.command('<poll op="req"/>', trid=sent)).expect(code)
    assert reply.one("epp:trID/epp:clTRID") == echoed


def test_server_transaction_ids_are_unique_across_sessions_and_refusals(rig):
    clients = [rig.client(), rig.client("ClientY"), rig.connect()]
    ids = {client.send(frame).one("epp:svTRID") for client in clients for frame in (CHECK, CHECK, "junk")}
    assert len(ids) == 9


def test_the_same_commands_give_the_same_bytes():
    def transcript(rig):
        client, other = rig.client(), rig.client("ClientY")
        name = "<host:name>ns.hosting.invalid</host:name>"
        proof = "<contact:id>mak21</contact:id><contact:authInfo><contact:pw>2fooBAR</contact:pw></contact:authInfo>"
        replies = [client.greeting, client.run("host:create", name), client.run("host:info", name), client.send("<")]
        replies.append(other.run("contact:transfer", proof, op="request").expect(1001))
        rig.advance("5d")
        return [reply.frame for reply in replies + client.messages()]

    rig, later = Rig(), Rig()
    later.site.seconds += 12345
    first = transcript(rig)
    assert transcript(later) == first
    rig.do("reset")
    assert transcript(rig) == first
