import pytest

from tests.support.rig import START
from tests.support.server import Server


@pytest.fixture(scope="module")
def plain_server(tls_dir):
    with Server("--no-tls", "--quiet", "--start", START, tls_dir=tls_dir) as process:
        yield process


@pytest.fixture(params=["tls", "plain"])
def either(request):
    process = request.getfixturevalue("server" if request.param == "tls" else "plain_server")
    process.do("load_scenario", name="default")
    yield process
    process.close_clients()
