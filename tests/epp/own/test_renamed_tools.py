"""Our own clients, through sockets, at a registry with its own namespaces and schemas."""

import json

import pytest
from click.testing import CliRunner

from simulator import Simulator
from simulator.cli.main import main
from tests.epp.own.test_namespaces import THEIRS, D, E
from tests.epp.own.wire import EPP, xsd
from tests.support.frames import PASSWORDS, login

VAT = "http://nic.example/vat-1.0"


@pytest.fixture
def eppsim(server, tmp_path):
    def run(*words):
        done = CliRunner().invoke(main, words, env={"EPPSIM_CONTROL_URL": server.control_url, "EPPSIM_TOKEN": None})
        assert done.exit_code == 0, done.output
        return done.output

    (tmp_path / "x").mkdir()
    (tmp_path / "x/vat.xsd").write_text(xsd(VAT, '<element name="vat" type="int"/>'))
    registry = {"namespaces": THEIRS, "schemas": ["x"], "hosts": ["ns.x.invalid"]}
    (tmp_path / "s.json").write_text(json.dumps({"version": 1, "registries": {"gtld": registry}}))
    run("do", "load_scenario", f"scenario={tmp_path / 's.json'}")
    return run


def test_the_python_client_speaks_their_namespaces(eppsim, server):
    with Simulator.attach(server.control_url) as sim, sim.client() as client:
        client.create("a.com", nameservers=["ns.x.invalid"], extension=f'<vat xmlns="{VAT}">x</vat>').expect(2001)
        client.create("a.com", nameservers=["ns.x.invalid"], extension=f'<vat xmlns="{VAT}">1</vat>').expect(1000)
        assert client.info("a.com").root.findtext(f".//{{{D}}}hostObj") == "ns.x.invalid"
        client.poll().expect(1300)


def test_send_speaks_their_namespaces(eppsim, tmp_path):
    (tmp_path / "login.xml").write_text(login("ClientY", PASSWORDS["ClientY"], [D]).replace(EPP, E))
    for files in ([], [str(tmp_path / "login.xml")]):
        assert f'<domain:chkData xmlns:domain="{D}"' in eppsim("send", *files, "--check", "a.com", "--poll")
