import inspect
from datetime import UTC, date, datetime, timedelta, timezone

import pytest
from msgspec.structs import fields

from simulator import Simulator, SimulatorError
from simulator.scenario.actions import ACTIONS
from simulator.testing.actions import Actions

NOON = datetime(2026, 1, 5, 12, tzinfo=UTC)


def parameters_of(name):
    return dict(list(inspect.signature(getattr(Simulator, name)).parameters.items())[1:])


def test_each_action_has_a_method_and_no_method_is_left_over():
    assert {name for name, each in vars(Actions).items() if callable(each) and name[0] != "_"} == set(ACTIONS)


@pytest.mark.parametrize("name", ACTIONS)
def test_the_arguments_are_the_fields(name):
    definitions = [ACTIONS[name], *getattr(ACTIONS[name], "variants", {}).values()]
    parameters = parameters_of(name)
    assert {key.removesuffix("_") for key in parameters} == {
        field.encode_name for each in definitions for field in fields(each)
    }
    required = {key for key, parameter in parameters.items() if parameter.default is parameter.empty}
    assert required == {field.encode_name for field in fields(ACTIONS[name]) if field.required}


@pytest.mark.parametrize("name", ACTIONS)
def test_each_argument_is_sent_under_its_name(name):
    class Recorder(Actions):
        control = property(lambda self: self)

        def do(self, action, /, **sent):
            return action, sent

    arguments = {key: f"the {key}" for key in parameters_of(name)}
    assert getattr(Recorder(), name)(**arguments) == (
        name,
        {key.removesuffix("_"): value for key, value in arguments.items()},
    )


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        ({"by": "5d"}, timedelta(days=5)),
        ({"by": timedelta(0)}, timedelta(0)),
        ({"by": timedelta(days=4000, seconds=10.5)}, timedelta(days=4000, seconds=10.5)),
        ({"to": timedelta(days=10)}, timedelta(days=10)),
        ({"to": date(2026, 1, 6)}, timedelta(hours=12)),
        ({"to": NOON.replace(hour=13, tzinfo=None)}, timedelta(hours=1)),
        ({"to": NOON.replace(tzinfo=timezone(timedelta(hours=-3)))}, timedelta(hours=3)),
    ],
)
def test_times_and_durations(sim, step, expected):
    sim.advance_clock(**step)
    assert sim.now() - NOON == expected


def test_python_values_inside_objects(sim):
    seed = {"name": "a.example", "created": timedelta(days=-2), "expires": NOON + timedelta(days=3)}
    sim.add_objects(domains=[seed | {"statuses": {"clientHold"}}])
    domain = sim.domain("a.example")
    assert (domain["created"], domain["expires"]) == ("2026-01-03T12:00:00Z", "2026-01-08T12:00:00Z")
    assert "clientHold" in domain["statuses"]


def test_one_word_serves_for_a_list(sim):
    assert sim.set_status(id="example.net", add="serverHold")["statuses"] == ["serverHold"]


def test_a_step_is_skipped(sim):
    sim.load_scenario(name="lame-delegation")
    sim.skip_steps(0)
    assert [(step["do"], step["state"]) for step in sim.timeline()] == [("set_nameserver", "skipped")]


def test_a_refusal_names_its_field(sim):
    with pytest.raises(SimulatorError, match="negative") as refusal:
        sim.advance_clock(timedelta(days=-1))
    assert refusal.value.field == "by"


def test_a_scenario_is_loaded_in_each_form(sim, tmp_path):
    text = "version: 1\nregistries: {solo: {profile: gtld}}"
    path = tmp_path / "solo.yaml"
    path.write_text(text)
    for form in (text, path, str(path), {"version": 1, "registries": {"solo": {"profile": "gtld"}}}):
        sim.load_scenario(form)
        assert list(sim.info["registries"]) == ["solo"]
        sim.load_scenario("default")
        assert list(sim.info["registries"]) == ["gtld", "br", "enum"]


def test_a_bad_file_is_blamed_by_line(sim, tmp_path):
    (tmp_path / "bad.yaml").write_text("version: 1\nseed: many\n")
    with pytest.raises(SimulatorError, match=r"bad\.yaml:2: seed"):
        sim.load_scenario(tmp_path / "bad.yaml")


def test_a_snapshot_comes_back(sim):
    saved = sim.snapshot()
    sim.add_objects(domains=["a.example"])
    assert sim.exists("domain", "a.example")
    sim.restore(saved)
    assert not sim.exists("domain", "a.example")
