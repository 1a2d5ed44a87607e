import pytest

from simulator import Simulator


@pytest.fixture(autouse=True)
def own_settings(monkeypatch, tls_dir):
    monkeypatch.setenv("EPPSIM_TLS_DIR", str(tls_dir))
    monkeypatch.delenv("EPPSIM_TOKEN", raising=False)


@pytest.fixture
def sim(server):
    with Simulator.attach(server.control_url) as attached:
        yield attached
