"""Asking for prices in fee-1.0 (RFC 8748 §5.1.1)."""

import pytest

from tests.epp.fee.asking import GOLD, ask, check, offering, term, within
from tests.support.domains import NAME, Registrar


def commands(*asked):
    return within("fee", "check", "".join(f'<command name="{name}">{term(length)}</command>' for name, length in asked))


def test_each_name_gets_each_command():
    _, x, _ = offering("fee")
    asked = [("create", "2y"), ("create", "18m"), ("renew", None), ("transfer", None), ("restore", "20y")]
    reply = check(x, ["GOLD.example", NAME], commands(*asked, ("update", None), ("delete", None))).expect(1000)
    assert reply.one("fee:chkData/fee:currency") == "USD"
    assert reply.all("fee:objID") == ["GOLD.example", NAME]
    assert (reply.all("fee:cd/@avail"), reply.all("fee:class")) == (["1", "1"], ["gold", "standard"])
    assert reply.all("fee:cd[1]/fee:command/@name") == [*(name for name, _ in asked), "update", "delete"]
    assert reply.all("fee:cd[1]//fee:fee") == ["1000.00", "750.00", "300.00", "200.00", "40.00", "0.00", "0.00"]
    assert reply.all("fee:cd[2]//fee:fee") == ["20.00", "15.00", "11.00", "12.00", "40.00", "0.00", "0.00"]
    assert reply.all("fee:cd[1]/fee:command[@standard='1']/@name") == ["restore", "update", "delete"]
    assert reply.all("fee:cd[2]/fee:command/@standard") == ["1"] * 7
    periods = [each.text + each.get("unit") for each in reply.find("fee:cd[1]//fee:period")]
    assert periods == ["2y", "18m", "1y", "1y", "1y", "1y"]
    assert not reply.find("fee:command[@name='restore']/fee:period")
    assert not reply.find("fee:reason")


@pytest.mark.parametrize(
    ("command", "policy", "period", "fee"),
    [
        ("create", {"default_period": "2y"}, "2", "20.00"),
        ("transfer", {"default_period": "2y"}, "1", "12.00"),
        ("transfer", {"transfer_period": "6mo"}, "6", "6.00"),
        ("transfer", {"transfer_period": "0s"}, None, "0.00"),
    ],
)
def test_the_default_period_is_the_policys(command, policy, period, fee):
    reply = ask(offering("fee", policy=policy)[1], "fee", NAME, command)
    assert (reply.one("fee:period"), reply.one("fee:fee")) == (period, fee)


@pytest.mark.parametrize(
    ("command", "policy", "grace"),
    [
        ("create", {}, "P5D"),
        ("create", {"add_grace": "0s"}, None),
        ("renew", {"renew_grace": "1mo2d90m"}, "P1M2DT5400S"),
        ("transfer", {"transfer_grace": "500ms"}, "PT0.5S"),
        ("restore", {}, None),
    ],
)
def test_a_fee_is_refundable_exactly_if_it_has_a_grace_period(command, policy, grace):
    reply = ask(offering("fee", policy=policy)[1], "fee", NAME, command)
    assert (reply.one("fee:fee/@refundable"), reply.one("fee:fee/@grace-period")) == ("1" if grace else "0", grace)


def test_a_name_that_cannot_be_had_has_a_reason_and_the_others_their_prices():
    _, x, _ = offering("fee", reserved=["nic"])
    reply = check(x, ["nic.example", "a.invalid", "a&amp;b.example", NAME], commands(("create", None))).expect(1000)
    assert reply.all("fee:cd/@avail") == ["0", "0", "0", "1"]
    assert reply.all("fee:cd/fee:reason") == ["Reserved", "Not in a zone of this registry", "Invalid syntax"]
    assert reply.all("fee:cd[.//fee:fee]/fee:objID") == [NAME]


def test_a_command_that_cannot_be_priced_fails_alone():
    rig, _, _ = offering("fee", policy={"languages": ["en", "pt"]})
    asked = f'<command name="create">{term("11y")}</command><command name="custom" customName="sync"/>'
    reply = check(Registrar(rig, language="pt"), [NAME], within("fee", "check", f'{asked}<command name="renew"/>'))
    assert reply.expect(1000).one("fee:cd/@avail") == "0"
    assert reply.all("fee:command[fee:reason/@lang='pt']/@name") == ["create", "custom"]
    assert "10y" in reply.all("fee:reason")[0]
    assert (reply.one("fee:command/@customName"), reply.one("fee:command[fee:fee]/@name")) == ("sync", "renew")


@pytest.mark.parametrize(
    ("attributes", "code"),
    [
        ('name="create"', 1000),
        ('name="create" phase="open"', 1000),
        ('name="create" subphase="early"', 2003),
        ('name="create" phase="sunrise"', 2004),
        ('name="create" phase="brunch"', 2004),
        ('name="create" phase="open" subphase="early"', 2004),
        ('name="custom"', 2003),
        pytest.param(f'name="custom" customName="{"x" * 256}"', 2306, id="long"),
    ],
)
def test_phases_and_custom_names(attributes, code):
    reply = check(offering("fee")[1], [NAME], within("fee", "check", f"<command {attributes}/>")).expect(code)
    assert reply.all("fee:cd/fee:command/@phase") == (["open"] if code == 1000 else [])


@pytest.mark.parametrize(("count", "code"), [(10, 1000), (11, 2306)])
def test_names_times_commands_are_bounded(count, code):
    _, x, _ = offering("fee", policy={"max_check": 2})
    check(x, [NAME, GOLD], commands(*[("create", None)] * count)).expect(code)


def test_a_plain_check_withholds_only_the_names_whose_create_needs_a_fee():
    premium = {GOLD: {"create": "500.00"}, "dear.example": {"renew": "50.00"}, NAME: {"create": "500.00"}}
    rig, x, _ = offering("fee", prices={"premium": premium})
    names = ["Gold.example", "dear.example", "plain.example", NAME]
    for registrar in (x, Registrar(rig, extensions=[])):
        reply = check(registrar, names)
        assert reply.all("domain:name/@avail") == ["0", "1", "1", "0"]
        assert reply.all("domain:reason") == ["Premium: needs the fee extension", "In use"]
        assert not reply.find("epp:extension")
    assert check(x, names, commands(("create", None))).all("domain:name/@avail") == ["1", "1", "1", "0"]


def test_a_registry_without_the_extension_withholds_no_premium_name():
    assert check(offering()[1], [GOLD]).one("domain:name/@avail") == "1"


def test_a_deleted_name_has_its_prices_whatever_a_check_calls_it():
    _, x, _ = offering("fee", policy={"add_grace": "0s", "check_reasons": {"domain": {"being_deleted": "quarantine"}}})
    x.create()
    x.delete().expect(1001)
    reply = check(x, [NAME], commands(("restore", None)))
    assert (reply.one("domain:reason"), reply.all("fee:cd//fee:fee")) == ("quarantine", ["40.00"])
