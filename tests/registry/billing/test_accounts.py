"""Deposits, warnings and statements, and how they last through snapshots and resets."""

import json

import pytest

from simulator.documents.problems import InputError
from simulator.registry.billing import statements
from tests.scenario.saved_state import SNAPSHOT, restored, saved
from tests.support.billing import balance, funded, holding, statement, transactions
from tests.support.br import COMPANY, LAME, Provider
from tests.support.domains import NAME, Registrar
from tests.support.rig import Rig
from tests.support.watching import report


def register(rig, *labels):
    for label in labels:
        Registrar(rig, name=f"{label}.example").create().expect(1000)


def news(rig):
    return [each.one("epp:msgQ/epp:msg") for each in rig.client().messages()]


def test_a_low_balance_is_told_once_until_it_has_recovered():
    rig = funded(50, account={"low_balance": 30})
    register(rig, "a")
    assert news(rig) == []
    register(rig, "b", "c")
    assert news(rig) == ["Your balance is low: 30.00 USD."]
    rig.do("deposit", amount=10)  # up to the mark is not above it
    register(rig, "d")
    assert news(rig) == []
    rig.do("deposit", amount="10.01")
    rig.do("deposit", amount=-1)
    assert news(rig) == ["Your balance is low: 29.01 USD."]
    assert rig.client("ClientY").messages() == []


def test_br_tells_of_a_low_balance_and_of_a_deposit_by_code():
    rig = funded(30, profile="br", account={"low_balance": 20}, organizations=[COMPANY])
    provider = Provider(rig)
    provider.open()
    rig.do("deposit", amount=-5)
    rig.do("deposit", amount=1000)
    low, deposit = provider.messages()
    assert low.one("epp:msg/epp:code") == "300"
    parts = {each.tag.rpartition("}")[2]: each.text for each in deposit.find("epp:msgQ/epp:msg/*")}
    assert list(parts) == ["code", "txt", "depositValue", "creditBalance"]
    assert (parts["code"], parts["depositValue"], parts["creditBalance"]) == ("301", "1000.00", "1015.00")


def test_a_deposit_gives_a_registrar_without_a_balance_one_that_starts_at_zero():
    rig = funded()
    Registrar(rig, "ClientZ").create().expect(1000)
    assert rig.do("deposit", client="ClientZ", amount=9.99)["balance"] == "9.99"
    Registrar(rig, "ClientZ", "other.example").create().expect(2104)
    assert [each["balance"] for each in transactions(rig, "ClientZ")] == [None, "9.99"]


def test_a_line_of_the_statement():
    rig = funded()
    rig.advance("1d")
    trid = Registrar(rig, name=NAME.upper()).create().one("epp:svTRID")
    assert rig.show("transactions", "1") == {
        "id": 1,
        "client": "ClientX",
        "time": rig.show("domains", NAME)["created"],
        "type": "charge",
        "command": "create",
        "object": NAME,
        "amount": "-10.00",
        "balance": "90.00",
        "currency": "USD",
        "svTRID": trid,
    }


def test_a_statement_that_wraps_keeps_the_balance_and_the_statements_of_others(monkeypatch):
    monkeypatch.setattr(statements, "MOST_TRANSACTIONS", 3)
    rig = funded()
    rig.do("deposit", client="ClientY", amount=1)
    register(rig, *"abcde")
    for each in (rig, restored(saved(rig))):
        assert [line["balance"] for line in transactions(each)] == ["101.00", "70.00", "60.00", "50.00"]
        assert balance(each) == "50.00"


def test_a_new_password_or_certificate_keeps_the_balance():
    rig = funded()
    rig.client(new_password="new-PASS2")
    rig.do("issue_certificate", client="ClientX")
    assert balance(rig) == "100.00"


def test_an_expectation_states_a_balance():
    expect = [{"balance": 90}, {"client": "ClientY", "balance": 0}, {"balance": 100}]
    registry = {"registrars": [{"id": "ClientX", "balance": 100}, "ClientY"]}
    rig = Rig({"version": 1, "registries": {"gtld": registry}, "expect": expect})
    register(rig, "a")
    met, without, missed = report(rig)["expectations"]
    assert (met["passed"], met["description"]) == (True, "the balance of ClientX is 90.00 USD")
    assert (without["passed"], without["detail"]) == (False, "it has no balance")
    assert (missed["passed"], missed["detail"]) == (False, "it is 90.00 USD")
    assert missed["nearest"] == ["charge create a.example -10.00"]


def test_a_snapshot_keeps_prices_balances_statements_and_what_was_paid():
    rig, own, other = holding(account={"credit_limit": 5, "low_balance": 80}, policy={"review": ["domain:renew"]})
    other.request_transfer().expect(1001)
    own.name = "new.example"
    own.create().expect(1000)
    own.renew().expect(1001)
    change = {"create": 1, "renew": 2, "transfer": 3, "premium": {"gold.example": {"create": 500, "class": "gold"}}}
    prices = rig.do("set_prices", zones={"com": {"create": 4}}, **change)
    again = restored(saved(rig))
    assert (again.do("set_prices"), transactions(again)) == (prices, transactions(rig))
    assert again.show("registrars", "ClientX") == rig.show("registrars", "ClientX") | {"sessions": 0}
    again.do("review", id=NAME, approve=False)
    again.do("review", id="new.example", approve=False)
    Registrar(again, name="new.example").delete().expect(1000)
    assert (balance(again), balance(again, "ClientY")) == ("100.00", "100.00")
    assert [each["id"] for each in transactions(again)] == [1, 2, 3, 4, 5, 6]
    assert "Your balance is low: 79.00 USD." in news(again)


def test_a_snapshot_keeps_what_a_ticket_paid_and_the_news_of_a_deposit():
    rig = funded(profile="br", organizations=[COMPANY])
    rig.do("deposit", amount=5)
    Provider(rig).open(LAME)
    again = restored(saved(rig))
    again.registry = "br"
    again.advance("60d")
    assert (balance(again), again.client().poll().one("epp:depositValue")) == ("105.00", "5.00")


def test_a_snapshot_keeps_a_zero_however_it_was_written():
    assert balance(restored(saved(funded("0.00000000")))) == "0.00"


def test_a_released_snapshot_has_the_ordinary_prices_no_limits_and_nothing_to_refund():
    rig = restored(json.loads(SNAPSHOT.read_text("utf-8")))
    rig.registry = "main"
    assert (balance(rig), transactions(rig)) == (None, [])
    rig.do("review", id="leaving.example", approve=False)
    register(rig, "later")
    assert [(each["object"], each["amount"]) for each in transactions(rig)] == [("later.example", "-10.00")]


def test_a_reset_brings_back_the_opening_prices_and_balances():
    rig = funded()
    rig.do("set_prices", create=1)
    rig.do("deposit", client="ClientZ", amount=5)
    register(rig, "a")
    rig.do("reset")
    register(rig, "a")
    assert (balance(rig), balance(rig, "ClientZ"), len(transactions(rig))) == ("90.00", None, 1)


@pytest.mark.parametrize(("profile", "key", "zone"), [("gtld", "domains", "example"), ("br", "tickets", "com.br")])
def test_added_objects_are_free_and_a_batch_that_fails_moves_no_money(profile, key, zone):
    rig = funded(0, profile=profile)
    rig.do("deposit", amount=1)
    before, overdue = rig.state(), [{"name": f"old.{zone}", "expires": "-1d"}]
    with pytest.raises(InputError, match="outside"):
        rig.add(**{"domains": overdue} | {key: [*overdue * (key == "domains"), f"new.{zone}", "outside.invalid"]})
    rig.advance("0s")
    assert rig.state() == before
    rig.add(**{key: [f"new.{zone}"]})
    rig.advance("1d")
    assert statement(rig) == ["deposit 1.00"]
