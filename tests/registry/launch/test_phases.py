"""Phases on the clock, and what each asks of a create (RFC 8334 §2.3 and §3.3)."""

import re

import pytest

from simulator.documents.problems import InputError
from tests.support.billing import statement
from tests.support.domains import NAME, Registrar, at, auth
from tests.support.frames import NAMESPACES
from tests.support.launch import (
    CLAIMS,
    CODE,
    LABEL,
    LANDRUSH,
    SUNRISE,
    encoded_mark,
    launch,
    launching,
    news,
    notice,
    refusal,
    unsigned_mark,
)
from tests.support.rig import Rig

FIRST_COME = SUNRISE | {"applications": False}
CUSTOM = {"phase": "custom", "name": "founders"}
OVERLAP = CLAIMS | {"name": "landrush"}
MARK_NAME = "launch:infData//*[local-name()='markName']"


def test_without_phases_the_registry_is_open():
    rig = Rig()
    assert NAMESPACES["launch"] in rig.connect().greeting.all("epp:extURI")
    x = Registrar(rig)
    reply = x.create(extension=launch("create", "sunrise", CODE)).expect(2306)
    assert reply.reason == "the phase in force is open with no end, not sunrise"
    assert x.create(extension=launch("create", "open")).expect(1000).find("launch:*") == []
    assert x.run("info", extension=launch("info", "open")).one("launch:status/@s") == "allocated"


def test_any_prefix_will_do():
    _, x, _ = launching(LANDRUSH)
    x.create(extension=f'<create xmlns="{NAMESPACES["launch"]}"><phase>landrush</phase></create>').expect(1001)


def test_a_wrong_phase_is_told_the_right_one_and_its_end():
    rig, x, _ = launching(SUNRISE, CLAIMS)
    rig.advance("29d23h59m59s")
    reply = x.create(extension=launch("create", "claims")).expect(2306)
    assert reply.reason == f"the phase in force is sunrise until {at('2026-02-04')}, not claims"
    assert (refusal(rig), reply.one("epp:value/launch:phase")) == ("wrong_phase", "claims")
    rig.advance("1s")
    x.create(extension=launch("create", "sunrise", CODE)).expect(2306)
    x.create(extension=launch("create", "claims")).expect(1000)


def test_nothing_is_created_before_the_first_phase_or_between_two():
    rig, x, _ = launching(FIRST_COME | {"from": "+1d"}, CLAIMS | {"from": "+40d"})
    assert x.create().expect(2306).reason == f"no phase is in force until sunrise begins at {at('2026-01-06')}"
    rig.advance("35d")
    assert x.create().expect(2306).reason == f"no phase is in force until claims begins at {at('2026-02-14')}"
    rig.advance("5d")
    x.create().expect(1000)


@pytest.mark.parametrize(
    ("phase", "extension", "code", "name"),
    [
        (FIRST_COME, "", 2003, "missing_mark"),
        (FIRST_COME, launch("create", "sunrise"), 2003, "missing_mark"),
        (FIRST_COME, launch("create", "sunrise", "<launch:codeMark/>"), 2003, "missing_mark"),
        (FIRST_COME, launch("create", "sunrise", CODE, type="registration"), 1000, None),
        (FIRST_COME, launch("create", "sunrise", unsigned_mark(LABEL.upper())), 1000, None),
        (FIRST_COME, launch("create", "sunrise", unsigned_mark("other")), 2306, "mark_does_not_cover"),
        (FIRST_COME, launch("create", "sunrise", CODE, type="application"), 2306, "wrong_launch_type"),
        (FIRST_COME, launch("create", "sunrise", CODE + notice()), 2306, "unexpected_claims_notice"),
        (FIRST_COME | {"marks": False}, "", 1000, None),
        (SUNRISE, "", 2003, "missing_mark"),
        (LANDRUSH, "", 2003, "missing_launch_extension"),
        (LANDRUSH, launch("create", "landrush", type="application"), 1001, None),
        (LANDRUSH, launch("create", "landrush", type="registration"), 2306, "wrong_launch_type"),
        (LANDRUSH, launch("create", "landrush", CODE), 2306, "unexpected_mark"),
        (LANDRUSH | {"notices": True}, launch("create", "landrush"), 2003, "missing_claims_notice"),
        (OVERLAP, launch("create", "claims", notice(), name="landrush"), 1000, None),
        (OVERLAP, launch("create", "claims", notice()), 1000, None),
        (OVERLAP, launch("create", "claims", notice(), name="open"), 2306, "wrong_phase"),
        (CUSTOM, "", 1000, None),
        (CUSTOM, launch("create", "custom"), 2306, "wrong_phase"),
        (CUSTOM, launch("create", "custom", CODE + notice(), name="founders"), 1000, None),
        (CUSTOM | {"marks": True}, launch("create", "custom", notice(), name="founders"), 2003, "missing_mark"),
    ],
    ids=lambda value: value if isinstance(value, int) else "",
)
def test_create_forms(phase, extension, code, name):
    rig, x, _ = launching(phase, claims=[LABEL])
    x.create(extension=extension).expect(code)
    assert (refusal(rig), statement(rig)) == (name, [] if name else ["create -10.00"])


def test_a_signed_mark_must_be_whole_current_and_cover_the_label():
    rig, x, _ = launching(FIRST_COME)
    good = encoded_mark(rig, LABEL, not_after="+1d")
    altered = rig.do("issue_mark", labels=["other"])["xml"].replace(">other<", f">{LABEL}<")
    for mark, name in [(altered, "mark_altered"), (encoded_mark(rig, "other"), "mark_does_not_cover")]:
        x.create(extension=launch("create", "sunrise", mark)).expect(2306)
        assert refusal(rig) == name
    x.create(extension=launch("create", "sunrise", good)).expect(1000)
    rig.advance("2d")
    Registrar(rig, name=f"{LABEL}.test").create(extension=launch("create", "sunrise", good)).expect(2306)
    assert refusal(rig) == "mark_expired"


def test_a_registration_keeps_its_phase_and_shows_its_mark_to_its_sponsor_on_request():
    rig, x, y = launching(FIRST_COME)
    x.create(extension=launch("create", "sunrise", unsigned_mark())).expect(1000)
    rig.advance("60d")
    with_mark = launch("info", "sunrise", includeMark="true")
    assert x.run("info", extension=with_mark).one(MARK_NAME) == "Hats & more"
    assert x.run("info", extension=launch("info", "sunrise")).expect(1000).one(MARK_NAME) is None
    assert y.run("info", auth(), with_mark).expect(1000).one(MARK_NAME) is None
    reply = x.run("info", extension=launch("info", "open")).expect(2306)
    assert reply.reason == f"{NAME} was requested in the phase sunrise, not open"
    assert x.info().find("launch:*") == []


@pytest.mark.parametrize(("approve", "status", "result"), [(True, "allocated", "1"), (False, "rejected", "0")])
def test_a_registration_under_review_has_launch_statuses(approve, status, result):
    rig, x, _ = launching(FIRST_COME, policy={"review": ["domain:create"]})
    x.create(extension=launch("create", "sunrise", CODE)).expect(1001)
    reply = x.run("info", extension=launch("info", "sunrise"))
    assert reply.one("launch:status/@s") == "pendingValidation"
    assert "pendingCreate" in reply.all("domain:status/@s")
    rig.do("review", id=NAME, approve=approve)
    assert news(x) == [("panData", None, status, result)]


def test_other_outcomes_of_a_launch_registration_say_nothing_of_the_launch():
    rig, x, _ = launching(FIRST_COME, policy={"review": ["domain:renew"]})
    x.create(extension=launch("create", "sunrise", CODE)).expect(1000)
    x.renew().expect(1001)
    rig.do("review", id=NAME, approve=True)
    assert news(x) == [("panData", None, None, "1")]


@pytest.mark.parametrize(
    ("wait", "attributes", "answer"),
    [
        ("0s", "", ("sunrise", None)),
        ("0s", 'phase="open"', ("open", None)),
        ("0s", 'phase="custom"', ("custom", "founders")),
        ("0s", 'phase="claims" subphase="open"', ("claims", "open")),
        ("0s", 'phase="claims"', 2003),
        ("0s", 'phase="landrush"', 2004),
        ("0s", 'phase="sunrise" subphase="late"', 2004),
        ("35d", "", ("open", None)),
        ("45d", "", ("claims", "landrush")),
        ("45d", 'phase="claims"', ("claims", "landrush")),
    ],
)
def test_a_fee_check_names_its_phase(wait, attributes, answer):
    """RFC 8748 §3.8."""
    later = [OVERLAP | {"from": "+40d", "until": "+50d"}, CLAIMS | {"name": "open"}, CUSTOM | {"until": "+1y"}]
    rig, x, _ = launching(SUNRISE, *later)
    rig.advance(wait)
    reply = x.run("check", extension=f'<fee:check><fee:command name="create" {attributes}/></fee:check>')
    phase = reply.one("fee:cd/fee:command/@phase"), reply.one("fee:cd/fee:command/@subphase")
    assert (phase if reply.code == 1000 else reply.code) == answer


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        (
            "phases: [{phase: sunrise, until: +30d}, {phase: claims, from: +29d}]",
            f"phases[1].from: overlaps sunrise, which lasts until {at('2026-02-04')}",
        ),
        ("phases: [{phase: sunrise, from: +2d, until: +1d}]", "phases[0].until: must be after the phase begins"),
        ("phases: [{phase: sunrize}]", "phases[0].phase: unknown value 'sunrize': did you mean 'sunrise'?"),
        ("phases: [{phase: custom}]", "phases[0].name: is required"),
        ("phases: [{phase: sunrise, applications: true}]", "phases[0].until: is required"),
        ("phases: [{phase: sunrise}, {phase: claims}]", "phases[1]: can never begin"),
        ("claims: [acme.example]", "claims[0]: a claim is on a label in every zone: write acme,"),
        ("claims: [acme, ACME]", "claims[1]: acme is listed twice"),
        ("claims: [-acme]", "claims[0]: "),
        ("claims: [{label: acme, validators: []}]", "claims[0].validators: must be at least one validator"),
        ("phases: [{phase: claims}]\n    profile: br", "phases: the profile br has no launch"),
    ],
)
def test_a_bad_launch_is_refused_with_its_place(keys, error):
    with pytest.raises(InputError, match=re.escape(f"scenario.yaml:4: registries.gtld.{error}")):
        Rig(f"version: 1\nregistries:\n  gtld:\n    {keys}\n")


def test_a_launch_without_the_extension_gets_a_notice():
    rig, x, _ = launching(SUNRISE, policy={"extensions": ["rgp-1.0"]})
    assert [each for each in rig.simulation.world.notices if "launch-1.0 is not offered" in each]
    x.create(extension=launch("create", "sunrise", CODE)).expect(2103)
