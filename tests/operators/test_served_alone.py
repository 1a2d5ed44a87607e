"""An operator file in place of a scenario."""

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.format import find
from tests.support.rig import Rig
from tests.support.server import Server


def test_serve_takes_an_operator_file_with_the_files_beside_it(tmp_path, tls_dir):
    (tmp_path / "base.yaml").write_text("policy: {server_id: Theirs}\n")
    (tmp_path / "their.yaml").write_text("description: Another registry.\nlike: base.yaml\nzones: [nic]\n")
    with Server(tls_dir=tls_dir, scenario=tmp_path / "their.yaml") as server:
        client = server.client("ClientX")
        assert client.greeting.one("epp:svID") == "Theirs"
        assert client.run("domain:check", "<domain:name>a.nic</domain:name>").one("domain:name/@avail") == "1"
        assert list(server.get("/v1/info")["registries"]) == ["gtld"]


def test_the_registry_is_named_for_its_profile(tmp_path):
    (tmp_path / "their.yaml").write_text("profile: br\n")
    assert Rig(find(str(tmp_path / "their.yaml"))).registry == "br"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("zones: [nic]\nprices: {create: cheap}\n", r"their.yaml:2.*create"),
        ("version: 1\nzones: [nic]\n", r"yaml:2.*zones"),
    ],
)
def test_a_mistake_is_placed_in_the_file(tmp_path, text, complaint):
    (tmp_path / "their.yaml").write_text(text)
    with pytest.raises(InputError, match=complaint):
        find(str(tmp_path / "their.yaml"))
