import pytest

from simulator.documents.problems import InputError
from simulator.scenario import timeline
from simulator.world.details import iso
from tests.support.domains import Registrar
from tests.support.rig import START, Rig
from tests.support.watching import Visitor, entries, example_of, report


def playing(*steps, more=""):
    return Rig(f"version: 1\ntimeline:\n{''.join(f'  - {step}{chr(10)}' for step in steps)}{more}")


def tell(trigger, text="Hello"):
    return f"{{{trigger}, do: queue_message, text: {text}}}"


def told(rig):
    now(rig)
    return [(str(each.text), iso(each.queued)[8:16]) for each in rig.simulation.world.registry(None).mailbox]


def now(rig, after_real_seconds=0):
    rig.site.seconds += after_real_seconds
    rig.simulation.world.clock.catch_up()
    return iso(rig.simulation.world.clock.now)


def test_steps_run_at_their_own_times_and_else_as_written():
    rig = playing(tell("after: 2d", "c"), tell("at: 2026-01-06T12:00:00Z", "b"), tell("at: +1d", "a"), tell("at: -1d"))
    assert told(rig) == [("Hello", "05T12:00")]
    rig.advance("1y")
    assert told(rig)[1:] == [("b", "06T12:00"), ("a", "06T12:00"), ("c", "07T12:00")]
    assert [entry["event"] for entry in entries(rig) if entry["kind"] == "timeline"] == ["queue_message"] * 4


@pytest.mark.parametrize(
    ("upon", "times"),
    [
        ("'domain:create'", 3),
        ("{command: 'domain:create', result: 1000}", 1),
        ("{command: 'domain:*', skip: 1}", 2),
        ("{command: 'domain:*', skip: 1, times: 1}", 1),
        ("{client: ClientY}", 0),
        ("connect", 1),
    ],
)
def test_upon(upon, times):
    rig = playing(tell(f"upon: {upon}"))
    Visitor(rig).domain("create").domain("create").domain("create")
    assert len(told(rig)) == times


def test_upon_with_after_counts_from_the_command():
    rig = playing(tell("upon: login, after: 1h"))
    rig.advance("1d")
    Visitor(rig)
    assert told(rig) == []
    rig.advance("1d")
    assert told(rig) == [("Hello", "06T13:00")]


def test_the_reply_comes_first_and_the_next_command_sees_the_step():
    rig = playing("{upon: 'domain:create', do: advance_clock, by: 10d}")
    registrar = Registrar(rig)
    assert registrar.create().one("domain:crDate") == "2026-01-05T12:00:00.0Z"
    assert (now(rig), registrar.graces()) == ("2026-01-15T12:00:00Z", set())


@pytest.mark.parametrize("action", ["disconnect", "reset", "load_scenario, name: default"])
def test_a_step_that_ends_the_session_lets_the_reply_out(action):
    rig = playing(f"{{upon: 'domain:create', do: {action}}}")
    registrar = Registrar(rig)
    registrar.create().expect(1000)
    assert registrar.session.closed
    assert Registrar(rig).available() is (action != "disconnect")


@pytest.mark.parametrize("action", ["disconnect", "reset"])
def test_a_command_that_arrives_after_such_a_step_came_due_does_not_run(action):
    rig = playing(f"{{after: 1m, do: {action}}}")
    rig.do("set_clock_rate", rate=1)
    visitor = Visitor(rig)
    rig.site.seconds += 61
    visitor.domain("create")
    assert not visitor.channel.is_open
    assert Registrar(rig).available()


@pytest.mark.parametrize(("by", "end"), [("2d", "2026-01-11"), ("30d", "2026-02-04")])
def test_a_step_that_advances_in_the_middle_of_an_advance(by, end):
    rig = playing("{after: 1d, do: advance_clock, by: 5d}", tell("after: 3d"))
    assert rig.advance(by)["now"] == f"{end}T12:00:00Z"
    assert told(rig) == [("Hello", "08T12:00")]


def test_a_step_stops_a_running_clock_at_its_own_time():
    rig = playing("{after: 0s, do: set_clock_rate, rate: 3600}", "{after: 1h, do: set_clock_rate, rate: 0}")
    now(rig)
    assert now(rig, after_real_seconds=100) == now(rig, after_real_seconds=100) == "2026-01-05T13:00:00Z"


def test_a_change_of_rate_does_not_cut_an_advance_short():
    rig = playing("{after: 1h, do: set_clock_rate, rate: 60}")
    rig.advance("1d")
    assert now(rig, after_real_seconds=1) == "2026-01-06T12:01:00Z"


@pytest.mark.parametrize("action", ["reset", "load_scenario, scenario: {version: 1}"])
def test_replacing_the_state_ends_the_advance(action):
    rig = playing(f"{{after: 1d, do: {action}}}", tell("after: 2d"))
    rig.advance("1y")
    assert (now(rig), told(rig), rig.simulation.loads) == (START, [], 2)


def test_a_fast_clock_resets_once_for_each_reading():
    rig = playing("{after: 0s, do: set_clock_rate, rate: 1000000}", "{after: 1s, do: reset}")
    now(rig)
    now(rig, after_real_seconds=1000)
    assert rig.simulation.loads == 2


@pytest.mark.parametrize(
    "steps",
    [
        [tell("after: 1d"), "{after: 0s, do: reset}"],
        [tell("after: 1d"), "{at: -1d, do: load_scenario, name: default}"],
        ["{after: 0s, do: advance_clock, by: 1d}", "{after: 1h, do: reset}"],
        ["{after: 1d, do: advance_clock, by: 1d}", "{after: 2d, do: reset}", "{at: +0s, do: advance_clock, to: +1d}"],
    ],
)
def test_a_timeline_that_feeds_itself_is_refused(steps):
    with pytest.raises(InputError, match=r"^scenario.yaml:4\b.*feed itself"):
        playing(*steps)


def test_waiting_steps_are_bounded(monkeypatch):
    monkeypatch.setattr(timeline, "MOST_WAITING_STEPS", 2)
    rig = playing(tell("upon: poll, after: 1d"))
    Visitor(rig).poll().poll().poll()
    rig.advance("1d")
    assert (len(told(rig)), report(rig)["passed"]) == (2, False)


def test_a_step_that_cannot_be_done_fails_the_report_and_stops_nothing():
    rig = playing("{after: 1h, do: set_status, id: no.example, add: serverHold}", tell("after: 2h"))
    rig.advance("1d")
    (failure,) = report(rig)["expectations"]
    assert (failure["description"], failure["passed"]) == ("timeline[0] can set_status", False)
    assert "no.example" in failure["detail"]
    assert entries(rig)[0]["reason"] == failure["detail"]
    assert len(told(rig)) == 1


@pytest.mark.parametrize(
    ("step", "complaint"),
    [
        ("{do: reset}", "give at, after"),
        ("{at: +1d, after: 1d, do: reset}", "give at, after"),
        ("{after: 1d}", "do: is required"),
        ("{after: soon, do: reset}", "after"),
        ("{after: 1d, do: rest}", "did you mean 'reset'"),
        ("{after: 1d, do: queue_message, txt: a}", "did you mean 'text'"),
        ("{upon: lgin, do: reset}", "did you mean 'login'"),
        ("{after: 1d, do: disconnect, client: Nobody}", "unknown registrar"),
        ("{after: 1d, do: disconnect, registry: mars}", "unknown registry"),
        ("{after: 1d, do: add_fault, effect: hang, when: lgin}", "unknown command"),
        ("{after: 1d, do: load_scenario, name: nothing}", "unknown scenario"),
        ("{after: 1d, do: restore, snapshot: {}}", "GET /v1/snapshot"),
        ("{after: 1d, do: review, kind: planet, id: a, approve: true}", "unknown kind"),
        ("{after: 1d, do: set_status, id: a.example, add: serverHeld}", "did you mean 'serverHold'"),
        ("{after: 1d, do: open_release, registry: gtld}", "profile br"),
    ],
)
def test_errors_have_file_and_line(step, complaint):
    with pytest.raises(InputError, match=rf"^scenario.yaml:4\b.*timeline\[1\].*{complaint}"):
        playing(tell("after: 1d"), step)


def test_a_running_clock_plays_the_timeline_unasked(server):
    steps = [{"upon": "login", "after": "1h", "do": "disconnect"}]
    server.do("load_scenario", scenario={"version": 1, "clock": {"rate": 36_000}, "timeline": steps})
    server.client().expect_closed()


def test_the_example_of_the_manual():
    rig = Rig(example_of("timeline.md"))
    registrar = Registrar(rig)
    registrar.create().expect(1000)
    assert (now(rig), registrar.session.closed) == ("2026-01-11T12:00:00Z", True)
    assert told(rig) == [("Your credit is low.", "08T12:00")]
    rig.advance("30d")
    assert "serverHold" in rig.show("domains", "example.net")["statuses"]
