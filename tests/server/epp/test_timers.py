"""A connection's timers, which run on the reactor's time and not on the registry's."""

import pytest
from twisted.internet.task import Clock
from twisted.internet.testing import StringTransport

from simulator.cli.journal import journal_line
from simulator.server.epp.connection import LINGER_SECONDS, EppConnection
from tests.support import frames
from tests.support.replies import Reply
from tests.support.rig import Rig
from tests.support.server import framed
from tests.support.watching import entries

TEN_MINUTES = 600
LOGIN = framed(frames.login("ClientX", "foo-BAR2", [frames.NAMESPACES["domain"]]))


class Transport(StringTransport):
    half_closed = False

    def setTcpNoDelay(self, enabled):
        pass

    @property
    def transport(self):
        """It plays both the TLS layer and the socket below that."""
        return self

    def doWrite(self):
        pass

    def loseWriteConnection(self):
        self.half_closed = True

    @property
    def is_open(self):
        return not (self.half_closed or self.disconnecting)

    def replies(self):
        stream, found = self.value(), []
        while stream:
            length = int.from_bytes(stream[:4])
            found.append(Reply(stream[4:length]))
            stream = stream[length:]
        return found


@pytest.fixture
def reactor():
    return Clock()


def connect(rig, reactor, secure=False):
    connection = EppConnection(rig.simulation, "gtld", secure, reactor)
    connection.makeConnection(Transport())
    return connection


@pytest.mark.parametrize(("policy", "seconds"), [(None, TEN_MINUTES), ({"idle_timeout": "90s"}, 90)])
def test_an_idle_session_ends_without_a_word(reactor, policy, seconds):
    rig = Rig(policy=policy)
    connection = connect(rig, reactor)
    connection.dataReceived(LOGIN)
    reactor.advance(seconds - 1)
    assert connection.transport.is_open
    reactor.advance(1)
    assert not connection.transport.is_open
    assert [reply.code for reply in connection.transport.replies()] == [None, 1000]
    assert rig.show("registrars", "ClientX")["sessions"] == 0
    last = entries(rig)[-1]
    assert (last["type"], last["event"], last["session"], last["client"]) == ("event", "idle_close", 1, "ClientX")
    assert journal_line(last).endswith(f"idle_close session 1 -> no frame came for {'1m30s' if policy else '10m'}")


@pytest.mark.parametrize(("sent", "stays_open"), [(framed(frames.HELLO), True), (framed(frames.HELLO)[:-1], False)])
def test_only_a_whole_frame_keeps_a_connection_alive(rig, reactor, sent, stays_open):
    connection = connect(rig, reactor)
    reactor.advance(TEN_MINUTES - 1)
    connection.dataReceived(sent)
    reactor.advance(TEN_MINUTES - 1)
    assert connection.transport.is_open == stays_open


def test_a_timeout_of_zero_means_never(reactor):
    connection = connect(Rig(policy={"idle_timeout": "0s"}), reactor)
    reactor.advance(10**9)
    assert connection.transport.is_open


def test_a_handshake_that_never_ends_is_cut_off(rig, reactor):
    connection = connect(rig, reactor, secure=True)
    reactor.advance(TEN_MINUTES)
    assert connection.transport.disconnected
    assert connection.transport.value() == b""


def test_a_peer_that_never_closes_its_side_is_cut_off(rig, reactor):
    connection = connect(rig, reactor)
    connection.dataReceived(LOGIN + framed(frames.command("<logout/>")))
    reactor.advance(LINGER_SECONDS - 1)
    connection.dataReceived(framed(frames.HELLO))
    assert not connection.transport.disconnected
    reactor.advance(1)
    assert connection.transport.disconnected


def test_a_lost_connection_leaves_no_timer(rig, reactor):
    connect(rig, reactor).connectionLost()
    assert reactor.getDelayedCalls() == []


def test_a_stream_may_be_cut_at_any_byte(rig, reactor):
    stream = framed(frames.HELLO) + framed(frames.command("<logout/>"))
    for cut in range(1, len(stream)):
        connection = connect(rig, reactor)
        connection.dataReceived(stream[:cut])
        connection.dataReceived(stream[cut:])
        assert [reply.code for reply in connection.transport.replies()] == [None, None, 2002]
