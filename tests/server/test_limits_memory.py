"""Large states, and a server whose memory is capped."""

import json
import resource
import sys
import tracemalloc
from pathlib import Path

import pytest
from click.testing import CliRunner

from simulator.cli.main import main
from simulator.documents.problems import InputError
from simulator.progress import watched_by
from simulator.scenario.format import find
from simulator.scenario.snapshot_files.checksums import require_intact
from simulator.scenario.snapshot_files.pieces import pieces
from simulator.scenario.snapshot_files.reading import LongList
from simulator.scenario.snapshots import captured, snapshot
from tests.support.rig import Rig
from tests.support.server import Server

MIB = 2**20


def many(count):
    return {"version": 1, "extends": "default", "registries": {"gtld": {"generate": {"domains": count}}}}


@pytest.fixture(scope="module")
def large():
    rig = Rig(many(2500))
    rig.advance("1y")
    return rig


@pytest.fixture
def path(large, tmp_path):
    (path := tmp_path / "large.json").write_bytes(snapshot(large.simulation))
    return path


def test_a_snapshot_is_written_in_a_fraction_of_its_size(large):
    tracemalloc.start()
    size = sum(map(len, pieces(captured(large.simulation))))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size / 2


def test_a_large_file_is_read_a_stretch_at_a_time_and_its_objects_share(path, rig):
    data = json.loads(path.read_bytes())
    require_intact(data, registries=True)
    rig.simulation.load(script := find(str(path)))
    registry = script.saved["registries"]["gtld"]
    assert type(registry["objects"]["domain"]) is type(registry["messages"]) is LongList
    assert snapshot(rig.simulation) == path.read_bytes()
    assert len({id(domain.contacts) for domain in rig.simulation.world.registry(None).domains.objects.values()}) < 5


@pytest.mark.parametrize("byte", [b"Z", b"\xff"])
def test_damage_in_a_long_list_is_named(large, path, rig, byte):
    name = list(large.simulation.world.registry(None).domains.objects)[1500].encode()
    path.write_bytes(path.read_bytes().replace(name, byte + name[1:], 1))
    with pytest.raises(InputError, match=r"objects.domain\[1500\]: is not as it was saved"):
        rig.simulation.load(find(str(path)))


def test_a_large_snapshot_goes_round_over_http(server, path):
    environment = {"EPPSIM_CONTROL_URL": server.control_url, "EPPSIM_TOKEN": None}
    assert CliRunner().invoke(main, ["do", "restore", f"snapshot={path}"], env=environment).exit_code == 0
    assert server.request("HEAD", "/v1/snapshot").status == 200
    answer = server.request("GET", "/v1/snapshot")
    assert (answer.headers["Transfer-Encoding"], answer.body == path.read_bytes()) == ("chunked", True)


def test_domains_that_were_generated_before_memory_ran_out_are_taken_back(rig):
    def run_out(progress):
        if progress:
            raise MemoryError

    before = snapshot(rig.simulation), set(rig.simulation.world.clock.schedule)
    with watched_by(run_out), pytest.raises(MemoryError):
        rig.do("add_objects", domains=["listed.example"], generate={"domains": 2000})
    assert (snapshot(rig.simulation), set(rig.simulation.world.clock.schedule)) == before


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can cap another process")
def test_what_does_not_fit_under_a_cap_is_refused_and_nothing_is_lost(tls_dir):
    with Server("--no-tls", "--quiet", tls_dir=tls_dir, scenario=many(20_000)) as server:
        server.do("set_clock_rate", rate=0)
        before = server.request("GET", "/v1/snapshot").body
        used = int(Path(f"/proc/{server.process.pid}/statm").read_text().split()[0]) * resource.getpagesize()
        resource.prlimit(server.process.pid, resource.RLIMIT_AS, (used + 36 * MIB, used + 36 * MIB))
        for action, fields, said in (
            ("reset", {}, "nothing has changed"),
            ("add_objects", {"generate": {"domains": 1_000_000}}, "ask for less"),
        ):
            answer = server.attempt(action, **fields)
            assert (answer.status, said in answer.json["detail"]) == (507, True)
        assert server.request("GET", "/v1/snapshot").body == before
        answer = server.attempt("advance_clock", by="50y")
        assert answer.status == 507
        assert answer.json["detail"].endswith(f"got as far as {server.get('/v1/clock')['now']}")
        server.do("load_scenario", name="default")
