import dns.query
import pytest

from tests.support.resolver import Resolver


@pytest.fixture(params=[dns.query.udp, dns.query.tcp], ids=["udp", "tcp"])
def ask(request, server):
    return Resolver(server, request.param)


@pytest.fixture
def udp(server):
    return Resolver(server, dns.query.udp)


@pytest.fixture
def tcp(server):
    return Resolver(server, dns.query.tcp)
