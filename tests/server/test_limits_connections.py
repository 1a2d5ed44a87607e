"""Limits on connections: how many, and how long one may hold a socket without using it."""

import io
import resource
import socket
from contextlib import ExitStack, suppress
from urllib.parse import urlsplit

import pytest
from twisted.internet.task import Clock

from simulator.server.epp.capacity import MOST_BEFORE_LOGIN, MOST_BEING_REFUSED, SPARE_DESCRIPTORS, Capacity
from simulator.server.epp.connection import FRAME_SECONDS, HANDSHAKE_SECONDS, REFUSAL_SECONDS
from simulator.server.epp.doorway import Doorway
from tests.server.epp.test_timers import LOGIN, Transport, connect
from tests.support import frames
from tests.support.rig import Rig
from tests.support.server import EPPSIM, PATIENCE_SECONDS, Server, SocketClient, framed, wait_for

HELLO = framed(frames.HELLO)
ROOM = 10
FEW_DESCRIPTORS = SPARE_DESCRIPTORS + MOST_BEING_REFUSED + ROOM
MEBIBYTE = 1024 * 1024


@pytest.fixture
def reactor():
    return Clock()


@pytest.fixture
def patient():
    return Rig(policy={"idle_timeout": "0s"})


@pytest.fixture
def sockets():
    """Closes what it is given, and lets this process open thousands."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, MOST_BEFORE_LOGIN + 500), hard))
    with ExitStack() as stack:
        yield stack
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def under(ulimit):
    return ("sh", "-c", f'ulimit {ulimit} && exec "$@"', "sh", *EPPSIM)


@pytest.fixture(scope="module")
def cramped_process(tls_dir):
    with Server("--quiet", tls_dir=tls_dir, executable=under(f"-n {FEW_DESCRIPTORS}")) as process:
        yield process


@pytest.fixture
def cramped(cramped_process):
    yield cramped_process
    cramped_process.close_clients()
    assert cramped_process.errors() == ""


def silent(sockets, port, count):
    return [
        sockets.enter_context(socket.create_connection(("127.0.0.1", port), PATIENCE_SECONDS)) for _ in range(count)
    ]


def admitted(server):
    """The server learns in its own time that earlier connections have gone."""

    def attempt():
        with suppress(OSError):
            client = server.connect()
            if client.greeting.code is None:
                return client
            client.close()
        return None

    return wait_for(attempt, "room for a connection")


def enter(doorway):
    connection = doorway.buildProtocol(None)
    connection.makeConnection(Transport())
    return connection


def codes(connection):
    return [reply.code for reply in connection.transport.replies()]


def test_a_thousand_sessions_connect_and_then_log_in_despite_a_low_soft_limit(tls_dir, sockets):
    scenario = {"version": 1, "registries": {"gtld": {"policy": {"max_sessions": 1000}}}}
    with Server("--quiet", tls_dir=tls_dir, scenario=scenario, executable=under("-Sn 256")) as server:
        port, context = server.port(), server.tls_context()
        clients = [sockets.enter_context(SocketClient("127.0.0.1", port, context)) for _ in range(1000)]
        for number, client in enumerate(clients):
            client.socket.sendall(LOGIN + framed(frames.command('<poll op="req"/>', trid=f"T-{number}")))
        for number, client in enumerate(clients):
            client.receive().expect(1000)
            assert client.receive().expect(1300).one("epp:clTRID") == f"T-{number}"
        assert server.get("/v1/registries/gtld/registrars/ClientX")["sessions"] == 1000


def test_connections_that_never_start_tls_are_capped_and_stall_no_session(tls_dir, sockets):
    with Server("--quiet", tls_dir=tls_dir) as server:
        session, port = server.client(), server.port()
        crowd = silent(sockets, port, MOST_BEFORE_LOGIN)
        late = sockets.enter_context(SocketClient("127.0.0.1", port, server.tls_context()))
        assert "2000 connections that are not logged in" in late.greeting.expect(2502).reason
        late.expect_closed()
        session.poll().expect(1300)
        crowd[0].close()
        admitted(server).login().expect(1000)


def test_the_cap_follows_the_open_files_limit_and_spans_the_registries(cramped):
    clients = [admitted(cramped) for _ in range(ROOM)]
    for client in clients:
        client.login().expect(1000)
    late = cramped.connect("br")
    assert f"limit of {ROOM} connections" in late.greeting.expect(2502).reason
    late.expect_closed()
    (entry,) = cramped.get("/v1/journal?registry=br&result=2502")["items"]
    assert entry["command"] == "connect"
    clients[0].close()
    admitted(cramped).login().expect(1000)


def test_a_flood_is_shed_and_leaves_descriptors_for_sessions_and_the_control_api(cramped, sockets):
    session = admitted(cramped)
    flood = silent(sockets, cramped.port(), 3 * FEW_DESCRIPTORS)
    assert flood[-1].recv(1) == b""
    session.login().expect(1000)
    assert cramped.get("/v1/snapshot")["format"]
    sockets.close()
    admitted(cramped).login().expect(1000)


def test_with_no_descriptor_left_new_connections_are_closed_and_sessions_go_on(cramped, sockets):
    session, port = admitted(cramped), cramped.port()
    session.login().expect(1000)
    assert silent(sockets, cramped.info["dns_port"], 2 * FEW_DESCRIPTORS)[-1].recv(1) == b""
    for each in (port, urlsplit(cramped.control_url).port):
        assert silent(sockets, each, 1)[0].recv(1) == b""
    session.poll().expect(1300)
    sockets.close()
    admitted(cramped).login().expect(1000)


def test_silent_control_connections_make_way_and_lock_nobody_out(cramped, sockets):
    oldest, *_ = silent(sockets, urlsplit(cramped.control_url).port, 2 * FEW_DESCRIPTORS)
    with pytest.raises(ConnectionResetError):
        oldest.recv(1)
    wait_for(lambda: is_served(cramped), "room on the control port")
    admitted(cramped).login().expect(1000)


def is_served(server):
    with suppress(ConnectionError):
        return server.get("/v1/clock")
    return False


def test_pipelined_http_waits_for_a_client_that_does_not_read(server):
    count, url = 300, urlsplit(server.control_url)
    post = b"POST /v1/actions/advance_clock HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: 11\r\n\r\n"
    server.do("add_objects", generate={"domains": 300})
    before = server.get("/v1/clock")
    with socket.create_connection((url.hostname, url.port), PATIENCE_SECONDS) as tcp, tcp.makefile("rb") as stream:
        tcp.sendall(b"GET /v1/snapshot HTTP/1.1\r\n\r\n" * count + post + b'{"by":"1d"}')
        tcp.sendall(b"GET /v1/clock HTTP/1.1\r\nConnection: close\r\n\r\n")
        for _ in range(count):  # each of these takes a turn of the server
            assert server.get("/v1/clock") == before
        assert stream.read().count(b"HTTP/1.1 200 OK") == count + 2
    assert server.get("/v1/clock") != before


def test_connections_never_take_the_last_descriptors(tls_dir, sockets):
    with Server("--quiet", tls_dir=tls_dir, executable=under(f"-n {FEW_DESCRIPTORS}")) as server:
        session, port = server.connect(), server.port()
        silent(sockets, server.info["dns_port"], MOST_BEING_REFUSED + ROOM)
        server.get("/v1/clock")  # a turn of the reactor, in which those are accepted
        for each in (port, server.info["dns_port"]):
            assert silent(sockets, each, FEW_DESCRIPTORS)[-1].recv(1) == b""
        session.login().expect(1000)  # the first command opens the schemas


def test_a_login_makes_room_for_a_newcomer_until_the_house_is_full(rig, reactor):
    doorway = Doorway(lambda: rig.simulation, "gtld", reactor, None, Capacity(most=2, most_before_login=1))
    first = enter(doorway)
    assert codes(enter(doorway)) == [2502]
    first.dataReceived(LOGIN)
    second = enter(doorway)
    second.dataReceived(LOGIN)
    assert codes(second) == [None, 1000]
    late = enter(doorway)
    late.dataReceived(LOGIN)
    assert codes(late) == [2502]
    reactor.advance(REFUSAL_SECONDS)
    assert late.transport.disconnected
    first.connectionLost()
    assert codes(enter(doorway)) == [None]


def test_a_handshake_has_a_deadline_even_without_an_idle_timeout(patient, reactor):
    stuck, finished = connect(patient, reactor, secure=True), connect(patient, reactor, secure=True)
    reactor.advance(HANDSHAKE_SECONDS - 1)
    assert not stuck.transport.disconnected
    finished.handshakeCompleted()
    reactor.advance(1)
    assert stuck.transport.disconnected
    reactor.advance(10**9)
    assert finished.transport.is_open


@pytest.mark.parametrize("sent", [1, 4, 50])
def test_a_frame_has_a_deadline_that_a_trickle_does_not_extend(patient, reactor, sent):
    connection = connect(patient, reactor)
    connection.dataReceived(LOGIN + HELLO[:sent])
    reactor.advance(FRAME_SECONDS - 1)
    connection.dataReceived(HELLO[sent : sent + 1])
    assert connection.transport.is_open
    reactor.advance(1)
    assert f"60 seconds and {sent + 1} bytes" in connection.transport.replies()[-1].expect(2500).reason
    assert not connection.transport.is_open
    assert patient.show("registrars", "ClientX")["sessions"] == 0


def test_each_frame_has_its_own_deadline(patient, reactor):
    connection = connect(patient, reactor)
    connection.dataReceived(HELLO[:9])
    for data in (HELLO[9:] + HELLO[:9], HELLO[9:] + HELLO[:9], HELLO[9:]):
        reactor.advance(FRAME_SECONDS - 1)
        connection.dataReceived(data)
    reactor.advance(10**9)
    assert codes(connection) == [None] * 4
    assert connection.transport.is_open


def test_a_delay_lasts_its_time_and_is_not_held_against_the_client(rig, reactor):
    rig.do("add_fault", when="login", effect="delay", by="1h")
    connection = connect(rig, reactor)
    connection.dataReceived(LOGIN + HELLO[:9])
    reactor.pump([1] * 3599)
    assert codes(connection) == [None]
    reactor.advance(1)
    connection.dataReceived(HELLO[9:])
    assert codes(connection) == [None, 1000, None]


def test_commands_behind_a_delay_are_not_read_without_end(rig, reactor):
    rig.do("add_fault", when="login", effect="delay", by="1h")
    connection = connect(rig, reactor)
    connection.dataReceived(LOGIN + HELLO * (MEBIBYTE // len(HELLO) + 1))
    assert connection.transport.producerState == "paused"


def test_a_connection_lost_in_a_frame_or_a_delay_leaves_no_timer(rig, reactor):
    rig.do("add_fault", when="login", effect="delay", by="1h")
    for data in (HELLO[:9], LOGIN):
        connection = connect(rig, reactor)
        connection.dataReceived(data)
        connection.connectionLost()
    assert reactor.getDelayedCalls() == []


def test_a_client_that_never_reads_is_paused_and_stalls_nobody(server):
    server.do("queue_message", text="x" * 100_000)
    deaf, other = server.client(), server.client("ClientY")
    polls = framed(frames.command('<poll op="req"/>')) * 1000
    deaf.socket.settimeout(0.2)
    with pytest.raises(TimeoutError):  # far more than the system's buffers hold
        deaf.socket.sendfile(io.BytesIO(polls * (64 * MEBIBYTE // len(polls))))
    for _ in range(20):
        other.poll().expect(1300)
    assert server.get("/v1/journal?client=ClientX&command=poll&frames=false")["total"] < 200
