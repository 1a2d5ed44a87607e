"""Each effect on a real socket: what the client meets, and whether the registry changed."""

import socket
import ssl
from datetime import datetime

import pytest
from lxml import etree

from tests.support import frames
from tests.support.domains import NAME, auth, element
from tests.support.replies import Reply
from tests.support.server import PATIENCE_SECONDS, framed, wait_for

CREATE = frames.object_command("domain:create", element("name", NAME) + auth(), trid="CREATE-1")
INFO = frames.object_command("domain:info", element("name", NAME))
POLL = frames.command('<poll op="req"/>', trid="POLL-1")
RFC_5730_CODES = [
    *(1000, 1001, 1300, 1301, 1500, *range(2000, 2006), *range(2100, 2107)),
    *(*range(2200, 2203), *range(2300, 2309), 2400, 2500, 2501, 2502),
]


def struck(server, effect, **fields):
    """A session that has just sent a create, which met this effect."""
    server.do("add_fault", when="domain:create", times=1, effect=effect, **fields)
    client = server.client()
    client.socket.sendall(framed(CREATE))
    return client


def undisturbed(server):
    """The reply that `struck` would have had without its fault."""
    data = framed(server.client().send(CREATE).expect(1000).frame)
    server.do("reset")
    return data


def exists(server):
    return {200: True, 404: False}[server.request("GET", f"/v1/registries/gtld/domains/{NAME}").status]


def journal(server, query="fault=*"):
    return server.get(f"/v1/journal?{query}")["items"]


def rest_of(client):
    """All that still comes, and how the stream ends. Over TLS, only a close_notify counts as a close."""
    if isinstance(client.socket, ssl.SSLSocket):
        client.socket.suppress_ragged_eofs = False
    data = b""
    try:
        while piece := client.socket.recv(65536):
            data += piece
    except (ConnectionResetError, ssl.SSLEOFError):
        return data, "reset"
    return data, "close"


def outcome(server, client, ending):
    """For a hang: that the connection is still open and mute, after a further command has reached the server."""
    if ending != "hang":
        return rest_of(client)
    client.socket.sendall(framed(POLL))
    (ignored,) = wait_for(lambda: journal(server, "command=poll"), "the poll to arrive")
    assert (ignored["ran"], ignored["fault"]) == (False, "hang")
    assert server.do("disconnect") == {"closed": 1}
    return rest_of(client)[0], "hang"


def test_result_answers_without_running_the_command(either):
    client = struck(either, "result", code=2400, message="Try <later> & ação")
    reply = client.receive().expect(2400)
    assert (reply.one("epp:msg"), reply.one("epp:clTRID")) == ("Try <later> & ação", "CREATE-1")
    assert not exists(either)
    client.send(CREATE).expect(1000)


def test_result_takes_every_code_and_closes_on_those_that_end_a_session(server):
    client = server.client()
    for code in RFC_5730_CODES:
        server.do("add_fault", when="domain:create", times=1, effect="result", code=code)
        assert client.send(CREATE).expect(code).one("epp:msg")
        if code in (1500, 2500, 2501, 2502):
            client.expect_closed()
            client = server.client()
    assert not exists(server)


@pytest.mark.parametrize(("effect", "ending"), [("disconnect", "close"), ("reset", "reset"), ("hang", "hang")])
def test_a_connection_fails_before_the_command_runs(either, effect, ending):
    assert outcome(either, struck(either, effect), ending) == (b"", ending)
    assert not exists(either)
    assert [journal(either)[0][key] for key in ("fault", "ran", "result")] == [effect, False, None]
    assert either.get("/v1/registries/gtld/registrars/ClientX")["sessions"] == 0


def test_a_reset_is_one_of_tcp_also_under_tls(server):
    client = struck(server, "reset")
    with pytest.raises(ConnectionResetError):
        socket.socket.recv(client.socket, 1)


@pytest.mark.parametrize(("effect", "ending"), [("disconnect", "close"), ("reset", "reset")])
def test_earlier_replies_arrive_and_later_commands_do_not_run(either, effect, ending):
    either.do("add_fault", when="poll", effect=effect)
    client = either.client()
    client.socket.sendall(framed(INFO) + framed(POLL) + framed(CREATE))
    data, how = rest_of(client)
    assert (Reply(data[4:]).code, how) == (2303, ending)
    assert not exists(either)


def test_a_hung_connection_does_not_even_refuse_a_bad_length(either):
    client = struck(either, "hang")
    client.socket.sendall(bytes(4))
    assert rest_of(client) == (b"", "close")


@pytest.mark.parametrize("then", [None, "close", "reset", "hang"])
def test_lose_response_runs_the_command(either, then):
    client = struck(either, "lose_response", **({"then": then} if then else {}))
    assert outcome(either, client, then) == (b"", then or "close")
    assert exists(either)
    assert [journal(either)[0][key] for key in ("ran", "result", "response")] == [True, 1000, None]
    either.client().send(CREATE).expect(2302)


def test_a_logout_whose_reply_hangs_has_ended_the_session(server):
    server.do("add_fault", when="logout", effect="lose_response", then="hang")
    server.client().socket.sendall(framed(frames.command("<logout/>")))
    wait_for(lambda: journal(server), "the logout to arrive")
    assert server.get("/v1/registries/gtld/registrars/ClientX")["sessions"] == 0


def test_delay_runs_the_command_at_once_and_holds_up_only_its_connection(either):
    client = struck(either, "delay", by="1h")
    client.socket.sendall(framed(POLL))
    wait_for(lambda: exists(either), "the create to run")
    either.client("ClientY").send(CREATE).expect(2302)
    either.do("advance_clock", by="2h")
    assert journal(either, "command=poll") == []
    either.do("disconnect")
    assert rest_of(client) == (b"", "close")


def test_replies_keep_their_order_behind_a_delay(either):
    client = struck(either, "delay", by="30ms")
    client.socket.sendall(framed(POLL))
    socket.socket.shutdown(client.socket, socket.SHUT_WR)
    assert [client.receive().one("epp:clTRID") for _ in range(2)] == ["CREATE-1", "POLL-1"]
    client.expect_closed()


@pytest.mark.parametrize(
    ("keep", "then"), [(None, "close"), (2, "close"), (10**6, "close"), (40, "reset"), (40, "hang")]
)
def test_truncate_sends_the_start_of_the_frame(either, keep, then):
    whole = undisturbed(either)
    kept = {None: len(whole) // 2, 10**6: len(whole) - 1}.get(keep, keep)
    assert outcome(either, struck(either, "truncate", keep=keep, then=then), then) == (whole[:kept], then)
    assert exists(either)


@pytest.mark.parametrize(("length", "then"), [(None, "close"), (0, "reset"), (2**32 - 1, "hang")])
def test_bad_length_spoils_only_the_header(either, length, then):
    payload = undisturbed(either)[4:]
    header = (len(payload) if length is None else length).to_bytes(4)
    assert outcome(either, struck(either, "bad_length", length=length, then=then), then) == (header + payload, then)
    assert exists(either)


@pytest.mark.parametrize(("size", "gap"), [(100, "1ms"), (1, "0s")])
def test_split_sends_the_same_bytes_in_pieces(either, size, gap):
    whole = undisturbed(either)
    client = struck(either, "split", size=size, gap=gap)
    pieces = []
    while sum(map(len, pieces)) < len(whole):
        pieces.append(client.socket.recv(65536))
        assert pieces[-1]
    assert b"".join(pieces) == whole
    if either.ca_file:  # one read gives one TLS record, whereas TCP may join what a slow reader has not taken
        assert len(pieces[0]) < 4
        assert max(map(len, pieces)) == size
    assert exists(either)
    client.poll().expect(1300)


def test_garbage_is_a_whole_frame_that_is_not_xml(either):
    client = struck(either, "garbage")
    with pytest.raises(etree.XMLSyntaxError):
        client.receive()
    client.send(CREATE).expect(2302)


def test_garbage_may_be_given(server):
    assert struck(server, "garbage", text="502 Bad Gateway").socket.recv(100) == b"\0\0\0\x13502 Bad Gateway"


@pytest.mark.parametrize("trid", ["CREATE-1", None])
def test_wrong_cltrid_changes_nothing_else(server, trid):
    server.do("add_fault", effect="wrong_cltrid", skip=1, times=1)
    client = server.client()
    assert client.send(frames.HELLO).one("epp:svID")
    reply = client.run("domain:create", element("name", NAME) + auth(), trid=trid).expect(1000)
    assert reply.one("epp:clTRID") not in ("CREATE-1", None)
    assert reply.one("domain:name") == NAME
    assert exists(server)


def test_patch_changes_the_reply_and_not_the_object(server):
    values = {"//domain:name": "a<b&.example", "//epp:result/@code": "1001", "//epp:msg/text()": "Queued"}
    client = struck(server, "patch", set=values, remove=["//domain:exDate", "//domain:roid"])
    reply = client.receive().expect(1001)
    assert [reply.one(path) for path in ("domain:name", "epp:msg", "domain:exDate")] == ["a<b&.example", "Queued", None]
    assert client.send(INFO).expect(1000).one("domain:exDate") == "2027-01-05T12:00:00.0Z"
    assert journal(server)[0]["notes"] == ["//domain:roid finds nothing in this reply"]


def test_patch_removes_an_attribute_and_reaches_the_greeting(server):
    server.do("add_fault", when="connect", effect="patch", set={"//epp:svID": "Another registry"})
    server.do("add_fault", when="domain:info", effect="patch", remove="//domain:status/@s")
    client = server.client()
    assert client.greeting.one("epp:svID") == "Another registry"
    client.send(CREATE).expect(1000)
    with pytest.raises(AssertionError, match="attribute 's' is required"):
        client.send(INFO)


def meaning(reply):
    def value(text):
        try:
            return datetime.fromisoformat(text) if text.endswith("Z") else {"true": "1", "false": "0"}.get(text, text)
        except ValueError:
            return text

    return [
        (each.tag, {key: value(text) for key, text in each.items()}, value(each.text or ""))
        for each in reply.root.iter()
    ]


def conversation(server):
    server.do("queue_message", text='a ]]> b\r\n<c> & "ação"')
    client, br = server.client(), server.client(registry="br")
    return [
        client.greeting,
        client.run("domain:check", element("name", NAME) + element("name", "example.net")),
        client.send(CREATE),
        client.send(CREATE),
        client.send(INFO),
        client.poll(),
        client.send(frames.command('<info><odd xmlns="" xmlns:o="urn:o" o:flag="1">1</odd></info>')),
        client.send(b"not XML"),
        br.run("contact:info", "<contact:id>fan</contact:id>"),
    ]


@pytest.mark.parametrize(
    ("style", "gone", "present"),
    [
        ("prefixes", b"<response>", b"<ns0:response>"),
        ("default_namespaces", b"<domain:chkData", b'<chkData xmlns="urn:ietf:params:xml:ns:domain-1.0">'),
        ("cdata", b">shop.example<", b"><![CDATA[shop.example]]><"),
        ("booleans", b'avail="1"', b'avail="true"'),
        ("dates", b"12:00:00.0Z", b"12:00:00Z"),
        ("utf16", b"shop.example", "shop.example".encode("utf-16")[2:]),
        (None, b"<domain:", b"CDATA"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_restyle_says_the_same_in_other_valid_xml(server, style, gone, present):
    usual = conversation(server)
    server.do("reset")
    server.do("add_fault", when={"command": ["*", "connect"]}, effect="restyle", **({"styles": style} if style else {}))
    restyled = conversation(server)
    assert list(map(meaning, restyled)) == list(map(meaning, usual))
    before, after = (b"".join(reply.frame for reply in replies) for replies in (usual, restyled))
    assert (gone in before, gone in after, present in after) == (True, False, True)
    assert exists(server)
    assert "2fooBAR" not in str(journal(server)).replace("\\x00", "")


def test_restyle_keeps_a_fraction_of_a_second(server):
    server.do("advance_clock", by="500ms")
    assert struck(server, "restyle").receive().one("domain:crDate") == "2026-01-05T12:00:00.500000Z"


@pytest.mark.parametrize(("times", "texts"), [(1, "AAB"), (None, "AABB")])
def test_duplicate_message_brings_an_acknowledged_message_back_once(server, times, texts):
    ids = {text: str(server.do("queue_message", text=text)["id"]) for text in "AB"}
    server.do("add_fault", effect="duplicate_message", times=times)
    client = server.client()
    client.ack("999").expect(2303)
    read = [(each.one("epp:msgQ/epp:msg"), each.one("epp:msgQ/@id")) for each in client.messages()]
    assert read == [(text, ids[text]) for text in texts]


def test_refuse_resets_a_connection_before_any_byte(either):
    earlier = either.client()
    either.do("add_fault", when={"registry": "gtld"}, effect="refuse", times=1)
    either.client(registry="br")
    address = (either.info["host"], either.port())
    with pytest.raises(ConnectionResetError), socket.create_connection(address, PATIENCE_SECONDS) as tcp:
        tcp.recv(1)
    earlier.poll().expect(1300)
    either.client()
    assert [(entry["command"], entry["fault"]) for entry in journal(either)] == [("connect", "refuse")]


def test_the_timeline_sees_a_refused_connection(server):
    step = {"upon": "connect", "do": "clear_faults"}
    server.do("load_scenario", scenario={"version": 1, "faults": [{"effect": "refuse"}], "timeline": [step]})
    with pytest.raises((ConnectionError, ssl.SSLEOFError)):
        server.connect()
    server.client()


@pytest.mark.parametrize(
    ("kind", "complaint"),
    [("expired", "has expired"), ("wrong_host", "mismatch"), ("unknown_ca", "unable to get local issuer")],
)
def test_bad_certificate_fails_verification_for_its_own_reason(server, kind, complaint):
    server.do("add_fault", effect="bad_certificate", kind=kind, times=1)
    with pytest.raises(ssl.SSLCertVerificationError, match=complaint):
        server.connect()
    server.client()
    assert server.get("/v1/report")["advice"] == []


def test_a_client_that_does_not_verify_is_served_and_advised(server):
    server.do("add_fault", effect="bad_certificate")
    careless = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    careless.check_hostname, careless.verify_mode = False, ssl.CERT_NONE
    server.connect(context=careless).login().expect(1000)
    assert [advice["code"] for advice in server.get("/v1/report")["advice"]] == ["bad_certificate_accepted"]


def test_bad_certificate_needs_tls(plain_server):
    assert "needs TLS" in plain_server.attempt("add_fault", effect="bad_certificate").json["detail"]


def test_a_result_may_take_the_place_of_the_greeting(either):
    either.do("add_fault", when="connect", effect="result", code=2502)
    client = either.connect()
    client.greeting.expect(2502)
    client.expect_closed()


@pytest.mark.parametrize("fault", [{"effect": "delay", "by": "10ms"}, {"effect": "split", "gap": "1ms"}])
def test_a_slow_greeting_still_comes_first_and_a_slow_logout_still_closes(either, fault):
    either.do("add_fault", when={"command": ["connect", "logout"]}, **fault)
    client = either.client()
    client.send(frames.command("<logout/>")).expect(1500)
    client.expect_closed()
    assert len(journal(either)) == 2


def test_the_ack_of_a_duplicated_message_counts_it(server):
    message = server.do("queue_message", text="A")
    server.do("add_fault", effect="duplicate_message")
    client = server.client()
    assert client.ack(message["id"]).expect(1000).one("epp:msgQ/@count") == "1"
    assert client.ack(message["id"]).expect(1000).find("epp:msgQ") == []


def test_a_client_that_gives_up_on_a_delay_frees_its_session(either):
    either.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {"policy": {"max_sessions": 1}}}})
    client = struck(either, "delay", by="1h")
    wait_for(lambda: exists(either), "the create")
    client.close()
    wait_for(lambda: either.get("/v1/registries/gtld/registrars/ClientX")["sessions"] == 0, "the session's end")
    either.client().send(INFO).expect(1000)
