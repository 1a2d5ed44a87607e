"""The fuzzer itself: `make fuzz` runs it for longer."""

from collections import Counter

import pytest

from simulator.epp.framing import FrameReader
from simulator.registry.objects.repository import Repository
from tests.fuzz.loaders import snapshots
from tests.fuzz.runner import run_case

CASES = {"framing": 20, "commands": 2, "scenario": 40, "snapshot": 60}


def findings(target, tally):
    return filter(None, (run_case(target, number, tally) for number in range(CASES[target])))


@pytest.mark.parametrize("target", CASES)
def test_damaged_inputs_are_both_served_and_refused(target):
    tally = Counter()
    for finding in findings(target, tally):
        raise finding.error
    assert len(tally) > 1, tally


def test_a_reader_that_drops_part_of_a_frame_is_found(monkeypatch):
    feed = FrameReader.feed
    monkeypatch.setattr(FrameReader, "feed", lambda reader, data: feed(reader, data if len(data) > 1 else b""))
    assert "the cuts mattered" in str(next(findings("framing", Counter())).error)


@pytest.mark.parametrize("target", ["commands", "scenario", "snapshot"])
def test_a_crash_behind_a_reply_is_found(monkeypatch, caplog, target):
    snapshots()  # the sound documents are made on first use
    monkeypatch.setattr(Repository, "sponsored_by", lambda *arguments: 1 / 0)
    assert next(findings(target, Counter())).place.startswith(f"ZeroDivisionError at {__file__}")
    caplog.clear()
