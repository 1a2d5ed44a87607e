"""Which addresses and ports a service asks for. The reactor here opens none."""

import errno
import os
from itertools import count
from unittest.mock import Mock

import pytest
from twisted.internet.error import CannotListenError
from twisted.internet.testing import MemoryReactorClock, StringTransport

from simulator.documents.problems import InputError
from simulator.documents.reading import Document
from simulator.scenario.actions import perform
from simulator.scenario.format import parse
from simulator.server.service import Service, Settings


class Reactor(MemoryReactorClock):
    """`failing` maps (address, port), with "udp" for UDP, to an errno. Free ports start at 40000."""

    def __init__(self, failing=None):
        super().__init__()
        self._failing = failing or {}
        self.udp = []
        self._free_ports = count(40000)

    def listenTCP(self, port, factory, backlog=50, interface=""):
        if code := self._failing.get((interface, port)):
            raise CannotListenError(interface, port, OSError(code, os.strerror(code)))
        return super().listenTCP(port or next(self._free_ports), factory, backlog, interface)

    def listenUDP(self, port, protocol, interface=""):
        if code := self._failing.get((interface, port, "udp")):
            raise CannotListenError(interface, port, OSError(code, os.strerror(code)))
        self.udp.append((interface, port))
        return Mock()

    @property
    def addresses(self):
        return {interface for *_, interface in self.tcpServers} | {interface for interface, _ in self.udp}


def scenario(*names):
    return {"version": 1, "registries": {name: {"profile": "gtld"} for name in names}}


def start(reactor, names=("one", "two"), **settings):
    return Service(reactor, parse(Document("scenario", scenario(*names))), Settings(tls=False, **settings))


def ports(service):
    return {name: registry["port"] for name, registry in service.info()["registries"].items()}


@pytest.mark.parametrize(
    ("settings", "registries", "control"),
    [
        ({}, {"one": 7700, "two": 7701}, 7780),
        ({"port": 9000}, {"one": 9000, "two": 9001}, 7780),
        ({"port": 9000, "control_port": 8000}, {"one": 9000, "two": 9001}, 8000),
        ({"port": 0}, {"one": 40000, "two": 40001}, 40002),
        ({"port": 0, "control_port": 8000}, {"one": 40000, "two": 40001}, 8000),
    ],
)
def test_ports(settings, registries, control):
    service = start(Reactor(), **settings)
    assert (ports(service), service.control_url) == (registries, f"http://127.0.0.1:{control}")


@pytest.mark.parametrize(
    ("settings", "port"),
    [
        ({}, 7753),
        ({"port": 9000}, 7753),
        ({"port": 0}, 40003),
        ({"port": 0, "dns_port": 5300}, 5300),
        ({"dns_port": 0}, 40000),
    ],
)
def test_dns_has_one_port_for_udp_and_tcp(settings, port):
    reactor = Reactor()
    assert start(reactor, **settings).info()["dns_port"] == port
    assert reactor.udp == [("127.0.0.1", port), ("::1", port)]
    assert [interface for number, *_, interface in reactor.tcpServers if number == port] == ["127.0.0.1", "::1"]


def test_a_chosen_dns_port_is_free_for_udp_too():
    assert start(Reactor({("::1", 40000, "udp"): errno.EADDRINUSE}), dns_port=0).dns_port == 40001


def test_an_idle_dns_connection_is_closed():
    reactor, transport = Reactor(), StringTransport()
    start(reactor)
    factory = next(factory for port, factory, *_ in reactor.tcpServers if port == 7753)
    factory.buildProtocol(None).makeConnection(transport)
    reactor.advance(29)
    assert not transport.disconnecting
    reactor.advance(1)
    assert transport.disconnecting


def test_everything_binds_to_loopback_and_needs_no_token():
    reactor = Reactor()
    assert start(reactor).token is None
    assert reactor.addresses == {"127.0.0.1", "::1"}


@pytest.mark.parametrize(
    ("host", "shown", "control_url", "needs_token"),
    [
        ("127.0.0.1", "127.0.0.1", "http://127.0.0.1:7780", False),
        ("::1", "::1", "http://[::1]:7780", False),
        ("0.0.0.0", "localhost", "http://127.0.0.1:7780", True),
        ("::", "localhost", "http://127.0.0.1:7780", True),  # takes IPv4 too, and a container may have no ::1
        ("192.0.2.7", "192.0.2.7", "http://192.0.2.7:7780", True),
    ],
)
def test_another_host_is_bound_alone_and_beyond_loopback_needs_a_token(host, shown, control_url, needs_token):
    reactor = Reactor()
    service = start(reactor, host=host)
    assert reactor.addresses == {host}
    assert (service.info()["host"], service.control_url, bool(service.token)) == (shown, control_url, needs_token)


def test_a_machine_without_ipv6_is_served_over_ipv4():
    reactor = Reactor({("::1", port): errno.EADDRNOTAVAIL for port in (7700, 7701, 7753, 7780)})
    assert ports(start(reactor)) == {"one": 7700, "two": 7701}
    assert reactor.addresses == {"127.0.0.1"}


def test_a_port_that_is_taken_on_ipv6_alone_is_not_shared():
    with pytest.raises(ValueError, match="::1 port 7700"):
        start(Reactor({("::1", 7700): errno.EADDRINUSE}))


def test_a_chosen_port_is_free_on_both_addresses():
    assert ports(start(Reactor({("::1", 40000): errno.EADDRINUSE}), ["one"], port=0)) == {"one": 40001}


def test_ports_do_not_run_past_the_last():
    with pytest.raises(ValueError, match="no port is left for the registry two"):
        start(Reactor(), port=65535)


def test_a_scenario_whose_port_is_taken_changes_nothing():
    service = start(Reactor({("127.0.0.1", 7702): errno.EADDRINUSE}))
    with pytest.raises(InputError, match="port 7702 for the registry three"):
        perform(service.simulation, "load_scenario", {"scenario": scenario("three")})
    assert ports(service) == {"one": 7700, "two": 7701}


def test_a_second_simulator_moved_with_port_takes_any_dns_port():
    taken = {("127.0.0.1", 7753): errno.EADDRINUSE}
    assert start(Reactor(taken), port=8700, control_port=8780).dns_port == 40000
    for settings in ({}, {"port": 8700, "dns_port": 7753}):
        with pytest.raises(ValueError, match="port 7753 for DNS"):
            start(Reactor(taken), **settings)
