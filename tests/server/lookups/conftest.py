import pytest

from tests.server.lookups.asking import Public
from tests.support.rig import START
from tests.support.server import Server


@pytest.fixture(scope="package")
def with_ports(tls_dir):
    with Server("--whois-port", 0, "--rdap-port", 0, "--token", "secret", "--start", START, tls_dir=tls_dir) as server:
        yield server


@pytest.fixture
def server(with_ports):
    with_ports.do("load_scenario", name="default")
    yield with_ports
    with_ports.close_clients()
    assert not with_ports.errors()


@pytest.fixture
def public(server):
    return Public(server)
