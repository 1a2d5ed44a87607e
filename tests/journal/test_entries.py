import pytest

from simulator.journal import entries as journal
from tests.support import frames
from tests.support.rig import START
from tests.support.watching import Visitor, entries


def test_an_exchange(rig):
    client = rig.client()
    rig.do("add_fault", effect="result", code=2400)
    frame = frames.object_command(
        "domain:check", "<domain:name>a.example</domain:name><domain:name>b.test</domain:name>"
    )
    reply = client.send(frame)
    assert entries(rig)[-1] == {
        "id": 3,
        "type": "exchange",
        "time": START,
        "real_time": "2027-01-15T08:00:00Z",
        "registry": "gtld",
        "session": 1,
        "client": "ClientX",
        "command": "domain:check",
        "op": None,
        "event": None,
        "kind": None,
        "object": "a.example",
        "objects": ["a.example", "b.test"],
        "ran": False,
        "result": 2400,
        "reason": None,
        "refusal": None,
        "fault": "result",
        "rules": [],
        "scripted": False,
        "user_agent": None,
        "notes": [],
        "request": frame,
        "response": reply.frame.decode(),
    }


def test_a_lost_reply_has_a_result_and_no_response(rig):
    rig.do("add_fault", effect="lose_response", when="domain:create")
    Visitor(rig).domain("create")
    entry = entries(rig)[-1]
    assert (entry["ran"], entry["result"], entry["response"]) == (True, 1000, None)


def test_a_clock_event_has_its_own_time(rig):
    rig.add(domains=[{"name": "shop.example", "created": "-1y", "expires": "+1d"}])
    rig.advance("2d")
    (entry,) = entries(rig)
    assert (entry["type"], entry["time"], entry["kind"]) == ("event", "2026-01-06T12:00:00Z", "domain")
    assert entry["object"] == "shop.example"


def test_the_oldest_entries_go_first(rig):
    visitor = Visitor(rig, None)
    for _ in range(10_004):
        visitor.say(frames.HELLO)
    assert [entry.id for entry in rig.simulation.play.journal] == list(range(6, 10_006))
    assert rig.simulation.play.journal.dropped == 5


def test_large_frames_push_entries_out_sooner(rig):
    visitor = Visitor(rig, None)
    for _ in range(40):
        visitor.say(b"?" * 1_000_000)
    kept = list(rig.simulation.play.journal)
    assert 8_000_000 < sum(len(entry.request) for entry in kept) <= 32 << 20
    assert kept[-1].id == 41


@pytest.mark.parametrize(("limit", "value"), [("MOST_ENTRIES", 4), ("MOST_EARLIER_JOURNALS", 2)])
def test_journals_from_before_a_reset_are_kept_within_bounds(rig, monkeypatch, limit, value):
    monkeypatch.setattr(journal, limit, value)
    for _ in range(5):
        Visitor(rig)
        rig.do("reset")
    latest = rig.simulation.play.journal
    assert (latest.epoch, list(latest)) == (6, [])
    assert [latest.since(epoch).epoch for epoch in range(1, 8)] == [4, 4, 4, 4, 5, 6, 6]
    assert latest.since(4).earlier == []
