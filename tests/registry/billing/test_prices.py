"""Prices and amounts as people write them."""

import pytest

from simulator.documents.problems import InputError
from simulator.registry.billing import statements
from tests.support.billing import balance, funded, statement, transactions
from tests.support.domains import Registrar
from tests.support.rig import Rig


def test_set_prices_changes_only_what_it_names():
    gold = {"create": 500, "renew": 400, "class": "gold"}
    rig = funded(prices={"zones": {"com": {"create": 1}, "net": {}}, "premium": {"a.com": gold, "b.com": gold}})
    prices = rig.do(
        "set_prices", renew=2, zones={"net": None}, premium={"A.com": {"renew": 3}, "b.com": None, "blå.com": {}}
    )
    unset = dict.fromkeys(("create", "renew", "transfer", "restore"))
    assert prices == {
        "currency": "USD",
        "create": "10.00",
        "renew": "2.00",
        "transfer": "12.00",
        "restore": "40.00",
        "sync": None,
        "sync_month": None,
        "zones": {"com": unset | {"create": "1.00"}},
        "premium": {
            "a.com": unset | {"create": "500.00", "renew": "3.00", "class": "gold"},
            "xn--bl-zia.com": unset | {"class": "premium"},
        },
    }


def test_a_timeline_changes_prices_and_deposits():
    rig = Rig("""
        version: 1
        timeline:
          - {after: 1h, do: deposit, amount: 100.10}
          - {upon: "domain:check", do: set_prices, create: 25.50}
    """)
    rig.advance("1h")
    assert Registrar(rig).available()
    Registrar(rig).create().expect(1000)
    assert balance(rig) == "74.60"


@pytest.mark.parametrize(
    ("line", "place", "cause"),
    [
        ("prices: {create: -1}", "prices.create", "must not be negative"),
        ("prices: {renew: 1.005}", "prices.renew", "1.005 has too many decimals: USD has 2"),
        ("prices: {renew: 0.000000001}", "prices.renew", "0.000000001 has too many decimals"),
        ("prices: {currency: JPY, restore: 1.5}", "prices.restore", "JPY has none"),
        ("prices: {create: '1,50'}", "prices.create", "is not an amount"),
        ("prices: {create: NaN}", "prices.create", "is not an amount"),
        ("prices: {create: 1e400}", "prices.create", "is not an amount"),
        ("prices: {currency: DOLLAR}", "prices.currency", "unknown currency 'DOLLAR'"),
        ("prices: {currency: ''}", "prices.currency", "unknown currency ''"),
        ("prices: {zones: {exmaple: {create: 1}}}", "prices.zones.exmaple", "did you mean 'example'"),
        ("prices: {zones: {com: {create: -1}}}", "prices.zones.com.create", "must not be negative"),
        ("prices: {premium: {a.invalid: {create: 1}}}", "prices.premium.a.invalid", "not a name in the zones"),
        ("prices: {premium: {a.b.com: {create: 1}}}", "prices.premium.a.b.com", "not a name in the zones"),
        ("prices: {premium: {a_b.com: {create: 1}}}", "prices.premium.a_b.com", "a_b"),
        ("prices: {premium: {a.com: {create: 0.001}}}", "prices.premium.a.com.create", "too many decimals"),
        ("prices: {premium: {a.com: {creat: 1}}}", "prices.premium.a.com.creat", "did you mean 'create'"),
        ("prices: {premium: {a.com: 500}}", "prices.premium.a.com", "must be keys with values"),
        ("prices: {premium: {a.com: }}", "prices.premium.a.com", "needs prices"),
        ("prices: {premium: {a.com: {}, A.com: {}}}", "prices.premium.A.com", "a.com is listed twice"),
        ("prices: {zones: {com: {}, .com: {}}}", "prices.zones..com", "com is listed twice"),
        ("registrars: [{id: ClientX, balance: 1.001}]", "registrars[0].balance", "too many decimals"),
        ("registrars: [{id: ClientX, balance: 1, credit_limit: -1}]", "registrars[0].credit_limit", "negative"),
        ("registrars: [{id: ClientX, low_balance: 1}]", "registrars[0].low_balance", "needs balance"),
    ],
)
def test_a_bad_amount_in_a_scenario_is_named_with_its_line(line, place, cause):
    with pytest.raises(InputError) as raised:
        Rig(f"version: 1\nregistries:\n  gtld:\n    {line}\n")
    assert raised.value.place.startswith("scenario.yaml:4")
    assert raised.value.field == f"registries.gtld.{place}"
    assert cause in raised.value.message


@pytest.mark.parametrize(
    ("action", "fields", "place", "cause"),
    [
        ("set_prices", {"create": 5, "premium": {"a.invalid": {}}}, "premium.a.invalid", "not a name in the zones"),
        ("set_prices", {"renew": 0.1 + 0.2}, "renew", "too many decimals"),
        ("set_prices", {"currency": "JPY", "create": 0.5}, "create", "JPY has none"),
        ("deposit", {"amount": 0}, "amount", "must not be zero"),
        ("deposit", {"amount": "0.001"}, "amount", "too many decimals"),
        ("deposit", {"amount": 1, "client": "Nobody"}, "client", "unknown registrar"),
    ],
)
def test_a_bad_action_changes_nothing_and_is_refused_in_a_timeline_at_the_load(action, fields, place, cause):
    rig = Rig()
    before = rig.state()
    with pytest.raises(InputError, match=rf"^{place}: .*{cause}"):
        rig.do(action, **fields)
    assert rig.state() == before
    with pytest.raises(InputError, match=rf"timeline\[0]\.{place}: .*{cause}"):
        Rig({"version": 1, "timeline": [{"after": "1h", "do": action, **fields}]})


def test_a_new_currency_keeps_the_numbers():
    rig = funded()
    Registrar(rig).create().expect(1000)
    assert rig.do("set_prices", currency="JPY")["renew"] == "11"
    Registrar(rig).delete().expect(1000)
    assert (balance(rig), statement(rig)) == ("100", ["create -10", "create 10"])


def paid_with_cents():
    rig = funded("100.50", prices={"create": "10.50"})
    Registrar(rig).create().expect(1000)
    rig.do("deposit", client="ClientY", amount="0.50")
    return rig


@pytest.mark.parametrize(
    ("rig", "change", "obstacle"),
    [
        (lambda: funded(prices={"premium": {"a.com": {"renew": 0.5}}}), {}, "the renew price of a.com is 0.50"),
        (lambda: funded("0.50"), {}, "the balance of ClientX is 0.50"),
        (paid_with_cents, {"create": 10}, "transaction 1 of ClientX is -10.50"),
    ],
)
def test_a_new_currency_must_hold_every_amount(rig, change, obstacle):
    with pytest.raises(InputError, match=f"^currency: {obstacle}, which has too many decimals for JPY"):
        rig().do("set_prices", currency="JPY", **change)


def test_a_refund_is_in_whole_units_of_a_new_currency(monkeypatch):
    monkeypatch.setattr(statements, "MOST_TRANSACTIONS", 1)
    rig = paid_with_cents()
    for client in ("ClientX", "ClientY"):
        rig.do("deposit", client=client, amount=1)
    rig.do("set_prices", currency="JPY", create=10)
    Registrar(rig).delete().expect(1000)
    rig.do("set_prices", currency="USD")
    assert (balance(rig), transactions(rig)[-1]["amount"]) == ("102.00", "11.00")


@pytest.mark.parametrize(
    ("policy", "rates", "is_told"),
    [
        ({"extensions": ["rgp-1.0"]}, {"renew": "500.00"}, True),
        ({"ignored_services": ["fee-1.0"]}, {"create": "500.00"}, True),
        ({"extensions": ["rgp-1.0"]}, {"class": "gold"}, False),
        ({"extensions": ["fee-0.5"]}, {"create": "500.00"}, False),
    ],
)
def test_a_premium_price_that_no_client_can_see_is_told_when_it_is_set(policy, rates, is_told):
    rig = funded(policy=policy, prices={"premium": {"gold.example": rates}})
    warning = "gtld: no fee extension is offered, so a client is charged a premium price that it cannot see: "
    assert (warning + "gold.example" in rig.simulation.world.notices) == is_told
    answer = rig.do("set_prices", premium={"gold.example": None} | {f"{each}.example": rates for each in "abcde"})
    assert answer.get("warnings") == ([warning + "a.example, b.example, c.example and 2 more"] if is_told else None)
    assert "warnings" not in rig.do("set_prices", create="5.00")
