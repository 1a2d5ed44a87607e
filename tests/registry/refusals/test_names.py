"""The names of refusals, which users type into scenarios."""

import re
from pathlib import Path

import pytest

import simulator
from simulator.documents.problems import InputError
from simulator.registry.refusals.codes import REFUSALS
from tests.support.domains import Registrar, registered
from tests.support.rig import Rig
from tests.support.watching import Visitor, entries, report

# Lines are added to this file, and never changed: renaming a class would break users' scenarios.
PUBLISHED = Path(__file__).with_name("names.txt").read_text().splitlines()


def test_every_name_is_on_the_published_list_with_its_code():
    assert sorted(f"{kind.code} {name}" for name, kind in REFUSALS.items()) == sorted(PUBLISHED)


def test_every_refusal_is_raised_somewhere():
    source = "".join(path.read_text("utf-8") for path in Path(simulator.__file__).parent.rglob("*.py"))
    used = set(re.findall(r"\brefusals\.([A-Z]\w+)", source))
    assert [name for name, kind in REFUSALS.items() if kind.__name__ not in used] == []


def test_the_journal_names_the_refusal():
    rig, owner, other = registered()
    owner.renew(current="2020-01-01").expect(2306)
    other.delete().expect(2201)
    owner.info().expect(1000)
    assert [entry["refusal"] for entry in entries(rig)[-3:]] == ["wrong_current_expiry", "not_sponsor", None]


def test_a_rate_limit_has_one_name_whatever_its_code():
    rig, owner, _ = registered(policy={"commands_per_second": 1, "rate_limit_code": 2306})
    owner.info().expect(1000)
    owner.info().expect(2306)
    assert entries(rig)[-1]["refusal"] == "rate_limit_exceeded"


def test_an_expectation_tells_two_refusals_of_one_code_apart():
    expect = [{"refusal": "wrong_current_expiry"}, {"refusal": ["period_out_of_range", "expiry_too_far"]}]
    rig = Rig({"version": 1, "expect": expect})
    Registrar(rig, name="example.net").renew(current="2020-01-01").expect(2306)
    verdicts = report(rig)["expectations"]
    assert [verdict["passed"] for verdict in verdicts] == [True, False]
    assert verdicts[1]["description"] == "at least 1 of any command refused as period_out_of_range or expiry_too_far"


def test_a_timeline_step_can_wait_for_a_refusal():
    step = {"upon": {"refusal": "object_not_found"}, "do": "queue_message", "text": "Seen"}
    rig = Rig({"version": 1, "timeline": [step]})
    Visitor(rig).domain("check").domain("info").poll(ack="99")
    assert [message.one("epp:msgQ/epp:msg") for message in rig.client().messages()] == ["Seen"]


def test_a_misspelt_name_is_refused_at_load():
    with pytest.raises(InputError, match=r"scenario.yaml:3: expect\[0\].refusal: .* did you mean 'wrong_auth_info'"):
        Rig("version: 1\nexpect:\n  - refusal: wrong_authinfo\n")


def test_the_control_api_filters_the_journal_by_name(server):
    client = server.client()
    client.run("domain:info", "<domain:name>absent.example</domain:name>").expect(2303)
    client.ack("99").expect(2303)
    found = server.get("/v1/journal?refusal=message_not_found")["items"]
    assert [entry["command"] for entry in found] == ["poll"]
