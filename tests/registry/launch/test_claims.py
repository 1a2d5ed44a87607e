"""The three check forms, and claims notices (RFC 8334 §3.1 and §3.3.2)."""

import pytest

from tests.support.domains import NAME, Registrar, at, element
from tests.support.launch import CLAIMS, LABEL, SUNRISE, launch, launching, notice, refusal

NOW = at("2026-01-05")


def check(registrar, extension, *names):
    return registrar.session.run("domain:check", "".join(element("name", name) for name in names), extension)


def test_a_claims_check_gives_keys_and_no_availability():
    _, x, _ = launching(CLAIMS, claims=[LABEL, "café"])
    names = [NAME.upper(), "free.example", f"{LABEL}.test", "xn--caf-dma.example", f"{LABEL}.elsewhere", "-"]
    reply = check(x, launch("check", "claims"), *names).expect(1000)
    assert (reply.find("epp:resData"), reply.one("launch:phase")) == ([], "claims")
    assert reply.all("launch:name") == names
    assert reply.all("launch:name/@exists") == ["1", "0", "1", "1", "0", "0"]
    shop, same, other = reply.all("launch:claimKey[@validatorID='tmch']")
    assert shop == same != other


def test_outside_the_claims_period_only_a_trademark_check_finds_the_mark():
    _, x, _ = launching(SUNRISE, claims=[LABEL])
    assert check(x, launch("check", "sunrise"), NAME).one("launch:name/@exists") == "0"
    reply = check(x, launch("check", type="trademark"), NAME)
    assert reply.one("launch:name/@exists") == "1"
    assert reply.one("launch:claimKey")
    assert reply.find("epp:resData") == reply.find("launch:phase") == []


def test_an_availability_check_is_an_ordinary_one():
    _, x, _ = launching(SUNRISE, domains=[NAME])
    reply = check(x, launch("check", "sunrise", type="avail"), NAME, "free.example")
    assert (reply.all("domain:name/@avail"), reply.find("launch:*")) == (["0", "1"], [])


@pytest.mark.parametrize("form", ["claims", "avail"])
def test_a_check_names_the_phase_in_force_and_not_too_many_names(form):
    _, x, _ = launching(SUNRISE, CLAIMS, policy={"max_check": 1})
    assert "sunrise until" in check(x, launch("check", "claims", type=form), NAME).expect(2306).reason
    check(x, launch("check", type=form), NAME).expect(2003)
    assert "at most 1" in check(x, launch("check", "sunrise", type=form), NAME, NAME).expect(2306).reason


def test_a_claims_check_can_ask_for_prices_too():
    _, x, _ = launching(CLAIMS, claims=[LABEL])
    reply = check(x, launch("check", "claims") + '<fee:check><fee:command name="create"/></fee:check>', NAME)
    assert (reply.one("launch:name/@exists"), reply.one("fee:fee")) == ("1", "10.00")


@pytest.mark.parametrize(
    ("notices", "code", "name"),
    [
        (None, 2003, "missing_claims_notice"),
        ("", 2003, "missing_claims_notice"),
        (notice(validatorID="other"), 2003, "missing_claims_notice"),
        (notice(not_after=NOW, accepted=NOW), 1000, None),
        (notice(not_after="2026-01-05T11:59:59Z"), 2306, "claims_notice_expired"),
        (notice() + notice(not_after=at("2026-01-04"), validatorID="other"), 2306, "claims_notice_expired"),
        (notice(accepted="2026-01-05T12:00:01Z"), 2306, "claims_notice_accepted_in_future"),
    ],
    ids=lambda value: value if isinstance(value, int) else "",
)
def test_a_claimed_label_needs_a_current_notice(notices, code, name):
    rig, x, _ = launching(CLAIMS, claims=[LABEL])
    x.create(extension="" if notices is None else launch("create", "claims", notices)).expect(code)
    assert refusal(rig) == name


def test_each_validator_of_a_claim_needs_its_own_notice():
    _, x, _ = launching(CLAIMS, claims=[{"label": LABEL, "validators": ["tmch", "local"]}])
    assert "notice of local" in x.create(extension=launch("create", "claims", notice())).expect(2003).reason
    x.create(extension=launch("create", "claims", notice() + notice(validatorID="local"))).expect(1000)


def test_a_notice_is_unexpected_without_a_claim_and_after_the_period():
    rig, x, _ = launching(CLAIMS, claims=[LABEL])
    free = Registrar(rig, name="free.example")
    free.create(extension=launch("create", "claims", notice())).expect(2306)
    assert refusal(rig) == "unexpected_claims_notice"
    free.create().expect(1000)
    rig.advance("120d")
    x.create(extension=launch("create", "open", notice())).expect(2306)
    assert refusal(rig) == "unexpected_claims_notice"
    x.create().expect(1000)
