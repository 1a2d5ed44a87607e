"""How a test or a CI job asks for the two ports, and finds them."""

import subprocess
import sys

import pytest

from simulator import SimulatorError
from tests.support.server import EPPSIM, PATIENCE_SECONDS, environment

CLIENT = """
import os, socket, ssl, urllib.request
whois = socket.create_connection((os.environ["EPPSIM_HOST"], int(os.environ["EPPSIM_WHOIS_PORT"])))
whois.sendall(b"free.net\\r\\n")
print(whois.makefile().readline())
https = urllib.request.HTTPSHandler(context=ssl.create_default_context(cafile=os.environ["EPPSIM_CA_FILE"]))
opener = urllib.request.build_opener(https, urllib.request.ProxyHandler({}))
print(opener.open(os.environ["EPPSIM_RDAP_URL"] + "domain/example.net").status)
"""


def test_run_names_both_in_the_environment(tls_dir):
    command = [*EPPSIM, "run", "--lookups", "--", sys.executable, "-c", CLIENT]
    variables = environment(EPPSIM_TLS_DIR=str(tls_dir))
    done = subprocess.run(command, env=variables, capture_output=True, text=True, timeout=PATIENCE_SECONDS, check=True)
    assert done.stdout.split("\n\n") == ['No match for "FREE.NET".', "200\n"]


@pytest.mark.eppsim(lookups=True)
def test_the_marker_opens_them(eppsim):
    assert eppsim.rdap_url == eppsim.info["rdap_url"] == eppsim.environment()["EPPSIM_RDAP_URL"]
    assert eppsim.whois_port == eppsim.info["whois_port"]


def test_they_are_off_unless_asked_for(eppsim):
    assert not {"whois_port", "rdap_url"} & eppsim.info.keys()
    with pytest.raises(SimulatorError, match="lookups=True"):
        eppsim.rdap_url  # noqa: B018
