"""A server must be able to resume what it saved."""

import gc
import json
import tracemalloc

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.format import find
from simulator.scenario.snapshot_files import reading as snapshot_files
from simulator.scenario.snapshots import snapshot
from tests.scenario.saved_state import in_mid_course
from tests.support.rig import Rig


def test_resuming_takes_at_most_a_tenth_more_than_running(state, monkeypatch):
    # The buffers have a fixed size, which would outweigh so small a registry.
    monkeypatch.setattr(snapshot_files, "_CHARACTERS_AT_ONCE", 4096, raising=False)
    monkeypatch.setattr(snapshot_files, "_ITEMS_AT_ONCE", 10, raising=False)
    monkeypatch.setattr("simulator.registry.objects.sharing._MOST_REMEMBERED", 500)
    rig, resumed = Rig(), Rig()
    tracemalloc.start()
    try:
        rig.add(generate={"domains": 400})
        rig.advance("5y")
        gc.collect()
        running = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        state.write_bytes(snapshot(rig.simulation))
        find(str(state))  # This fills the caches.
        tracemalloc.start()
        resumed.simulation.load(find(str(state)))
        assert tracemalloc.get_traced_memory()[1] < 1.1 * running
    finally:
        tracemalloc.stop()
    assert snapshot(resumed.simulation) == state.read_bytes()


@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("at_once", [1, 7])
def test_a_file_is_read_whole_wherever_its_stretches_end(state, monkeypatch, indent, at_once):
    monkeypatch.setattr(snapshot_files, "_WORTH_PACKING_BYTES", 0)
    monkeypatch.setattr(snapshot_files, "_CHARACTERS_AT_ONCE", at_once)
    saved, rig = snapshot(in_mid_course().simulation), Rig()
    state.write_text(text := json.dumps(json.loads(saved), indent=indent, ensure_ascii=False), "utf-8")
    rig.simulation.load(script := find(str(state)))
    assert all(type(each["messages"]) is snapshot_files.LongList for each in script.saved["registries"].values())
    assert snapshot(rig.simulation) == saved
    for damaged in (text[:-1], text + "}"):
        state.write_text(damaged, "utf-8")
        with pytest.raises(InputError, match="cut short or damaged"):
            find(str(state))
