"""What the fixture does between two tests."""

import os
import re

import pytest

from simulator import SimulatorError
from simulator.scenario.actions.state import MOST_KEPT
from simulator.testing import fixture
from simulator.testing.fixture import SharedSimulator

START = "2030-01-01"


@pytest.fixture
def shared(server):
    with SharedSimulator.attach(server.control_url) as attached:
        yield attached


@pytest.fixture
def file(tmp_path):
    (tmp_path / "base.yaml").write_text("version: 1\nregistries: {gtld: {domains: [a.example]}}")
    (tmp_path / "own.yaml").write_text("version: 1\nextends: base.yaml\nregistries: {gtld: {domains: [b.example]}}")
    return tmp_path / "own.yaml"


def names(shared):
    return sorted(domain["id"] for domain in shared.objects("domains"))


def test_an_unchanged_file_is_not_parsed_again(shared, file, monkeypatch):
    shared.begin(file, START)
    shared.add_objects(domains=["c.example"])
    shared.load_scenario("default")
    monkeypatch.delattr(fixture, "load_fields")
    shared.begin(file, START)
    assert names(shared) == ["a.example", "b.example"]


def test_an_unchanged_document_is_not_sent_again(shared, monkeypatch):
    document = {"version": 1, "registries": {"gtld": {"domains": ["d.example"]}}}
    shared.begin(document, START)
    sent, do = [], shared.control.do
    monkeypatch.setattr(shared.control, "do", lambda action, **fields: sent.extend(fields) or do(action, **fields))
    shared.begin(document, START)
    assert sent == ["key"]
    document["registries"]["gtld"]["domains"] = ["e.example"]
    shared.begin(document, START)
    assert names(shared) == ["e.example"]


@pytest.mark.parametrize(("changed", "kept"), [("base.yaml", "b.example"), ("own.yaml", "a.example")])
def test_a_change_is_noticed_that_keeps_size_and_time(shared, file, changed, kept):
    shared.begin(file, START)
    path = file.with_name(changed)
    before = path.stat()
    path.write_text(re.sub(r"[ab]\.example", "z.example", path.read_text()))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    shared.begin(file, START)
    assert names(shared) == [kept, "z.example"]


def test_a_changed_csv_is_noticed(shared, tmp_path):
    for name in ("a.example", "b.example"):
        (tmp_path / "domains.csv").write_text(f"name\n{name}\n")
        shared.begin(tmp_path / "domains.csv", START)
        assert names(shared) == [name]


def test_a_missing_base_is_noticed(shared, file):
    shared.begin(file, START)
    file.with_name("base.yaml").unlink()
    with pytest.raises(SimulatorError, match=r"base\.yaml cannot be read"):
        shared.begin(file, START)


def test_each_start_has_its_own_clock_also_once_the_simulator_has_forgotten_it(shared, file):
    for year in [*range(2030, 2031 + MOST_KEPT), 2030]:
        shared.begin(file, f"{year}-01-01")
        assert shared.now().year == year
