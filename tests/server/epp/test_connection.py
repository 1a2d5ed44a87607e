"""EPP over TCP (RFC 5734), with and without TLS."""

import socket
import ssl
import struct
from contextlib import suppress

import pytest

from tests.support import frames
from tests.support.replies import Reply
from tests.support.server import PATIENCE_SECONDS, framed, wait_for

MEBIBYTE = 1024 * 1024
LOGOUT = frames.command("<logout/>")


def polls(count):
    return b"".join(framed(frames.command('<poll op="req"/>', trid=f"T-{number}")) for number in range(count))


def expect_polls_answered(client, count):
    assert [client.receive().one("epp:clTRID") for _ in range(count)] == [f"T-{number}" for number in range(count)]


def sessions(server):
    return server.get("/v1/registries/gtld/registrars/ClientX")["sessions"]


def with_policy(server, **policy):
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {"policy": policy}}})


def test_the_server_speaks_first(either):
    assert either.connect().greeting.all("epp:greeting/epp:svcMenu/epp:version") == ["1.0"]


@pytest.mark.parametrize("size", [1, 3, 5, 100])
def test_frames_may_arrive_in_pieces(either, size):
    client, stream = either.client(), polls(3)
    for start in range(0, len(stream), size):
        client.socket.sendall(stream[start : start + size])
    expect_polls_answered(client, 3)


def test_lengths_count_bytes_and_not_characters(either):
    assert either.client().send(frames.command('<poll op="req"/>', trid="ação-日本")).one("epp:clTRID") == "ação-日本"


def test_half_a_frame_holds_up_nobody_else(either):
    slow, stream = either.client(), polls(1)
    slow.socket.sendall(stream[:50])
    either.client("ClientY").poll().expect(1300)
    slow.socket.sendall(stream[50:])
    expect_polls_answered(slow, 1)


def test_thousands_of_pipelined_commands_are_answered_in_order(either):
    client = either.client()
    client.socket.sendall(polls(2000) + framed(LOGOUT))
    expect_polls_answered(client, 2000)
    client.receive().expect(1500)
    client.expect_closed()


def test_a_client_that_reads_late_loses_nothing_and_holds_up_nobody(either):
    either.do("queue_message", text="x" * 100_000)  # 200 such replies are more than any socket buffers
    late = either.client()
    late.socket.sendall(polls(200) + framed(LOGOUT))
    other = either.client("ClientY")
    for _ in range(10):  # each takes the server a turn, and four turns would be enough for all of the above
        other.poll().expect(1300)
    assert sessions(either) == 1, "the logout waits until the earlier replies are taken"
    expect_polls_answered(late, 200)
    late.receive().expect(1500)
    late.expect_closed()


@pytest.mark.parametrize(("count", "text"), [(1, "x"), (500, "x"), (100, "x" * 100_000)], ids=["one", "many", "large"])
def test_a_client_that_half_closes_gets_all_its_replies(either, count, text):
    either.do("queue_message", text=text)
    client = either.client()
    client.socket.sendall(polls(count) + polls(1)[:30])
    socket.socket.shutdown(client.socket, socket.SHUT_WR)  # SSLSocket's own would also stop decrypting
    expect_polls_answered(client, count)
    client.expect_closed()
    assert sessions(either) == 0


def test_a_client_that_half_closes_by_close_notify_gets_all_its_replies(server):
    server.do("queue_message", text="x" * 100_000)
    incoming, outgoing = ssl.MemoryBIO(), ssl.MemoryBIO()
    tls = server.tls_context().wrap_bio(incoming, outgoing, server_hostname="localhost")
    with socket.create_connection(("localhost", server.port()), PATIENCE_SECONDS) as tcp:

        def read(size):
            data = b""
            while len(data) < size:
                try:
                    data += tls.read(size - len(data))
                except ssl.SSLWantReadError:
                    tcp.sendall(outgoing.read())
                    received = tcp.recv(MEBIBYTE)
                    assert received, "the server has closed this connection"
                    incoming.write(received)
            return data

        def receive():
            return Reply(read(int.from_bytes(read(4)) - 4))

        tls.write(framed(frames.login("ClientX", "foo-BAR2", receive().all("epp:objURI"))))
        receive().expect(1000)
        tls.write(polls(100))
        with suppress(ssl.SSLWantReadError):
            tls.unwrap()
        assert [receive().one("epp:clTRID") for _ in range(100)] == [f"T-{number}" for number in range(100)]
        with pytest.raises(ssl.SSLZeroReturnError):
            read(1)
        assert tcp.recv(1) == b""
    assert sessions(server) == 0


def test_a_frame_of_exactly_one_mebibyte_is_served(either):
    frame = frames.command('<poll op="req"/>').ljust(MEBIBYTE - 4)
    either.client().send(frame).expect(1300)


@pytest.mark.parametrize("length", [0, 3, 4, MEBIBYTE + 1, 2**31, 2**32 - 1, int.from_bytes(b"<?xm")])
def test_a_bad_length_is_refused_at_its_header(either, length):
    client = either.client()
    client.socket.sendall(polls(2) + length.to_bytes(4))
    expect_polls_answered(client, 2)
    assert f"means {length}" in client.receive().expect(2500).reason
    client.expect_closed()
    assert sessions(either) == 0


def test_the_refusal_reaches_a_client_that_sends_the_whole_oversized_frame(either):
    client = either.connect()
    client.send(b" " * (16 * MEBIBYTE)).expect(2500)
    client.expect_closed()


def test_the_session_goes_on_after_a_frame_that_is_not_xml(either):
    client = either.client()
    client.send(b"\xff").expect(2001)
    client.poll().expect(1300)


def test_logout_closes_and_what_follows_it_is_not_run(either):
    client = either.client()
    create = frames.object_command("host:create", "<host:name>ns.elsewhere.invalid</host:name>")
    client.socket.sendall(framed(LOGOUT) + framed(create) * 1000)
    client.receive().expect(1500)
    client.expect_closed()
    either.client().send(create).expect(1000)


def test_too_many_failed_logins_close_the_connection(either):
    client = either.connect()
    assert [client.login(password="not-this").code for _ in range(3)] == [2200, 2200, 2501]
    client.expect_closed()


def test_a_session_over_the_limit_is_closed_and_the_others_go_on(either):
    with_policy(either, max_sessions=1)
    first, second = either.client(), either.connect()
    second.login().expect(2502)
    second.expect_closed()
    first.poll().expect(1300)


@pytest.mark.parametrize("reset", [False, True], ids=["closed", "reset"])
@pytest.mark.parametrize("unanswered", [b"", polls(1)[:30], polls(100)], ids=["idle", "mid-frame", "pipelining"])
def test_a_dropped_connection_frees_its_session(either, unanswered, reset):
    with_policy(either, max_sessions=1)
    either.do("queue_message", text="x" * 100_000)
    client = either.client()
    client.socket.sendall(unanswered)
    client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", reset, 0))
    client.close()
    wait_for(lambda: sessions(either) == 0, "the session to end")
    either.connect().login().expect(1000)


def test_the_default_limit_is_fifty_sessions_at_once(server):
    context = server.tls_context()
    clients = [server.connect(context=context) for _ in range(51)]
    for client in clients:
        client.socket.sendall(framed(frames.login("ClientX", "foo-BAR2", client.greeting.all("epp:objURI"))))
    codes = [client.receive().code for client in clients]
    assert sorted(codes) == [1000] * 50 + [2502]


def test_an_idle_connection_is_closed(either):
    with_policy(either, idle_timeout="1s")
    either.connect().expect_closed()


def test_virtual_time_makes_no_connection_idle(server):
    client = server.client()
    server.do("advance_clock", by="1y")
    client.poll().expect(1300)
