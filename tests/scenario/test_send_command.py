import pytest

from simulator.documents.problems import InputError
from tests.support import frames
from tests.support.replies import Reply
from tests.support.rig import Rig

NAME = "<domain:name>shop.example</domain:name>"
CHECK = frames.object_command("domain:check", NAME)
CREATE = frames.object_command(
    "domain:create", f"{NAME}<domain:authInfo><domain:pw>2fooBAR</domain:pw></domain:authInfo>"
)


def send(rig, frame=CHECK, **fields):
    answer = rig.do("send_command", frame=frame, **fields)
    assert rig.simulation.channels == {}
    assert not any(sum(each.registrars.sessions.values()) for each in rig.simulation.world.registries.values())
    return answer


def test_runs_as_the_first_registrar_of_the_first_registry(rig):
    answer = send(rig, CREATE)
    assert (answer["result"], answer["fault"], answer["ran"]) == (1000, None, True)
    assert Reply(answer["response"].encode()).one("domain:name") == "shop.example"
    assert rig.show("domains", "shop.example")["sponsor"] == "ClientX"


@pytest.mark.parametrize("registry", ["gtld", "br", "enum"])
def test_the_journal_has_the_command_alone(rig, registry):
    answer = send(rig, frames.command('<poll op="req"/>'), registry=registry, client="ClientY")
    (entry,) = rig.simulation.play.journal
    assert (entry.id, entry.registry, entry.client, entry.result) == (answer["entry"], registry, "ClientY", 1300)


@pytest.mark.parametrize(("frame", "code"), [("<epp", 2001), (frames.HELLO, None), (frames.command("<logout/>"), 1500)])
def test_any_frame_gets_its_reply(rig, frame, code):
    answer = send(rig, frame)
    assert answer["result"] == Reply(answer["response"].encode()).code == code


def test_expectations_count_it():
    rig = Rig({"version": 1, "expect": [{"command": "domain:check", "count": 1}]})
    assert not rig.simulation.play.report()["passed"]
    send(rig)
    assert rig.simulation.play.report()["passed"]


@pytest.mark.parametrize("fault", [None, "lose_response", "hang", "disconnect"])
def test_causes_no_advice(rig, fault):
    if fault:
        rig.do("add_fault", effect=fault)
    for _ in range(4):
        send(rig, CREATE)
    assert rig.simulation.play.report()["advice"] == []


def test_keeps_the_advice_that_the_client_earned(rig):
    client = rig.client()
    client.send(CHECK)
    rig.do("send_command", frame=CHECK)
    assert [(each["code"], each["count"]) for each in rig.simulation.play.report()["advice"]] == [("reused_cltrid", 1)]


def test_shows_the_certificate_on_file(rig):
    rig.do("issue_certificate", client="ClientX")
    assert send(rig)["result"] == 1000


@pytest.mark.parametrize(
    ("fault", "result", "has_response", "ran"),
    [
        ({"effect": "lose_response"}, None, False, True),
        ({"effect": "lose_response", "then": "hang"}, None, False, True),
        ({"effect": "reset"}, None, False, False),
        ({"effect": "truncate"}, None, True, True),
        ({"effect": "bad_length"}, None, True, True),
        ({"effect": "garbage"}, None, True, True),
        ({"effect": "split", "size": 1}, 1000, True, True),
        ({"effect": "result", "code": 2500}, 2500, True, False),
        ({"effect": "patch", "set": {"//epp:result/@code": "2400"}}, 2400, True, True),
    ],
)
def test_a_fault_strikes_the_command_and_not_the_login(rig, fault, result, has_response, ran):
    rig.do("add_fault", times=1, **fault)
    answer = send(rig, CREATE)
    assert (answer["fault"], answer["result"], answer["ran"]) == (fault["effect"], result, ran)
    assert (answer["response"] is not None) == has_response
    assert send(rig, CREATE)["result"] == (2302 if ran else 1000)


def test_a_delay_is_reported_and_not_waited_for(rig):
    rig.do("add_fault", effect="delay", by="1h")
    answer = send(rig)
    assert (answer["result"], answer["delay"]) == (1000, 3600)


def test_the_session_limit_holds():
    rig = Rig(policy={"max_sessions": 1})
    session = rig.client()
    with pytest.raises(InputError, match="sessions already"):
        rig.do("send_command", frame=CHECK)
    assert list(rig.simulation.channels.values()) == [session.channel]


def test_the_frame_goes_in_the_encoding_that_it_declares(rig):
    frame = frames.command('<poll op="req"/>', trid="ação-1").replace("UTF-8", "ISO-8859-1")
    assert Reply(send(rig, frame)["response"].encode()).one("epp:clTRID") == "ação-1"


@pytest.mark.parametrize(
    ("field", "value"),
    [("client", "Nobody"), ("registry", "moon"), ("frame", ""), ("frame", CHECK.replace("UTF-8", "runes"))],
)
def test_bad_input_names_its_field(rig, field, value):
    with pytest.raises(InputError) as refused:
        rig.do("send_command", **{"frame": CHECK, field: value})
    assert refused.value.field == field


def test_sets_off_a_timeline_step_which_does_not_feed_itself():
    step = {"upon": {"command": "domain:check", "times": 50}, "do": "send_command", "client": "ClientY", "frame": CHECK}
    rig = Rig({"version": 1, "timeline": [step]})
    send(rig)
    assert [entry.client for entry in rig.simulation.play.journal if entry.command] == ["ClientX", "ClientY"]


def test_what_the_timeline_sends_spends_no_fault_and_meets_no_expectation():
    step = {"at": "+0s", "do": "send_command", "client": "ClientY", "frame": CHECK}
    fault = {"when": "domain:check", "times": 1, "effect": "disconnect"}
    rig = Rig(
        {"version": 1, "timeline": [step], "faults": [fault], "expect": [{"command": "domain:check", "count": 1}]}
    )
    assert send(rig)["fault"] == "disconnect"
    assert rig.simulation.play.report()["passed"]
