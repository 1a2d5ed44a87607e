"""When the state is saved, and what a start makes of the file. Real time passes only when a test says so."""

import json
import logging
import resource
from contextlib import contextmanager

import pytest
from twisted.internet.task import Clock

from simulator.documents.problems import InputError
from simulator.progress import watched_by
from simulator.scenario.format import find, shipped
from simulator.scenario.snapshots import snapshot
from simulator.server.state.file import StateFile
from simulator.server.state.keeper import Keeper
from simulator.server.state.resuming import read_state, resume
from simulator.timespec import Moment
from tests.scenario.saved_state import SNAPSHOT, in_mid_course
from tests.support.domains import Registrar
from tests.support.rig import START, Rig

DAY = 86_400


def many(count=2000, **keys):
    return {"version": 1, "registries": {"gtld": {"generate": {"domains": count}}}, **keys}


class Kept:
    def __init__(self, path, rig=None):
        self.rig, self.reactor, self.path = rig or Rig(), Clock(), path
        self.keeper = Keeper(StateFile(path), self.rig.simulation, self.reactor)

    def do(self, action, **fields):
        with self.keeper.acting():
            return self.rig.do(action, **fields)

    def wait(self, seconds):
        for _ in range(seconds):
            self.rig.site.seconds += 1
            self.rig.simulation.world.clock.catch_up()
            self.reactor.advance(1)

    def stop(self, is_in_a_job=False):
        return self.keeper.finish(is_in_a_job, print)

    def saved(self):
        return json.loads(self.path.read_text())

    def resumed(self, downtime=0, given=None, start=None):
        rig = Rig()
        rig.site.seconds = self.rig.site.seconds + downtime
        rig.simulation = resume(read_state(self.keeper.file), given, rig.site, start and Moment(start))
        return rig


def domains(rig):
    return rig.simulation.world.registry(None).domains.objects


@contextmanager
def full_disk():
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_everything_in_mid_course_is_resumed(state):
    kept = Kept(state, in_mid_course())
    assert snapshot(kept.resumed(DAY).simulation) == snapshot(kept.rig.simulation)


CHANGES = {
    "command": lambda kept, x: x.create().expect(1000),
    "session ends": lambda kept, x: next(iter(kept.rig.simulation.channels.values())).closed(),
    "action": lambda kept, x: kept.do("add_fault", effect="lose_response"),
    "empty step": lambda kept, x: kept.do("advance_clock", by="1s"),
    "load": lambda kept, x: kept.do("load_scenario", name="maintenance"),
    "reset": lambda kept, x: kept.do("reset"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_each_kind_of_change_is_saved_within_five_seconds(state, change):
    kept = Kept(state)
    x = Registrar(kept.rig)
    kept.wait(5)
    before = state.read_bytes()
    CHANGES[change](kept, x)
    assert not kept.keeper.shown()["saved"]
    kept.wait(5)
    assert before != state.read_bytes() == snapshot(kept.rig.simulation)
    assert kept.keeper.shown() == {"file": str(state), "saved": True, "error": None}


@pytest.mark.parametrize("rate", [0, 1, 60])
def test_an_idle_server_leaves_the_file_alone(state, rate):
    kept = Kept(state, Rig({"version": 1, "clock": {"rate": rate}}, start=None))
    first = state.stat().st_mtime_ns, state.read_bytes()
    kept.wait(100)
    assert (state.stat().st_mtime_ns, state.read_bytes()) == first


def test_a_clock_event_is_saved(state):
    step = {"after": "50s", "do": "add_objects", "domains": ["late.example"]}
    kept = Kept(state, Rig({"version": 1, "timeline": [step]}, start=None))
    kept.wait(55)
    assert kept.saved()["registries"]["gtld"]["objects"]["domain"][-1]["id"] == "late.example"


@pytest.mark.parametrize(
    ("rate", "downtime", "now", "expiry"),
    [
        (1, 10 * DAY, "2030-01-11T00:01:40", 2031),
        (1, -DAY, "2030-01-01T00:00:00", 2030),
        (0, 10 * DAY, "2030-01-01T00:00:00", 2030),
        (60, 10 * DAY, "2030-01-01T01:40:00", 2030),
    ],
)
def test_only_a_clock_that_follows_real_time_catches_up(state, rate, downtime, now, expiry):
    registries = {"gtld": {"domains": [{"name": "due.example", "expires": "+5d"}]}}
    scenario = {"version": 1, "clock": {"start": "2030-01-01", "rate": rate}, "registries": registries}
    kept = Kept(state, Rig(scenario, start=None))
    kept.wait(100)
    kept.stop()
    rig = kept.resumed(downtime)
    clock = rig.simulation.world.clock
    assert (clock.now.isoformat()[:19], clock.rate, domains(rig)["due.example"].expires.year) == (now, rate, expiry)


@pytest.mark.parametrize(
    ("given", "start", "differs"),
    [(None, None, False), ("default", START, False), ("maintenance", START, True), (None, "2040-01-01", True)],
)
def test_the_file_wins_over_the_command_line_and_a_reset_leads_to_the_start(state, given, start, differs):
    kept = Kept(state, Rig(shipped("default")))
    Registrar(kept.rig, name="new.example").create().expect(1000)
    kept.do("advance_clock", by="1d")
    kept.stop()
    rig = kept.resumed(given=given and shipped(given), start=start)
    assert ("keeps its own" in "".join(rig.simulation.world.notices)) == differs
    assert rig.state() == kept.rig.state()
    assert rig.do("reset")["now"] == START
    assert rig.state() == Rig().state()
    assert start is None or rig.do("load_scenario", name="default")["now"].startswith(start)


def test_a_reset_still_leads_to_a_snapshot_that_is_given_as_the_scenario(state):
    rig = Rig()
    rig.simulation.load(given := find(str(SNAPSHOT)))
    assert Kept(state, rig).resumed(given=given).do("reset")["now"] == "2026-01-05T14:00:00Z"


def test_a_portfolio_is_resumed_as_the_same_scenario(state, tmp_path):
    (path := tmp_path / "domains.csv").write_text("name,expires,ns\nshop.com,2027-03-20,ns1.host.net\n")
    kept = Kept(state, Rig(find(str(path))))
    rig = kept.resumed(given=find(str(path)), start=START)
    assert "keeps its own" not in "".join(rig.simulation.world.notices)
    rig.do("reset")
    assert rig.state() == kept.rig.state()


def test_a_snapshot_of_the_first_release_serves_as_a_state_file(state, rig):
    state.write_bytes(SNAPSHOT.read_bytes())
    assert (
        "new.example" in resume(read_state(StateFile(state)), None, rig.site, None).world.registry(None).domains.objects
    )


class Interrupted(BaseException):
    pass


@pytest.mark.parametrize("job", ["step", "addition", "step of the timeline"])
def test_a_stop_in_a_long_job_saves_all_before_it_and_nothing_of_it(state, job):
    step = {"upon": {"command": "domain:create"}, "do": "advance_clock", "by": "1y"}
    kept = Kept(state, Rig(many(timeline=[step] if job == "step of the timeline" else [])))

    def stop(progress):
        if progress:
            assert kept.keeper.can_abandon_the_job
            kept.stop(is_in_a_job=True)
            raise Interrupted

    def work():
        Registrar(kept.rig, name="new.example").create().expect(1000)
        assert not kept.keeper.can_abandon_the_job
        if job == "step":
            kept.do("advance_clock", by="1y")
        kept.do("add_objects", generate={"domains": 2000})

    with watched_by(stop), pytest.raises(Interrupted):
        work()
    saved = kept.saved()
    registry = saved["registries"]["gtld"]
    assert (saved["clock"]["now"], registry["messages"]) == (START, [])
    assert [each["id"] for each in registry["objects"]["domain"][2000:]] == ["new.example"]
    assert len(saved["timeline"]["waiting"]) == (job == "step of the timeline")


def test_a_change_in_the_middle_of_a_save_is_left_for_the_next(state):
    kept = Kept(state, Rig(many()))
    kept.do("advance_clock", by="1s")
    before = snapshot(kept.rig.simulation)

    def take_a_turn():
        call = kept.reactor.calls.pop()
        call.func()

    take_a_turn()
    assert state.with_name("state.json.draft").exists()
    Registrar(kept.rig).create().expect(1000)
    kept.do("reset")
    while state.with_name("state.json.draft").exists():
        take_a_turn()
    assert state.read_bytes() == before
    kept.wait(5)
    assert state.read_bytes() == snapshot(kept.rig.simulation)


def test_a_full_disk_is_reported_once_and_loses_nothing(state, caplog):
    kept = Kept(state)
    before = state.read_bytes()
    Registrar(kept.rig, name="new.example").create().expect(1000)
    with caplog.at_level(logging.ERROR), full_disk():
        kept.wait(20)
        failure = kept.stop()
    assert failure.startswith(f"cannot save {state}: File too large. The file holds the last whole save")
    assert (len(caplog.records), kept.keeper.shown()["error"]) == (1, f"cannot save {state}: File too large")
    assert state.read_bytes() == before
    assert not state.with_name("state.json.draft").exists()
    kept.wait(5)
    assert "new.example" in domains(kept.resumed())
    assert (caplog.messages[1:], kept.keeper.shown()["error"]) == ([f"{state} is being saved again"], None)
    caplog.clear()


def test_a_first_save_that_fails_refuses_the_start(state):
    with pytest.raises(ValueError, match="cannot save"), full_disk():
        Kept(state)
    assert not state.exists()


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda text: "", "is empty"),
        (lambda text: text[: len(text) // 2], "cut short or damaged"),
        (lambda text: text.replace("foo-BAR2", "foo-BAR3"), "is not as it was saved"),
        (lambda text: text.replace('"real_time":"2', '"real_time":"1'), "real_time: is not as it was saved"),
        (lambda text: "\0" * len(text), "is damaged, or is not a state file"),
        (lambda text: "version: 1\n", "is damaged, or is not a state file"),
    ],
)
def test_a_damaged_file_is_refused_by_name_and_left_untouched(state, damage, said):
    kept = Kept(state, Rig(start=None))
    state.write_text(text := damage(state.read_text()))
    with pytest.raises((ValueError, InputError), match=f"state.json.*{said}"):
        kept.resumed()
    assert state.read_text() == text


def test_a_link_stays_and_shares_the_lock_of_its_target(state, tmp_path):
    (link := tmp_path / "link.json").symlink_to(state)
    kept = Kept(link)
    assert (link.is_symlink(), state.stat().st_mode & 0o777, kept.saved()["version"]) == (True, 0o600, 1)
    with pytest.raises(ValueError, match="in use by another server"):
        StateFile(state)


def test_a_stale_draft_is_removed(state):
    (draft := state.with_name("state.json.draft")).write_text("{")
    StateFile(state)
    assert not draft.exists()


def test_a_place_that_cannot_hold_the_file_is_refused(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "folder").mkdir()
    for name, said in (
        ("absent/state.json", "there is no folder"),
        ("loop", "not a regular"),
        ("folder", "not a regular"),
    ):
        with pytest.raises(ValueError, match=said):
            StateFile(tmp_path / name)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["folder", "loop"]
