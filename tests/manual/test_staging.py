"""The recipe of a staging registry, on loopback and free ports."""

import shlex
from contextlib import contextmanager

from tests.manual.reader import Reader, sections
from tests.support.server import Server


def test_the_staging_registry_outlasts_a_restart(tmp_path):
    scenario, start, before, *after = sections("recipes.md")["Share a staging registry"]
    Reader(tmp_path).follow([scenario])
    words = [tmp_path / word if word.startswith("staging") else word for word in shlex.split(start.text)[2:]]

    @contextmanager
    def started():
        with Server(*words, tls_dir=tmp_path / "unused") as server:
            yield server, Reader(tmp_path, EPPSIM_CONTROL_URL=server.control_url)

    with started() as (server, reader):
        reader.follow([before])
        trusted = server.request("GET", "/v1/ca.pem").body
    with started() as (server, reader):
        reader.follow(after)
        assert server.get("/v1/registries/gtld/domains/kept.example")["sponsor"] == "shop"
        assert server.request("GET", "/v1/ca.pem").body == trusted
        assert "note" not in server.output()
