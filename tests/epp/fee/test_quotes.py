"""A client that states the quoted fee succeeds, and is charged exactly that."""

from decimal import Decimal

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.epp.fee.asking import (
    DRAFTS,
    VERSIONS,
    ask,
    create,
    offer,
    offering,
    request_restore,
    request_transfer,
    versions_in,
)
from tests.support.billing import balance, statement
from tests.support.domains import NAME, Registrar, at, auth, element, period, status
from tests.support.rig import Rig

NO_ROOM = "+9y200d"
POLICIES = [
    {},
    {"transfer_caps_expiry": True},
    {"checks": {"wrong_transfer_period": True}},
    {"checks": {"expiry_too_far": False}},
    {"checks": {"trailing_dot": False}},
    {"default_period": "1mo", "min_period": "1mo", "redemption_period": "90d"},
    {"fee_style": {"itemized": True}},
]


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    version=st.sampled_from(VERSIONS),
    command=st.sampled_from(["create", "renew", "transfer", "restore", "update"]),
    policy=st.sampled_from(POLICIES),
    expires=st.sampled_from(["+1d", "+1y", "+8y364d", "+9y", "+9y3d", NO_ROOM, "+10y"]),
    length=st.sampled_from([None, "1y", "2y", "17m"]),
    is_premium=st.booleans(),
)
@example("fee011", "transfer", {}, NO_ROOM, None, False)
@example("fee", "transfer", {"checks": {"expiry_too_far": False}}, NO_ROOM, None, False)
@example("fee", "transfer", {"checks": {"wrong_transfer_period": True}}, "+1y", "2y", False)
@example("fee", "restore", POLICIES[5], "+1d", None, True)
@example("fee", "create", {"checks": {"trailing_dot": False}}, "+1y", None, True)
def test_the_quote_passes_and_is_charged(version, command, policy, expires, length, is_premium):
    name = "new.example" if command == "create" else NAME
    premium = {name: {"create": "501.01", "renew": "302.02", "transfer": "203.03", "restore": "74.04"}}
    strict = policy | {
        "restore_reports": False,
        "fee_style": {"restore_with_renewal": True} | policy.get("fee_style", {}),
        "checks": {"fee_too_high": True} | policy.get("checks", {}),
    }
    prices = {"premium": premium if is_premium else {}}
    rig, x, y = offering(version, policy=strict, prices=prices, balance="5000.00", expires=expires)
    if command == "restore":
        x.delete().expect(1001)
        rig.advance("70d" if "redemption_period" in policy else "20d")
    if "default_period" in policy and version in DRAFTS:
        length = length or "1y"  # A draft's question means one year, whatever the command's default is.
    client, payer = (y, "ClientY") if command == "transfer" else (x, "ClientX")
    client.name = name.upper() + "." * ("trailing_dot" in policy.get("checks", {}))

    fees = ask(client, version, client.name, command, length).all(f"{version}:fee")
    quoted = sum(map(Decimal, fees))
    stated = offer("update" if command == "restore" else command, str(quoted), version=version)
    current = element("curExpDate", rig.show("domains", NAME)["expires"][:10])
    before = Decimal(balance(rig, payer))
    reply = {
        "create": lambda: create(client, client.name, stated, length),
        "renew": lambda: client.run("renew", current + period(length), stated),
        "transfer": lambda: client.run("transfer", period(length) + auth(), stated, op="request"),
        "restore": lambda: request_restore(client, stated),
        "update": lambda: client.update(add=status("clientHold"), extension=stated),
    }[command]()

    if not fees:
        reply.expect(2306)
    elif reply.code >= 2000:  # A period that passes the longest term has a price, but cannot be had.
        assert (reply.code, "the expiry would be" in reply.reason) == (2306, True)
    else:
        assert before - Decimal(balance(rig, payer)) == quoted


def nearly_full_on_google():
    domain = {"name": NAME, "created": "-2y", "expires": NO_ROOM}
    rig = Rig({"version": 1, "registries": {"gtld": {"like": "google", "domains": [domain]}}})
    return rig, Registrar(rig), Registrar(rig, "ClientY")


@pytest.mark.parametrize("version", ["fee06", "fee011", "fee012", "fee"])
def test_google_charges_the_year_of_a_transfer_and_caps_the_expiry(version):
    rig, x, y = nearly_full_on_google()
    assert ask(y, version, NAME, "transfer").one(f"{version}:fee") == "8.00"
    reply = request_transfer(y, offer("transfer", "8.00", version=version)).expect(1001)
    assert reply.one("domain:exDate").startswith("2036-01-10")  # ten years after the server would approve
    x.transfer("approve").expect(1000)
    assert y.expiry().startswith("2036-01-05")
    assert statement(rig, "ClientY") == ["transfer -8.00"]


def test_a_delete_takes_back_only_the_months_that_a_capped_transfer_gained():
    rig, x, y = offering("fee", policy={"transfer_caps_expiry": True}, expires="+9y181d")
    y.request_transfer().expect(1001)
    x.transfer("approve").expect(1000)
    y.delete().expect(1001)
    assert (y.expiry(), balance(rig, "ClientY")) == (at("2035-07-05"), "100.00")


@pytest.mark.parametrize("version", VERSIONS)
def test_which_versions_refuse_an_overpayment(version):
    code = 1000 if version in ("fee05", "fee023", "fee") else 2004
    _, x, _ = offering(*VERSIONS)
    create(x, "new.example", offer("create", "10.01", version=version)).expect(code)
    x.update(add=status("clientHold"), extension=offer("update", "0.01", version=version)).expect(code)
    create(x, "two.example", offer("create", "11", version="fee011") + offer("create", "11")).expect(2004)


@pytest.mark.parametrize("version", DRAFTS[2:])
def test_a_free_command_has_no_receipt_even_if_it_states_its_fee(version):
    _, x, y = offering(version, prices={"create": "0"}, expires=NO_ROOM)
    free = {verb: offer(verb, "0.00", version=version) for verb in ("create", "update", "transfer")}
    assert versions_in(create(x, "new.example", free["create"]).expect(1000)) == []
    assert versions_in(x.update(add=status("clientHold"), extension=free["update"]).expect(1000)) == []
    assert versions_in(request_transfer(y, free["transfer"]).expect(1001)) == []
