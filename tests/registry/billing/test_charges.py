"""What each command costs, and what happens to a registrar that cannot pay."""

import pytest

from tests.support.billing import balance, funded, holding, statement
from tests.support.br import COMPANY, Provider
from tests.support.br_organizations import Asn
from tests.support.domains import NAME, Registrar, period
from tests.support.numbers import DN, NUMBER, Holder
from tests.support.rig import Rig


def test_the_ordinary_prices_are_charged_without_limit():
    rig = Rig()
    own = Registrar(rig)
    own.create(period("2y")).expect(1000)
    own.renew().expect(1000)
    rig.advance("61d")
    other = Registrar(rig, "ClientY")
    other.request_transfer().expect(1001)
    rig.advance("20d")
    other.delete().expect(1001)
    other.restore("request").expect(1000)
    assert statement(rig) == ["create -20.00", "renew -10.00"]
    assert statement(rig, "ClientY") == ["transfer -10.00", "restore -40.00"]
    assert (balance(rig), rig.show("registrars", "ClientX")["currency"]) == (None, "USD")
    rig.registry = "br"
    Provider(rig).open()
    assert (statement(rig), rig.show("registrars", "ClientX")["currency"]) == (["create -40.00"], "BRL")


@pytest.mark.parametrize(
    ("prices", "length", "cost"),
    [
        ({}, None, "10.00"),
        ({}, "3y", "30.00"),
        ({}, "18m", "15.00"),
        ({}, "13m", "10.83"),
        ({"create": 0.1}, "3y", "0.30"),
        ({"currency": "JPY"}, "13m", "11"),
        ({"currency": "kwd", "create": "1.005"}, "2y", "2.010"),
        ({"zones": {"example": {"create": 7}}}, "2y", "14.00"),
        ({"zones": {"com": {"create": 7}, "example": {"renew": 7}}}, None, "10.00"),
        ({"zones": {"example": {"create": 7}}, "premium": {NAME.upper(): {"create": 50}}}, "2y", "100.00"),
        ({"zones": {"example": {"create": 7}}, "premium": {NAME: {"renew": 50}}}, None, "7.00"),
        ({"premium": {"other.example": {"create": 50}}}, None, "10.00"),
    ],
)
def test_the_price_of_a_create(prices, length, cost):
    rig = funded(prices=prices, policy={"extensions": []})
    Registrar(rig).create(period(length)).expect(1000)
    assert statement(rig) == [f"create -{cost}"]


def test_the_nearest_zone_sets_the_price():
    rig = funded(zones=["uk", "co.uk"], prices={"zones": {"uk": {"create": 1}, ".CO.uk": {"create": 2}}})
    for name in ("shop.uk", "shop.co.uk"):
        Registrar(rig, name=name).create().expect(1000)
    assert statement(rig) == ["create -1.00", "create -2.00"]


def create(own, other):
    own.name = "new.example"
    return own.create(period("2y"))


def renew(own, other):
    return own.renew("2y")


def transfer(own, other):
    return other.request_transfer("2y")


def restore(own, other):
    own.delete().expect(1001)
    return own.restore("request")


@pytest.mark.parametrize(
    ("command", "payer", "price"),
    [(create, "ClientX", 20), (renew, "ClientX", 22), (transfer, "ClientY", 24), (restore, "ClientX", 40)],
)
def test_a_command_needs_its_price_to_the_cent(command, payer, price):
    rig, *sessions = holding(f"{price - 6}.99", account={"credit_limit": 5})
    refused = command(*sessions).expect(2104)  # the rig checks that it changed nothing
    assert f"{price}.00 USD" in refused.reason
    assert f"{price - 1}.99 USD" in refused.reason
    rig, *sessions = holding(price - 5, account={"credit_limit": 5})
    assert command(*sessions).code < 2000
    assert (balance(rig, payer), statement(rig, payer)) == ("-5.00", [f"{command.__name__} -{price}.00"])


@pytest.mark.parametrize("command", [create, renew, transfer, restore])
def test_a_premium_price_is_not_charged_unasked_where_a_fee_can_be_stated(command):
    premium = {name: {command.__name__: 30} for name in (NAME, "new.example")}
    _, *sessions = holding(prices={"premium": premium})
    command(*sessions).expect(2003)
    _, *sessions = holding(prices={"premium": premium}, policy={"extensions": ["rgp-1.0"]})
    assert command(*sessions).code < 2000


def test_another_fault_of_the_command_is_named_before_the_lack_of_money():
    _, own, other = holding(0)
    own.create().expect(2302)
    own.renew(current="2001-01-01").expect(2306)
    other.renew().expect(2201)
    own.restore("request").expect(2304)


def test_auto_renew_passes_the_limit_and_only_what_is_free_passes_after_it():
    rig, own, _ = holding(5, prices={"zones": {"test": {"create": 0}}})
    rig.advance("2y")
    assert (balance(rig), statement(rig)) == ("-17.00", ["auto_renew -11.00"] * 2)
    assert own.expiry().startswith("2029-01-05")
    own.renew().expect(2104)
    Registrar(rig, name="free.test").create().expect(1000)
    assert balance(rig) == "-17.00"


def test_a_restore_is_paid_at_the_request_whether_or_not_a_report_follows():
    rig, own, _ = holding()
    restore(own, None).expect(1000)
    rig.advance("8d")
    own.restore("request").expect(1000)
    own.restore("report").expect(1000)
    own.restore("report").expect(1000)
    assert statement(rig) == ["restore -40.00"] * 2


def test_the_year_that_a_restore_adds_is_charged_even_past_the_limit():
    rig, own, _ = holding(40, "+1d", policy={"auto_renew": False})
    rig.advance("2d")
    own.restore("request").expect(1000)
    own.restore("report").expect(1000)
    assert (balance(rig), statement(rig)) == ("-11.00", ["restore -40.00", "auto_renew -11.00"])


def test_a_transfer_that_adds_no_time_costs_nothing():
    rig, _, other = holding(0, "+10y")
    other.request_transfer().expect(1001)
    assert statement(rig, "ClientY") == []


def test_a_ticket_is_paid_when_it_opens_and_not_again_when_it_is_registered():
    rig = funded(25, profile="br", organizations=[COMPANY], prices={"zones": {"net.br": {"create": 16}}})
    provider = Provider(rig)
    provider.open()
    rig.advance("1d")
    Provider(rig, name="loja.net.br").request().expect(2104)
    provider.renew().expect(1000)
    assert (balance(rig), statement(rig)) == ("4.00", ["create -10.00", "renew -11.00"])


def test_br_charges_an_expiry_only_with_auto_renew():
    domains = [{"name": f"{label}.com.br", "auto_renew": label == "sim", "expires": "+1d"} for label in ("sim", "nao")]
    rig = funded(profile="br", domains=domains)
    rig.advance("2d")
    assert statement(rig) == ["auto_renew -11.00"]


def test_an_asn_costs_nothing():
    rig = funded(0, profile="br", asns=[{"number": 64500}])
    Asn(rig.client("ClientY"), 64500).transfer("request").expect(1000)
    assert statement(rig, "ClientY") == []


def test_a_number_costs_the_same_through_both_mappings():
    rig = funded(45, profile="enum", prices={"premium": {NUMBER: {"create": 20}}}, policy={"transfer_lock": "0s"})
    holder = Holder(rig)
    holder.create().expect(1000)
    holder.renew("2027-01-05").expect(1000)
    Holder(rig, name=f"1{DN[1:]}").create_as_domain().expect(1000)
    holder.renew("2028-01-05").expect(2104)
    Holder(rig, name=f"2{DN[1:]}").create().expect(2104)
    Holder(rig, "ClientY").request_transfer().expect(1000)
    assert statement(rig) == ["create -20.00", "renew -11.00", "create -10.00"]
    assert statement(rig, "ClientY") == ["transfer -12.00"]
