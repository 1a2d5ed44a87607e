"""serve --state, as a process."""

import signal
import subprocess
import sys
from contextlib import suppress
from functools import partial

from tests.support.domains import Registrar
from tests.support.rig import START
from tests.support.server import EPPSIM, PATIENCE_SECONDS, Server, environment, wait_for

SCENARIO = {"version": 1, "registries": {"gtld": {"generate": {"domains": 5000}}}}
SAVING_SOON = """
from simulator.cli.main import main
from simulator.server.state import keeper
keeper._LOOK_SECONDS = 0.2
main()
"""


def serving(state, tls_dir, **options):
    return Server("--no-tls", "--start", START, "--state", state, tls_dir=tls_dir, **options)


def has(server, name):
    return server.request("GET", f"/v1/registries/gtld/domains/{name}").status == 200


def size_of(path):
    with suppress(FileNotFoundError):
        return path.stat().st_size
    return -1


def is_saved(server):
    return server.get("/v1/info")["state"]["saved"]


def test_a_server_that_is_killed_while_it_saves_always_resumes(state, tls_dir):
    draft, saved, drafts_left = state.with_name("state.json.draft"), [], 0
    for turn, written in enumerate([0, None, 700_000, 0]):
        with serving(state, tls_dir, scenario=SCENARIO, executable=(sys.executable, "-c", SAVING_SOON)) as server:
            assert all(has(server, name) for name in saved)
            assert server.get("/v1/registries/gtld/domains?limit=1")["total"] >= 5000
            assert not draft.exists()
            assert ("(resumed)" if turn else "(new)") in server.output()
            server.do("add_objects", domains=[name := f"turn{turn}.example"])
            if written is None:
                wait_for(partial(is_saved, server), "the save")
                saved.append(name)
            else:
                wait_for(
                    lambda least=written, server=server: size_of(draft) >= least or is_saved(server),
                    "the save to begin",
                )
            server.kill()
            drafts_left += draft.exists()
    assert drafts_left, "no kill came in the middle of a save"


def test_a_clean_stop_saves_and_a_second_server_is_refused(state, tls_dir):
    with serving(state, tls_dir) as server:
        command = [*EPPSIM, "serve", "--port=0", "--no-tls", f"--state={state}"]
        second = subprocess.run(command, env=environment(), capture_output=True, text=True, timeout=PATIENCE_SECONDS)
        assert (second.returncode, second.stderr.count("\n")) == (1, 1)
        assert "state.json is in use by another server" in second.stderr
        Registrar(server, name="last.example").create().expect(1000)
        server.stop(signal.SIGINT)
    assert '"last.example"' in state.read_text()


def test_a_reset_ignores_a_start_that_the_file_was_not_begun_with(state, tls_dir):
    with Server("--no-tls", "--state", state, tls_dir=tls_dir, scenario={"version": 1}):
        pass
    with serving(state, tls_dir) as server:
        server.do("reset")
        assert server.get("/v1/clock")["rate"] == 1
        server.do("load_scenario", name="default")
        assert server.get("/v1/clock")["rate"] == 0
